#include "table/table.h"

#include "rule/canonical.h"
#include "table/select.h"

#include <string.h>

enum { FORM_MEMO_SIZE = 128, FIRST_CHAINS = 64, POLL_EVERY = 1024, LOOK_AHEAD = 4 };

/* Refinement gives most rules one key. For the rest, bliss says which keys are the same rule, and
 * the normal order says how their positions correspond. */
struct form_memo {
    rule_key key, canonical;
    uint8_t order[RULE_MAX_SIZE];
};

bool table_init(table *table, const policy *policy, unsigned shards, patch_writer **writers,
                unsigned writer_count) {
    table->policy = policy;
    table->writers = writers;
    table->writer_count = writer_count;
    table->shard_count = 0;
    table->shards = aligned_alloc(_Alignof(table_shard), shards * sizeof *table->shards);
    while (table->shards && table->shard_count < shards) {
        table_shard *shard = &table->shards[table->shard_count++];
        *shard = (table_shard){.lowest_level = LEVEL_NEVER};
        shard->read = array_alloc(writer_count + TEAM_SPACING / sizeof(size_t), sizeof(size_t));
        if (!shard->read) {
            return false;
        }
    }
    return table->shards;
}

static void free_bucket(bucket *unwanted) {
    coverage_free(&unwanted->coverage);
    free(unwanted);
}

void table_clear_shard(table *table, unsigned index) {
    table_shard *shard = &table->shards[index];
    for (size_t chain = 0; chain < shard->chain_count; chain++) {
        for (rule_entry *rule = shard->chains[chain], *next = NULL; rule; rule = next) {
            for (bucket *held = rule->cheapest, *dearer = NULL; held; held = dearer) {
                dearer = held->dearer;
                free_bucket(held);
            }
            next = rule->next;
            free(rule);
        }
    }
    shard->chain_count = 0;
}

void table_free(table *table) {
    for (unsigned index = 0; index < table->shard_count; index++) {
        table_shard *shard = &table->shards[index];
        table_clear_shard(table, index);
        free(shard->heap.items);
        free(shard->touched.items);
        free(shard->chains);
        free(shard->buckets_at.items);
        free(shard->forms);
        free(shard->read);
    }
    free(table->shards);
}

static rule_entry **chain_of(const table_shard *shard, uint64_t invariant) {
    return &shard->chains[invariant & (shard->chain_count - 1)];
}

static bool add_chains(table_shard *shard) {
    rule_entry **old = shard->chains;
    size_t old_count = shard->chain_count;
    size_t count = MAX(FIRST_CHAINS, 4 * old_count);
    rule_entry **chains = array_zeroed(count, sizeof(rule_entry *));
    if (!chains) {
        return false;
    }
    shard->chains = chains;
    shard->chain_count = count;
    for (size_t chain = 0; chain < old_count; chain++) {
        for (rule_entry *rule = old[chain], *next = NULL; rule; rule = next) {
            next = rule->next;
            rule->next = *chain_of(shard, rule->invariant);
            *chain_of(shard, rule->invariant) = rule;
        }
    }
    free(old);
    return true;
}

static bool recall_form(table_shard *shard, rule_key key, form_memo *form) {
    shard->forms = shard->forms ? shard->forms : array_zeroed(FORM_MEMO_SIZE, sizeof *form);
    if (!shard->forms) {
        return false;
    }
    form_memo *entry = &shard->forms[rule_hash(key) % FORM_MEMO_SIZE];
    if (!rule_equal(entry->key, key)) {
        shard->canonical_forms++;
        if (!rule_canonical_form(key, &entry->canonical)) {
            return false;
        }
        entry->key = key;
        (void)rule_normal_form(key, entry->order);
    }
    *form = *entry;
    return true;
}

static void relabel_listing(listing *moved, const form_memo *from, const form_memo *to) {
    for (unsigned i = 0; i < moved->count; i++) {
        occurrence old = moved->occurrences[i];
        for (unsigned position = 0; position < from->key.size; position++) {
            moved->occurrences[i].places[to->order[position]] = old.places[from->order[position]];
        }
    }
}

/* Finds or adds the arrival's rule, and puts its occurrences in that rule's positions. */
static rule_entry *rule_for(table_shard *shard, const arrival *message) {
    if (shard->rule_count >= shard->chain_count && !add_chains(shard)) {
        return NULL;
    }
    rule_entry **chain = chain_of(shard, message->invariant);
    for (rule_entry *rule = *chain; rule; rule = rule->next) {
        if (rule->invariant != message->invariant) {
            continue;
        }
        if (rule_equal(rule->key, message->key)) {
            return rule;
        }
        form_memo ours;
        form_memo theirs;
        if (!recall_form(shard, rule->key, &ours) || !recall_form(shard, message->key, &theirs)) {
            return NULL;
        }
        if (rule_equal(ours.canonical, theirs.canonical)) {
            relabel_listing(message->listing, &theirs, &ours);
            return rule;
        }
    }
    rule_entry *rule = malloc(sizeof *rule);
    if (rule) {
        *rule =
            (rule_entry){message->key,  message->invariant,    *chain,
                         .id = NOWHERE, .heap_place = NOWHERE, .shard = message->listing->shard};
        *chain = rule;
        shard->rule_count++;
    }
    return rule;
}

static bucket *bucket_for(rule_entry *rule, int32_t price) {
    bucket **place = &rule->cheapest;
    while (*place && (*place)->price < price) {
        place = &(*place)->dearer;
    }
    if (*place && (*place)->price == price) {
        return *place;
    }
    bucket *added = malloc(sizeof *added);
    if (added) {
        *added = (bucket){*place, rule, .price = price, .allowance = 1};
        *place = added;
    }
    return added;
}

static bool touch(table_shard *shard, rule_entry *rule) {
    rule->touched = rule->touched || ARRAY_PUSH(shard->touched, rule);
    return rule->touched;
}

static size_t level_of(const table *table, const bucket *counted) {
    return (size_t)policy_cost_of(table->policy, counted->rule->key, counted->price);
}

static bool count_bucket(table_shard *shard, size_t level) {
    while (shard->buckets_at.count <= level) {
        if (!ARRAY_PUSH(shard->buckets_at, 0)) {
            return false;
        }
    }
    shard->buckets_at.items[level]++;
    shard->lowest_level = MIN(shard->lowest_level, (int32_t)level);
    return true;
}

static bool arrive(const table *table, table_shard *shard, const arrival *message) {
    rule_entry *rule = rule_for(shard, message);
    bucket *home = rule ? bucket_for(rule, message->price) : NULL;
    if (!home || !touch(shard, rule)) {
        return false;
    }
    listing *added = message->listing;
    listing *last = home->last;
    added->bucket = home;
    added->previous = last;
    *(last ? &last->next : &home->first) = added;
    home->last = added;
    if (!last) {
        return count_bucket(shard, level_of(table, home));
    }
    return (home->coverage.slots || coverage_add(&home->coverage, last->patch, last->cover)) &&
           coverage_add(&home->coverage, added->patch, added->cover);
}

static bool depart(const table *table, table_shard *shard, departure message) {
    const listing *shrunk = message.listing;
    bucket *home = shrunk->bucket;
    if (!shrunk->cover) {
        *(shrunk->previous ? &shrunk->previous->next : &home->first) = shrunk->next;
        *(shrunk->next ? &shrunk->next->previous : &home->last) = shrunk->previous;
    }
    if (!home->first) {
        shard->buckets_at.items[level_of(table, home)]--;
        coverage_free(&home->coverage);
    } else if (home->coverage.slots) {
        coverage_remove(&home->coverage, shrunk->patch, message.places);
    }
    return touch(shard, home->rule);
}

void table_merge_departures(table *table, unsigned index, team *team, unsigned thread) {
    for (unsigned writer = 0; writer < table->writer_count; writer++) {
        mailbox *mail = &table->writers[writer]->mail[index];
        size_t count = mail->departures.count;
        for (size_t i = 0; i < count; i++) {
            __builtin_prefetch(mail->departures.items[MIN(i + 2 * LOOK_AHEAD, count - 1)].listing);
            __builtin_prefetch(
                mail->departures.items[MIN(i + LOOK_AHEAD, count - 1)].listing->patch->links);
            if (!depart(table, &table->shards[index], mail->departures.items[i])) {
                (void)team_out_of_memory(team);
                return;
            }
            if (i % POLL_EVERY == POLL_EVERY - 1 && !team_poll(team, thread)) {
                return;
            }
        }
        if (count) {
            mail->departures.count = 0;
        }
    }
}

/* The writer whose unread arrivals start with the lowest task, or writer_count. Sets `until` to the
 * lowest task that another has. */
static unsigned next_sender(const table *table, unsigned index, uint32_t *until) {
    const size_t *read = table->shards[index].read;
    unsigned sender = table->writer_count;
    uint32_t lowest = UINT32_MAX;
    *until = UINT32_MAX;
    for (unsigned writer = 0; writer < table->writer_count; writer++) {
        const mailbox *mail = &table->writers[writer]->mail[index];
        uint32_t task = read[writer] < mail->arrivals.count
                            ? mail->arrivals.items[read[writer]].task
                            : UINT32_MAX;
        *until = MIN(*until, MAX(task, lowest));
        sender = task < lowest ? writer : sender;
        lowest = MIN(lowest, task);
    }
    return sender;
}

static bool take_arrivals(const table *table, unsigned index, team *team, unsigned thread) {
    table_shard *shard = &table->shards[index];
    memset(shard->read, 0, table->writer_count * sizeof *shard->read);
    uint32_t until = 0;
    for (unsigned writer = 0; (writer = next_sender(table, index, &until)) < table->writer_count;) {
        mailbox *mail = &table->writers[writer]->mail[index];
        const arrival *messages = mail->arrivals.items;
        size_t count = mail->arrivals.count;
        size_t i = shard->read[writer];
        for (; i < count && messages[i].task < until; i++) {
            __builtin_prefetch(messages[MIN(i + 2 * LOOK_AHEAD, count - 1)].listing, 1);
            __builtin_prefetch(messages[MIN(i + LOOK_AHEAD, count - 1)].listing->patch->links);
            if (!arrive(table, shard, &messages[i])) {
                return team_out_of_memory(team);
            }
            if (i % POLL_EVERY == POLL_EVERY - 1 && !team_poll(team, thread)) {
                return false;
            }
        }
        shard->read[writer] = i;
        mail->arrivals.count = i < count ? count : 0;
    }
    return true;
}

/* An empty bucket stays only to remember how far its slow start had come. */
static void drop_empty_buckets(rule_entry *rule) {
    for (bucket **place = &rule->cheapest; *place;) {
        bucket *held = *place;
        held->spent = false;
        if (held->first || held->allowance > 1) {
            place = &held->dearer;
        } else {
            *place = held->dearer;
            free_bucket(held);
        }
    }
}

static void forget(table_shard *shard, rule_entry *rule) {
    rule_entry **place = chain_of(shard, rule->invariant);
    while (*place != rule) {
        place = &(*place)->next;
    }
    *place = rule->next;
    shard->rule_count--;
    free(rule);
}

static void rank_touched(const table *table, table_shard *shard, team *team, unsigned thread) {
    for (size_t i = 0; i < shard->touched.count; i++) {
        rule_entry *rule = shard->touched.items[i];
        rule->touched = false;
        drop_empty_buckets(rule);
        if (!select_rank(&shard->heap, table->policy, rule)) {
            (void)team_out_of_memory(team);
            return;
        }
        if (!rule->cheapest && rule->id == NOWHERE) {
            forget(shard, rule);
        }
        if (i % POLL_EVERY == POLL_EVERY - 1 && !team_poll(team, thread)) {
            return;
        }
    }
    shard->touched.count = 0;
}

void table_merge_arrivals(table *table, unsigned index, team *team, unsigned thread) {
    table_shard *shard = &table->shards[index];
    if (!take_arrivals(table, index, team, thread)) {
        return;
    }
    rank_touched(table, shard, team, thread);
    size_t level = (size_t)shard->lowest_level;
    while (level < shard->buckets_at.count && !shard->buckets_at.items[level]) {
        level++;
    }
    shard->lowest_level = level < shard->buckets_at.count ? (int32_t)level : LEVEL_NEVER;
}

bool table_spend(table *table, bucket *spent) {
    table_shard *shard = &table->shards[spent->rule->shard];
    spent->spent = true;
    return touch(shard, spent->rule) && select_rank(&shard->heap, table->policy, spent->rule);
}

int32_t table_lowest_level(const table *table) {
    int32_t lowest = LEVEL_NEVER;
    for (unsigned index = 0; index < table->shard_count; index++) {
        lowest = MIN(lowest, table->shards[index].lowest_level);
    }
    return lowest;
}
