/* The description length of a graph and of each part of a derivation. An undirected edge counts
 * once. All pure. */
#ifndef BUGGE_RULE_BITS_H
#define BUGGE_RULE_BITS_H

#include "base/options.h"
#include "rule/rule.h"

typedef struct {
    int64_t width;                    /* L: the bits of a vertex id, and of the start of a run */
    int64_t vertex_label, edge_label; /* a and b */
    bool appendix, undirected;
} bit_costs;

/* max(1, ceil(log2 value)) */
static inline int64_t bits_to_index(uint64_t value) {
    return value <= 2 ? 1 : 64 - __builtin_clzll(value - 1);
}

/* For a graph with this many vertices, and distinct labels of each kind. */
static inline bit_costs bit_costs_for(const model_settings *settings, uint64_t vertices,
                                      uint32_t vertex_labels, uint32_t edge_labels) {
    return (bit_costs){
        bits_to_index(vertices), vertex_labels > 1 ? bits_to_index(vertex_labels) : 0,
        edge_labels > 1 ? bits_to_index(edge_labels) : 0, settings->encoding == ENCODING_APPENDIX,
        settings->grammar == GRAMMAR_UNDIRECTED};
}

static inline int64_t bits_of_lists(bit_costs costs, int64_t vertices, int64_t edges) {
    return vertices * (1 + costs.vertex_label) + edges * (costs.width + 1 + costs.edge_label);
}

static inline int64_t bits_of_original(bit_costs costs, int64_t vertices, int64_t edges) {
    return 2 * costs.width - 1 + bits_of_lists(costs, vertices, edges);
}

/* The header and the remainder's vertex count: what any derivation with a step pays once. */
static inline int64_t bits_of_frame(bit_costs costs) {
    return 4 * costs.width - 1;
}

static inline int64_t bits_of_rule(bit_costs costs, rule_key rule) {
    int64_t size = rule.size;
    int64_t directed = size * (size + 1) + __builtin_popcountll(rule.edges) * costs.edge_label;
    return costs.width + size * (bits_to_index(rule.size) + costs.vertex_label) +
           (directed >> costs.undirected) + 1;
}

static inline int64_t bits_of_step(bit_costs costs, int64_t size, int64_t edits) {
    int64_t edit = bits_to_index((uint64_t)size) + costs.width + 2 + costs.edge_label -
                   costs.appendix - costs.undirected;
    return 1 + costs.appendix + costs.width + edits * edit;
}

#endif
