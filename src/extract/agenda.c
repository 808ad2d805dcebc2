#include "extract/agenda.h"

#include "base/prefetch.h"

bool agenda_init(agenda *agenda, change_list *changes, const policy *policy) {
    const network *net = changes->net;
    *agenda =
        (__typeof__(*agenda)){.changes = changes,
                              .policy = policy,
                              .round = 1,
                              .level = policy->exhaustive ? LEVEL_NEVER : 0,
                              .everyone = true,
                              .due = array_alloc(network_blocks(net) * BLOCK, sizeof(int32_t)),
                              .first_due = array_alloc(net->shards, sizeof(int32_t)),
                              .hubs = array_zeroed(net->vertex_count, sizeof(hub_record)),
                              .shards = team_array(net->shards, sizeof(agenda_shard))};
    return mail_init(&agenda->reminders, changes->mail.team, net->shards) && agenda->due &&
           agenda->first_due && agenda->hubs && agenda->shards;
}

void agenda_free(agenda *agenda) {
    for (unsigned shard = 0; agenda->shards && shard < agenda->reminders.shards; shard++) {
        free(agenda->shards[shard].stale.items);
        free(agenda->shards[shard].woken.items);
        free(agenda->shards[shard].parts.items);
        free(agenda->shards[shard].task_ends.items);
    }
    mail_free(&agenda->reminders);
    free(agenda->due);
    free(agenda->hubs);
    free(agenda->first_due);
    free(agenda->shards);
}

int32_t agenda_next_level(const agenda *agenda) {
    int32_t lowest = LEVEL_NEVER;
    for (unsigned shard = 0; shard < agenda->reminders.shards; shard++) {
        lowest = MIN(lowest, agenda->first_due[shard]);
    }
    return lowest;
}

static void make_due(agenda *agenda, uint32_t vertex, int32_t level, int32_t *first_due) {
    if (level < agenda->due[vertex]) {
        agenda->due[vertex] = level;
        agenda->changes->net->vertices[vertex].due = (uint16_t)MIN(level, UINT16_MAX);
        *first_due = MIN(*first_due, level);
    }
}

/* How many neighbours a vertex's changes pay for it to try. */
static uint64_t earned_by(const agenda *agenda, const network_vertex *vertex) {
    uint64_t share = network_degree(vertex) > GIANT_DEGREE ? GIANT_SHARE
                     : agenda->level > CHEAP_EDITS         ? OVERDUE_SHARE_DEAR
                                                           : agenda->policy->traits.hub_share;
    return vertex->changes * share;
}

/* Whether its changes pay for a scan like its last. */
static bool is_overdue(const agenda *agenda, uint32_t vertex) {
    const network_vertex *changed = &agenda->changes->net->vertices[vertex];
    uint64_t tried = network_degree(changed);
    if (agenda->hubs[vertex].skimmed) {
        tried = MAX(tried, PART_LINKS) * agenda->hubs[vertex].skimmed / PART_LINKS;
    }
    return earned_by(agenda, changed) >= tried;
}

/* Those of a block's changed vertices that cannot wait. A pair's cost depends on a degree only once
 * that is near the level, and a cheap set's only if the vertex could be outside its mask. */
static uint64_t impatient(agenda *agenda, size_t block, const block_news *news,
                          int32_t *first_due) {
    int64_t small = MAX((int64_t)agenda->level + 1,
                        (int64_t)agenda->policy->kmax - 1 + MIN(agenda->level, CHEAP_EDITS));
    uint64_t roots = 0;
    for (uint64_t left = news->changed[OUT] | news->changed[IN]; left; left &= left - 1) {
        unsigned place = (unsigned)__builtin_ctzll(left);
        uint32_t vertex = (uint32_t)(block * BLOCK + place);
        const network_vertex *changed = &agenda->changes->net->vertices[vertex];
        uint32_t least = MIN(news->changed[OUT] >> place & 1 ? changed->degree[OUT] : UINT32_MAX,
                             news->changed[IN] >> place & 1 ? changed->degree[IN] : UINT32_MAX);
        if (least <= small || is_overdue(agenda, vertex)) {
            roots |= UINT64_C(1) << place;
        } else if (least - 1 < changed->due) {
            make_due(agenda, vertex, (int32_t)(least - 1), first_due);
        }
    }
    return roots;
}

/* Those of a block's living vertices that are due. The others lower `first_due`. */
static uint64_t due_in(const agenda *agenda, size_t block, uint64_t others, int32_t *first_due) {
    const int32_t *due = agenda->due + block * BLOCK;
    uint64_t found = 0;
    for (; others; others &= others - 1) {
        unsigned place = (unsigned)__builtin_ctzll(others);
        bool is_due = due[place] <= agenda->level;
        found |= (uint64_t)is_due << place;
        *first_due = MIN(*first_due, is_due ? LEVEL_NEVER : due[place]);
    }
    return found;
}

/* Those of a block's due vertices that only have pairs to add. They keep their occurrences, and
 * since they have not changed, a new cheap set that holds one holds a root as well. */
static uint64_t due_for_pairs(const agenda *agenda, size_t block, uint64_t due) {
    uint64_t found = 0;
    for (; agenda->policy->kmin == 2 && due; due &= due - 1) {
        size_t vertex = block * BLOCK + (unsigned)__builtin_ctzll(due);
        if (agenda->due[vertex] > CHEAP_EDITS && !agenda->changes->net->vertices[vertex].changes &&
            !agenda->hubs[vertex].skimmed) {
            found |= due & -due;
        }
    }
    return found;
}

static bool list_block(const network *net, vertex_list *list, size_t block, uint64_t vertices) {
    if (vertices && !ARRAY_RESERVE(*list, list->count + BLOCK)) {
        return false;
    }
    for (; vertices; vertices &= vertices - 1) {
        uint32_t vertex = (uint32_t)(block * BLOCK + (unsigned)__builtin_ctzll(vertices));
        prefetch(&net->vertices[vertex]);
        list->items[list->count++] = vertex;
    }
    return true;
}

static bool list_stale(agenda *agenda, unsigned shard) {
    const network *net = agenda->changes->net;
    agenda_shard *own = &agenda->shards[shard];
    bool any_due = agenda_is_due(agenda, shard);
    int32_t first_due = any_due ? LEVEL_NEVER : agenda->first_due[shard];
    own->stale.count = own->woken.count = 0;
    for (size_t block = shard; block < network_blocks(net); block += net->shards) {
        block_news *news = changes_news(agenda->changes, block);
        uint64_t stale = news->members;
        if (stale | news->changed[OUT] | news->changed[IN]) {
            stale |= impatient(agenda, block, news, &first_due);
            *news = (block_news){0};
        }
        uint64_t woken = 0;
        if (any_due) {
            uint64_t due = net->living[block] & ~stale;
            due = agenda->everyone ? due : due_in(agenda, block, due, &first_due);
            woken = agenda->everyone ? 0 : due_for_pairs(agenda, block, due);
            stale |= due & ~woken;
        }
        if (!list_block(net, &own->stale, block, stale) ||
            !list_block(net, &own->woken, block, woken)) {
            return false;
        }
    }
    agenda->first_due[shard] = first_due;
    return true;
}

static uint64_t weight_of(scan_part part) {
    return PART_WEIGHT + MIN(part.end - part.first, part.most_neighbours) +
           (part.end - part.first) / SKIMMED_LINKS;
}

/* Decides whether a tidy vertex is to be skimmed. Returns what hub_record.skimmed becomes. A scan
 * is whole if a higher level calls for more cheap sets. */
static uint32_t choose_skim(agenda *agenda, uint32_t vertex) {
    const network_vertex *hub = &agenda->changes->net->vertices[vertex];
    hub_record *record = &agenda->hubs[vertex];
    uint64_t links = MIN(hub->count, PART_LINKS);
    uint64_t most =
        MAX(SKIMMED_NEIGHBOURS, earned_by(agenda, hub) * links / MAX(network_degree(hub), 1));
    if (agenda->policy->exhaustive || agenda->everyone ||
        agenda->due[vertex] <= MIN(agenda->level, CHEAP_EDITS)) {
        *record = (hub_record){0};
    } else if (2 * most > links) {
        record->skimmed = 0;
    } else if (record->unpaid < agenda->policy->traits.unpaid_scans &&
               agenda->level <= CHEAP_EDITS) {
        *record = (hub_record){.unpaid = record->unpaid + 1};
    } else {
        record->skimmed = (uint16_t)most;
    }
    return record->skimmed;
}

static bool add_parts(agenda *agenda, agenda_shard *own, uint32_t vertex, bool pairs_only) {
    network *net = agenda->changes->net;
    network_vertex *root = &net->vertices[vertex];
    if (!network_tidy(net, vertex)) {
        return false;
    }
    uint32_t skim = choose_skim(agenda, vertex);
    uint32_t links = agenda->level && !skim ? PART_LINKS_WITH_EDITS : PART_LINKS;
    uint32_t most = skim ? MIN(skim, PART_LINKS_WITH_EDITS) : links;
    links = skim ? links * most / skim : links;
    agenda->due[vertex] = LEVEL_NEVER;
    root->due = UINT16_MAX;
    root->changes = 0;
    root->root_round = skim || pairs_only ? 0 : agenda->round;
    for (uint32_t first = 0; first < root->count; first += links) {
        scan_part part = {vertex, first, MIN(root->count, first + links), (uint16_t)most,
                          pairs_only};
        own->weight += weight_of(part);
        if (!ARRAY_PUSH(own->parts, part)) {
            return false;
        }
    }
    return true;
}

/* The shard's own weight misleads where a round's roots crowd into a few shards. */
static bool cut_into_tasks(const agenda *agenda, agenda_shard *own) {
    uint64_t total = MIN(own->weight * agenda->reminders.shards, agenda->expected_weight);
    uint64_t limit = MAX(LIGHTEST_TASK, MIN(total / SCAN_TASKS, HEAVIEST_TASK));
    uint64_t weight = 0;
    for (size_t i = 0; i < own->parts.count; i++) {
        weight += weight_of(own->parts.items[i]);
        if (i + 1 == own->parts.count || weight + weight_of(own->parts.items[i + 1]) / 2 > limit) {
            weight = 0;
            if (!ARRAY_PUSH(own->task_ends, (uint32_t)i + 1)) {
                return false;
            }
        }
    }
    return true;
}

bool agenda_list(agenda *agenda, unsigned shard) {
    const network *net = agenda->changes->net;
    agenda_shard *own = &agenda->shards[shard];
    own->parts.count = own->task_ends.count = own->weight = 0;
    if (!list_stale(agenda, shard)) {
        return false;
    }
    for (size_t i = 0; i < own->stale.count; i++) {
        uint32_t vertex = own->stale.items[i];
        prefetch(net->vertices[own->stale.items[MIN(i + 4, own->stale.count - 1)]].links);
        if (network_alive(net, vertex) && !add_parts(agenda, own, vertex, false)) {
            return false;
        }
    }
    for (size_t i = 0; i < own->woken.count; i++) {
        if (!add_parts(agenda, own, own->woken.items[i], true)) {
            return false;
        }
    }
    return cut_into_tasks(agenda, own);
}

void agenda_remind(agenda *agenda, unsigned shard) {
    int32_t first_due = agenda->first_due[shard];
    for (const mail_chunk *chunk = mail_take(&agenda->reminders, shard); chunk;
         chunk = chunk->next) {
        const reminder *told = (const reminder *)chunk->bytes;
        size_t count = chunk->used / sizeof *told;
        for (size_t i = 0; i < count; i++) {
            prefetch(&agenda->due[told[i].vertex]);
            prefetch(&agenda->changes->net->vertices[told[i].vertex]);
        }
        for (size_t i = 0; i < count; i++) {
            make_due(agenda, told[i].vertex, told[i].level, &first_due);
        }
    }
    if (first_due < agenda->first_due[shard]) {
        agenda->first_due[shard] = first_due;
    }
}
