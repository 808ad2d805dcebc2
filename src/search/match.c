#include "search/match.h"

#include <string.h>

static void offer_mask(side_match *match, int32_t *best, unsigned mask, int32_t gain) {
    if (gain >= *best) {
        match->mask_count = gain > *best ? 0 : match->mask_count;
        match->masks[match->mask_count++] = (uint8_t)mask;
        *best = gain;
    }
}

static void tally_patterns(const vertex_set *set, unsigned side, pattern_histogram *histogram) {
    uint8_t places[256]; /* trusted only where the histogram agrees */
    memset(places, 0, (size_t)1 << set->size);
    histogram->count = 0;
    for (uint32_t i = 0; i < set_top(set)->shared[side]; i++) {
        const contact *other = &set->contacts[set->shared[side][i]];
        if (other->is_member) {
            continue;
        }
        uint8_t pattern = other->pattern[side];
        unsigned place = places[pattern];
        if (place >= histogram->count || histogram->patterns[place] != pattern) {
            place = places[pattern] = (uint8_t)histogram->count++;
            histogram->patterns[place] = pattern;
            histogram->vertices[place] = 0;
        }
        histogram->vertices[place]++;
    }
}

static void offer_shared_masks(const vertex_set *set, unsigned side, gain_weights weights,
                               side_match *match, int32_t *best) {
    int64_t most = (int64_t)set_top(set)->shared[side] *
                   ((int)set->size * weights.per_edge - weights.per_neighbour);
    if (most < *best || most > INT32_MAX) {
        return;
    }
    pattern_histogram histogram;
    tally_patterns(set, side, &histogram);
    unsigned members = 0;
    most = 0;
    for (unsigned i = 0; i < histogram.count; i++) {
        members |= histogram.patterns[i];
        most +=
            histogram.vertices[i] *
            (__builtin_popcount(histogram.patterns[i]) * weights.per_edge - weights.per_neighbour);
    }
    if (most < *best) {
        return;
    }
    if (histogram.count == 1) {
        offer_mask(match, best, members, (int32_t)most);
        return;
    }
    int32_t gains[256];
    set->kernels->score_masks(&histogram, members, weights, gains);
    for (unsigned mask = members; mask; mask = (mask - 1) & members) {
        if (gains[mask] >= *best && has_several(mask)) {
            offer_mask(match, best, mask, gains[mask]);
        }
    }
}

static void match_side(const vertex_set *set, unsigned side, gain_weights weights,
                       side_match *match) {
    const int32_t *boundary = set_top(set)->boundary[side];
    int32_t total = 0;
    int32_t largest = 0;

    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        total += boundary[i];

        largest = MAX(largest, boundary[i]);
    }
    match->boundary = total;

    match->mask_count = 0;
    match->cost = 0;
    match->waste = 0;
    if (total == 0) {
        return;
    }
    for (unsigned i = 0; i < set->size; i++) {
        match->masks[match->mask_count] = (uint8_t)(1U << i);
        match->mask_count += boundary[i] == largest;
    }
    int64_t per_deletion = weights_unit(weights);
    int64_t gain = largest * per_deletion;
    if (set_top(set)->shared[side] && gain < INT32_MAX) {
        int32_t best = (int32_t)gain;
        offer_shared_masks(set, side, weights, match, &best);
        gain = best;
    }
    match->waste = total * per_deletion - gain;
    match->cost = cost_of_waste(match->waste, per_deletion);
}

void match_set(const vertex_set *set, const policy *policy, set_match *match) {
    match_side(set, OUT, policy->weights[set->size], &match->sides[OUT]);
    match_side(set, IN, policy->weights[set->size], &match->sides[IN]);
    match->cost = match->sides[OUT].cost + match->sides[IN].cost;
}
