/* The graph that one rule grows from a single vertex, each step replacing a random vertex. A seed
 * gives the same edges on every platform. Any thread may call these. */
#ifndef BUGGE_GENERATE_PLANTED_H
#define BUGGE_GENERATE_PLANTED_H

#include "base/options.h"
#include "rule/rule.h"

typedef struct {
    rule_key rule; /* in normal form, as a model would hold it; neither mask is empty */
    uint64_t steps;
    uint64_t seed;
} planting;

/* The options' rule, or a random one, and as many steps as fit in their "vertices". */
bugge_status planted_choose(const bugge_options *options, planting *plant, bugge_error *error);

static inline uint64_t planted_vertices(const planting *plant) {
    return 1 + plant->steps * (plant->rule.size - 1);
}

/* Counts the edges, in time linear in the vertices, and writes them too unless `edges` is NULL.
 * False when memory runs out. */
bool planted_edges(const planting *plant, bugge_edge *edges, uint64_t *count);

/* Step s replaces this vertex, which stays at position 0. The other positions are the next unused
 * vertex numbers. */
uint32_t planted_site(const planting *plant, uint64_t step);

#endif
