/* The parallel half of a round: invalidate, enumerate by root, and merge. */
#include "extract/engine.h"

enum { SHORTLIST_PART = 56, PRUNE_BLOCK = 32, SLICE = 1 << 14 };

/* Rough seconds per task, by which the team tells small jobs from large ones. */
static const double MARK_TIME = 1e-7;
static const double PRUNE_TIME = 1e-7;
static const double ROOT_TIME = 1e-6;
static const double SHORTLIST_PART_TIME = 2e-5;
static const double MESSAGE_TIME = 1e-7;

static size_t blocks_of(size_t count, size_t block) {
    return (count + block - 1) / block;
}

static void mark_roots(void *context, size_t block, unsigned thread) {
    engine *engine = context;
    const uint32_t *roots = engine->roots + block * PATCH_MARK_BLOCK;
    size_t count = MIN(PATCH_MARK_BLOCK, engine->root_count - block * PATCH_MARK_BLOCK);
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&engine->net.vertices[roots[i]], 1);
        __builtin_prefetch(&engine->chains[roots[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(engine->net.vertices[roots[i]].links, 1);
    }
    if (!patch_mark(&engine->workers[thread].scan.writer, roots, count)) {
        (void)team_out_of_memory(engine->team);
    }
    for (size_t i = 0; i < count; i++) {
        network_tidy(&engine->net, roots[i]);
    }
}

/* Each task prunes one block, but a thread starts on the patches that it marked itself. */
static void prune_patches(void *context, size_t index, unsigned thread) {
    (void)index;
    engine *engine = context;
    worker *own = &engine->workers[thread];
    if (own->swept_round != engine->setting.round) {
        own->swept_round = engine->setting.round;
        patch_sweep(&own->scan.writer);
    }
    hit_list *hits = &engine->workers[thread].hits;
    size_t first = 0;
    for (unsigned finder = thread;
         hits->taken >= hits->count ||
         (first = atomic_fetch_add(&hits->taken, PRUNE_BLOCK)) >= hits->count;) {
        finder = (finder + 1) % engine->threads;
        hits = &engine->workers[finder].hits;
    }
    if (!patch_prune(&own->scan.writer, hits->patches + first,
                     MIN(PRUNE_BLOCK, hits->count - first))) {
        (void)team_out_of_memory(engine->team);
    }
}

static void invalidate(engine *engine) {
    bugge_phase *phase = &engine->phases[PHASE_INVALIDATE];
    team_for(engine->team,
             (team_job){mark_roots, engine, blocks_of(engine->root_count, PATCH_MARK_BLOCK),
                        MARK_TIME * (double)engine->root_count, phase});
    size_t blocks = 0;
    for (worker *each = engine->workers; each < engine->workers + engine->threads; each++) {
        patch_writer *writer = &each->scan.writer;
        each->hits = (hit_list){writer->hit.items, writer->hit.count, 0};
        blocks += blocks_of(writer->hit.count, PRUNE_BLOCK);
        writer->hit.count = 0;
    }
    team_for(engine->team, (team_job){prune_patches, engine, blocks,
                                      PRUNE_TIME * PRUNE_BLOCK * (double)blocks, phase});
}

static void scan_hub(engine *engine, worker *own, uint32_t index) {
    scanner *scan = &own->scan;
    uint32_t root = engine->roots[index];
    size_t start = scan->shortlists.count;
    enumerate_list_shortlist(scan, root);
    uint32_t count = (uint32_t)(scan->shortlists.count - start);
    if (count > SHORTLIST_PART) {
        if (!ARRAY_PUSH(own->long_shortlists,
                        (long_shortlist){index, scan->thread, start, count})) {
            (void)team_out_of_memory(engine->team);
        }
    } else if (count) {
        enumerate_shortlist(
            scan, (shortlist_part){root, scan->shortlists.items + start, count, 0, count});
        scan->shortlists.count = start;
    }
}

static void scan_root(engine *engine, worker *own, size_t index) {
    uint32_t root = engine->roots[index];
    own->scan.wake = LEVEL_NEVER;
    own->scan.writer.task = (uint32_t)index;
    if (engine->net.vertices[root].count > enumerate_hub_size(engine->setting.level)) {
        scan_hub(engine, own, (uint32_t)index);
    } else if (engine->net.vertices[root].count) {
        enumerate_root(&own->scan, root);
    }
    atomic_store_explicit(&engine->wakes.items[index], own->scan.wake, memory_order_relaxed);
}

/* A shard for one of the round's two passes. A thread starts from its own, which its cache holds.
 */
static unsigned claim_shard(engine *engine, unsigned thread, uint32_t pass) {
    unsigned shards = engine->table.shard_count;
    uint32_t turn = 2 * engine->merges + pass;
    unsigned shard = thread * shards / engine->threads;
    while (engine->table.shards[shard].turn == turn ||
           atomic_exchange(&engine->table.shards[shard].turn, turn) == turn) {
        shard = (shard + 1) % shards;
    }
    return shard;
}

/* Departures are uneven, so they go among the first tasks, where the roots can fill in around them.
 */
static void scan_roots(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    size_t spacing = engine->departure_spacing;
    size_t departures = MIN(task / spacing + 1, engine->table.shard_count);
    if (task % spacing == 0 && task / spacing < engine->table.shard_count) {
        table_merge_departures(&engine->table, claim_shard(engine, thread, 0), engine->team,
                               thread);
        return;
    }
    size_t first = (task - departures) * engine->scan_block;
    size_t end = MIN(first + engine->scan_block, engine->root_count);
    const network *net = &engine->net;
    for (size_t index = first; index < end; index++) {
        __builtin_prefetch(&net->vertices[engine->roots[index]]);
    }
    for (size_t index = first; index < end; index++) {
        __builtin_prefetch(net->vertices[engine->roots[index]].links);
    }
    for (size_t index = first; index < end; index++) {
        if (index + 1 < end) {
            network_prefetch_around(net, engine->roots[index + 1]);
        }
        scan_root(engine, &engine->workers[thread], index);
    }
}

static void scan_shortlist_part(void *context, size_t index, unsigned thread) {
    engine *engine = context;
    scanner *scan = &engine->workers[thread].scan;
    shortlist_task task = engine->shortlist_tasks.items[index];
    scan->wake = LEVEL_NEVER;
    scan->writer.task = (uint32_t)(engine->root_count + index);
    enumerate_shortlist(scan, task.part);
    _Atomic int32_t *wake = &engine->wakes.items[task.root_index];
    for (int32_t old = *wake;
         scan->wake < old && !atomic_compare_exchange_weak(wake, &old, scan->wake);) {
    }
}

static int compare_shortlist_tasks(const void *a, const void *b) {
    const shortlist_task *left = a;
    const shortlist_task *right = b;
    if (left->root_index != right->root_index) {
        return left->root_index < right->root_index ? -1 : 1;
    }
    return (left->part.first > right->part.first) - (left->part.first < right->part.first);
}

static bool split_long_shortlists(engine *engine) {
    engine->shortlist_tasks.count = 0;
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        worker *own = &engine->workers[thread];
        for (; own->long_shortlists.count; own->long_shortlists.count--) {
            long_shortlist shortlist = own->long_shortlists.items[own->long_shortlists.count - 1];
            shortlist_part part = {engine->roots[shortlist.root_index],
                                   own->scan.shortlists.items + shortlist.start, shortlist.count, 0,
                                   0};
            for (; part.first < shortlist.count; part.first = part.end) {
                part.end = MIN(part.first + SHORTLIST_PART, shortlist.count);
                if (!ARRAY_PUSH(engine->shortlist_tasks,
                                (shortlist_task){part, shortlist.root_index})) {
                    return team_out_of_memory(engine->team);
                }
            }
            own->scan.shortlists.count = 0;
        }
    }
    if (engine->shortlist_tasks.count) {
        qsort(engine->shortlist_tasks.items, engine->shortlist_tasks.count, sizeof(shortlist_task),
              compare_shortlist_tasks);
    }
    return true;
}

static void scan(engine *engine) {
    bugge_phase *phase = &engine->phases[PHASE_SCAN];
    size_t roots = engine->root_count;
    engine->scan_block = MIN(8, 1 + roots / (16 * (size_t)engine->threads));
    size_t tasks = blocks_of(roots, engine->scan_block) + engine->table.shard_count;
    engine->departure_spacing = MAX(1, tasks / 2 / engine->table.shard_count);
    team_for(engine->team, (team_job){scan_roots, engine, tasks, ROOT_TIME * (double)roots, phase});
    if (split_long_shortlists(engine)) {
        size_t parts = engine->shortlist_tasks.count;
        team_for(engine->team, (team_job){scan_shortlist_part, engine, parts,
                                          SHORTLIST_PART_TIME * (double)parts, phase});
    }
}

static void merge_shard(void *context, size_t index, unsigned thread) {
    (void)index;
    engine *engine = context;
    table_merge_arrivals(&engine->table, claim_shard(engine, thread, 1), engine->team, thread);
}

static void merge(engine *engine) {
    uint64_t messages = 0;
    for (unsigned thread = 0; thread < engine->threads; thread++) {
        messages += engine->writers[thread]->messages;
        engine->writers[thread]->messages = 0;
    }
    team_for(engine->team,
             (team_job){merge_shard, engine, engine->table.shard_count,
                        MESSAGE_TIME * (double)messages, &engine->phases[PHASE_MERGE]});
}

/* Large rescans merge a slice at a time, which bounds the mail and reads it while it is in cache.
 */
bool engine_rescan(engine *engine) {
    team *team = engine->team;
    const vertex_array *roots = &engine->agenda.roots;
    if (!ARRAY_RESERVE(engine->wakes, MIN(roots->count, SLICE))) {
        return team_out_of_memory(team);
    }
    engine->setting.round = engine->agenda.round;
    engine->setting.level = engine->agenda.level;
    engine->roots = roots->items;
    engine->root_count = roots->count;
    engine->run->rounds++;
    invalidate(engine);
    for (size_t first = 0; team_poll(team, 0) && first < MAX(roots->count, 1); first += SLICE) {
        engine->roots = first ? roots->items + first : roots->items;
        engine->root_count = MIN(roots->count - first, SLICE);
        engine->merges++;
        scan(engine);
        if (team_halted(team)) {
            break;
        }
        merge(engine);
        if (!agenda_sleep(&engine->agenda, engine->roots, engine->wakes.items,
                          engine->root_count)) {
            return team_out_of_memory(team);
        }
    }
    agenda_next_round(&engine->agenda);
    return !team_halted(team);
}

bool engine_should_widen(const engine *engine, score best) {
    return engine->agenda.level == 0 &&
           score_compare(best, policy_best_edited(&engine->policy)) < 0;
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
