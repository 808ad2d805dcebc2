/* Driving an engine by hand from inside a trial, and looking into its table. */
#ifndef BUGGE_TESTS_ENGINES_H
#define BUGGE_TESTS_ENGINES_H

#include "extract/batch.h"
#include "extract/level.h"
#include "support/oracle.h"

/* With the trial's options. It owns a model of its own. */
engine *trial_engine(const trial *run, team *team, const bugge_graph *graph);
/* Returns how the run went. */
bugge_run_info trial_engine_free(engine *engine);

typedef struct {
    bucket *bucket;
    whole_rule rule; /* in the positions of `members` */
    const uint32_t *members;
} stored_occurrence;

typedef ARRAY(stored_occurrence) stored_occurrences;

/* A bit for each member, on a graph of up to 32 vertices. */
uint32_t stored_set(const stored_occurrence *stored);

/* Of a rule in a table or a model. */
whole_rule whole_rule_of(rule_key key, const uint32_t *packed_labels);
whole_rule whole_rule_in(const bugge_model *model, size_t id);

/* Every live one, bucket by bucket. It checks each bucket's coverage against a count of its own. */
stored_occurrences list_stored(trial *run, engine *engine);

#endif
