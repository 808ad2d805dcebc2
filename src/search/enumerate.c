#include "search/branch.h"
#include "search/gate.h"
#include "search/record.h"
#include "search/shortlist.h"

enum {
    POLL_EVERY = 1024,
    SKIPS = 4,
    REFUSALS = 6,       /* candidates of one set that may pass the gate and then fail */
    SMALL_SHORTLIST = 4 /* up to this length, a set may take any of the later entries */
};

static void lose(branch *path, unsigned side, unsigned member, int32_t edges) {
    path->lost[side][member] += edges;
    path->total_lost += edges;
    path->most_lost[side] = MAX(path->most_lost[side], path->lost[side][member]);
}

/* Excludes the contacts before `end`. Returns whether the branch can still keep to its level. */
static bool exclude_until(const vertex_set *set, branch *path, uint32_t end) {
    unsigned walked = ~set_top(set)->probed;
    for (; path->next_contact < end; path->next_contact++) {
        contact excluded = set->contacts[path->next_contact];
        for (unsigned side = 0; side < SIDES; side++) {
            unsigned pattern = excluded.is_member ? 0 : excluded.pattern[side];
            lose(path, side, (unsigned)__builtin_ctz(pattern | 0x80),
                 (pattern & walked) && !has_several(pattern));
        }
    }
    int32_t edits = path->total_lost - path->most_lost[OUT] - path->most_lost[IN];
    return path->level < 0 || edits <= path->level;
}

/* The newest member was probed, so all but a few of its neighbours stay outside. */
static void exclude_unseen(const vertex_set *set, branch *path) {
    unsigned member = set->size - 1;
    uint32_t seen = set_top(set)->contacts - FIRST_CONTACT - set->size;
    int32_t spared = (int32_t)(seen + RULE_MAX_SIZE - set->size);
    for (unsigned side = 0; side < SIDES; side++) {
        int32_t unseen = set_top(set)->boundary[side][member] - spared;
        lose(path, side, member, MIN(MAX(unseen, 0), LEVEL_NEVER / (SIDES * RULE_MAX_SIZE)));
    }
}

/* Whether sets with this vertex belong to another root, or to an earlier part of the shortlist. */
static bool is_barred(const scanner *scan, contact candidate) {
    unsigned sides = (candidate.pattern[OUT] & 1) << OUT | (candidate.pattern[IN] & 1) << IN;
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    return is_earlier_root(scan, candidate.vertex) ||
           (scan->seed && sides &&
            shortlist_entry_for(vertex, candidate.vertex, sides) < scan->seed);
}

static void extend_along_shortlist(scanner *scan, branch *path, gate *gate) {
    vertex_set *set = &scan->set;
    const network_vertex *vertices = scan->setting->net->vertices;
    while (path->next_in_shortlist < scan->part.count) {
        contact candidate = shortlist_contact(scan->part.shortlist[path->next_in_shortlist++]);
        if (set_find(set, candidate.vertex)) {
            continue;
        }
        set_complete(set, &candidate, 1);
        if (gate_passes(gate, scan, candidate, true) &&
            (exclude_until(set, path, set_top(set)->contacts) ||
             set->size < scan->setting->policy->kmin)) {
            bool walk = vertices[candidate.vertex].count <= vertices[scan->part.root].count;
            (void)branch_include(scan, path, candidate, walk);
        }
        if (scan->part.count > SMALL_SHORTLIST) {
            return;
        }
    }
}

/* A hub is probed. A second one can share its neighbours, which only a walk shows. */
static int64_t longest_walk(const scanner *scan, const branch *path) {
    int64_t light = enumerate_hub_size(path->level);
    return set_top(&scan->set)->probed ? MAX(light, scan->heavy_links) : light;
}

/* The first contact from `id` on that may join, or the end. */
static uint32_t next_candidate(const scanner *scan, const branch *path, gate *gate, uint32_t id) {
    const vertex_set *set = &scan->set;
    const network_vertex *vertices = scan->setting->net->vertices;
    int64_t longest_twin = set_top(set)->probed ? longest_walk(scan, path) : INT64_MAX;
    /* The gate turns most away, but a barred vertex must not set a wake-up. */
    bool wakes = set->size < scan->setting->policy->kmin;
    for (uint32_t end = set_top(set)->contacts; id < end; id++) {
        contact candidate = set->contacts[id];
        if (!candidate.is_member && !(wakes && is_barred(scan, candidate)) &&
            gate_passes(gate, scan, candidate, vertices[candidate.vertex].count <= longest_twin) &&
            (wakes || !is_barred(scan, candidate))) {
            break;
        }
    }
    return id;
}

/* Returns whether it got through them all. */
static bool extend_by_contacts(scanner *scan, branch *path, gate *gate) {
    vertex_set *set = &scan->set;
    int refusals = 0;
    for (uint32_t id = path->next_contact;
         (id = next_candidate(scan, path, gate, id)) < set_top(set)->contacts; id++) {
        if (!exclude_until(set, path, id)) {
            return false;
        }
        contact candidate = set->contacts[id];
        if (set->size == 1 && id + 1 < set_top(set)->contacts) {
            const network_vertex *next = &set->net->vertices[set->contacts[id + 1].vertex];
            __builtin_prefetch(next->links);
            __builtin_prefetch(next->links + next->count / 2);
        }
        int64_t count = set->net->vertices[candidate.vertex].count;
        bool walk = count <= longest_walk(scan, path);
        scan->heavy_links -= walk && count > enumerate_hub_size(path->level) ? count : 0;
        path->next_contact = id + 1;
        bool admitted = branch_include(scan, path, candidate, walk);
        path->next_contact = id;
        if (set->size > 1 && (admitted ? path->skips == 0 : ++refusals == REFUSALS)) {
            return false;
        }
        path->skips -= admitted && path->skips > 0;
    }
    return true;
}

static void extend(scanner *scan, branch *path, const set_match *match) {
    gate gate;
    gate_open(&gate, scan, path->level, match);
    if (extend_by_contacts(scan, path, &gate)) {
        extend_along_shortlist(scan, path, &gate);
    } else if (scan->set.size < scan->setting->policy->kmin) {
        wake_at(scan, 0);
    }
    gate_close(&gate, scan);
}

/* For a set of kmin that is being extended: a higher level may store it, or extend it further. */
static void wake_for_more(scanner *scan, int32_t level, contact newcomer, int32_t cost) {
    if (cost <= scan->setting->policy->cheap_pair && cost >= level) {
        wake_at(scan, 0);
    } else if (cost > level && !wakes_itself(scan, newcomer, cost)) {
        wake_at(scan, cost);
    }
}

static bool push(scanner *scan, contact newcomer, bool walk) {
    team *team = scan->setting->team;
    if (++scan->sets % POLL_EVERY == 0) {
        (void)team_poll(team, scan->thread);
    }
    return !team_halted(team) && (set_push(&scan->set, newcomer, walk) || team_out_of_memory(team));
}

static branch branch_after(const scanner *scan, const branch *parent, bool stored, int32_t cost) {
    const policy *policy = scan->setting->policy;
    const vertex_set *set = &scan->set;
    unsigned newest = set->size - 1;
    branch path = *parent;
    if (policy->exhaustive) {
        return path;
    }
    path.level = stored ? policy_level_after(policy, path.level, set->size, cost) : path.level;
    /* Twins have many alike candidates, so they take only the first. */
    if (set_top(set)->probed >> newest) {
        exclude_unseen(set, &path);
    } else if (set->net->vertices[set->members[newest]].count > enumerate_hub_size(path.level) ||
               cost < SLIGHT_TWINS) {
        path.skips = 0;
    }
    return path;
}

bool branch_include(scanner *scan, const branch *parent, contact newcomer, bool walk) {
    if (!push(scan, newcomer, walk)) {
        return false;
    }
    const policy *policy = scan->setting->policy;
    vertex_set *set = &scan->set;
    set_match match;
    match_set(set, policy, &match);
    cost_limits limits = policy_limits(policy, parent->level, set->size);
    bool stored = match.cost <= limits.store;
    bool grown = match.cost <= limits.grow;
    if (stored) {
        scan->shortlist_reached = MAX(scan->shortlist_reached, parent->next_in_shortlist);
        if (!record_occurrences(&scan->writer, set, policy, &match)) {
            (void)team_out_of_memory(scan->setting->team);
        }
    }
    if (grown) {
        if (set->size == policy->kmin) {
            wake_for_more(scan, parent->level, newcomer, match.cost);
        }
        branch path = branch_after(scan, parent, stored, match.cost);
        extend(scan, &path, &match);
    } else if (!stored) {
        wake_for_refusal(scan, set->size, match.cost);
    }
    set_pop(set);
    return stored || grown;
}

/* Sets below kmin have no c_best of their own to hold them back, so they skip less as the level
 * rises. */
static int32_t first_skips(const scan_setting *setting) {
    if (setting->policy->exhaustive) {
        return INT32_MAX;
    }
    return setting->policy->kmin > 2 ? MAX(0, SKIPS - setting->level / 6) : SKIPS;
}

bool branch_start(scanner *scan, shortlist_part part, bool walk, branch *path, set_match *match) {
    const scan_setting *setting = scan->setting;
    scan->part = part;
    scan->seed = 0;
    scan->shortlist_reached = 0;
    scan->heavy_links = HEAVY_LINKS;
    scan->root_rank = root_rank(setting->net, part.root);
    *path = (branch){FIRST_CONTACT, .level = setting->level, .skips = first_skips(setting)};
    if (!push(scan, (contact){.vertex = part.root}, walk)) {
        return false;
    }
    match_set(&scan->set, setting->policy, match);
    wake_to_drop(scan, &setting->net->vertices[part.root]);
    if (!walk) {
        exclude_unseen(&scan->set, path);
    }
    return true;
}

void branch_finish(scanner *scan) {
    set_pop(&scan->set);
    if (!patch_close(&scan->writer)) {
        (void)team_out_of_memory(scan->setting->team);
    }
}

void enumerate_root(scanner *scan, uint32_t root) {
    branch path;
    set_match match;
    if (branch_start(scan, (shortlist_part){.root = root}, true, &path, &match)) {
        extend(scan, &path, &match);
        branch_finish(scan);
    }
}
