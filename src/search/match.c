#include "search/match.h"

static void tally_patterns(const vertex_set *set, unsigned side, pattern_histogram *histogram) {
    pattern_tally tally;
    tally_start(&tally, histogram, set->size);
    for (uint32_t i = 0; i < set_top(set)->shared[side]; i++) {
        const contact *other = &set->contacts[set->shared[side][i]];
        if (!other->is_member) {
            tally_add(&tally, histogram, other->pattern[side]);
        }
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
        match_offer(match, &best, members, (int32_t)most);
    } else {
        int32_t gains[256];
        kernels->score_masks(shared, members, weights, gains);
        for (unsigned mask = members; mask; mask = (mask - 1) & members) {
            if (gains[mask] >= best && has_several(mask)) {
                match_offer(match, &best, mask, gains[mask]);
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
    match_total(match, policy);
}
