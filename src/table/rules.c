#include "table/rules.h"

#include "base/prefetch.h"
#include "rule/canonical.h"

#include <string.h>

enum { FIRST_CHAINS = 64, FEW_ARRIVALS = 24, LOOK_AHEAD = 12 };

void rules_retire(rule_index *shard, bucket *empty) {
    free(empty->listings.items);
    *empty = (bucket){.dearer = shard->retired, .number = empty->number};
    shard->retired = empty;
}

static void free_buckets(bucket *held) {
    for (bucket *dearer = NULL; held; held = dearer) {
        dearer = held->dearer;
        free(held->listings.items);
        free(held);
    }
}

void rules_free(rule_index *shard) {
    for (size_t chain = 0; chain < shard->chain_count; chain++) {
        for (rule_alias *alias = shard->chains[chain], *next = NULL; alias; alias = next) {
            next = alias->next;
            free(alias);
        }
    }
    for (size_t i = 0; i < shard->rules.count; i++) {
        free_buckets(shard->rules.items[i]->cheapest);
        free(shard->rules.items[i]);
    }
    free_buckets(shard->retired);
    free(shard->chains);
    free(shard->rules.items);
    free(shard->arrivals.items);
    free(shard->task_starts.items);
    *shard = (rule_index){0};
}

/* All the aliases of a rule are in one chain. */
static rule_alias **chain_of(const rule_index *shard, uint64_t invariant) {
    return &shard->chains[invariant & (shard->chain_count - 1)];
}

static void link_alias(rule_index *shard, rule_alias *alias) {
    alias->next = *chain_of(shard, alias->rule->invariant);
    *chain_of(shard, alias->rule->invariant) = alias;
}

static bool add_chains(rule_index *shard) {
    rule_alias **old = shard->chains;
    size_t old_count = shard->chain_count;
    size_t count = MAX(FIRST_CHAINS, 4 * old_count);
    rule_alias **chains = array_zeroed(count, sizeof(rule_alias *));
    if (!chains) {
        return false;
    }
    shard->chains = chains;
    shard->chain_count = count;
    for (size_t chain = 0; chain < old_count; chain++) {
        for (rule_alias *alias = old[chain], *next = NULL; alias; alias = next) {
            next = alias->next;
            link_alias(shard, alias);
        }
    }
    free(old);
    return true;
}

/* A rule in some order, as the index looks for it. */
typedef struct {
    rule_key key;
    uint64_t invariant;
    const uint32_t *labels; /* packed, or NULL */
} ordered_rule;

static unsigned label_count(const ordered_rule *rule) {
    return rule->labels ? rule_label_count(rule->key) : 0;
}

static rule_alias *find_alias(const rule_index *shard, const ordered_rule *wanted) {
    rule_alias *alias = shard->chain_count ? *chain_of(shard, wanted->invariant) : NULL;
    while (alias && !(rule_equal(alias->key, wanted->key) &&
                      rule_same_labels(alias->labels, wanted->labels, label_count(wanted)))) {
        alias = alias->next;
    }
    return alias;
}

static rule_entry *add_rule(rule_index *shard, const ordered_rule *first, const rule_alias *alias) {
    rule_entry *rule = malloc(sizeof *rule);
    if (!rule || !ARRAY_PUSH(shard->rules, rule)) {
        free(rule);
        return NULL;
    }
    *rule = (rule_entry){first->key,       first->labels ? alias->labels : NULL,
                         first->invariant, .place = (uint32_t)shard->rules.count - 1,
                         .id = NOWHERE,    .heap_place = NOWHERE};
    return rule;
}

/* Of `rule`, or of a new one if that is NULL. */
static rule_alias *add_alias(rule_index *shard, const ordered_rule *added, rule_entry *rule) {
    unsigned labels = label_count(added);
    bool room = shard->alias_count < shard->chain_count || add_chains(shard);
    rule_alias *alias = room ? malloc(sizeof *alias + labels * sizeof(uint32_t)) : NULL;
    rule = rule || !alias ? rule : add_rule(shard, added, alias);
    if (!alias || !rule) {
        free(alias);
        return NULL;
    }
    *alias = (rule_alias){.key = added->key, .rule = rule};
    for (unsigned i = 0; i < labels; i++) {
        alias->labels[i] = added->labels[i];
    }
    link_alias(shard, alias);
    shard->alias_count++;
    return alias;
}

/* The alias of a rule's canonical form, which is one more order of it, and the one that all others
 * lead to. A new one is of `known`, as for add_alias. */
static rule_alias *canonical_alias(rule_index *shard, ordered_rule form, rule_entry *known) {
    rule_labels labels;
    uint32_t packed[RULE_MAX_LABELS];
    if (form.labels) {
        rule_unpack_labels(form.key, form.labels, &labels);
    }
    if (!rule_canonical_form(form.key, form.labels ? &labels : NULL, &form.key)) {
        return NULL;
    }
    if (form.labels) {
        rule_pack_labels(form.key, &labels, NULL, packed);
        form.labels = packed;
    }
    shard->canonical_forms++;
    rule_alias *alias = find_alias(shard, &form);
    alias = alias ? alias : add_alias(shard, &form, known);
    if (alias) {
        alias->rule->has_form = true;
    }
    return alias;
}

/* The link in its chain to the first alias with this invariant, or the chain's end. */
static rule_alias **link_to(const rule_index *shard, uint64_t invariant) {
    rule_alias **link = chain_of(shard, invariant);
    while (*link && (*link)->rule->invariant != invariant) {
        link = &(*link)->next;
    }
    return link;
}

static rule_alias *alias_for(rule_index *shard, const listing *arrived) {
    ordered_rule refined = {arrived->key, arrived->invariant,
                            shard->labelled ? listing_labels(arrived) : NULL};
    rule_alias *alias = find_alias(shard, &refined);
    if (alias) {
        return alias;
    }
    rule_alias *rival = shard->chain_count ? *link_to(shard, arrived->invariant) : NULL;
    if (!rival && shard->labelled) {
        return add_alias(shard, &refined, NULL);
    }
    if (rival && !rival->rule->has_form &&
        !canonical_alias(shard, (ordered_rule){rival->key, arrived->invariant, rival->labels},
                         rival->rule)) {
        return NULL;
    }
    rule_alias *canonical = canonical_alias(shard, refined, NULL);
    alias = find_alias(shard, &refined);
    return alias || !canonical ? alias : add_alias(shard, &refined, canonical->rule);
}

void rules_forget(rule_index *shard, rule_entry *rule) {
    if (rule->has_form || rule->cheapest || rule->id != NOWHERE) {
        return;
    }
    rule_alias **link = link_to(shard, rule->invariant);
    rule_alias *only = *link;
    *link = only->next;
    shard->alias_count--;
    shard->rules.items[rule->place] = shard->rules.items[--shard->rules.count];
    shard->rules.items[rule->place]->place = rule->place;
    free(only);
    free(rule);
}

static bucket *bucket_for(rule_index *shard, rule_entry *rule, int32_t price) {
    bucket **place = &rule->cheapest;
    while (*place && (*place)->price < price) {
        place = &(*place)->dearer;
    }
    if (*place && (*place)->price == price) {
        return *place;
    }
    bucket *added = shard->retired;
    uint32_t number =
        added ? added->number : shard->buckets_made * RULE_SHARDS + rule_shard_for(rule->invariant);
    if (added) {
        shard->retired = added->dearer;
    } else if (shard->buckets_made++ < UINT32_MAX / RULE_SHARDS) {
        added = malloc(sizeof *added);
    }
    if (added) {
        *added = (bucket){*place, rule, .number = number, .price = price, .allowance = 1};
        *place = added;
    }
    return added;
}

/* A full bucket drops its dead listings, and grows only if that leaves it over half full. */
static bool append(bucket *home, const listing *added) {
    if (home->listings.count && home->listings.count == home->listings.capacity) {
        patch_place *places = home->listings.items;
        size_t kept = 0;
        for (size_t i = home->first; i < home->listings.count; i++) {
            prefetch(places[MIN(i + LOOK_AHEAD, home->listings.count - 1)].patch);
            places[kept] = places[i];
            kept += places[i].patch->words != NULL;
        }
        home->first = 0;
        home->listings.count = kept;
        if (!ARRAY_RESERVE(home->listings, 2 * kept)) {
            return false;
        }
    }
    return ARRAY_PUSH(home->listings, (patch_place){added->patch, added->offset});
}

static void order_few(const mail_chunk *mail, listing **ordered) {
    uint32_t tasks[FEW_ARRIVALS];
    for (size_t count = 0; mail; mail = mail->next) {
        const listing_arrival *arrivals = (const listing_arrival *)mail->bytes;
        for (size_t i = 0; i < mail->used / sizeof *arrivals; i++) {
            size_t place = count++;
            for (; place > 0 && tasks[place - 1] > arrivals[i].task; place--) {
                tasks[place] = tasks[place - 1];
                ordered[place] = ordered[place - 1];
            }
            tasks[place] = arrivals[i].task;
            ordered[place] = arrivals[i].listing;
        }
    }
}

static void order_many(const mail_chunk *mail, listing **ordered, uint32_t *starts,
                       uint32_t tasks) {
    memset(starts, 0, (tasks + 1) * sizeof *starts);
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        const listing_arrival *arrivals = (const listing_arrival *)chunk->bytes;
        for (size_t i = 0; i < chunk->used / sizeof *arrivals; i++) {
            starts[arrivals[i].task + 1]++;
        }
    }
    for (uint32_t task = 1; task < tasks; task++) {
        starts[task] += starts[task - 1];
    }
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        const listing_arrival *arrivals = (const listing_arrival *)chunk->bytes;
        for (size_t i = 0; i < chunk->used / sizeof *arrivals; i++) {
            ordered[starts[arrivals[i].task]++] = arrivals[i].listing;
        }
    }
}

/* It may lie across two lines. */
static void prefetch_listing(const listing *wanted) {
    prefetch(wanted);
    prefetch(&wanted->price);
}

bool rules_merge(rule_index *shard, const mail_chunk *mail, uint32_t tasks) {
    size_t count = 0;
    for (const mail_chunk *chunk = mail; chunk; chunk = chunk->next) {
        count += chunk->used / sizeof(listing_arrival);
    }
    if (!ARRAY_RESERVE(shard->arrivals, count) || !ARRAY_RESERVE(shard->task_starts, tasks + 1)) {
        return false;
    }
    listing **ordered = shard->arrivals.items;
    if (count <= FEW_ARRIVALS) {
        order_few(mail, ordered);
    } else {
        order_many(mail, ordered, shard->task_starts.items, tasks);
    }
    for (size_t i = 0; i < MIN(count, LOOK_AHEAD); i++) {
        prefetch_listing(ordered[i]);
    }
    for (size_t i = 0; i < count; i++) {
        prefetch_listing(ordered[MIN(i + LOOK_AHEAD, count - 1)]);
        listing *arrived = ordered[i];
        arrived->alias = alias_for(shard, arrived);
        arrived->bucket =
            arrived->alias ? bucket_for(shard, arrived->alias->rule, arrived->price) : NULL;
        if (!arrived->bucket || !append(arrived->bucket, arrived)) {
            return false;
        }
        arrived->bucket_number = arrived->bucket->number;
    }
    return true;
}
