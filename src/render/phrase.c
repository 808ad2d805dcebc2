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

const bugge_label_set *rule_edge_labels(const bugge_rule *rule, bool undirected, unsigned from,
                                        unsigned to) {
    for (uint32_t e = 0; rule->edge_labels && e < rule->edge_count; e++) {
        if (bits_of_edge(rule->edges[e], undirected) & rule_edge_bit(from, to)) {
            return rule->edge_labels[e];
        }
    }
    return NULL;
}

static bool same_set(const bugge_label_set *a, const bugge_label_set *b) {
    bool same = a->count == b->count;
    for (uint32_t i = 0; same && i < a->count; i++) {
        same = strcmp(a->labels[i], b->labels[i]) == 0;
    }
    return same;
}

bool rule_pair_is_alike(const bugge_rule *rule, bool undirected, unsigned a, unsigned b) {
    rule_key key = rule_key_of(rule, undirected);
    return rule_has_edge(key, a, b) && rule_has_edge(key, b, a) &&
           (!rule->edge_labels || same_set(rule_edge_labels(rule, undirected, a, b),
                                           rule_edge_labels(rule, undirected, b, a)));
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
            if (same_set(rule->edge_labels[e], rule->edge_labels[first])) {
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
