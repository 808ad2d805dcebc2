/* Step 2 of the paper: the masks that fit a set best, and their price. These only read the set.
 *
 * Deleting every boundary edge is the baseline, and a mask gains on it by the edges that it keeps.
 * A one-vertex mask keeps that member's edges. A larger one can gain only from outside vertices
 * that members share, so larger masks are scored only when those could reach the best gain so far.
 */
#ifndef BUGGE_EXTRACT_MATCH_H
#define BUGGE_EXTRACT_MATCH_H

#include "extract/policy.h"
#include "extract/vertex_set.h"

typedef struct {
    int32_t boundary; /* edges */
    int32_t largest, second; /* the two highest counts of them at one member */
    int32_t price;
    unsigned mask_count; /* 0 if there are no boundary edges, which any mask fits */
    uint8_t masks[256];  /* all that have that price */
} side_match;

typedef struct {
    side_match sides[SIDES];
    int32_t price;
} set_match;

void match_set(const vertex_set *set, const policy *policy, set_match *match);

/* A lower bound on the price of the set with `joiner` added, without reading the joiner's list. It
 * tries no harder once the price is known to be at most `low` or above `high`. `match` is the set's
 * own. Without `twins`, it holds only for masks that the joiner does not share. */
int32_t match_bound(const vertex_set *set, const set_match *match, contact joiner, bool twins, int32_t low, int32_t high);

#endif
