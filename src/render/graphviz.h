/* Vertex positions from Graphviz. Any thread may ask. */
#ifndef BUGGE_RENDER_GRAPHVIZ_H
#define BUGGE_RENDER_GRAPHVIZ_H

#include "render/geometry.h"
#include "render/palette.h"

typedef struct {
    const bugge_rule *rule; /* or a structure, in the same form */
    bool undirected;
    unsigned seed;
    point at[MOST_DRAWN];
} placed_fragment;

/* Fills `at` for each fragment's `rule` and `seed`, in one run of the `dot` that PATH finds. */
bugge_status graphviz_place(placed_fragment *fragments, size_t count, bugge_error *error);

#endif
