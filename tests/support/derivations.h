/* Models made without the extractor, so that they can hold any legal step. */
#ifndef BUGGE_TESTS_DERIVATIONS_H
#define BUGGE_TESTS_DERIVATIONS_H

#include "model/model.h"

enum { DERIVATION_MAX_VERTICES = 48 };

/* Draws a graph and contracts it on an adjacency matrix, with random sets, masks and survivors.
 * The caller frees the graph and the finished model. */
bugge_model *random_derivation(uint64_t seed, uint32_t vertices, bugge_graph **graph);

/* An unfinished model with no steps, no edges and vertices named by number. */
bugge_model *blank_model(uint32_t vertices);

/* Appends a step whose members are in the order of `rule`, which need not be in normal form. It
 * owns the last `edit_count` of the model's edits. */
void add_step(bugge_model *model, rule_key rule, const uint32_t *members, uint32_t into,
              uint32_t edit_count, int32_t edges_removed);

#endif
