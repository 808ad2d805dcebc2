/* What both ways of generating share: a random graph that grows one step of a model at a time. One
 * thread at a time. A function that returns false has run out of memory. */
#ifndef BUGGE_GENERATE_GENERATOR_H
#define BUGGE_GENERATE_GENERATOR_H

#include "generate/degree_pool.h"
#include "generate/history.h"

typedef struct {
    const bugge_model *model;
    model_history history;
    /* By rule: bit `way` is set if some use had boundary edges in that direction. Without any, the
     * mask was a free choice that says nothing, and the rule is held to vertices without them. */
    uint8_t *open_ways;
    growth graph;
    degree_pool pool;
    uint32_t vertices; /* so far: 0 to vertices - 1 */
    random_source random;
} generator;

/* Free the generator either way. */
bool generator_start(generator *g, const bugge_model *model, uint64_t seed);
/* Once: room for the vertices that the graph will end with. */
bool generator_reserve(generator *g, uint32_t vertices);
void generator_free(generator *g);

/* Adds the vertex g->vertices, without edges. */
bool generator_add_vertex(generator *g, uint32_t label);

/* The edges that the rule makes by copying those of a vertex with these degrees. */
static inline uint64_t copied_edges(rule_key rule, uint32_t in, uint32_t out) {
    return (uint64_t)rule_copies(rule, WAY_IN) * in + (uint64_t)rule_copies(rule, WAY_OUT) * out;
}

/* A random vertex that the rule may apply to: of similar degree unless `degree` is NULL. Where
 * there is no such vertex it is one that comes close, but always with the label of the rule's head.
 * NO_VERTEX if none has that label. */
uint32_t generator_pick(generator *g, uint32_t rule, const uint32_t *degree);
bool generator_fits(const generator *g, uint32_t rule, uint32_t vertex);

/* Replaces the vertex by the rule's fragment, and fills `members` by position. The vertex stays as
 * the head, or at position 0 if vertices have no labels, so no vertex ever changes its label. */
bool generator_apply(generator *g, uint32_t rule, uint32_t vertex, uint32_t *members);

/* Each grows a generator that has no vertices yet. */
bool generate_by_replay(generator *g);
bool generate_by_sampling(generator *g);

#endif
