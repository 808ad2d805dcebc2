/* Interesting rules: gathers the grammars to compare with, from null graphs or from files. */
#include "base/chore.h"
#include "base/machine.h"
#include "base/status.h"
#include "interesting/figure.h"
#include "interesting/sample.h"
#include "interesting/write.h"

static bugge_status resolve(const bugge_options *given, bugge_options *options,
                            bugge_error *error) {
    bugge_status status = options_resolve(given, options, error);
    if (status == BUGGE_OK && options->format == FORMAT_DOT) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "interesting rules are written as text, json, csv or svg");
    }
    return status;
}

/* Writes what was gathered, even after a stop, and frees the study. */
static bugge_status conclude(study *work, bugge_status gathered, const bugge_options *options,
                             FILE *stream, bugge_error *error) {
    bugge_status status = study_rank(work, gathered, error);
    if (study_has_result(status)) {
        bugge_status written = options->format == FORMAT_SVG
                                   ? figure_write_sheet(work, options->top, stream, error)
                                   : write_rankings(work, options, stream, error);
        status = written == BUGGE_OK ? status : written;
    }
    study_free(work);
    return status;
}

/* One of `graph` and `model` is NULL, and is made from the other. */
static bugge_status rank_against_nulls(const bugge_graph *graph, const bugge_model *model,
                                       const bugge_options *given, FILE *stream,
                                       bugge_error *error) {
    double started = machine_seconds();
    bugge_options options;
    bugge_status status = resolve(given, &options, error);
    if (status != BUGGE_OK) {
        return status;
    }
    bugge_model *extracted = NULL;
    if (graph) {
        status = bugge_extract(graph, &options, &extracted, error);
    }
    study work = study_plan(graph ? extracted : model, &options);
    /* No samples are drawn for a result that cannot be written. */
    if (status == BUGGE_OK && options.format == FORMAT_SVG) {
        status = figure_check(work.subject, error);
    }
    if (status == BUGGE_OK) {
        /* An undirected grammar of a directed graph was extracted from a copy. Decoding gives that
         * copy once, where each null graph would otherwise make its own. */
        bool at_hand = graph && graph->info.undirected == extracted->info.undirected;
        status = at_hand ? study_graph(&work, graph, &options, started, error)
                         : study_model(&work, &options, started, error);
    }
    status = conclude(&work, status, &options, stream, error);
    bugge_model_free(extracted);
    return status;
}

bugge_status bugge_graph_interesting(const bugge_graph *graph, const bugge_options *options,
                                     FILE *stream, bugge_error *error) {
    return rank_against_nulls(graph, NULL, options, stream, error);
}

bugge_status bugge_model_significance(const bugge_model *model, const bugge_options *options,
                                      FILE *stream, bugge_error *error) {
    return rank_against_nulls(NULL, model, options, stream, error);
}

static bugge_status add_file(study *work, const char *path, const bugge_options *options,
                             double started, bugge_error *error) {
    bugge_model *other = NULL;
    chore_series series;
    chore_series_begin(&series, options, started);
    bugge_status status = bugge_model_read_with(path, &series.options, &other, error);
    status = chore_series_end(&series, status, error);
    if (status == BUGGE_OK) {
        status = study_admit(work, other, path, error);
    }
    if (status == BUGGE_OK) {
        const bugge_evidence *evidence = NULL;
        status = study_count(other, NULL, options, started, &evidence, error);
    }
    if (status == BUGGE_OK && !ensemble_add(&work->groups[0], other)) {
        status = FAIL_NO_MEMORY(error);
    }
    bugge_model_free(other);
    return status;
}

bugge_status bugge_model_interesting(const bugge_model *model, const char *const *paths,
                                     size_t path_count, const bugge_options *options, FILE *stream,
                                     bugge_error *error) {
    double started = machine_seconds();
    bugge_options resolved;
    bugge_status status = resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    if (path_count == 0) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "there is no model to compare with");
    }
    study work = {.subject = model,
                  .wanted = path_count,
                  .count = 1,
                  .groups = {{.name = "against", .noun = "other model", .subject = model}},
                  .noise = {.name = REORDERED, .subject = model}};
    status = study_admit(&work, model, "the model to rank", error);
    if (status == BUGGE_OK) {
        status = study_count(model, NULL, &resolved, started, &work.evidence, error);
    }
    for (size_t i = 0; i < path_count && status == BUGGE_OK; i++) {
        const char *reason = sample_report(&resolved, started, i, path_count);
        status = reason ? FAIL(error, BUGGE_STOPPED, "%s", reason)
                        : add_file(&work, paths[i], &resolved, started, error);
    }
    if (status == BUGGE_OK) {
        status = study_noise(&work, &resolved, started, error);
    }
    return conclude(&work, status, &resolved, stream, error);
}
