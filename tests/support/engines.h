/* Driving an engine by hand from inside a trial, and looking into its table. */
#ifndef BUGGE_TESTS_ENGINES_H
#define BUGGE_TESTS_ENGINES_H

#include "extract/batch.h"
#include "extract/rescan.h"
#include "support/oracle.h"

/* With the trial's options. It owns a model of its own. */
engine *trial_engine(const trial *run, team *team, const bugge_graph *graph);
/* Returns how the run went. */
bugge_run_info trial_engine_free(engine *engine);

/* A run is made of rounds. This brings the table up to date, and is false if no step is left. */
bool trial_start_round(engine *engine);
/* Takes the round's steps. */
void trial_finish_round(engine *engine);
/* Before the first round: the highest cost that the search is to store. */
void trial_set_level(engine *engine, int32_t level);

/* What the search has promised, once a round has started. */
typedef struct {
    unsigned kmin, kmax;
    bool prices_are_edits;
    /* Pairs, and larger sets, are stored if they need no more edits than this. */
    int32_t pair_edits, set_edits;
    /* By vertex. */
    bool waiting[MATRIX_MAX];   /* it has changed, and has put off being searched again */
    bool root[MATRIX_MAX];      /* it was searched in this round */
    bool crowded[MATRIX_MAX];   /* it may have more kinds of labelled neighbour than are combined */
    bool long_list[MATRIX_MAX]; /* its neighbours are read only while an allowance lasts */
} search_promise;

/* Also gives the graph as it now is. */
search_promise trial_promise(engine *engine, matrix *graph);

typedef struct {
    bucket *bucket;
    int32_t price;
    whole_rule rule; /* in the positions of `members` */
    const uint32_t *members;
} stored_occurrence;

typedef ARRAY(stored_occurrence) stored_occurrences;

/* A bit for each member, on a graph of up to 32 vertices. */
uint32_t stored_set(const stored_occurrence *stored);

/* Of a rule in a table or a model. */
whole_rule whole_rule_of(rule_key key, const uint32_t *packed_labels);
whole_rule whole_rule_in(const bugge_model *model, size_t id);

/* Every live one, bucket by bucket. It checks what each bucket is said to cover against a count of
 * its own. */
stored_occurrences list_stored(trial *run, engine *engine);

#endif
