/* The sets around one root that gain by their shape, however many edits they need.
 *
 * An edge costs about as many bits to match as a vertex does to name, so a step gains only from
 * edges beyond a tree: those that close a ring, and those that twins share. One walk outward from
 * the root finds both. Each seed then takes more vertices for as long as that raises its score. */
#ifndef BUGGE_GAIN_EXPLORE_H
#define BUGGE_GAIN_EXPLORE_H

#include "gain/offer.h"

/* A vertex that the walk has met. The numbers are places in the walk, where the root is 0. */
typedef struct {
    uint32_t parent, branch; /* the vertex before it on the way from the root, and the first */
    uint32_t depth;
    float way_bits;  /* what that way adds to a ring; without the vertex until its list is read */
    uint32_t shared; /* edges that it has in common with the root, in the lists that were read */
    float shared_bits;
} visit;

/* One thread's. Zero is ready. */
typedef struct {
    pattern_map met;
    ARRAY(visit) visits; /* beside the entries of `met` */
    ARRAY(uint64_t) neighbours;
} explorer;

/* Offers the root's sets, and returns the one with the best score, or a score of 0. Its members are
 * in any order, with repeats to fill the array. Sets sets->failed if memory runs out. */
candidate explore_root(explorer *own, offerer *sets, uint32_t root);

void explorer_free(explorer *own);

#endif
