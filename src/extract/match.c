#include "extract/match.h"

#include <string.h>

/* Prices stay clear of overflow, whatever the degrees. */
enum { DEAREST = LEVEL_NEVER / 4 };

static inline bool has_several(unsigned bits) {
    return bits & (bits - 1);
}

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
    int32_t second = 0;
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        total += boundary[i];
        second = MAX(second, MIN(largest, boundary[i]));
        largest = MAX(largest, boundary[i]);
    }
    match->boundary = total;
    match->largest = largest;
    match->second = second;
    match->mask_count = 0;
    match->price = 0;
    if (total == 0) {
        return;
    }
    for (unsigned i = 0; i < set->size; i++) {
        match->masks[match->mask_count] = (uint8_t)(1U << i);
        match->mask_count += boundary[i] == largest;
    }
    int64_t per_deletion = weights.per_edge - weights.per_neighbour;
    int64_t gain = largest * per_deletion;
    if (set_top(set)->shared[side] && gain < INT32_MAX) {
        int32_t best = (int32_t)gain;
        offer_shared_masks(set, side, weights, match, &best);
        gain = best;
    }
    match->price = (int32_t)MIN(total * per_deletion - gain, DEAREST);
}

void match_set(const vertex_set *set, const policy *policy, set_match *match) {
    match_side(set, OUT, policy->weights[set->size], &match->sides[OUT]);
    match_side(set, IN, policy->weights[set->size], &match->sides[IN]);
    match->price = match->sides[OUT].price + match->sides[IN].price;
}

/* A lower bound on the edits if the joiner shares the mask. A member in the mask costs at least its
 * distance from the joiner, and one outside it loses all its edges. */
static int32_t twin_bound(const vertex_set *set, const network_vertex *joiner, unsigned side,
                          unsigned pattern, int32_t own) {
    int32_t edges[RULE_MAX_SIZE];
    int32_t distances[RULE_MAX_SIZE];
    for (unsigned i = 0; i < set->size; i++) {
        const network_vertex *member = &set->net->vertices[set->members[i]];
        edges[i] = set_top(set)->boundary[side][i] - (int32_t)(pattern >> i & 1);
        /* The sketches also count neighbours inside the set. */
        int32_t differing = edges[i] + own - (int32_t)(member->degree[side] + joiner->degree[side]);
        for (unsigned word = 0; word < SKETCH_WORDS; word++) {
            differing +=
                __builtin_popcountll(member->sketch[side][word] ^ joiner->sketch[side][word]);
        }
        distances[i] = MAX(differing, abs(edges[i] - own));
    }
    int32_t lowest = DEAREST;
    for (unsigned farthest = 0; farthest < set->size; farthest++) {
        int32_t edits = distances[farthest];
        for (unsigned i = 0; i < set->size; i++) {
            edits += distances[i] > distances[farthest] ? edges[i] : 0;
        }
        lowest = MIN(lowest, edits);
    }
    return lowest;
}

int32_t match_bound(const vertex_set *set, const set_match *match, contact joiner, bool twins,
                    int32_t low, int32_t high) {
    const network_vertex *vertex = &set->net->vertices[joiner.vertex];
    int32_t own[SIDES];
    int32_t alone[SIDES]; /* the joiner is outside the mask, or is all of it */
    int32_t least[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        const side_match *before = &match->sides[side];
        int32_t absorbed = __builtin_popcount(joiner.pattern[side]);
        own[side] = (int32_t)vertex->degree[side] - __builtin_popcount(joiner.pattern[!side]);
        int32_t kept = MAX(0, before->price - absorbed);
        alone[side] = MIN(DEAREST, MIN(kept + own[side], before->boundary - absorbed));
        /* Sharing the mask, it differs from the largest member by their degrees at least, or else
         * that member loses its edges; and likewise for the second largest. */
        int32_t first = MIN(before->largest, abs(before->largest - own[side])) - 1;
        int32_t second = MIN(before->second + first, abs(before->second - own[side])) - 1;
        int32_t shared = MAX(kept, MAX(first, own[side] > before->largest ? own[side] - before->largest : second));
        least[side] = twins ? MIN(alone[side], shared) : alone[side];
    }
    int32_t bound = least[OUT] + least[IN];
    if (bound > high || alone[OUT] + alone[IN] <= low) {
        return bound;
    }
    for (unsigned side = 0; side < SIDES && bound <= high; side++) {
        if (alone[side] > least[side]) {
            int32_t twinned = twin_bound(set, vertex, side, joiner.pattern[side], own[side]);
            bound += MAX(0, MIN(alone[side], twinned) - least[side]);
        }
    }
    return bound;
}
