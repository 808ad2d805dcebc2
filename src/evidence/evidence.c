/* Measures the strict code twice: on the input graph, and on the model's forest. The model keeps
 * the result, so only the first call pays for it. */
#include "evidence/evidence.h"

#include "base/machine.h"
#include "base/status.h"
#include "evidence/components.h"

#include <stdatomic.h>

/* In vertices and edges. A count below the first takes a few hundredths of a second at most, so it
 * reports no progress and is not worth stopping. */
enum { WORTH_STOPPING = 1 << 18, WORTH_A_THREAD = 1 << 15 };

/* A search may find this much in a random graph, so up to here there is said to be no evidence. */
enum { CHANCE_BITS = 20 };

typedef struct {
    bugge_evidence evidence;
    double shares[];
} result;

#define NO_BETTER "This grammar describes the graph no better than its degrees do."
#define NONE_FOUND " The search found nothing that they do not explain."

static const char *verdict_on(const bugge_model *model, double bits) {
    if (bits > CHANCE_BITS) {
        return "";
    }
    if (!model_seeks_evidence(model)) {
        return NO_BETTER " Try --objective evidence, which searches for what they do not explain.";
    }
    if (!model->info.complete) {
        return NO_BETTER;
    }
    return model->info.kmax < RULE_MAX_SIZE ? NO_BETTER NONE_FOUND
               " Try --kmax 8, which allows larger rules."
                                            : NO_BETTER NONE_FOUND;
}

bugge_evidence *evidence_measure(const bugge_model *model, const bugge_graph *graph, team *team) {
    result *found = malloc(sizeof *found + model->keys.count * sizeof *found->shares);
    loose_lists edges = {graph->info.vertices, graph->offsets, NULL, graph};
    forest forest = {0};
    strict_code codes[CODES] = {[BARE] = {&forest, .bare = true}, [GRAMMAR] = {.forest = &forest}};
    bool going = (found ? team_poll(team, 0) : out_of_memory(team)) &&
                 forest_build(&forest, model, graph, team) &&
                 code_measure_urns(&codes[GRAMMAR], &forest.loose, team);
    forest_free_loose(&forest);
    going = going && code_measure_urns(&codes[BARE], &edges, team) &&
            components_measure(codes, team, found->shares);
    profiles_free(&codes[BARE].profiles);
    profiles_free(&codes[GRAMMAR].profiles);
    forest_free(&forest);
    if (!going) {
        free(found);
        return NULL;
    }
    double bits = exact_value(codes[BARE].bits - codes[GRAMMAR].bits);
    found->evidence =
        (bugge_evidence){exact_value(codes[BARE].bits), exact_value(codes[GRAMMAR].bits), bits,
                         found->shares, verdict_on(model, bits)};
    return &found->evidence;
}

typedef struct {
    const bugge_model *model;
    const bugge_graph *graph;
    bugge_evidence *found;
} counting;

static void count_on(team *team, void *context) {
    counting *job = context;
    job->found = evidence_measure(job->model, job->graph, team);
}

/* Threads that count one model at once get equal results, and the first to finish keeps its own. */
static bugge_status count(const bugge_model *model, const bugge_graph *graph,
                          const bugge_options *options, bugge_error *error) {
    counting job = {model, graph, NULL};
    uint64_t work = graph->info.vertices + graph->info.edges;
    unsigned threads = (unsigned)MIN(1 + work / WORTH_A_THREAD, machine_threads(options->threads));
    bugge_options unlimited = {.trace = options->trace};
    bugge_status status = team_run(work < WORTH_STOPPING ? &unlimited : options, threads,
                                   "evidence", count_on, &job, error);
    bugge_evidence *none = NULL;
    if (status != BUGGE_OK ||
        !atomic_compare_exchange_strong(&((bugge_model *)model)->evidence, &none, job.found)) {
        free(job.found);
    }
    return status;
}

static bugge_status decode_and_count(const bugge_model *model, bugge_options *options,
                                     bugge_error *error) {
    double start = machine_seconds();
    bugge_graph *graph = NULL;
    options->at = OPTION_UNSET;
    bugge_status status = bugge_model_decode_with(model, options, &graph, error);
    if (options->time_limit > 0) {
        options->time_limit = MAX(options->time_limit - (machine_seconds() - start), 1e-9);
    }
    if (status == BUGGE_OK) {
        status = count(model, graph, options, error);
    }
    bugge_graph_free(graph);
    return status;
}

static bool could_be_source(const bugge_graph_info *graph, const bugge_model_info *model) {
    return graph->vertices == model->vertices && graph->undirected == model->undirected &&
           graph->edges == model->edges << model->undirected &&
           graph->vertex_labels == model->vertex_labels && graph->edge_labels == model->edge_labels;
}

bugge_status bugge_model_evidence(const bugge_model *model, const bugge_graph *graph,
                                  const bugge_options *options, const bugge_evidence **evidence,
                                  bugge_error *error) {
    *evidence = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    /* An undirected grammar of a directed graph was extracted from a copy, which is gone. */
    bool at_hand = graph && (graph->info.undirected || !model->info.undirected);
    if (status == BUGGE_OK && at_hand && !could_be_source(&graph->info, &model->info)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the model was not extracted from this graph");
    }
    if (status == BUGGE_OK && !model->evidence) {
        status = at_hand ? count(model, graph, &resolved, error)
                         : decode_and_count(model, &resolved, error);
    }
    if (status == BUGGE_OK) {
        *evidence = model->evidence;
    }
    return status;
}

static bool report_and_go_on(const bugge_progress *progress, void *context) {
    const bugge_options *options = context;
    (void)options->progress(progress, options->progress_context);
    return true;
}

bugge_status evidence_for_view(const bugge_model *model, const bugge_graph *graph,
                               const bugge_options *options, const bugge_evidence **evidence,
                               bugge_error *error) {
    if (options && options->no_evidence) {
        *evidence = NULL;
        return BUGGE_OK;
    }
    bugge_options unlimited;
    (void)options_resolve(options, &unlimited, NULL);
    unlimited.threads = options ? options->threads : 1;
    unlimited.time_limit = 0;
    unlimited.memory_limit = 0;
    if (options && options->progress) {
        bugge_options_on_progress(&unlimited, report_and_go_on, (void *)options);
    }
    return bugge_model_evidence(model, graph, &unlimited, evidence, error);
}
