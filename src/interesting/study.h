/* One model compared with its ensembles, from the plan to the rankings. One thread at a time. */
#ifndef BUGGE_INTERESTING_STUDY_H
#define BUGGE_INTERESTING_STUDY_H

#include "interesting/ensemble.h"

enum { MAX_ENSEMBLES = 3 };

typedef struct {
    const bugge_model *subject; /* borrowed; NULL if its extraction was stopped at the start */
    uint64_t wanted;            /* samples in each ensemble */
    size_t count;
    ensemble groups[MAX_ENSEMBLES];
    ranking ranks[MAX_ENSEMBLES];   /* beside them, after study_rank */
    const bugge_evidence *evidence; /* the subject's; NULL if it is not counted */
    /* Beside saved models: the subject's own graph in other orders. Else its name is NULL. */
    ensemble noise;
    ranking noise_ranks;
} study;

/* With an empty ensemble for each of the options' null models. */
study study_plan(const bugge_model *subject, const bugge_options *options);

/* As bugge_model_evidence, but a stop also ends any decoding, and the time limit counts from
 * `started`. Under the option "no-evidence" the result is NULL. */
bugge_status study_count(const bugge_model *model, const bugge_graph *graph,
                         const bugge_options *options, double started,
                         const bugge_evidence **evidence, bugge_error *error);

/* Counts the subject's evidence, and fills a planned study from null graphs of the subject's graph.
 * `started` is as for sample_nulls. */
bugge_status study_graph(study *work, const bugge_graph *graph, const bugge_options *options,
                         double started, bugge_error *error);

/* The same, but it decodes that graph, and extracts with the subject's options and not with those
 * given. */
bugge_status study_model(study *work, const bugge_options *options, double started,
                         bugge_error *error);

/* Fills `noise` with as many reorderings as the options ask for. */
bugge_status study_noise(study *work, const bugge_options *options, double started,
                         bugge_error *error);

/* Refuses a model whose frequencies would differ from the subject's for how it was made. */
bugge_status study_admit(const study *work, const bugge_model *model, const char *name,
                         bugge_error *error);

/* Ranks what was gathered, even after a stop. Returns `gathered` unless memory runs out. */
bugge_status study_rank(study *work, bugge_status gathered, bugge_error *error);

/* Whether a status from study_rank leaves something to write. */
static inline bool study_has_result(bugge_status status) {
    return status == BUGGE_OK || status == BUGGE_STOPPED;
}

void study_free(study *work);

#endif
