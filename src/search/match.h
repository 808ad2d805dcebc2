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

typedef struct {
    int32_t boundary; /* edges */

    int64_t waste;
    int32_t cost;
    unsigned mask_count; /* 0 if there are no boundary edges, which any mask fits */
    uint8_t masks[256];  /* all that have that cost */
} side_match;

typedef struct {
    side_match sides[SIDES];
    int32_t cost;
} set_match;

void match_set(const vertex_set *set, const policy *policy, set_match *match);

/* Costs stay clear of overflow, whatever the degrees. */
enum { DEAREST = LEVEL_NEVER / 4 };

static inline int32_t cost_of_waste(int64_t waste, int64_t unit) {
    int64_t cost = unit == 1 ? waste : waste / unit;
    return (int32_t)MAX(-DEAREST, MIN(cost, DEAREST));
}

#endif
