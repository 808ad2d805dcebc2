/* The input's edges, sorted by the loose edge that they come from. An edge of the remainder or of
 * an edit joins two vertices of its moment, and is copied through the masks below them. So it
 * stands for a bundle: the input's edges between two lists of input vertices. For most edges both
 * lists are one vertex, and for an edge of a pair of twins one list is the two of them. */
#ifndef BUGGE_GENERATE_BUNDLES_H
#define BUGGE_GENERATE_BUNDLES_H

#include "model/model.h"

/* A stretch of bundle_list.vertices. */
typedef struct {
    uint32_t first, count;
} vertex_run;

/* Two joined vertices. Each field is by the bundle's end. */
typedef struct {
    uint16_t place[2];   /* in that end's run */
    uint32_t leaving[2]; /* the label of the edge from there, or NO_LABEL if it has none */
} bundle_pair;

/* Edits can leave some pairs of its two runs unjoined. */
typedef struct {
    vertex_run ends[2];
    uint32_t first_pair, pair_count;
} bundle;

typedef struct {
    uint32_t *vertices; /* all of the input's, twice over, in orders that make each list a run */
    ARRAY(bundle) bundles;
    ARRAY(bundle_pair) pairs;
    /* Beside the graph's targets. The others are the fragments' edges with their opposites, and
     * bundles so large that no other would have their shape. */
    bool *bundled;
} bundle_list;

/* `graph` is the model's. False when memory runs out. The list starts as zero, and must be freed
 * either way. */
bool bundles_find(bundle_list *list, const bugge_model *model, const bugge_graph *graph);
void bundles_free(bundle_list *list);

#endif
