/* A shape that may become a structure: its copies in the whole graph, and the bits that they save.
 * One thread may change a candidate. */
#ifndef BUGGE_STRUCTURE_CANDIDATE_H
#define BUGGE_STRUCTURE_CANDIDATE_H

#include "model/model.h"
#include "structure/form.h"
#include "structure/shapes.h"

typedef struct {
    form form;
    number_array rules; /* that it grew from, ascending */
    /* Guesses at its `bits` and its copies, from the samples that it grew in. */
    double promise, expected;
    bool regrown; /* its copies have been a sample */

    /* Set by candidate_match. */
    bool matched, cut_short, retried;
    uint64_t firm;       /* the positions that do not dangle in the copies */
    number_array copies; /* disjoint: the graph's vertices, by copy and then position */
    double bits;

    pattern shape;
} candidate;

typedef ARRAY(candidate *) candidate_list;

static inline size_t candidate_copies(const candidate *found) {
    return found->copies.count / found->shape.size;
}

/* Each place of the growth stands for `scale` copies. NULL when memory runs out. */
candidate *candidate_new(const terrain *land, const sprout *grown, cutting cut, double scale);
/* Of the firm positions of a matched shape. NULL when memory runs out. */
candidate *candidate_trimmed(const candidate *parent);
/* False when memory runs out. */
bool candidate_add_rule(candidate *found, uint32_t rule);
void candidate_free(candidate *found);
/* Frees them and the list. */
void candidates_free(candidate_list *list);

/* For a task of the team, as that thread. The matcher may take `steps`, and more for the copies
 * that are expected. Sets `steps` to a guess at those that it took. False when memory runs out. */
bool candidate_match(candidate *found, const terrain *land, team *team, unsigned thread,
                     uint64_t *steps);

#endif
