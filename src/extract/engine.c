/* Setting an engine up, and taking it down. */
#include "extract/engine.h"

#include "network/build.h"
#include "search/scan.h"

enum { STEPS_IN_A_PAGE = 4096 / sizeof(model_step), TOUCHED_STEPS = 512 * STEPS_IN_A_PAGE };

/* No step has more edits than it removes edges, so the model never has to move. The room for edits
 * takes no memory until they fill it. */
static bool reserve_model(bugge_model *model, const bugge_graph *graph) {
    size_t steps = MIN(graph->info.vertices, graph->info.edges) + 1;
    model->steps.items = array_alloc(model->steps.capacity = steps, sizeof(model_step));
    model->members.items = array_alloc(model->members.capacity = 2 * steps, sizeof(uint32_t));
    model->edits.items = array_alloc(model->edits.capacity = graph->info.edges, sizeof(bugge_edge));
    if (graph->labels.edge_attribute) {
        model->edit_labels.items =
            array_alloc(model->edit_labels.capacity = graph->info.edges, sizeof(edit_labels));
    }
    return model->steps.items && model->members.items && model->edits.items &&
           (model->edit_labels.items || !graph->labels.edge_attribute);
}

static void touch_model(void *context, size_t task, unsigned thread) {
    (void)thread;
    const bugge_model *model = context;
    size_t end = MIN((task + 1) * TOUCHED_STEPS, model->steps.capacity);
    for (size_t step = task * TOUCHED_STEPS; step < end; step += STEPS_IN_A_PAGE) {
        model->steps.items[step].rule = model->members.items[2 * step] = 0;
    }
}

/* Otherwise the serial loop would wait for each new page of steps. */
static void touch_in_parallel(const engine_brief *brief) {
    size_t steps = brief->model->steps.capacity;
    if (team_threads(brief->team) > 1) {
        team_for(brief->team,
                 (team_job){touch_model, brief->model, (steps + TOUCHED_STEPS - 1) / TOUCHED_STEPS,
                            1e-8 * (double)steps, &brief->phases[PHASE_SETUP], "setup"});
    }
}

static bool start_gains(engine *engine, const bugge_graph *graph) {
    bugge_phase *phases = engine->brief.phases;
    engine->setting.scout_share = 0;
    engine->setting.gains = engine->gains = gain_start((gain_brief){
        graph, &engine->net, &engine->maker, &phases[PHASE_SCAN], &phases[PHASE_MERGE]});
    return engine->gains;
}

static bool start_parts(engine *engine, const bugge_graph *graph) {
    engine_brief *brief = &engine->brief;
    bool reorders = policy_traits(brief->settings->objective).reorders;
    engine->scanners = array_zeroed(team_threads(brief->team), sizeof(scanner *));
    return engine->scanners && reserve_model(brief->model, graph) &&
           network_build(&engine->net, graph, brief->team, &brief->phases[PHASE_SETUP]) &&
           changes_init(&engine->changes, &engine->net, brief->team) &&
           (!reorders || runs_init(&engine->runs, graph->info.vertices, engine->policy.costs)) &&
           contract_init(&engine->maker, &engine->changes, brief->model,
                         reorders ? &engine->runs : NULL) &&
           agenda_init(&engine->agenda, &engine->changes, &engine->policy) &&
           table_init(&engine->table, engine->net.vertex_count, &engine->policy, brief->team) &&
           (!engine->policy.traits.seeks_evidence || start_gains(engine, graph));
}

engine *engine_start(engine_brief brief, const bugge_graph *graph) {
    engine *made = team_array(1, sizeof *made);
    if (made) {
        made->brief = brief;
        made->policy = policy_for(brief.settings, brief.objective, model_costs(brief.model));
        made->setting = (scan_setting){&made->net, &made->policy, brief.team,
                                       .reminders = &made->agenda.reminders};
        made->steer = (steering){&made->policy, brief.settings->batch == OPTION_UNSET,
                                 .first_size = graph->info.vertices + graph->info.edges};
        made->setting.scout_share = steer_scout_share(&made->steer, graph->info.vertices);
        made->steer.scouted = made->setting.scout_share;
        made->steps_at_full_scan = UINT64_MAX;
        if (start_parts(made, graph)) {
            touch_in_parallel(&brief);
            return made;
        }
        engine_stop(made);
        engine_free(made);
    }
    (void)team_out_of_memory(brief.team);
    return NULL;
}

static void release(void *context, size_t task, unsigned thread) {
    (void)thread;
    engine *engine = context;
    if (task < RULE_SHARDS) {
        table_free_shard(&engine->table, (unsigned)task);
    }
    if (engine->scanners && task < team_threads(engine->brief.team)) {
        scanner_free(engine->scanners[task]);
    }
}

void engine_stop(engine *engine) {
    engine_brief *brief = &engine->brief;
    unsigned threads = team_threads(brief->team);
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        brief->run->canonical_forms += engine->table.rules[shard].canonical_forms;
    }
    for (unsigned thread = 0; engine->scanners && thread < threads; thread++) {
        const scanner *scan = engine->scanners[thread];
        brief->run->sets += scan ? scan->sets : 0;
        brief->run->occurrences += scan ? scan->records.found.occurrences : 0;
    }
    team_for(brief->team,
             (team_job){release, engine, MAX(RULE_SHARDS, threads), 1e-8 * engine->net.vertex_count,
                        &brief->phases[PHASE_FINISH], "finish"});
    gain_stop(engine->gains, brief->run);
    table_free(&engine->table);
    agenda_free(&engine->agenda);
    contract_free(&engine->maker);
    changes_free(&engine->changes);
    free(engine->scanners);
    free(engine->tasks.items);
}

void engine_free(engine *engine) {
    if (engine) {
        runs_free(&engine->runs);
        network_free(&engine->net);
        free(engine);
    }
}
