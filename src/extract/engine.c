/* Setting an engine up, and taking it down. */
#include "extract/engine.h"

#include <string.h>

enum { SHARDS_PER_THREAD = 4, MOST_SHARDS = 256, RELEASE_CHUNK = 1024 };

static bool start_workers(engine *engine, unsigned shards) {
    engine->writers = array_alloc(engine->threads, sizeof(patch_writer *));
    engine->workers = aligned_alloc(_Alignof(worker), engine->threads * sizeof(worker));
    if (!engine->workers) {
        return false;
    }
    memset(engine->workers, 0, engine->threads * sizeof(worker));
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        scanner *scan = &engine->workers[thread].scan;
        scan->setting = &engine->setting;
        scan->thread = thread;
        set_init(&scan->set, &engine->net, engine->kernels);
        if (!engine->writers || !patch_writer_init(&scan->writer, engine->chains, shards)) {
            return false;
        }
        engine->writers[thread] = &scan->writer;
    }
    return true;
}

bool engine_start(engine *engine, const bugge_graph *graph) {
    unsigned shards = MIN(SHARDS_PER_THREAD * engine->threads, MOST_SHARDS);
    engine->policy = policy_for(engine->settings, engine->objective, graph->info.vertices);
    engine->setting = (scan_setting){&engine->net, &engine->policy, engine->team, 0, 0};
    engine->step = (contractor){.net = &engine->net, .policy = &engine->policy};
    engine->first_size = graph->info.vertices + graph->info.edges;
    engine->steps_at_full_scan = UINT64_MAX;
    set_init(&engine->step.set, &engine->net, engine->kernels);
    engine->chains = array_zeroed(graph->info.vertices, sizeof *engine->chains);
    bool started =
        engine->chains &&
        network_build(&engine->net, graph, engine->team, &engine->phases[PHASE_SETUP]) &&
        start_workers(engine, shards) &&
        table_init(&engine->table, &engine->policy, shards, engine->writers, engine->threads) &&
        agenda_init(&engine->agenda, &engine->net, &engine->policy) &&
        agenda_add_all(&engine->agenda) &&
        (engine->settings->objective != OBJECTIVE_BITS ||
         runs_init(&engine->runs, graph->info.vertices));
    return started || team_out_of_memory(engine->team);
}

static void release(void *context, size_t task, unsigned thread) {
    (void)thread;
    engine *engine = context;
    if (task < engine->table.shard_count) {
        table_clear_shard(&engine->table, (unsigned)task);
        return;
    }
    size_t first = (task - engine->table.shard_count) * RELEASE_CHUNK;
    for (size_t v = first; v < MIN(first + RELEASE_CHUNK, engine->net.vertex_count); v++) {
        patch_release(&engine->chains[v]);
    }
}

void engine_free_table(engine *engine) {
    size_t chunks = (engine->net.vertex_count + RELEASE_CHUNK - 1) / RELEASE_CHUNK;
    team_for(engine->team,
             (team_job){release, engine, engine->table.shard_count + chunks,
                        1e-8 * engine->net.vertex_count, &engine->phases[PHASE_FINISH]});
    for (unsigned shard = 0; shard < engine->table.shard_count; shard++) {
        engine->run->canonical_forms += engine->table.shards[shard].canonical_forms;
    }
    for (unsigned thread = 0; engine->workers && thread < engine->threads; thread++) {
        scanner *scan = &engine->workers[thread].scan;
        engine->run->sets += scan->sets;
        engine->run->occurrences += scan->writer.occurrences;
        set_free(&scan->set);
        patch_writer_free(&scan->writer);
        free(scan->shortlists.items);
        free(engine->workers[thread].long_shortlists.items);
    }
    table_free(&engine->table);
    agenda_free(&engine->agenda);
    contract_free(&engine->step);
    free(engine->workers);
    free(engine->writers);
    free(engine->chains);
    free(engine->wakes.items);
    free(engine->shortlist_tasks.items);
    free(engine->orders.items);
}
