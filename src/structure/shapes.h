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

/* The first `size` positions, less those that dangle: that hang by one bond, and lead on in no
 * usual way. Such a vertex belongs to the surroundings. Positions in `kept` never dangle. */
uint64_t growth_trim(const growth *grown, unsigned size, uint64_t kept);

typedef struct {
    uint64_t positions;
    double promise; /* a guess at what it saves, for each place of the sample */
} cutting;

enum { MOST_CUTTINGS = 3 };

/* The size that promises most, the size up to which few more places are lost, and the places' own
 * vertices. Returns how many of these differ, and promise anything. */
unsigned growth_cuttings(const growth *grown, unsigned places, cutting *cuttings);

/* A shape that never stopped growing may be several of one unit in a row. This makes a place of one
 * vertex in each unit. Grown side by side, these meet when each has a whole unit. There are no
 * places if nothing in the shape repeats. */
void growth_repeats(const terrain *land, const growth *grown, sample *units);

#endif
