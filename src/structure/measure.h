/* The one measure that ranks structures: about how many bits their copies save, against a random
 * graph in which each vertex keeps its label and degrees.
 *
 * Suppose that such a graph is expected to have E copies whose vertices have the profiles of a
 * given copy. With c copies in all, that one saves
 *
 *     log(c / E) - log e - (the bits that tell its vertices' profiles)
 *
 * Each profile is drawn from an urn for its position's orbit, so it is nearly free where the copies
 * agree. E has a factor of about d d' / m for each edge, and one of about n for each vertex. So an
 * edge that closes a cycle saves nearly log m bits, and an edge of a tree saves nothing unless its
 * labels or degrees are more regular than chance. The shape's own description is paid once. */
#ifndef BUGGE_STRUCTURE_MEASURE_H
#define BUGGE_STRUCTURE_MEASURE_H

#include "structure/form.h"
#include "structure/terrain.h"

typedef struct {
    double each;        /* saved by a copy, on average */
    double description; /* paid once */
} saving;

/* Of at least one copy, as the graph's vertices or sites by copy and then position. Any thread may
 * call it. False when memory runs out. */
bool measure_bits(const terrain *land, const pattern *shape, const form *symmetry,
                  const uint32_t *copies, size_t count, saving *bits);

#endif
