/* The loop of the paper, and the model that comes of it. */
#include "base/machine.h"
#include "base/status.h"
#include "extract/engine.h"
#include "extract/truncate.h"

#include <string.h>

typedef struct {
    const bugge_graph *graph;
    const bugge_options *options;
    const kernels *kernels;
    bugge_model *model;
} extraction;

/* Charges a phase with the time since `mark` that no job has accounted for: that time was serial.
 */
typedef struct {
    bugge_phase *phases;
    double mark, in_jobs;
} stopwatch;

static void charge(stopwatch *watch, unsigned phase) {
    double now = machine_seconds();
    double accounted = 0;
    for (unsigned i = 0; i < PHASES; i++) {
        accounted += watch->phases[i].seconds;
    }
    double serial = now - watch->mark - accounted;
    watch->phases[phase].seconds += serial;
    watch->phases[phase].serial_seconds += serial;
}

static bool describe_input(bugge_model *model, const bugge_graph *graph) {
    model->edge_count = graph->info.edges;
    model->self_loops.items =
        array_copy(graph->self_loops, graph->info.self_loops, sizeof(uint32_t));
    model->self_loops.count = model->self_loops.capacity = graph->info.self_loops;
    return model->self_loops.items && names_copy(&model->names, &graph->names);
}

static void run_loop(team *team, void *context) {
    const extraction *job = context;
    bugge_model *model = job->model;
    stopwatch watch = {model->phases, machine_seconds(), 0};
    engine engine = {&model->settings, job->kernels, team,          model->run.threads,
                     model->phases,    &model->run,  .model = model};
    bool going = engine_start(&engine, job->graph);
    charge(&watch, PHASE_SETUP);
    while (going && engine_prepare(&engine)) {
        charge(&watch, PHASE_SCAN);
        going = engine_batch(&engine);
        charge(&watch, PHASE_CONTRACT);
        uint32_t vertices = engine.net.vertex_count;
        team_progress(team, vertices - engine.net.alive, vertices, model->steps.count);
    }
    model->complete = !team_halted(team);
    engine_free_table(&engine);
    bool whole = model->settings.stop == STOP_END;
    if (team_failed(team) || !(whole || truncate_to_best(model, job->graph, &engine.net, team)) ||
        !network_list_edges(&engine.net, &model->remainder)) {
        (void)team_out_of_memory(team);
    }
    network_free(&engine.net);
    charge(&watch, PHASE_FINISH);
}

static void describe_run(bugge_model *model, double seconds) {
    static const char *const NAMES[PHASES] = {"setup", "invalidate", "scan",
                                              "merge", "contract",   "finish"};
    bugge_run_info *run = &model->run;
    run->seconds = run->serial_seconds = seconds;
    run->phase_count = PHASES;
    run->phases = model->phase_pointers;
    for (unsigned i = 0; i < PHASES; i++) {
        model->phases[i].name = NAMES[i];
        model->phase_pointers[i] = &model->phases[i];
        run->serial_seconds -= model->phases[i].seconds - model->phases[i].serial_seconds;
    }
}

static bugge_status fill_model(extraction *job, bugge_error *error) {
    double start = machine_seconds();
    bugge_model *model = job->model;
    model->settings = job->options->model;
    model->run.threads = machine_threads(job->options->threads);
    if (!describe_input(model, job->graph)) {
        return FAIL_NO_MEMORY(error);
    }
    bugge_status status =
        team_run(job->options, model->run.threads, "extract", run_loop, job, error);
    if (status == BUGGE_NO_MEMORY || model_finish(model, error) != BUGGE_OK) {
        return BUGGE_NO_MEMORY;
    }
    describe_run(model, machine_seconds() - start);
    return model->complete ? BUGGE_OK : status;
}

bugge_status bugge_extract(const bugge_graph *graph, const bugge_options *given,
                           bugge_model **model, bugge_error *error) {
    *model = NULL;
    bugge_options options;
    bugge_status status = options_resolve(given, &options, error);
    if (status != BUGGE_OK) {
        return status;
    }
    extraction job = {graph, &options, kernels_for(options.vector), NULL};
    if (!job.kernels) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "this processor lacks the instructions that --vector names");
    }
    job.model = array_zeroed(1, sizeof *job.model);
    status = job.model ? fill_model(&job, error) : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK || status == BUGGE_STOPPED) {
        *model = job.model;
    } else {
        bugge_model_free(job.model);
    }
    return status;
}
