/* Placing edges at random. Pure but for the generator, and in whole numbers only, so that a seed
 * gives the same edges on every platform. */
#ifndef BUGGE_GRAPH_SCATTER_H
#define BUGGE_GRAPH_SCATTER_H

#include "base/chore.h"
#include "base/random.h"
#include "graph/graph.h"

typedef enum {
    SCATTER_UNIFORM,
    SCATTER_UNORDERED, /* uniform among the edges whose source is the lower end */
    /* Power-law tails with exponent 3 for out-degrees and 2.5 for in-degrees, the hubs first. A
     * graph with over half of all possible edges has no room for tails, and is filled uniformly. */
    SCATTER_SKEWED
} scatter_shape;

/* Fills edges[placed] to edges[total - 1] with edges that are no self-loops and repeat no earlier
 * entry. The first `placed` must be such too, and `total` at most the edges that are possible.
 * Expected time is linear in `total` at any density. The chore advances by up to `total`. False
 * when memory runs out or the chore is stopped. */
bool scatter_edges(chore *chore, bugge_edge *edges, size_t placed, size_t total, uint32_t vertices,
                   scatter_shape shape, random_source *source);

/* What random_shuffle does, but quicker on a large array. The chore advances by about `count`.
 * If it is stopped, only some of the items have been moved. */
void scatter_shuffle(chore *chore, uint32_t *items, size_t count, random_source *source);

#endif
