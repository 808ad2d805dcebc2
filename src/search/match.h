/* Step 2 of the paper: the masks that fit a set best, and their cost. These only read the set.
 *
 * Deleting every boundary edge is the baseline, and a mask gains on it by the edges that it keeps.
 * A one-vertex mask keeps that member's edges. A larger one can gain only from outside vertices
 * that members share, so larger masks are scored only when those could reach the best gain so far.
 */
#ifndef BUGGE_SEARCH_MATCH_H
#define BUGGE_SEARCH_MATCH_H

#include "network/policy.h"
#include "search/vertex_set.h"

#include <string.h>

typedef struct {
    int32_t edges[RULE_MAX_SIZE]; /* each member's to the outside */
    int32_t boundary;             /* their sum */
    int64_t waste;
    unsigned exact;      /* a mask of several members that needs no edit, or 0 */
    unsigned mask_count; /* 0 if there are no boundary edges, which any mask fits */
    uint8_t masks[256];  /* all that have that waste */
} side_match;

typedef struct {
    const uint32_t *members;
    unsigned size;
    uint64_t fragment; /* as rule_key.edges */
    side_match sides[SIDES];
    int32_t cost;
} set_match;

/* Matches one side, whose `edges` are set, with the one-vertex masks. */
static inline void match_single_masks(side_match *match, unsigned size, gain_weights weights) {
    int32_t largest = 0;
    match->boundary = 0;
    match->exact = 0;
    match->mask_count = 0;
    for (unsigned i = 0; i < size; i++) {
        match->boundary += match->edges[i];
        largest = MAX(largest, match->edges[i]);
    }
    for (unsigned i = 0; largest && i < size; i++) {
        match->masks[match->mask_count] = (uint8_t)(1U << i);
        match->mask_count += match->edges[i] == largest;
    }
    match->waste = (int64_t)(match->boundary - largest) * weights_unit(weights);
}

/* Makes the in side what the out side is, for an undirected set. */
static inline void match_mirror(set_match *match) {
    const side_match *out = &match->sides[OUT];
    memcpy(&match->sides[IN], out, offsetof(side_match, masks) + RULE_MAX_SIZE);
    if (out->mask_count > RULE_MAX_SIZE) {
        memcpy(match->sides[IN].masks, out->masks, out->mask_count);
    }
}

/* Keeps a mask if it gains as much as the best so far. */
static inline void match_offer(side_match *match, int32_t *best, unsigned mask, int32_t gain) {
    if (gain >= *best) {
        match->mask_count = gain > *best ? 0 : match->mask_count;
        match->masks[match->mask_count++] = (uint8_t)mask;
        *best = gain;
    }
}

/* Each pattern's place in a histogram, trusted only where that agrees. */
typedef struct {
    uint8_t places[256];
} pattern_tally;

static inline void tally_start(pattern_tally *tally, pattern_histogram *histogram, unsigned size) {
    memset(tally->places, 0, (size_t)1 << size);
    histogram->count = 0;
}

static inline void tally_add(pattern_tally *tally, pattern_histogram *histogram, unsigned pattern) {
    unsigned place = tally->places[pattern];
    if (place >= histogram->count || histogram->patterns[place] != pattern) {
        place = tally->places[pattern] = (uint8_t)histogram->count++;
        histogram->patterns[place] = (uint8_t)pattern;
        histogram->vertices[place] = 0;
    }
    histogram->vertices[place]++;
}

/* Then tries the larger masks, given the patterns that have several members. */
void match_shared_masks(side_match *match, const pattern_histogram *shared, gain_weights weights,
                        const kernels *kernels);

/* Does all of it, and `match` borrows the members. */
void match_set(const vertex_set *set, const policy *policy, set_match *match);

/* The waste of two members with a and b edges on one side, `shared` of them to the same vertices,
 * when they are the mask together. */
static inline int64_t twin_waste(gain_weights weights, int64_t a, int64_t b, int64_t shared) {
    return (a + b) * weights_unit(weights) -
           shared * (2 * weights.per_edge - weights.per_neighbour);
}

/* Costs stay clear of overflow, whatever the degrees. */
enum { DEAREST = LEVEL_NEVER / 4 };

static inline int32_t cost_of_waste(int64_t waste, int64_t unit) {
    int64_t cost = unit == 1 ? waste : waste / unit;
    return (int32_t)MAX(-DEAREST, MIN(cost, DEAREST));
}

/* These two are for a set whose sides are both matched. */
static inline int64_t match_waste(const set_match *match, const policy *policy) {
    return policy_once(policy, match->sides[OUT].waste + match->sides[IN].waste);
}

static inline void match_total(set_match *match, const policy *policy) {
    match->cost =
        cost_of_waste(match_waste(match, policy), weights_unit(policy->weights[match->size]));
}

#endif
