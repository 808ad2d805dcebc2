/* The swap null model: rewiring that keeps every vertex's in-, out- and mutual degree, for each
 * edge label. In whole numbers only, so that a seed gives the same edges on every platform. */
#ifndef BUGGE_GRAPH_SWAP_H
#define BUGGE_GRAPH_SWAP_H

#include "base/chore.h"
#include "base/random.h"
#include "graph/graph.h"

/* In a sweep, each end of each edge proposes one exchange. results/nulls.md has the measurements
 * behind this number. */
enum { SWAP_SWEEPS = 16 };

/* Fills like->info.edges of `edges`, and as many of `labels` unless that is NULL. A mutual pair
 * stays one, so an undirected graph does too. Time is linear in the edges times the sweeps, and the
 * chore advances by that product. False when memory runs out or the chore is stopped. */
bool swap_edges(chore *chore, const bugge_graph *like, unsigned sweeps, random_source *source,
                bugge_edge *edges, uint32_t *labels);

#endif
