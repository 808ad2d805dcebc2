/* The loop of the paper, and the model that comes of it. */
#include "base/machine.h"
#include "base/status.h"
#include "contract/relabel.h"
#include "contract/truncate.h"
#include "evidence/evidence.h"
#include "extract/batch.h"
#include "extract/rescan.h"
#include "gain/tuning.h"

#include <string.h>

typedef struct {
    const bugge_graph *graph;
    const model_settings *settings;
    const kernels *kernels;
    team *team;
    double start;
    bugge_run_info run;
    bugge_phase phases[PHASES];
    bugge_model *model;
    bool seeks_evidence;
    double evidence; /* of that model, if it does */
} extraction;

/* Charges a phase with the time that no job has accounted for. That time was serial. */
static void charge(extraction *job, unsigned phase) {
    double serial = machine_seconds() - job->start;
    for (unsigned i = 0; i < PHASES; i++) {
        serial -= job->phases[i].seconds;
    }
    job->phases[phase].seconds += serial;
    job->phases[phase].serial_seconds += serial;
}

/* Returns false if it has given up, having made more edits than it may. */
static bool run_loop(extraction *job, engine *engine, unsigned pass, unsigned passes) {
    uint64_t vertices = job->graph->info.vertices;
    const bugge_model *model = engine->brief.model;
    uint64_t most_edits =
        pass && job->seeks_evidence
            ? (job->graph->info.edges >> engine->net.undirected) / RIVAL_EDIT_SHARE
            : UINT64_MAX;
    while (model->edits.count <= most_edits && engine_prepare(engine)) {
        charge(job, PHASE_SCAN);
        engine_batch(engine);
        charge(job, PHASE_CONTRACT);
        team_progress(job->team, (pass + 1) * vertices - engine->net.alive, passes * vertices,
                      model->steps.count);
    }
    job->evidence = engine->gains ? gain_evidence(engine->gains) : job->evidence;
    return model->edits.count <= most_edits;
}

/* The best prefix is by the paper's count, so a search for evidence keeps all its steps. */
static bool finish_derivation(extraction *job, engine *engine) {
    bugge_model *model = engine->brief.model;
    return (!engine->runs.vertices || runs_reorder(&engine->runs, model)) &&
           (job->settings->stop == STOP_END || job->seeks_evidence ||
            truncate_to_best(model, job->graph, &engine->net, job->team,
                             &job->phases[PHASE_FINISH])) &&
           network_list_edges(&engine->net, &model->remainder) &&
           relabel_remainder(model, &engine->net) && model_finish(model, NULL) == BUGGE_OK;
}

/* One whole search. NULL if memory ran out, or if it gave up. */
static bugge_model *derive(extraction *job, uint64_t objective, unsigned pass, unsigned passes) {
    bugge_model *model = model_start(job->graph, job->settings);
    engine_brief brief = {job->settings, objective, job->kernels, job->team,
                          job->phases,   &job->run, model};
    engine *engine = model ? engine_start(brief, job->graph) : NULL;
    charge(job, PHASE_SETUP);
    bool gave_up = engine && !run_loop(job, engine, pass, passes);
    if (engine) {
        engine_stop(engine);
    }
    if (!engine || team_failed(job->team) || (!gave_up && !finish_derivation(job, engine))) {
        (void)team_out_of_memory(job->team);
    }
    if (gave_up || team_failed(job->team)) {
        bugge_model_free(model);
        model = NULL;
    }
    engine_free(engine);
    charge(job, PHASE_FINISH);
    return model;
}

/* Whether the rival beats the job's model, by the count of the objective that was asked for. */
static bool is_shorter(const extraction *job, const bugge_model *rival) {
    if (job->seeks_evidence) {
        bugge_evidence *theirs = evidence_measure(rival, job->graph, job->team);
        bool shorter = theirs && theirs->bits > job->evidence + 1;
        free(theirs);
        return shorter;
    }
    const bugge_model_info *a = &rival->info;
    const bugge_model_info *b = &job->model->info;
    return a->best_bits != b->best_bits ? a->best_bits < b->best_bits
                                        : a->final_bits < b->final_bits;
}

/* Under the objective that was asked for, and then under its rival if it has one. */
static void derive_best(team *team, void *context) {
    extraction *job = context;
    uint64_t other = policy_traits(job->settings->objective).rival;
    job->seeks_evidence = policy_traits(job->settings->objective).seeks_evidence;
    job->team = team;
    job->run.threads = team_threads(team);
    job->model = derive(job, job->settings->objective, 0, other == OPTION_UNSET ? 1 : 2);
    if (other != OPTION_UNSET && !team_halted(team)) {
        bugge_model *rival = derive(job, other, 1, 2);
        bool better = rival && is_shorter(job, rival);
        bugge_model_free(better ? job->model : rival);
        job->model = better ? rival : job->model;
    }
}

static void describe_run(extraction *job) {
    static const char *const NAMES[PHASES] = {"setup", "invalidate", "scan",
                                              "merge", "contract",   "finish"};
    bugge_model *model = job->model;
    charge(job, PHASE_FINISH);
    model->run = job->run;
    model->run.phase_count = PHASES;
    model->run.phases = model->phase_pointers;
    for (unsigned i = 0; i < PHASES; i++) {
        model->phases[i] = job->phases[i];
        model->phases[i].name = NAMES[i];
        model->phase_pointers[i] = &model->phases[i];
        model->run.seconds += job->phases[i].seconds;
        model->run.serial_seconds += job->phases[i].serial_seconds;
    }
}

static bugge_status extract(const bugge_graph *graph, const bugge_options *options,
                            bugge_model **model, bugge_error *error) {
    extraction job = {graph, &options->model, kernels_for(options->vector),
                      .start = machine_seconds()};
    if (!job.kernels) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "this processor lacks the instructions that --vector names");
    }
    bugge_status status =
        team_run(options, machine_threads(options->threads), "extract", derive_best, &job, error);
    if (status == BUGGE_NO_MEMORY) {
        bugge_model_free(job.model);
        return status;
    }
    describe_run(&job);
    job.model->complete = job.model->info.complete = status == BUGGE_OK;
    *model = job.model;
    return status;
}

bugge_status bugge_extract(const bugge_graph *graph, const bugge_options *given,
                           bugge_model **model, bugge_error *error) {
    *model = NULL;
    bugge_options options;
    bugge_graph *copy = NULL;
    bugge_status status = options_resolve(given, &options, error);
    if (status == BUGGE_OK && options.model.grammar == GRAMMAR_UNDIRECTED &&
        !graph->info.undirected) {
        status = graph_undirected_copy(&options, graph, &copy, error);
    }
    if (status == BUGGE_OK) {
        status = extract(copy ? copy : graph, &options, model, error);
    }
    bugge_graph_free(copy);
    return status;
}
