/* The strict count, slowly and as docs/evidence.md words it: the steps are made on an adjacency
 * matrix, every permutation of a rule is tried, and urns hold texts that are drawn one by one. */
#ifndef BUGGE_TESTS_STRICT_TWIN_H
#define BUGGE_TESTS_STRICT_TWIN_H

#include "model/model.h"

/* With the first `steps` of the model's, which must be none or all. `graph` is the model's. */
double strict_twin_bits(const bugge_model *model, const bugge_graph *graph, size_t steps);

/* Frees the count that a model keeps, so that the next call makes it anew. */
static inline void forget_evidence(bugge_model *model) {
    free(model->evidence);
    model->evidence = NULL;
}

#endif
