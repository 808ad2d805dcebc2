#include "interesting/study.h"

#include "base/chore.h"
#include "base/status.h"
#include "interesting/discovery.h"
#include "interesting/sample.h"

#include <inttypes.h>
#include <string.h>

/* Saved models are often compared because extracting is slow, so a large graph is not extracted
 * again unless that is asked for. */
enum { USUAL_REORDERINGS = 4, QUICK_EDGES = 100000 };

static const struct {
    uint64_t flag;
    const char *name, *noun;
} NULL_MODELS[MAX_ENSEMBLES] = {
    {NULL_ER, "er", "uniform (er) null graph"},
    {NULL_CL, "cl", "configuration-model (cl) null graph"},
    {NULL_SWAP, "swap", "rewired (swap) null graph"},
};

study study_plan(const bugge_model *subject, const bugge_options *options) {
    study work = {.subject = subject, .wanted = options->samples};
    for (size_t i = 0; i < COUNT_OF(NULL_MODELS); i++) {
        if (options->nulls & NULL_MODELS[i].flag) {
            work.groups[work.count++] = (ensemble){
                .name = NULL_MODELS[i].name, .noun = NULL_MODELS[i].noun, .subject = subject};
        }
    }
    return work;
}

bugge_status study_count(const bugge_model *model, const bugge_graph *graph,
                         const bugge_options *options, double started,
                         const bugge_evidence **evidence, bugge_error *error) {
    *evidence = NULL;
    if (options->no_evidence) {
        return BUGGE_OK;
    }
    chore_series series;
    chore_series_begin(&series, options, started);
    bugge_status status = bugge_model_evidence(model, graph, &series.options, evidence, error);
    return chore_series_end(&series, status, error);
}

bugge_status study_graph(study *work, const bugge_graph *graph, const bugge_options *options,
                         double started, bugge_error *error) {
    bugge_status status =
        study_count(work->subject, graph, options, started, &work->evidence, error);
    return status == BUGGE_OK
               ? sample_nulls(graph, options, started, work->groups, work->count, error)
               : status;
}

/* Gives the subject's graph, and makes `options` extract as the subject was extracted. */
static bugge_status recover(const study *work, bugge_options *options, double started,
                            bugge_graph **graph, bugge_error *error) {
    options->model = work->subject->settings;
    options->directed = false;
    options->at = OPTION_UNSET;
    bugge_status status = study_admit(work, work->subject, "the model to rank", error);
    if (status != BUGGE_OK) {
        return status;
    }
    chore_series series;
    chore_series_begin(&series, options, started);
    status = bugge_model_decode_with(work->subject, &series.options, graph, error);
    return chore_series_end(&series, status, error);
}

bugge_status study_model(study *work, const bugge_options *options, double started,
                         bugge_error *error) {
    bugge_options own = *options;
    bugge_graph *graph = NULL;
    bugge_status status = recover(work, &own, started, &graph, error);
    if (status == BUGGE_OK) {
        status = study_graph(work, graph, &own, started, error);
    }
    bugge_graph_free(graph);
    return status;
}

bugge_status study_noise(study *work, const bugge_options *options, double started,
                         bugge_error *error) {
    bugge_options own = *options;
    own.samples = options->reorderings;
    if (own.samples == OPTION_UNSET) {
        own.samples = work->subject->info.edges <= QUICK_EDGES ? USUAL_REORDERINGS : 0;
    }
    own.no_evidence = true;
    if (own.samples == 0) {
        return BUGGE_OK;
    }
    bugge_graph *graph = NULL;
    bugge_status status = recover(work, &own, started, &graph, error);
    if (status == BUGGE_OK) {
        status = sample_nulls(graph, &own, started, &work->noise, 1, error);
    }
    bugge_graph_free(graph);
    return status;
}

enum { SETTING_COUNT = 10, SETTING_LENGTH = 48 };

/* Each choice that shapes a model. */
static void spell_settings(const bugge_model_info *info, char flags[][SETTING_LENGTH]) {
    (void)snprintf(flags[0], SETTING_LENGTH, "--kmin %" PRIu32, info->kmin);
    (void)snprintf(flags[1], SETTING_LENGTH, "--kmax %" PRIu32, info->kmax);
    (void)snprintf(flags[2], SETTING_LENGTH,
                   info->shortcut < 0 ? "--shortcut none" : "--shortcut %" PRId32, info->shortcut);
    (void)snprintf(flags[3], SETTING_LENGTH, info->batch ? "--batch %" PRIu32 : "--batch auto",
                   info->batch);
    (void)snprintf(flags[4], SETTING_LENGTH, "--objective %s", info->objective);
    (void)snprintf(flags[5], SETTING_LENGTH, "--encoding %s", info->encoding);
    (void)snprintf(flags[6], SETTING_LENGTH, "--stop %s", info->stop);
    (void)snprintf(flags[7], SETTING_LENGTH, "--grammar %sdirected", info->undirected ? "un" : "");
    (void)snprintf(flags[8], SETTING_LENGTH, "%svertex labels",
                   info->vertex_attribute ? "" : "no ");
    (void)snprintf(flags[9], SETTING_LENGTH, "%sedge labels", info->edge_attribute ? "" : "no ");
}

bugge_status study_admit(const study *work, const bugge_model *model, const char *name,
                         bugge_error *error) {
    if (!model->info.complete) {
        return FAIL(error, BUGGE_BAD_DATA,
                    "%s comes from an extraction that was stopped early; extract it again", name);
    }
    char ours[SETTING_COUNT][SETTING_LENGTH];
    char theirs[SETTING_COUNT][SETTING_LENGTH];
    spell_settings(&work->subject->info, ours);
    spell_settings(&model->info, theirs);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (strcmp(ours[i], theirs[i]) != 0) {
            return FAIL(error, BUGGE_BAD_DATA,
                        "%s was made with %s, but the model to rank with %s; extract both with "
                        "the same options",
                        name, theirs[i], ours[i]);
        }
    }
    return BUGGE_OK;
}

bugge_status study_rank(study *work, bugge_status gathered, bugge_error *error) {
    for (size_t i = 0; study_has_result(gathered) && i < work->count; i++) {
        if (!ensemble_rank(&work->groups[i], &work->ranks[i]) ||
            !discovery_rates(&work->ranks[i], work->groups[i].samples)) {
            return FAIL_NO_MEMORY(error);
        }
    }
    if (study_has_result(gathered) && !ensemble_rank(&work->noise, &work->noise_ranks)) {
        return FAIL_NO_MEMORY(error);
    }
    return gathered;
}

void study_free(study *work) {
    free(work->noise_ranks.rules);
    ensemble_free(&work->noise);
    for (size_t i = 0; i < work->count; i++) {
        free(work->ranks[i].rules);
        ensemble_free(&work->groups[i]);
    }
}
