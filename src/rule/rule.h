/* A rule as a value. Every function here is pure. */
#ifndef BUGGE_RULE_RULE_H
#define BUGGE_RULE_RULE_H

#include <stdbool.h>
#include <stdint.h>

enum { RULE_MAX_SIZE = 8 };

typedef struct {
    uint64_t edges; /* bit 8i + j is the edge from position i to position j */
    uint8_t size;
    uint8_t in, out; /* masks: bit i is position i */
} rule_key;

/* A rule's labels, as numbers that ascend with their texts. Zero where it has no such vertex, edge
 * or kind of label. An undirected rule has each edge, and its label, in both directions. */
typedef struct {
    uint32_t vertex[RULE_MAX_SIZE];
    uint32_t edge[RULE_MAX_SIZE][RULE_MAX_SIZE]; /* by source, then target */
} rule_labels;

static inline uint64_t rule_edge_bit(unsigned from, unsigned to) {
    return UINT64_C(1) << (8 * from + to);
}

static inline bool rule_has_edge(rule_key rule, unsigned from, unsigned to) {
    return rule.edges & rule_edge_bit(from, to);
}

/* The ends of the first of some edges. */
static inline unsigned rule_first_source(uint64_t edges) {
    return (unsigned)__builtin_ctzll(edges) / 8;
}

static inline unsigned rule_first_target(uint64_t edges) {
    return (unsigned)__builtin_ctzll(edges) % 8;
}

/* A rule's edges, with each undirected one only from its lower end. */
static inline uint64_t rule_edges_once(rule_key rule, bool undirected) {
    return rule.edges & (undirected ? 0x0080C0E0F0F8FCFEU : UINT64_MAX);
}

/* The positions that one has an edge to, as a mask. */
static inline unsigned rule_successors(uint64_t edges, unsigned position) {
    return edges >> 8 * position & 0xFF;
}

/* Likewise those that have an edge to it. */
static inline unsigned rule_predecessors(uint64_t edges, unsigned position) {
    return (unsigned)((edges >> position & 0x0101010101010101U) * 0x0102040810204080U >> 56);
}

/* Whether a mask or a pattern has two positions or more. */
static inline bool has_several(unsigned positions) {
    return positions & (positions - 1);
}

static inline bool rule_equal(rule_key a, rule_key b) {
    return a.edges == b.edges && a.size == b.size && a.in == b.in && a.out == b.out;
}

uint64_t rule_hash(rule_key rule);

/* A total order on keys, as for qsort. */
int rule_compare(rule_key a, rule_key b);

/* 2 to 8 positions, weakly connected, no self-loop, and no bit beyond its size. */
bool rule_is_valid(rule_key rule);

/* The rule whose position i is `rule`'s position order[i]. */
rule_key rule_reorder(rule_key rule, const uint8_t *order);

/* A rule in a quick order that is the same for most isomorphic rules, though not for all. */
typedef struct {
    rule_key refined;
    uint64_t invariant;           /* a hash that is the same for all of them */
    uint8_t order[RULE_MAX_SIZE]; /* as for rule_reorder */
} refinement;

/* For a rule without labels. refine.h has the same for those with them. */
refinement rule_refined(rule_key rule);

/* The order that models and files use. It is equal for two rules exactly when they are
 * isomorphic, and does not depend on bliss. Fills `order` as for rule_reorder, unless it is NULL.
 */
rule_key rule_normal_form(rule_key rule, uint8_t *order);

/* The same for a rule whose isomorphisms must preserve labels. It reorders `labels`, unless they
 * are NULL, and depends only on which of two labels is less. */
rule_key rule_labelled_normal_form(rule_key rule, rule_labels *labels, uint8_t *order);

#endif
