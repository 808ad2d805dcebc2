/* The copies of a model's rules in a graph. */
#include "features/matches.h"

#include "base/chore.h"
#include "base/machine.h"
#include "base/status.h"
#include "features/columns.h"
#include "match/copies.h"

#include <stdarg.h>
#include <string.h>

/* Steps for each vertex and edge. The option's help states them. */
enum { USUAL_EFFORT = 2000, UNCAPPED_EFFORT = 40000 };

typedef struct {
    bugge_matches view;
    copy_counts counts;
    bugge_structures *structures;
    char notes[NOTES_SIZE];
} owned_matches;

typedef struct {
    const bugge_model *model;
    const bugge_graph *graph;
    const collection *members;
    const bugge_options *options;
    owned_matches *result;
} matching;

void notes_add(char notes[NOTES_SIZE], const char *format, ...) {
    const size_t used = strlen(notes);
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(notes + used, NOTES_SIZE - used, format, arguments);
    va_end(arguments);
    const bool fits = length < NOTES_SIZE - used - 1;
    memcpy(notes + used + (fits ? length : 0), fits ? "\n" : "", fits ? 2 : 1);
}

static void note_labels(char *notes, const char *kind, const char *in_model, const char *in_graph) {
    if (in_model && !in_graph) {
        notes_add(notes, "the model has %s labels and the graph has none; see --%s-label", kind,
                  kind);
    } else if (in_graph && !in_model) {
        notes_add(notes, "the model has no %s labels, so the graph's are ignored", kind);
    }
}

static count_limits limits_of(const bugge_options *options) {
    const bool capped = options->most != OPTION_UNSET;
    const uint64_t usual = capped ? USUAL_EFFORT : UNCAPPED_EFFORT;
    return (count_limits){.most = capped ? options->most : COPIES_UNBOUNDED,
                          .effort = options->effort == OPTION_UNSET ? usual : options->effort};
}

static void match_on_team(team *team, void *context) {
    const matching *work = context;
    const label_table *labels = &work->model->labels;
    bugge_graph graph = *work->graph; /* the same arrays, less the labels that are ignored */
    graph.vertex_labels = labels->vertex_attribute ? graph.vertex_labels : NULL;
    graph.edge_labels = labels->edge_attribute ? graph.edge_labels : NULL;
    char *notes = work->result->notes;
    note_labels(notes, "vertex", labels->vertex_attribute, graph.labels.vertex_attribute);
    note_labels(notes, "edge", labels->edge_attribute, graph.labels.edge_attribute);

    const column_list columns = {work->model, work->result->structures, NULL};
    host host = {0};
    trie trie = {.rooted = work->result->view.per_vertex};
    uint32_t usable = 0;
    if (!columns_to_trie(&columns, &graph, &trie, &usable)) {
        team_out_of_memory(team);
    } else if (host_build(team, &graph, work->members->graph_of, collection_size(work->members),
                          &host)) {
        copies_count(team, &host, &trie, limits_of(work->options), &work->result->counts);
    }
    if (!usable && work->model->info.rules) {
        notes_add(notes, "every rule has a label that the graph lacks; labels are compared by "
                         "their text");
    }
    host_free(&host);
    trie_free(&trie);
}

/* Sets `made` to a graph to match in place of the given one, if that will not do. */
static bugge_status prepare_graph(const bugge_model *model, const bugge_graph *given,
                                  const bugge_options *options, double started, bugge_graph **made,
                                  bugge_error *error) {
    chore_series series;
    chore_series_begin(&series, options, started);
    series.options.at = OPTION_UNSET;
    bugge_status status = BUGGE_OK;
    if (!given) {
        status = bugge_model_decode_with(model, &series.options, made, error);
    } else if (model_is_undirected(model) && !given->info.undirected) {
        status = graph_undirected_copy(&series.options, given, made, error);
    }
    return chore_series_end(&series, status, error);
}

static bugge_status choose_columns(const matching *work, bugge_error *error) {
    owned_matches *result = work->result;
    const bugge_status status =
        work->options->structures
            ? bugge_model_structures(work->model, work->options, &result->structures, error)
            : BUGGE_OK;
    const column_list columns = {work->model, result->structures, NULL};
    result->view.structures = result->structures;
    result->view.columns = columns_count(&columns);
    result->view.same_as = columns_same_as(&columns);
    return result->view.same_as ? status : FAIL_NO_MEMORY(error);
}

static bugge_status count_into(matching *work, double started, bugge_error *error) {
    bugge_graph *made = NULL;
    bugge_status status =
        prepare_graph(work->model, work->graph, work->options, started, &made, error);
    if (status == BUGGE_OK) {
        chore_series rest;
        chore_series_begin(&rest, work->options, started); /* for the time that is left */
        work->graph = made ? made : work->graph;
        status = team_run(&rest.options, machine_threads(work->options->threads), "match",
                          match_on_team, work, error);
    }
    bugge_graph_free(made);
    return status;
}

bugge_status matches_find(const bugge_model *model, const bugge_graph *graph,
                          const bugge_options *options, const bugge_matches **matches,
                          bugge_error *error) {
    owned_matches *result = array_zeroed(1, sizeof *result);
    if (!result) {
        return FAIL_NO_MEMORY(error);
    }
    bugge_matches *view = &result->view;
    copy_counts *counts = &result->counts;
    view->per_vertex = options->per == PER_VERTEX;
    matching work = {model, graph, matched_collection(model, graph), options, result};
    const double started = machine_seconds();
    bugge_status status = choose_columns(&work, error);
    if (status == BUGGE_OK) {
        status = count_into(&work, started, error);
    }
    if (status == BUGGE_STOPPED && !counts->starts && !copy_counts_empty(counts)) {
        status = FAIL_NO_MEMORY(error);
    }
    if (status != BUGGE_OK && status != BUGGE_STOPPED) {
        bugge_matches_free(view);
        return status;
    }
    view->rows = counts->rows;
    view->starts = counts->starts;
    view->column = counts->columns;
    view->copies = counts->copies;
    view->lower_bound = counts->lower_bounds;
    view->complete = status == BUGGE_OK;
    view->notes = result->notes;
    *matches = view;
    return status;
}

static void note_lower_bounds(owned_matches *result, const bugge_options *options) {
    const copy_counts *counts = &result->counts;
    const uint64_t most = MIN(limits_of(options).most, INT64_MAX);
    uint64_t capped = 0, cut = 0;
    for (uint64_t i = 0; i < counts->starts[counts->rows]; i++) {
        capped += counts->copies[i] == most;
        cut += counts->lower_bounds[i] && counts->copies[i] < most;
    }
    if (capped) {
        notes_add(result->notes, "lower bounds: %s stopped at %s copies; see --most",
                  text_counted(capped, "count").text, text_count((int64_t)most).text);
    }
    if (cut) {
        notes_add(result->notes, "lower bounds: the search for %s was cut short%s",
                  text_counted(cut, "count").text, result->view.complete ? "; see --effort" : "");
    }
}

bugge_status bugge_model_match(const bugge_model *model, const bugge_graph *graph,
                               const bugge_options *options, const bugge_matches **matches,
                               bugge_error *error) {
    *matches = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = matches_find(model, graph, &resolved, matches, error);
    }
    owned_matches *result = (owned_matches *)*matches;
    if (result) {
        note_lower_bounds(result, &resolved);
    }
    if (result && status == BUGGE_STOPPED) {
        notes_add(result->notes, "the result ends after %s",
                  text_counted(result->view.rows, "row").text);
    }
    return status;
}

void bugge_matches_free(const bugge_matches *matches) {
    owned_matches *result = (owned_matches *)matches;
    if (result) {
        copy_counts_free(&result->counts);
        bugge_structures_free(result->structures);
        free((void *)result->view.same_as);
        free(result);
    }
}
