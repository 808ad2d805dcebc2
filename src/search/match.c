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

void match_shared_masks(side_match *match, const pattern_histogram *shared, gain_weights weights,
                        const kernels *kernels) {
    int64_t all = (int64_t)match->boundary * weights_unit(weights);
    unsigned members = 0;
    unsigned common = 0xFF;
    int64_t most = 0;
    int64_t vertices = 0;
    for (unsigned i = 0; i < shared->count; i++) {
        members |= shared->patterns[i];
        common &= shared->patterns[i];
        vertices += shared->vertices[i];
        most +=
            (int64_t)shared->vertices[i] *
            (__builtin_popcount(shared->patterns[i]) * weights.per_edge - weights.per_neighbour);
    }
    if (!shared->count || most < all - match->waste || most > INT32_MAX) {
        return;
    }
    int32_t best = (int32_t)(all - match->waste);
    if (common == members) {
        match->exact = vertices * __builtin_popcount(members) == match->boundary ? members : 0;
        offer_mask(match, &best, members, (int32_t)most);
    } else {
        int32_t gains[256];
        kernels->score_masks(shared, members, weights, gains);
        for (unsigned mask = members; mask; mask = (mask - 1) & members) {
            if (gains[mask] >= best && has_several(mask)) {
                offer_mask(match, &best, mask, gains[mask]);
            }
        }
    }
    match->waste = all - best;
}

void match_set(const vertex_set *set, const policy *policy, set_match *match) {
    gain_weights weights = policy->weights[set->size];
    match->members = set->members;
    match->size = set->size;
    match->fragment = set_top(set)->edges;
    for (unsigned side = 0; side < SIDES; side++) {
        side_match *found = &match->sides[side];
        memcpy(found->edges, set_top(set)->boundary[side], sizeof found->edges);
        match_single_masks(found, set->size, weights);
        int64_t most = (int64_t)set_top(set)->shared[side] *
                       ((int)set->size * weights.per_edge - weights.per_neighbour);
        if (most && most >= (int64_t)found->boundary * weights_unit(weights) - found->waste) {
            pattern_histogram histogram;
            tally_patterns(set, side, &histogram);
            match_shared_masks(found, &histogram, weights, set->kernels);
        }
    }
    match_total(match, weights);
}
