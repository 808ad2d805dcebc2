/* A graph before it is built: its edges and labels as an input lists them. Zero is empty. One
 * thread uses a draft. */
#ifndef BUGGE_GRAPH_DRAFT_H
#define BUGGE_GRAPH_DRAFT_H

#include "graph/graph.h"
#include "graph/label_column.h"

typedef struct {
    name_list names;
    edge_array edges; /* in any order, with self-loops and repeats */
    /* A code for each name and for each edge, if the column is there. */
    label_column vertex_labels, edge_labels;
    /* Of a collection, which is there if `graphs` has texts. Those are the graphs' names in order,
     * and it has a code for each vertex. `classes` has one for each graph, or none at all, and ""
     * is no class. Neither needs an attribute. */
    label_column graphs, classes;
} graph_draft;

/* Adds the opposite of each edge but the self-loops, with its label. False when memory runs out. */
bool draft_add_opposites(graph_draft *draft);
/* Merges the repeats of each edge, which has no label yet, and labels it by their number. False
 * when memory runs out. */
bool draft_count_repeats(graph_draft *draft, const char *attribute);
/* As graph_build_with. The draft can then only be freed. The labels of a repeated edge become one
 * set, and only an edge that comes again with the same label counts as repeated. */
bugge_status draft_build(const bugge_options *options, graph_draft *draft, bugge_graph **graph,
                         bugge_error *error);
void draft_free(graph_draft *draft);

#endif
