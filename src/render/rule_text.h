/* One rule for a person to read. Position i is the letter 'a' + i. Any thread may call these with a
 * stream of its own; write errors are left in the stream. */
#ifndef BUGGE_RENDER_RULE_TEXT_H
#define BUGGE_RENDER_RULE_TEXT_H

#include "rule/rule.h"

#include <stdio.h>

enum { RULE_TEXT_SIZE = 256 };

typedef struct {
    char text[RULE_TEXT_SIZE];
} rule_words;

/* One ASCII line without its end, such as "a->{b,c}, b<->d; outside edges attach to a". */
rule_words rule_in_words(rule_key rule);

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

static inline char position_letter(unsigned position) {
    return (char)('a' + position);
}

#endif
