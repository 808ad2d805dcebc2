/* One rule as Graphviz DOT. Any thread may call these with a stream of its own; write errors are
 * left in the stream. */
#ifndef BUGGE_RENDER_RULE_DOT_H
#define BUGGE_RENDER_RULE_DOT_H

#include "rule/rule.h"

#include <stdio.h>

/* A digraph called `name`: the left-hand vertex, an arrow, the fragment, and boundary edges in red.
 * `caption` may be NULL. Neither string may need escaping. */
void rule_write_dot(FILE *stream, rule_key rule, const char *name, const char *caption);

/* The statements of that digraph for the fragment's edges and its boundary edges. */
void rule_write_dot_edges(FILE *stream, rule_key rule);

typedef enum {
    SHAPE_SHALLOW_TREE, /* with nothing more than two edges from position 0: drawn in layers */
    SHAPE_DENSE,        /* drawn on a circle */
    SHAPE_OTHER         /* drawn by springs, from a random start */
} fragment_shape;

fragment_shape rule_shape(rule_key rule);

/* A digraph of the fragment alone, with the layout that suits its shape. */
void rule_write_dot_fragment(FILE *stream, rule_key rule, unsigned seed);

#endif
