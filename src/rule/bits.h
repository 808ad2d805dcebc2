/* The description length of a graph and of each part of a derivation. All pure. */
#ifndef BUGGE_RULE_BITS_H
#define BUGGE_RULE_BITS_H

#include "base/options.h"

typedef struct {
    int64_t width; /* L: the bits of a vertex id, and of the start of a run */
    bool appendix;
} bit_costs;

/* max(1, ceil(log2 value)) */
static inline int64_t bits_to_index(uint64_t value) {
    return value <= 2 ? 1 : 64 - __builtin_clzll(value - 1);
}

static inline bit_costs bit_costs_for(uint64_t vertices, uint64_t encoding) {
    return (bit_costs){bits_to_index(vertices), encoding == ENCODING_APPENDIX};
}

static inline int64_t bits_of_lists(bit_costs costs, int64_t vertices, int64_t edges) {
    return vertices + edges * (costs.width + 1);
}

static inline int64_t bits_of_original(bit_costs costs, int64_t vertices, int64_t edges) {
    return 2 * costs.width - 1 + bits_of_lists(costs, vertices, edges);
}

/* The header and the remainder's vertex count: what any derivation with a step pays once. */
static inline int64_t bits_of_frame(bit_costs costs) {
    return 4 * costs.width - 1;
}

static inline int64_t bits_of_rule(bit_costs costs, int64_t size) {
    return costs.width + size * (bits_to_index((uint64_t)size) + 2) + size * (size - 1) + 1;
}

static inline int64_t bits_of_step(bit_costs costs, int64_t size, int64_t edits) {
    int64_t edit = bits_to_index((uint64_t)size) + costs.width + 2 - costs.appendix;
    return 1 + costs.appendix + costs.width + edits * edit;
}

#endif
