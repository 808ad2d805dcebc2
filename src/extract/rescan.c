/* The parallel half of a round: invalidate, enumerate by root, and merge. */
#include "extract/engine.h"
#include "extract/tune.h"

enum { RING_PART = 48 };

/* Rough seconds per task, by which the team tells small jobs from large ones. */
static const double MARK_TIME = 1e-7;
static const double PRUNE_TIME = 1e-7;
static const double ROOT_TIME = 1e-6;
static const double RING_PART_TIME = 2e-5;
static const double LETTER_TIME = 1e-7;

static void mark_root(void *context, size_t index, unsigned thread) {
    engine *engine = context;
    uint32_t root = engine->agenda.roots.items[index];
    network_tidy(&engine->net, root);
    if (!patch_mark(engine->writers[thread], root)) {
        (void)team_out_of_memory(engine->team);
    }
}

static void prune_patch(void *context, size_t index, unsigned thread) {
    engine *engine = context;
    worker *own = &engine->workers[thread];
    if (own->swept_round != engine->setting.round) {
        own->swept_round = engine->setting.round;
        patch_sweep(&own->scan.writer);
    }
    unsigned finder = 0;
    while (index >= engine->hit_ends[finder]) {
        finder++;
    }
    size_t place = index - (finder ? engine->hit_ends[finder - 1] : 0);
    if (!patch_prune(&own->scan.writer, engine->writers[finder]->hit.items[place])) {
        (void)team_out_of_memory(engine->team);
    }
}

static void invalidate(engine *engine) {
    bugge_phase *phase = &engine->phases[PHASE_INVALIDATE];
    size_t roots = engine->agenda.roots.count;
    team_for(engine->team, (team_job){mark_root, engine, roots, MARK_TIME * (double)roots, phase});
    size_t hits = 0;
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        hits += engine->writers[thread]->hit.count;
        engine->hit_ends[thread] = hits;
        engine->writers[thread]->hit.count = 0;
    }
    team_for(engine->team, (team_job){prune_patch, engine, hits, PRUNE_TIME * (double)hits, phase});
}

static void scan_hub(engine *engine, worker *own, uint32_t index) {
    scanner *scan = &own->scan;
    uint32_t root = engine->agenda.roots.items[index];
    size_t start = scan->rings.count;
    enumerate_list_ring(scan, root);
    uint32_t count = (uint32_t)(scan->rings.count - start);
    if (count > RING_PART) {
        if (!ARRAY_PUSH(own->long_rings, (long_ring){index, scan->thread, start, count})) {
            (void)team_out_of_memory(engine->team);
        }
    } else if (count) {
        enumerate_ring(scan, (ring_part){root, scan->rings.items + start, count, 0, count});
        scan->rings.count = start;
    }
}

static void scan_root(void *context, size_t index, unsigned thread) {
    engine *engine = context;
    worker *own = &engine->workers[thread];
    uint32_t root = engine->agenda.roots.items[index];
    own->scan.wake = LEVEL_NEVER;
    own->scan.writer.task = (uint32_t)index;
    if (engine->net.vertices[root].count > enumerate_hub_size(engine->setting.level)) {
        scan_hub(engine, own, (uint32_t)index);
    } else if (engine->net.vertices[root].count) {
        enumerate_root(&own->scan, root);
    }
    atomic_store_explicit(&engine->wakes.items[index], own->scan.wake, memory_order_relaxed);
}

static void scan_ring_part(void *context, size_t index, unsigned thread) {
    engine *engine = context;
    scanner *scan = &engine->workers[thread].scan;
    ring_task task = engine->ring_tasks.items[index];
    scan->wake = LEVEL_NEVER;
    scan->writer.task = (uint32_t)(engine->agenda.roots.count + index);
    enumerate_ring(scan, task.part);
    _Atomic int32_t *wake = &engine->wakes.items[task.root_index];
    for (int32_t old = *wake;
         scan->wake < old && !atomic_compare_exchange_weak(wake, &old, scan->wake);) {
    }
}

static int compare_ring_tasks(const void *a, const void *b) {
    const ring_task *left = a;
    const ring_task *right = b;
    if (left->root_index != right->root_index) {
        return left->root_index < right->root_index ? -1 : 1;
    }
    return (left->part.first > right->part.first) - (left->part.first < right->part.first);
}

static bool split_long_rings(engine *engine) {
    engine->ring_tasks.count = 0;
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        worker *own = &engine->workers[thread];
        for (; own->long_rings.count; own->long_rings.count--) {
            long_ring ring = own->long_rings.items[own->long_rings.count - 1];
            ring_part part = {engine->agenda.roots.items[ring.root_index],
                              own->scan.rings.items + ring.start, ring.count, 0, 0};
            for (; part.first < ring.count; part.first = part.end) {
                part.end = MIN(part.first + RING_PART, ring.count);
                if (!ARRAY_PUSH(engine->ring_tasks, (ring_task){part, ring.root_index})) {
                    return team_out_of_memory(engine->team);
                }
            }
            own->scan.rings.count = 0;
        }
    }
    if (engine->ring_tasks.count) {
        qsort(engine->ring_tasks.items, engine->ring_tasks.count, sizeof(ring_task),
              compare_ring_tasks);
    }
    return true;
}

static void scan(engine *engine) {
    bugge_phase *phase = &engine->phases[PHASE_SCAN];
    size_t roots = engine->agenda.roots.count;
    team_for(engine->team, (team_job){scan_root, engine, roots, ROOT_TIME * (double)roots, phase});
    if (split_long_rings(engine)) {
        size_t parts = engine->ring_tasks.count;
        team_for(engine->team,
                 (team_job){scan_ring_part, engine, parts, RING_PART_TIME * (double)parts, phase});
    }
}

/* Each task merges one shard, but a thread starts from its own, which its cache still holds. */
static void merge_shard(void *context, size_t index, unsigned thread) {
    (void)index;
    engine *engine = context;
    unsigned shards = engine->table.shard_count;
    uint32_t round = engine->setting.round;
    unsigned shard = thread * shards / engine->threads;
    while (engine->merged_in[shard] == round ||
           atomic_exchange(&engine->merged_in[shard], round) == round) {
        shard = (shard + 1) % shards;
    }
    table_merge(&engine->table, shard, engine->team, thread);
}

static void merge(engine *engine) {
    uint64_t letters = 0;
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        letters += engine->writers[thread]->letters;
        engine->writers[thread]->letters = 0;
    }
    team_for(engine->team, (team_job){merge_shard, engine, engine->table.shard_count,
                                      LETTER_TIME * (double)letters, &engine->phases[PHASE_MERGE]});
}

bool engine_rescan(engine *engine) {
    team *team = engine->team;
    if (!ARRAY_RESERVE(engine->wakes, engine->agenda.roots.count)) {
        return team_out_of_memory(team);
    }
    engine->setting.round = engine->agenda.round;
    engine->setting.level = engine->agenda.level;
    engine->run->rounds++;
    invalidate(engine);
    if (team_poll(team, 0)) {
        scan(engine);
    }
    if (!team_halted(team)) {
        merge(engine);
    }
    return !team_halted(team) &&
           (agenda_finish_scan(&engine->agenda, engine->wakes.items) || team_out_of_memory(team));
}

bool engine_should_widen(const engine *engine, score best) {
    int32_t level = engine->agenda.level;
    return level < engine->policy.window &&
           score_compare(best, policy_best_at(&engine->policy, level + 1)) < 0;
}

/* The level that the table calls for, given what it holds. */
static int32_t level_wanted(const engine *engine) {
    int32_t level = engine->agenda.level;
    int32_t lowest = table_lowest_level(&engine->table);
    if (lowest == LEVEL_NEVER) {
        return agenda_next_level(&engine->agenda);
    }
    if (engine_should_widen(engine, select_best(&engine->table, engine->current).score)) {
        return level + 1;
    }
    return lowest ? MAX(level, lowest + 1) : level;
}

bool engine_prepare(engine *engine) {
    agenda *agenda = &engine->agenda;
    while (engine->net.edges && engine_rescan(engine)) {
        bool empty = table_lowest_level(&engine->table) == LEVEL_NEVER;
        int32_t level = engine->policy.exhaustive ? LEVEL_NEVER : level_wanted(engine);
        if (level < LEVEL_NEVER && !agenda_set_level(agenda, level)) {
            return team_out_of_memory(engine->team);
        }
        if (!empty && !agenda->roots.count) {
            return true;
        }
        /* Hubs may have put off their rescans, so only a full scan shows that nothing is left. */
        if (empty && level == LEVEL_NEVER) {
            if (engine->steps_at_full_scan == engine->model->steps.count) {
                return false;
            }
            engine->steps_at_full_scan = engine->model->steps.count;
            if (!agenda_add_all(agenda)) {
                return team_out_of_memory(engine->team);
            }
        }
    }
    return false;
}
