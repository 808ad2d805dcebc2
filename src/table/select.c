#include "table/select.h"

#include "base/prefetch.h"

void select_init(ranking *ranks, const policy *policy) {
    ranks->policy = policy;
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        ranks->lowest_level[shard] = LEVEL_NEVER;
    }
}

void select_free(ranking *ranks) {
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        free(ranks->shards[shard].heap.items);
        free(ranks->shards[shard].touched.items);
        free(ranks->shards[shard].buckets_at.items);
    }
}

static bucket *first_on_offer(bucket *from) {
    while (from && (from->spent || !from->counted)) {
        from = from->dearer;
    }
    return from;
}

/* The best score over the prefixes of its buckets. `rule` is NULL if none is on offer. */
static ranked_rule rank(const policy *policy, rule_entry *rule, bool current) {
    rule_key key = rule->key;
    uint64_t edges = (uint64_t)__builtin_popcountll(key.edges);
    uint64_t mask_bits = (uint64_t)__builtin_popcount((unsigned)key.in << 8 | key.out);
    ranked_rule ranked = {.preference =
                              edges << 58 | (31 - mask_bits) << 53 | rule->invariant >> 11};
    score total = policy_overhead(policy, key, rule->id != NOWHERE, current);
    for (bucket *next = first_on_offer(rule->cheapest); next; next = first_on_offer(next->dearer)) {
        policy_predict(policy, key.size, next->price, (uint32_t)next->covered, &total);
        if (!ranked.rule || score_compare(total, ranked.score) > 0) {
            ranked.score = total;
            ranked.rule = rule;
        }
    }
    ranked.rounded = ranked.rule ? (double)ranked.score.gain / (double)ranked.score.per : 0;
    return ranked;
}

static int compare_normal_forms(const rule_entry *a, const rule_entry *b) {
    rule_labels ours;
    rule_labels theirs;
    int order = rule_compare(normal_form_of(a->key, a->labels, &ours, NULL),
                             normal_form_of(b->key, b->labels, &theirs, NULL));
    return order ? order : rule_compare_labels(&ours, &theirs);
}

/* Rounding never reverses two fractions, though it may make them equal. */
static inline bool outranks(const ranked_rule *a, const ranked_rule *b) {
    if (a->rounded != b->rounded) {
        return a->rounded > b->rounded;
    }
    int order = score_compare(a->score, b->score);
    if (order != 0) {
        return order > 0;
    }
    if (a->preference != b->preference) {
        return a->preference > b->preference;
    }
    return compare_normal_forms(a->rule, b->rule) < 0;
}

static void put(rule_heap *heap, size_t place, ranked_rule ranked) {
    heap->items[place] = ranked;
    ranked.rule->heap_place = (uint32_t)place;
}

/* Fills a hole in the heap, moving it up or down as far as the rule needs. */
static void settle(rule_heap *heap, size_t place, ranked_rule ranked) {
    for (; place > 0 && outranks(&ranked, &heap->items[(place - 1) / 2]); place = (place - 1) / 2) {
        put(heap, place, heap->items[(place - 1) / 2]);
    }
    for (size_t child = 2 * place + 1; child < heap->count; child = 2 * place + 1) {
        child += child + 1 < heap->count && outranks(&heap->items[child + 1], &heap->items[child]);
        if (!outranks(&heap->items[child], &ranked)) {
            break;
        }
        put(heap, place, heap->items[child]);
        place = child;
    }
    put(heap, place, ranked);
}

/* Puts the rule at its place in the heap, which has room, or takes it out if it has no bucket to
 * offer. */
static void place_rule(rule_heap *heap, const policy *policy, rule_entry *rule) {
    ranked_rule ranked = rank(policy, rule, false);
    size_t place = rule->heap_place;
    if (ranked.rule) {
        settle(heap, place == NOWHERE ? heap->count++ : place, ranked);
    } else if (place != NOWHERE) {
        rule->heap_place = NOWHERE;
        if (place < --heap->count) {
            settle(heap, place, heap->items[heap->count]);
        }
    }
}

static void show_best(ranking *ranks, unsigned shard) {
    const rule_heap *heap = &ranks->shards[shard].heap;
    ranks->best[shard] = heap->count ? heap->items[0] : (ranked_rule){0};
}

static bool recount(ranking *ranks, unsigned shard, bucket *changed) {
    ranking_shard *own = &ranks->shards[shard];
    int32_t level = policy_cost_of(ranks->policy, changed->rule->key, changed->price);
    bool filled = changed->covered > 0;
    while (own->buckets_at.count <= (size_t)level) {
        if (!ARRAY_PUSH(own->buckets_at, 0)) {
            return false;
        }
    }
    own->buckets_at.items[level] += (uint32_t)filled - changed->counted;
    changed->counted = filled;
    changed->spent = false;
    atomic_store_explicit(&changed->touched, false, memory_order_relaxed);
    changed->rule->touched = changed->rule->touched || ARRAY_PUSH(own->touched, changed->rule);
    return changed->rule->touched;
}

/* An empty bucket stays only to remember how far its slow start had come. */
static void drop_empty_buckets(rule_index *rules, rule_entry *rule) {
    for (bucket **place = &rule->cheapest; *place;) {
        bucket *held = *place;
        if (!held->counted) {
            held->listings.count = held->first = 0;
        }
        if (held->counted || held->allowance > 1) {
            place = &held->dearer;
        } else {
            *place = held->dearer;
            rules_retire(rules, held);
        }
    }
}

bool select_rank(ranking *ranks, unsigned shard, rule_index *rules, const mail_chunk *touched) {
    ranking_shard *own = &ranks->shards[shard];
    for (; touched; touched = touched->next) {
        bucket *const *buckets = (bucket *const *)touched->bytes;
        size_t count = touched->used / sizeof(bucket *);
        for (size_t i = 0; i < count; i++) {
            prefetch(buckets[i]->rule);
        }
        for (size_t i = 0; i < count; i++) {
            if (!recount(ranks, shard, buckets[i])) {
                return false;
            }
        }
    }
    if (!ARRAY_RESERVE(own->heap, own->heap.count + own->touched.count)) {
        return false;
    }
    for (; own->touched.count; own->touched.count--) {
        rule_entry *rule = own->touched.items[own->touched.count - 1];
        rule->touched = false;
        drop_empty_buckets(rules, rule);
        place_rule(&own->heap, ranks->policy, rule);
        rules_forget(rules, rule);
    }
    show_best(ranks, shard);
    size_t level = 0;
    while (level < own->buckets_at.count && !own->buckets_at.items[level]) {
        level++;
    }
    ranks->lowest_level[shard] = level < own->buckets_at.count ? (int32_t)level : LEVEL_NEVER;
    return true;
}

choice select_best(const ranking *ranks, rule_entry *current) {
    ranked_rule continued = current ? rank(ranks->policy, current, true) : (ranked_rule){0};
    const ranked_rule *best = &continued;
    for (const ranked_rule *rival = ranks->best; rival < ranks->best + RULE_SHARDS; rival++) {
        best = rival->rule && (!best->rule || outranks(rival, best)) ? rival : best;
    }
    return (choice){best->rule ? first_on_offer(best->rule->cheapest) : NULL, best->score};
}

void select_spend(ranking *ranks, bucket *spent) {
    unsigned shard = rule_shard_for(spent->rule->invariant);
    spent->spent = true;
    place_rule(&ranks->shards[shard].heap, ranks->policy, spent->rule);
    show_best(ranks, shard);
}

int32_t select_lowest_level(const ranking *ranks) {
    int32_t lowest = LEVEL_NEVER;
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        lowest = MIN(lowest, ranks->lowest_level[shard]);
    }
    return lowest;
}
