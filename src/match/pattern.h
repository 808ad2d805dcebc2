/* A pattern: a small connected graph with labels, whose copies are sought. Every function here is
 * pure, but for the pattern that it is given to change. */
#ifndef BUGGE_MATCH_PATTERN_H
#define BUGGE_MATCH_PATTERN_H

#include <stdbool.h>
#include <stdint.h>

enum { PATTERN_MAX_SIZE = 64 };

/* Labels are the numbers that the searched graph gives them, and 0 if it has none of that kind. An
 * undirected pattern has each edge, and its label, in both directions. There are no self-loops.
 * Entries for positions or edges that the pattern lacks are never read. */
typedef struct {
    unsigned size;
    uint64_t successors[PATTERN_MAX_SIZE]; /* bit j of entry i is the edge from i to j */
    uint32_t labels[PATTERN_MAX_SIZE];
    uint32_t edge_labels[PATTERN_MAX_SIZE][PATTERN_MAX_SIZE]; /* by source, then target */
} pattern;

static inline uint64_t position_bit(unsigned position) {
    return UINT64_C(1) << position;
}

static inline unsigned first_position(uint64_t positions) {
    return (unsigned)__builtin_ctzll(positions);
}

/* Returns the new position. Set `size` to 0 to begin a pattern. */
static inline unsigned pattern_add_vertex(pattern *pattern, uint32_t label) {
    pattern->successors[pattern->size] = 0;
    pattern->labels[pattern->size] = label;
    return pattern->size++;
}

static inline void pattern_add_edge(pattern *pattern, unsigned from, unsigned to, uint32_t label) {
    pattern->successors[from] |= position_bit(to);
    pattern->edge_labels[from][to] = label;
}

/* A bond is all that joins one vertex to another. Its low half is one more than the label of the
 * edge to the other, and its high half likewise for the edge back. A half is 0 if there is no such
 * edge. */
typedef uint64_t bond;

static inline bond bond_reversed(bond joined) {
    return joined << 32 | joined >> 32;
}

static inline bond pattern_bond(const pattern *pattern, unsigned from, unsigned to) {
    const bool out = pattern->successors[from] >> to & 1, in = pattern->successors[to] >> from & 1;
    return (out ? (bond)pattern->edge_labels[from][to] + 1 : 0) |
           (in ? ((bond)pattern->edge_labels[to][from] + 1) << 32 : 0);
}

/* One of 64 bits for a kind of neighbour. A vertex can fill a position only if its neighbours give
 * all the bits that the position's do. */
static inline uint64_t neighbour_bit(bond joined, uint32_t label) {
    return position_bit((joined * 0x9E3779B97F4A7C15U + label * 0xC2B2AE3D27D4EB4FU) >> 58);
}

#endif
