#include "table/select.h"

static bucket *first_on_offer(bucket *from) {
    while (from && (from->spent || !from->first)) {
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
    score total = policy_overhead(policy, key.size, rule->id != NOWHERE, current);
    for (bucket *next = first_on_offer(rule->cheapest); next; next = first_on_offer(next->dearer)) {
        policy_predict(policy, key.size, next->price, bucket_covered(next), &total);
        if (!ranked.rule || score_compare(total, ranked.score) > 0) {
            ranked.score = total;
            ranked.rule = rule;
        }
    }
    return ranked;
}

static bool outranks(const ranked_rule *a, const ranked_rule *b) {
    int order = score_compare(a->score, b->score);
    if (order != 0) {
        return order > 0;
    }
    if (a->preference != b->preference) {
        return a->preference > b->preference;
    }
    return rule_compare(rule_normal_form(a->rule->key, NULL),
                        rule_normal_form(b->rule->key, NULL)) < 0;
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

bool select_rank(rule_heap *heap, const policy *policy, rule_entry *rule) {
    ranked_rule ranked = rank(policy, rule, false);
    size_t place = rule->heap_place;
    if (ranked.rule) {
        if (place == NOWHERE && !ARRAY_PUSH(*heap, ranked)) {
            return false;
        }
        settle(heap, place == NOWHERE ? heap->count - 1 : place, ranked);
    } else if (place != NOWHERE) {
        rule->heap_place = NOWHERE;
        if (place < --heap->count) {
            settle(heap, place, heap->items[heap->count]);
        }
    }
    return true;
}

choice select_best(const table *table, rule_entry *current) {
    ranked_rule best = current ? rank(table->policy, current, true) : (ranked_rule){0};
    for (unsigned index = 0; index < table->shard_count; index++) {
        const rule_heap *heap = &table->shards[index].heap;
        if (heap->count && (!best.rule || outranks(heap->items, &best))) {
            best = heap->items[0];
        }
    }
    return (choice){best.rule ? first_on_offer(best.rule->cheapest) : NULL, best.score};
}
