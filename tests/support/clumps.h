/* Random graphs with some structure to find. */
#ifndef BUGGE_TESTS_CLUMPS_H
#define BUGGE_TESTS_CLUMPS_H

#include "bugge.h"

typedef struct {
    uint64_t seed;
    uint32_t vertices;
    uint32_t vertex_labels, edge_labels; /* at most 4, and 0 for none */
    bool undirected;
} clump_recipe;

/* Components of uneven sizes, with mutual edges and with vertices that copy most edges of another.
 * The caller frees the graph. */
bugge_graph *clumpy_graph(clump_recipe recipe);

#endif
