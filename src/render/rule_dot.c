/* A rule in Graphviz's language. */
#include "render/rule_dot.h"

#include "render/phrase.h"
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

dot_rule dot_rule_of(const bugge_model *model, const palette *colours, uint32_t id) {
    const bugge_rule *rule = &model->rules[id];
    bool undirected = model->info.undirected;
    return (dot_rule){rule, undirected, palette_apply(colours, rule, undirected)};
}

/* The line from `top` to `bottom`, for the edge from `from`, which is one of them. */
static void write_line(FILE *stream, const dot_rule *shown, unsigned top, unsigned bottom,
                       unsigned from, bool both) {
    unsigned to = top + bottom - from;
    fprintf(stream, "  %c %s %c%s", position_letter(top), dot_edge_word(shown->undirected),
            position_letter(bottom),
            shown->undirected ? ""
            : both            ? " [dir=both]"
            : from == bottom  ? " [dir=back]"
                              : "");
    const bugge_label_set *set = rule_edge_labels(shown->rule, shown->undirected, from, to);
    if (set) {
        fprintf(stream, " [color=\"%s\", fontname=Helvetica, fontsize=9, label=\" ",
                palette_line(shown->styles.edge[from][to]));
        (void)text_write_label_set(stream, set, text_write_bare_label, TEXT_DOT);
        fputs(" \"]", stream);
    }
    fputs(";\n", stream);
}

static void write_plain_edges(FILE *stream, const dot_rule *shown, rule_key rule) {
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        unsigned a = rule_first_source(left);
        unsigned b = rule_first_target(left);
        bool both = rule_pair_is_alike(shown->rule, shown->undirected, a, b);
        if (a < b || !both) {
            write_line(stream, shown, a, b, a, both);
        }
    }
}

/* Hangs each vertex under its parent whichever way their edge points, so position 0 is on top. */
static void write_tree_edges(FILE *stream, const dot_rule *shown, rule_key rule) {
    unsigned order[RULE_MAX_SIZE] = {0};
    (void)breadth_first(rule, order);
    for (unsigned i = 0; i < rule.size; i++) {
        for (unsigned j = i + 1; j < rule.size; j++) {
            bool both = rule_pair_is_alike(shown->rule, shown->undirected, order[i], order[j]);
            if (rule_has_edge(rule, order[i], order[j])) {
                write_line(stream, shown, order[i], order[j], order[i], both);
            }
            if (rule_has_edge(rule, order[j], order[i]) && !both) {
                write_line(stream, shown, order[i], order[j], order[j], false);
            }
        }
    }
}

/* With `level`, both boundary edges are ranked above their vertex, as the paper draws them. */
static void write_stubs(FILE *stream, const dot_rule *shown, const char *vertex, unsigned positions,
                        bool level) {
    static const char HIDDEN[] = "  %s_%s [shape=point, style=invis, width=0.1, label=\"\"];\n";
    if (shown->rule->in_mask & positions) {
        fprintf(stream, HIDDEN, vertex, "in");
        fprintf(stream, "  %s_in %s %s [color=red];\n", vertex, dot_edge_word(shown->undirected),
                vertex);
    }
    if (shown->rule->out_mask & positions && !shown->undirected) {
        fprintf(stream, HIDDEN, vertex, "out");
        fprintf(stream,
                level ? "  %s_out -> %s [color=red, dir=back];\n" : "  %s -> %s_out [color=red];\n",
                vertex, vertex);
    }
}

/* Whether the fragment hangs from position 0. Otherwise its edges run from left to right. */
static bool hangs(const dot_rule *shown) {
    return shown->undirected || shown->rule->edge_labels ||
           rule_shape(rule_key_of(shown->rule, false)) == SHAPE_SHALLOW_TREE;
}

void rule_write_dot_edges(FILE *stream, const dot_rule *shown) {
    rule_key rule = rule_key_of(shown->rule, shown->undirected);
    bool tree = hangs(shown);
    (tree ? write_tree_edges : write_plain_edges)(stream, shown, rule);
    for (unsigned v = 0; v < rule.size; v++) {
        write_stubs(stream, shown, (char[]){position_letter(v), '\0'}, 1U << v, tree);
    }
}

static void write_defaults(FILE *stream, bool undirected, const char *name, const char *layout) {
    fprintf(stream,
            "%s %s {\n"
            "  graph [%s, fontname=Helvetica, fontsize=10];\n"
            "  node [shape=circle, fixedsize=true, width=0.25, fontname=Helvetica, "
            "fontsize=10];\n"
            "  edge [arrowsize=0.6];\n",
            dot_graph_word(undirected), name, layout);
}

/* The node shows `before`, and then the label of that position. */
static void write_labelled_node(FILE *stream, const dot_rule *shown, const char *node,
                                const char *before, unsigned position) {
    fprintf(stream,
            "  %s [shape=box, style=\"rounded,filled\", fixedsize=false, height=0.25, "
            "fillcolor=\"%s\", label=\"%s",
            node, palette_fill(shown->styles.vertex[position]), before);
    (void)text_write_bare_label(stream, shown->rule->labels[position], TEXT_DOT);
    fputs("\"];\n", stream);
}

void rule_write_dot(FILE *stream, const dot_rule *shown, const char *name, const char *caption) {
    const bugge_rule *rule = shown->rule;
    bool tree = hangs(shown);
    write_defaults(stream, shown->undirected, name,
                   tree ? LAYERS : "rankdir=LR, nodesep=0.2, ranksep=0.28");
    fprintf(stream, "  label=\"%s\";\n", caption);
    /* The three parts are not joined, and are packed in a row. Graphviz 2.43 crashes when it packs
     * spring layouts of several graphs, so all use layers. It also loses the labels of packed
     * edges, so with those the parts share a layer instead. */
    if (rule->edge_labels) {
        fputs("  {rank=same; left; becomes; a}\n", stream);
    } else {
        fprintf(stream, "  pack=6;\n  packmode=array_i%d;\n", tree ? 3 : 1);
    }
    if (rule->labels) {
        write_labelled_node(stream, shown, "left", "", rule->head);
    } else {
        fputs("  left [label=\"\"];\n", stream);
    }
    write_stubs(stream, shown, "left", ~0U, tree);
    fputs("  becomes [shape=none, label=\"&rArr;\", fontsize=18];\n", stream);
    for (unsigned v = 0; rule->labels && v < rule->size; v++) {
        char letter = position_letter(v);
        write_labelled_node(stream, shown, (char[]){letter, '\0'}, (char[]){letter, ':', ' ', '\0'},
                            v);
    }
    rule_write_dot_edges(stream, shown);
    fputs("}\n", stream);
}

void rule_write_dot_fragment(FILE *stream, rule_key rule, unsigned seed) {
    bugge_edge edges[RULE_MAX_SIZE * RULE_MAX_SIZE];
    bugge_rule bare = {.size = rule.size, .edges = edges};
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        edges[bare.edge_count++] = (bugge_edge){rule_first_source(left), rule_first_target(left)};
    }
    fragment_shape shape = rule_shape(rule);
    write_defaults(stream, false, "fragment",
                   shape == SHAPE_OTHER   ? "layout=neato, epsilon=0.000001"
                   : shape == SHAPE_DENSE ? "layout=circo"
                                          : LAYERS);
    fprintf(stream, "  start=%u;\n", seed + 1);
    (shape == SHAPE_SHALLOW_TREE ? write_tree_edges
                                 : write_plain_edges)(stream, &(dot_rule){.rule = &bare}, rule);
    fputs("}\n", stream);
}
