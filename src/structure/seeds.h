/* Where growth starts. A seed is a class of places that are likely to have the same surroundings:
 *
 *   - the uses of one rule that stand for the same number of input vertices;
 *   - those of them whose vertices also have the same profiles, since a small rule is used in many
 *     different surroundings;
 *   - vertices that no step holds and that have one colour, since a model may stop early.
 *
 * Once they are made, any number of threads may read the seeds. */
#ifndef BUGGE_STRUCTURE_SEEDS_H
#define BUGGE_STRUCTURE_SEEDS_H

#include "model/model.h"
#include "structure/grow.h"

#define NO_RULE UINT32_MAX

/* A node is an input vertex, or the group that a step makes, which is numbered after the vertices.
 */
typedef struct {
    const bugge_model *model;
    uint32_t *member_nodes; /* beside model.members */
    uint32_t *sizes;        /* by step: its group's input vertices */
} lineage;

/* False when memory runs out. Free it either way. */
bool lineage_trace(const bugge_model *model, lineage *nodes);
void lineage_free(lineage *nodes);

/* Adds a node's input vertices to a place, which must have room for them. */
void place_add(place *own, const terrain *land, const lineage *nodes, uint32_t node, uint8_t role);

/* Whether a sample that has `taken` places should take the next of `all`, after passing `seen`.
 * This spreads it evenly. */
static inline bool sample_takes(unsigned taken, uint64_t seen, uint64_t all) {
    return seen * SAMPLE_SIZE >= taken * all;
}

typedef struct {
    uint32_t rule;   /* or NO_RULE */
    uint32_t places; /* in the whole class */
    uint32_t size;   /* of each */
    uint32_t seen, sampled;
    uint32_t nodes[SAMPLE_SIZE];
} seed;

typedef ARRAY(seed) seed_list;

/* The classes that cover most vertices, in that order. False when memory runs out. */
bool seeds_find(const terrain *land, const lineage *nodes, unsigned most_vertices,
                seed_list *seeds);

void seed_sample(const seed *from, const terrain *land, const lineage *nodes, sample *places);

#endif
