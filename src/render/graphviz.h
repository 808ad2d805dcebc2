/* Vertex positions from Graphviz. Any thread may ask. */
#ifndef BUGGE_RENDER_GRAPHVIZ_H
#define BUGGE_RENDER_GRAPHVIZ_H

#include "bugge.h"
#include "render/geometry.h"
#include "rule/rule.h"

typedef struct {
    rule_key rule;
    unsigned seed;
    point at[RULE_MAX_SIZE];
} placed_fragment;

/* Fills `at` for each fragment's `rule` and `seed`, in one run of the `dot` that PATH finds. */
bugge_status graphviz_place(placed_fragment *fragments, size_t count, bugge_error *error);

#endif
