/* One rule as Graphviz DOT. Any thread may call these with a stream of its own; write errors are
 * left in the stream. */
#ifndef BUGGE_RENDER_RULE_DOT_H
#define BUGGE_RENDER_RULE_DOT_H

#include "render/palette.h"

typedef struct {
    const bugge_rule *rule;
    bool undirected;
    rule_styles styles;
} dot_rule;

dot_rule dot_rule_of(const bugge_model *model, const palette *colours, uint32_t id);

static inline const char *dot_graph_word(bool undirected) {
    return undirected ? "graph" : "digraph";
}

static inline const char *dot_edge_word(bool undirected) {
    return undirected ? "--" : "->";
}

/* A graph called `name`: the left-hand vertex, an arrow, the fragment, and boundary edges in red.
 * Neither string may need escaping. */
void rule_write_dot(FILE *stream, const dot_rule *shown, const char *name, const char *caption);

/* The statements of that graph for the fragment's edges and its boundary edges. */
void rule_write_dot_edges(FILE *stream, const dot_rule *shown);

typedef enum {
    SHAPE_SHALLOW_TREE, /* with nothing more than two edges from position 0: drawn in layers */
    SHAPE_DENSE,        /* drawn on a circle */
    SHAPE_OTHER         /* drawn by springs, from a random start */
} fragment_shape;

fragment_shape rule_shape(rule_key rule);

/* A digraph of the fragment alone, with the layout that suits its shape. */
void rule_write_dot_fragment(FILE *stream, rule_key rule, unsigned seed);

#endif
