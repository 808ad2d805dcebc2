/* Cutting the shapes that are worth matching out of a growth. Any thread may call these. */
#ifndef BUGGE_STRUCTURE_SHAPES_H
#define BUGGE_STRUCTURE_SHAPES_H

#include "structure/grow.h"

static inline uint64_t first_positions(unsigned count) {
    return count ? UINT64_MAX >> (PATTERN_MAX_SIZE - count) : 0;
}

/* By position, those that it is joined to in either direction. */
typedef struct {
    uint64_t of[PATTERN_MAX_SIZE];
} adjacency;

adjacency shape_adjacency(const pattern *shape);

/* The subgraph on some connected positions, numbered depth first so that rings and chains read in
 * order. `order` gets the old position of each new one. */
void shape_restrict(const pattern *shape, uint64_t positions, pattern *part, uint8_t *order);

/* Some positions, less those that dangle: that hang by one bond and are not in `steady`. Such a
 * vertex leads on in no usual way, and so belongs to the surroundings. */
uint64_t shape_trim(const adjacency *joined, uint64_t positions, uint64_t steady);

/* Some positions of a growth, at the time when it had `size`. */
typedef struct {
    uint64_t positions;
    unsigned size;
} cutting;

enum { MOST_CUTTINGS = 2 * PATTERN_MAX_SIZE };

/* The shape as it was whenever it was about to lose many places, or had just taken all their own
 * vertices; and each time also its cycles alone. Returns how many of these differ. */
unsigned sprout_cuttings(const sprout *grown, cutting *cuttings);

/* A shape that never stopped growing may be several of one unit in a row. This makes a place of one
 * vertex in each unit. Grown side by side, these meet when each has a whole unit. There are no
 * places if nothing in the shape repeats. Returns the units in one copy of the shape. */
unsigned sprout_repeats(const terrain *land, const sprout *grown, sample *units);

#endif
