/* The order in which a search fills a pattern's positions, and how it avoids meeting one copy once
 * for each automorphism. Every function here is pure. */
#ifndef BUGGE_MATCH_ORDER_H
#define BUGGE_MATCH_ORDER_H

#include "match/pattern.h"

enum { NO_POSITION = PATTERN_MAX_SIZE };

/* Both arrays are by turn: turn 0 is the first position to be filled. */
typedef struct {
    uint8_t position[PATTERN_MAX_SIZE]; /* each is joined to an earlier one */
    /* An earlier turn whose vertex must have a lower number than this turn's, or NO_POSITION. Of
     * all the ways to lay the pattern on one copy, exactly one obeys these. In a triangle, turn 1
     * comes after turn 0, and turn 2 after turn 1. */
    uint8_t after[PATTERN_MAX_SIZE];
} pattern_order;

/* Unless `root` is NO_POSITION, it is filled first, and only the automorphisms that leave it in
 * place are ruled out. */
void pattern_choose_order(const pattern *pattern, unsigned root, pattern_order *order);

/* The first position of each orbit, which is a set that automorphisms map to each other. */
uint64_t pattern_orbit_leaders(const pattern *pattern);

#endif
