/* The immutable graph behind bugge_graph. */
#ifndef BUGGE_GRAPH_GRAPH_H
#define BUGGE_GRAPH_GRAPH_H

#include "bugge.h"
#include "graph/collection.h"
#include "graph/labels.h"

/* The extractor keeps a vertex and two direction bits in 32 bits. */
#define GRAPH_MAX_VERTICES 1000000000U
#define GRAPH_MAX_EDGES 2000000000U

typedef ARRAY(bugge_edge) edge_array;

struct bugge_graph {
    bugge_graph_info info;
    name_list names;
    uint64_t *offsets;    /* v's successors are targets[offsets[v]] up to targets[offsets[v + 1]] */
    uint32_t *targets;    /* ascending for each vertex; no self-loops */
    uint32_t *self_loops; /* info.self_loops vertices, ascending */
    char *notes;          /* what info.notes points to, if it is not "" */

    label_table labels;
    /* NULL where the table has no such labels. */
    uint32_t *vertex_labels;
    uint32_t *edge_labels, *loop_labels; /* sets, beside `targets` and `self_loops` */
    uint32_t *group_sizes;               /* by vertex, or NULL */

    collection collection;
};

/* Refuses numbers past the limits. */
bugge_status graph_check_size(size_t vertices, size_t edges, bugge_error *error);

/* One vertex for each name, and the edges in any order, with self-loops and repeats. Takes over
 * `names`, even on failure, and leaves it empty. Linear time. A large graph is built on the threads
 * of the resolved `options`, as jobs named "read", with progress reports; nothing stops it. */
bugge_status graph_build_with(const bugge_options *options, name_list *names,
                              const bugge_edge *edges, size_t edge_count, bugge_graph **graph,
                              bugge_error *error);
/* The same on the calling thread alone, for a caller that has no options. */
bugge_status graph_build(name_list *names, const bugge_edge *edges, size_t edge_count,
                         bugge_graph **graph, bugge_error *error);

/* An undirected graph with the same vertices and each edge in both directions. Opposite edges unite
 * their labels, which may be numbered anew. `options` are as above, or NULL. */
bugge_status graph_undirected_copy(const bugge_options *options, const bugge_graph *graph,
                                   bugge_graph **copy, bugge_error *error);

/* The edge's place in `targets`, or the self-loop's in `self_loops`; UINT64_MAX if there is none.
 */
uint64_t graph_find_edge(const bugge_graph *graph, bugge_edge edge);

/* Gives a graph without labels a copy of `table`, and labels from it: one for each vertex, and a
 * set for each of `edges`, which are those that it was built from. Repeats must agree. An array is
 * not read if the table has no such labels. False when memory runs out; the graph must then be
 * freed. */
bool graph_set_labels(bugge_graph *graph, const label_table *table, const uint32_t *vertex_labels,
                      const bugge_edge *edges, const uint32_t *edge_labels, size_t edge_count);

#endif
