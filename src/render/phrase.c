#include "render/phrase.h"

#include "rule/words.h"

#include <string.h>

static uint64_t bits_of_edge(bugge_edge edge, bool undirected) {
    return rule_edge_bit(edge.source, edge.target) |
           (undirected ? rule_edge_bit(edge.target, edge.source) : 0);
}

rule_key rule_key_of(const bugge_rule *rule, bool undirected) {
    rule_key key = {
        .size = (uint8_t)rule->size, .in = (uint8_t)rule->in_mask, .out = (uint8_t)rule->out_mask};
    for (uint32_t e = 0; e < rule->edge_count; e++) {
        key.edges |= bits_of_edge(rule->edges[e], undirected);
    }
    return key;
}

/* Its place among the rule's edges, or their count if there is no such edge. */
static uint32_t find_edge(const bugge_rule *rule, bool undirected, unsigned from, unsigned to) {
    uint32_t e = 0;
    for (; e < rule->edge_count; e++) {
        bugge_edge edge = rule->edges[e];
        if ((edge.source == from && edge.target == to) ||
            (undirected && edge.source == to && edge.target == from)) {
            break;
        }
    }
    return e;
}

bool rule_joins(const bugge_rule *rule, bool undirected, unsigned from, unsigned to) {
    return find_edge(rule, undirected, from, to) < rule->edge_count;
}

const bugge_label_set *rule_edge_labels(const bugge_rule *rule, bool undirected, unsigned from,
                                        unsigned to) {
    uint32_t e = rule->edge_labels ? find_edge(rule, undirected, from, to) : rule->edge_count;
    return e < rule->edge_count ? rule->edge_labels[e] : NULL;
}

bool label_sets_equal(const bugge_label_set *a, const bugge_label_set *b) {
    bool same = a->count == b->count;
    for (uint32_t i = 0; same && i < a->count; i++) {
        same = strcmp(a->labels[i], b->labels[i]) == 0;
    }
    return same;
}

bool rule_pair_is_alike(const bugge_rule *rule, bool undirected, unsigned a, unsigned b) {
    uint32_t there = find_edge(rule, undirected, a, b);
    uint32_t back = find_edge(rule, undirected, b, a);
    return there < rule->edge_count && back < rule->edge_count &&
           (!rule->edge_labels ||
            label_sets_equal(rule->edge_labels[there], rule->edge_labels[back]));
}

static unsigned labelled_like(const bugge_rule *rule, unsigned position) {
    unsigned alike = 0;
    for (unsigned v = 0; v < rule->size; v++) {
        alike |= (unsigned)(strcmp(rule->labels[v], rule->labels[position]) == 0) << v;
    }
    return alike;
}

static void write_vertices(FILE *stream, const bugge_rule *rule, text_medium medium) {
    for (unsigned left = (1U << rule->size) - 1; left;) {
        unsigned first = (unsigned)__builtin_ctz(left);
        unsigned alike = labelled_like(rule, first);
        left &= ~alike;
        (void)text_write_label(stream, rule->labels[first], medium);
        for (char before = '('; alike; alike &= alike - 1, before = ',') {
            fprintf(stream, "%c%c", before, position_letter((unsigned)__builtin_ctz(alike)));
        }
        fputs(left ? ") " : "); ", stream);
    }
}

static void write_labelled_edges(FILE *stream, const bugge_rule *rule, bool undirected,
                                 text_medium medium) {
    uint64_t written = 0;
    for (uint32_t first = 0; first < rule->edge_count; first++) {
        if (written & bits_of_edge(rule->edges[first], undirected)) {
            continue;
        }
        rule_key part = {.size = (uint8_t)rule->size};
        for (uint32_t e = first; e < rule->edge_count; e++) {
            if (label_sets_equal(rule->edge_labels[e], rule->edge_labels[first])) {
                part.edges |= bits_of_edge(rule->edges[e], undirected);
            }
        }
        fputs(written ? " " : "", stream);
        (void)text_write_label_set(stream, rule->edge_labels[first], text_write_label, medium);
        fputc('(', stream);
        text_write(stream, rule_edges_in_words(part, undirected).text, medium);
        fputc(')', stream);
        written |= part.edges;
    }
}

/* The replaced vertex's label goes without saying when all that take its edges have it too. */
static bool head_is_plain(const bugge_rule *rule) {
    unsigned masked = rule->in_mask | rule->out_mask;
    return !((masked ? masked : (1U << rule->size) - 1) & ~labelled_like(rule, rule->head));
}

void rule_write_fragment(FILE *stream, const bugge_rule *rule, bool undirected,
                         text_medium medium) {
    rule_key key = rule_key_of(rule, undirected);
    if (rule->labels) {
        write_vertices(stream, rule, medium);
    }
    if (rule->edge_labels) {
        write_labelled_edges(stream, rule, undirected, medium);
    } else {
        text_write(stream, rule_edges_in_words(key, undirected).text, medium);
    }
}

void rule_write_words(FILE *stream, const bugge_rule *rule, bool undirected, text_medium medium) {
    rule_write_fragment(stream, rule, undirected, medium);
    fprintf(stream, "; %s", rule_masks_in_words(rule_key_of(rule, undirected)).text);
    if (rule->labels && !head_is_plain(rule)) {
        fputs("; replaces ", stream);
        (void)text_write_label(stream, rule->labels[rule->head], medium);
    }
}
