/* Turning a list of edges into each vertex's sorted successors. */
#ifndef BUGGE_GRAPH_SUCCESSORS_H
#define BUGGE_GRAPH_SUCCESSORS_H

#include "base/options.h"

typedef struct {
    uint64_t *offsets;
    uint32_t *targets, *self_loops; /* all three as in bugge_graph */
    uint64_t edge_count, self_loop_count;
} successor_lists;

/* There are fewer than 2^32 edges, in any order, with self-loops and repeats. `options` are as for
 * chore_run. False when memory runs out; the caller frees the three arrays even then. */
bool successors_build(const bugge_options *options, uint32_t vertices, const bugge_edge *edges,
                      size_t edge_count, successor_lists *lists);

#endif
