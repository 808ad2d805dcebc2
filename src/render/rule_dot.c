/* A rule in Graphviz's language. */
#include "render/rule_dot.h"

#include "rule/words.h"

enum { MOST_LAYERS = 3 };

static const char LAYERS[] = "layout=dot, nodesep=0.15, ranksep=0.38";

static bool adjacent(rule_key rule, unsigned a, unsigned b) {
    return rule_has_edge(rule, a, b) || rule_has_edge(rule, b, a);
}

/* Fills `order` breadth-first from position 0, and returns the greatest depth. */
static unsigned breadth_first(rule_key rule, unsigned *order) {
    unsigned depth[RULE_MAX_SIZE] = {0};
    unsigned seen = 1;
    unsigned count = 1;
    order[0] = 0;
    for (unsigned next = 0; next < count; next++) {
        for (unsigned v = 0; v < rule.size; v++) {
            if (!(seen >> v & 1) && adjacent(rule, order[next], v)) {
                seen |= 1U << v;
                depth[v] = depth[order[next]] + 1;
                order[count++] = v;
            }
        }
    }
    return depth[order[count - 1]];
}

fragment_shape rule_shape(rule_key rule) {
    unsigned order[RULE_MAX_SIZE] = {0};
    unsigned lines = 0;
    for (unsigned a = 0; a < rule.size; a++) {
        for (unsigned b = 0; b < a; b++) {
            lines += adjacent(rule, a, b);
        }
    }
    if (lines + 1 == rule.size && breadth_first(rule, order) < MOST_LAYERS) {
        return SHAPE_SHALLOW_TREE;
    }
    /* At least three quarters of the pairs. */
    return rule.size > 4 && 8 * lines >= 3U * rule.size * (rule.size - 1) ? SHAPE_DENSE
                                                                          : SHAPE_OTHER;
}

static void write_plain_edges(FILE *stream, rule_key rule) {
    for (unsigned a = 0; a < rule.size; a++) {
        for (unsigned b = 0; b < rule.size; b++) {
            bool mutual = rule_has_edge(rule, b, a);
            if (rule_has_edge(rule, a, b) && (a < b || !mutual)) {
                fprintf(stream, "  %c -> %c%s;\n", position_letter(a), position_letter(b),
                        mutual ? " [dir=both]" : "");
            }
        }
    }
}

/* Hangs each vertex under its parent whichever way their edge points, so position 0 is on top. */
static void write_tree_edges(FILE *stream, rule_key rule) {
    unsigned order[RULE_MAX_SIZE] = {0};
    (void)breadth_first(rule, order);
    for (unsigned i = 0; i < rule.size; i++) {
        for (unsigned j = i + 1; j < rule.size; j++) {
            bool down = rule_has_edge(rule, order[i], order[j]);
            bool up = rule_has_edge(rule, order[j], order[i]);
            if (down || up) {
                fprintf(stream, "  %c -> %c%s;\n", position_letter(order[i]),
                        position_letter(order[j]),
                        !up    ? ""
                        : down ? " [dir=both]"
                               : " [dir=back]");
            }
        }
    }
}

/* With `level`, both boundary edges are ranked above their vertex, as the paper draws them. */
static void write_stubs(FILE *stream, const char *vertex, bool in, bool out, bool level) {
    static const char HIDDEN[] = "  %s_%s [shape=point, style=invis, width=0.1, label=\"\"];\n";
    if (in) {
        fprintf(stream, HIDDEN, vertex, "in");
        fprintf(stream, "  %s_in -> %s [color=red];\n", vertex, vertex);
    }
    if (out) {
        fprintf(stream, HIDDEN, vertex, "out");
        fprintf(stream,
                level ? "  %s_out -> %s [color=red, dir=back];\n" : "  %s -> %s_out [color=red];\n",
                vertex, vertex);
    }
}

void rule_write_dot_edges(FILE *stream, rule_key rule) {
    bool tree = rule_shape(rule) == SHAPE_SHALLOW_TREE;
    (tree ? write_tree_edges : write_plain_edges)(stream, rule);
    for (unsigned v = 0; v < rule.size; v++) {
        write_stubs(stream, (char[]){position_letter(v), '\0'}, rule.in >> v & 1, rule.out >> v & 1,
                    tree);
    }
}

static void write_defaults(FILE *stream, const char *name, const char *layout) {
    fprintf(stream,
            "digraph %s {\n"
            "  graph [%s, fontname=Helvetica, fontsize=10];\n"
            "  node [shape=circle, fixedsize=true, width=0.25, fontname=Helvetica, "
            "fontsize=10];\n"
            "  edge [arrowsize=0.6];\n",
            name, layout);
}

void rule_write_dot(FILE *stream, rule_key rule, const char *name, const char *caption) {
    bool tree = rule_shape(rule) == SHAPE_SHALLOW_TREE;
    write_defaults(stream, name, tree ? LAYERS : "rankdir=LR, nodesep=0.2, ranksep=0.28");
    if (caption) {
        fprintf(stream, "  label=\"%s\";\n", caption);
    }
    /* The three parts are not joined, and are packed in a row. Graphviz 2.43 crashes when it packs
     * spring layouts of several graphs, so all use layers. */
    fprintf(stream, "  pack=6;\n  packmode=array_i%d;\n  left [label=\"\"];\n", tree ? 3 : 1);
    write_stubs(stream, "left", rule.in, rule.out, tree);
    fputs("  becomes [shape=none, label=\"&rArr;\", fontsize=18];\n", stream);
    rule_write_dot_edges(stream, rule);
    fputs("}\n", stream);
}

void rule_write_dot_fragment(FILE *stream, rule_key rule, unsigned seed) {
    fragment_shape shape = rule_shape(rule);
    write_defaults(stream, "fragment",
                   shape == SHAPE_OTHER   ? "layout=neato, epsilon=0.000001"
                   : shape == SHAPE_DENSE ? "layout=circo"
                                          : LAYERS);
    fprintf(stream, "  start=%u;\n", seed + 1);
    (shape == SHAPE_SHALLOW_TREE ? write_tree_edges : write_plain_edges)(stream, rule);
    fputs("}\n", stream);
}
