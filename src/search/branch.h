/* The include-and-exclude walk, as enumerate.c offers it to hub.c. One thread per scanner. */
#ifndef BUGGE_SEARCH_BRANCH_H
#define BUGGE_SEARCH_BRANCH_H

#include "search/enumerate.h"

/* What a set hands down to its extensions. */
typedef struct {
    uint32_t next_contact, next_in_shortlist;
    int32_t level;
    int32_t skips; /* candidates that it may still take and then pass over */
    /* Edges from one member alone to excluded vertices. A mask can keep only one member's. */
    int32_t lost[SIDES][RULE_MAX_SIZE];
    int32_t most_lost[SIDES], total_lost;
} branch;

/* Links that one root may walk in members too large to be walked for free. */
enum { HEAVY_LINKS = 256 };

/* Makes the root the set's one member. False if the team has halted. */
bool branch_start(scanner *scan, shortlist_part part, bool walk, branch *path, set_match *match);

/* Costs the set with one more vertex, and stores and extends it as far as it deserves. Returns
 * whether it was either. */
bool branch_include(scanner *scan, const branch *parent, contact newcomer, bool walk);

/* Removes the root, and publishes what was stored. */
void branch_finish(scanner *scan);

#endif
