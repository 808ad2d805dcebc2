/* The labels of the graph as it shrinks. Any thread may read them while none changes them.
 *
 * Edge labels stay in the input graph. A vertex has two *ports*, the input vertices whose edges out
 * and in it now has, so a step passes any number of labels on by passing a port. Only the labels
 * that edits give are kept here. */
#ifndef BUGGE_NETWORK_LABELS_H
#define BUGGE_NETWORK_LABELS_H

#include "graph/graph.h"

typedef struct {
    bugge_edge ports; /* equal if the slot is free */
    uint32_t label;
} edited_label;

typedef struct {
    const bugge_graph *graph; /* NULL if it has no labels */
    uint32_t *vertices;       /* NULL if they have none */
    bugge_edge *ports;        /* by vertex, as a source and as a target; NULL if edges have none */
    edited_label *slots;      /* by linear probing */
    size_t slot_count, filled;
} live_labels;

/* Borrows the graph. False when memory runs out; they must be freed either way. */
bool live_labels_init(live_labels *labels, const bugge_graph *graph);
void live_labels_free(live_labels *labels);

/* These two give 0 where there are no such labels. The edge must exist. */
static inline uint32_t live_vertex_label(const live_labels *labels, uint32_t vertex) {
    return labels->vertices ? labels->vertices[vertex] : 0;
}
uint32_t live_edge_label(const live_labels *labels, uint32_t source, uint32_t target);

/* Labels an edge that an edit adds or relabels. False when memory runs out. */
bool live_labels_edit(live_labels *labels, bugge_edge edge, uint32_t label);

#endif
