/* Building a generated graph, whose vertices are named by number. Any thread may call this. */
#ifndef BUGGE_GENERATE_NUMBERED_H
#define BUGGE_GENERATE_NUMBERED_H

#include "base/options.h"
#include "graph/graph.h"

typedef struct {
    uint32_t vertices;
    size_t edge_count;
    bool undirected;
    const bugge_edge *edges; /* an undirected one in both directions */
    const label_table *table;
    const uint32_t *vertex_labels, *edge_labels; /* read only if the table has that kind */
} numbered_graph;

/* `options` are resolved. Free the graph even on failure. */
bugge_status numbered_build(const numbered_graph *parts, const bugge_options *options,
                            bugge_graph **graph, bugge_error *error);

#endif
