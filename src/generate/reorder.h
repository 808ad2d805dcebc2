/* A graph with its vertices in another order. Any thread may call this. */
#ifndef BUGGE_GENERATE_REORDER_H
#define BUGGE_GENERATE_REORDER_H

#include "base/options.h"

/* What reading the graph's rows in a random order would give, without names or self-loops.
 * `options` are resolved, and give the seed. Free the graph even on failure. */
bugge_status graph_reordered(const bugge_graph *like, const bugge_options *options,
                             bugge_graph **graph, bugge_error *error);

#endif
