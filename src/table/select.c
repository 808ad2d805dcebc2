#include "table/select.h"

#include "base/prefetch.h"

enum { LOOK_AHEAD = 4 };

void select_free(ranking *ranks) {
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        free(ranks->shards[shard].heap.items);
    }
}

static bucket *first_on_offer(bucket *from) {
    while (from && (from->spent || !from->covered)) {
        from = from->dearer;
    }
    return from;
}

/* What a bucket would cover if every root had looked for it. A few uses may be chance, and count
 * once. */
static uint32_t covered_in_all(const ranking *ranks, const bucket *counted) {
    rule_key key = counted->rule->key;
    uint64_t by_chance = (uint64_t)CHANCE_USES * key.size;
    if (ranks->sample_share < 2 || counted->covered <= by_chance ||
        policy_cost_of(ranks->policy, key, counted->price) <= ranks->level) {
        return counted->covered;
    }
    return (uint32_t)MIN(by_chance + (counted->covered - by_chance) * ranks->sample_share,
                         UINT32_MAX);
}

/* The best score over the prefixes of its buckets, or a bound on that unless it has been counted in
 * this round. `rule` is NULL if none is on offer. */
static ranked_rule rank(const ranking *ranks, rule_entry *rule, bool current) {
    const policy *policy = ranks->policy;
    rule_key key = rule->key;
    uint64_t edges = (uint64_t)__builtin_popcountll(key.edges);
    uint64_t mask_bits = (uint64_t)__builtin_popcount((unsigned)key.in << 8 | key.out);
    ranked_rule ranked = {.preference =
                              edges << 58 | (31 - mask_bits) << 53 | rule->invariant >> 11};
    score total = policy_overhead(policy, key, rule->id != NOWHERE, current);
    for (bucket *next = first_on_offer(rule->cheapest); next; next = first_on_offer(next->dearer)) {
        policy_predict(policy, key.size, next->price, covered_in_all(ranks, next),
                       rule->counted_in == ranks->round, &total);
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
static void place_rule(ranking *ranks, unsigned shard, rule_entry *rule) {
    rule_heap *heap = &ranks->shards[shard].heap;
    ranked_rule ranked = rank(ranks, rule, false);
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

static void count_buckets(rule_entry *rule, const bucket_counter *counter,
                          void (*count)(bucket *, const bucket_counter *)) {
    for (bucket *next = rule->cheapest; next; next = next->dearer) {
        count(next, counter);
    }
}

void select_sweep(ranking *ranks, unsigned shard, const bucket_counter *counter) {
    rule_index *rules = &ranks->rules[shard];
    for (size_t i = rules->rules.count; i-- > 0;) {
        rule_entry *rule = rules->rules.items[i];
        const bucket *near = rules->rules.items[i - MIN(i, LOOK_AHEAD / 2)]->cheapest;
        prefetch(rules->rules.items[i - MIN(i, 2 * LOOK_AHEAD)]);
        prefetch(rules->rules.items[i - MIN(i, LOOK_AHEAD)]->cheapest);
        prefetch(near ? near->occurrences : NULL);
        count_buckets(rule, counter, bucket_sweep);
        if (!rule->touched) {
            place_rule(ranks, shard, rule);
            rules_tidy(rules, rule);
        }
    }
    show_best(ranks, shard);
}

/* Touches the rules at and under this place of the heap that reach the bar. */
static void touch_contenders(ranking *ranks, unsigned shard, size_t place) {
    const rule_heap *heap = &ranks->shards[shard].heap;
    if (place < heap->count && heap->items[place].rounded >= ranks->bar) {
        rules_touch(&ranks->rules[shard], heap->items[place].rule);
        touch_contenders(ranks, shard, 2 * place + 1);
        touch_contenders(ranks, shard, 2 * place + 2);
    }
}

static bool reaches_bar(const ranking *ranks, rule_entry *rule) {
    ranked_rule ranked = rank(ranks, rule, false);
    return ranked.rule && ranked.rounded >= ranks->bar;
}

/* Once the cheap sets have run out, nearly every batch comes to each stripe of the pairs. */
static bool is_late_pair(const ranking *ranks, const rule_entry *rule) {
    return ranks->level > CHEAP_EDITS && rule_is_striped(rule->key, rule->labels);
}

/* The rule stays touched, since in the next round it needs a bound again. */
static void count_rule(ranking *ranks, unsigned shard, rule_entry *rule,
                       const bucket_counter *counter) {
    count_buckets(rule, counter, bucket_count);
    rule->counted_in = ranks->round;
    rules_touch(&ranks->rules[shard], rule);
    place_rule(ranks, shard, rule);
}

bool select_rank(ranking *ranks, unsigned shard, const bucket_counter *counter) {
    rule_index *rules = &ranks->rules[shard];
    rule_heap *heap = &ranks->shards[shard].heap;
    touch_contenders(ranks, shard, 0);
    size_t count = rules->touched.count;
    if (!ARRAY_RESERVE(*heap, heap->count + count)) {
        return false;
    }
    rules->touched.count = 0;
    for (size_t i = 0; i < count; i++) {
        rule_entry *rule = rules->touched.items[i];
        prefetch(rules->touched.items[MIN(i + 2 * LOOK_AHEAD, count - 1)]);
        prefetch(rules->touched.items[MIN(i + LOOK_AHEAD, count - 1)]->cheapest);
        rule->touched = false;
        for (bucket *next = rule->cheapest; next; next = next->dearer) {
            next->spent = false;
        }
        if (reaches_bar(ranks, rule) || is_late_pair(ranks, rule)) {
            count_rule(ranks, shard, rule, counter);
        } else {
            place_rule(ranks, shard, rule);
        }
        rules_tidy(rules, rule);
    }
    while (ranks->bar == INFINITY && heap->count &&
           heap->items[0].rule->counted_in != ranks->round) {
        count_rule(ranks, shard, heap->items[0].rule, counter);
    }
    show_best(ranks, shard);
    return true;
}

static const ranked_rule *better_of(const ranked_rule *a, const ranked_rule *b) {
    return b->rule && (!a->rule || outranks(b, a)) ? b : a;
}

static void play_match(ranking *ranks, unsigned entry) {
    const uint8_t *players = &ranks->winners[2 * entry];
    ranks->winners[entry] =
        (uint8_t)(better_of(&ranks->best[players[0]], &ranks->best[players[1]]) - ranks->best);
}

static void play_tournament(ranking *ranks) {
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        ranks->winners[RULE_SHARDS + shard] = (uint8_t)shard;
    }
    for (unsigned entry = RULE_SHARDS - 1; entry > 0; entry--) {
        play_match(ranks, entry);
    }
    ranks->played_in = ranks->round;
}

/* After the serial loop has changed a shard's heap. */
static void replay(ranking *ranks, unsigned shard) {
    show_best(ranks, shard);
    for (unsigned entry = (RULE_SHARDS + shard) / 2; entry > 0; entry /= 2) {
        play_match(ranks, entry);
    }
}

static void count_now(ranking *ranks, rule_entry *rule) {
    unsigned shard = rule_shard_for(rule->invariant);
    count_rule(ranks, shard, rule, ranks->counter);
    replay(ranks, shard);
}

static void move_bar(ranking *ranks, double chosen) {
    ranks->bar = ranks->chosen[ranks->round % BAR_ROUNDS] = chosen;
    for (unsigned i = 0; i < MIN(ranks->round, BAR_ROUNDS); i++) {
        ranks->bar = MIN(ranks->bar, ranks->chosen[(ranks->round - i) % BAR_ROUNDS]);
    }
    ranks->bar -= fabs(ranks->bar) / BAR_MARGIN;
}

choice select_best(ranking *ranks, rule_entry *current) {
    if (ranks->played_in != ranks->round) {
        play_tournament(ranks);
    }
    if (current && current->counted_in != ranks->round) {
        count_now(ranks, current);
    }
    ranked_rule continued = current ? rank(ranks, current, true) : (ranked_rule){0};
    for (;;) {
        const ranked_rule *best = better_of(&continued, &ranks->best[ranks->winners[1]]);
        if (!best->rule) {
            return (choice){0};
        }
        if (best->rule->counted_in == ranks->round) {
            move_bar(ranks, best->rounded);
            return (choice){first_on_offer(best->rule->cheapest), best->score};
        }
        count_now(ranks, best->rule);
    }
}

void select_spend(ranking *ranks, bucket *spent) {
    unsigned shard = rule_shard_for(spent->rule->invariant);
    INVARIANT(spent->rule->touched);
    spent->spent = true;
    place_rule(ranks, shard, spent->rule);
    replay(ranks, shard);
}
