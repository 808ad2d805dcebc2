#include "extract/rescan.h"

#include "base/prefetch.h"
#include "search/scan.h"

/* Rough seconds, by which the team tells small jobs from large ones. */
static const double SHARD_TIME = 3e-7;
static const double CHANGE_TIME = 6e-8;
static const double LINK_TIME = 1e-7;

static void run(engine *engine, void (*task)(void *, size_t, unsigned), size_t count,
                double seconds, unsigned phase, const char *name) {
    if (!team_failed(engine->brief.team)) {
        team_for(engine->brief.team,
                 (team_job){task, engine, count, seconds, &engine->brief.phases[phase], name});
    }
}

static void add_shard(engine *engine, unsigned shard, bool wanted) {
    engine->shards[engine->shard_count % MOST_SHARDS] = (uint16_t)shard;
    engine->shard_count += wanted;
}

static void update_shard(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    for (size_t group = task; group < engine->maker.groups.count; group += engine->shard_count) {
        contract_file(&engine->maker, group);
    }
    unsigned shard = engine->shards[task];
    changes_apply(&engine->changes, shard, thread);
    if (team_failed(engine->brief.team) || !agenda_list(&engine->agenda, shard)) {
        (void)team_out_of_memory(engine->brief.team);
        return;
    }
    const agenda_shard *listed = &engine->agenda.shards[shard];
    table_invalidate(&engine->table, listed->stale.items, listed->stale.count,
                     engine->agenda.round);
}

static void update(engine *engine) {
    agenda *agenda = &engine->agenda;
    size_t due = 0;
    engine->shard_count = 0;
    for (unsigned shard = 0; shard < engine->net.shards; shard++) {
        due += agenda_is_due(agenda, shard);
        add_shard(engine, shard,
                  agenda_is_due(agenda, shard) || mail_waits(&engine->changes.mail, shard));
    }
    double changes =
        (double)engine->maker.weight + (double)due * engine->net.alive / engine->net.shards;
    agenda->expected_weight = (uint64_t)(WEIGHT_PER_CHANGE * changes);
    run(engine, update_shard, engine->shard_count,
        SHARD_TIME * (double)engine->shard_count + CHANGE_TIME * changes, PHASE_INVALIDATE,
        "invalidate");
    mail_delivered(&engine->changes.mail);
    contract_open(&engine->maker, 0, 0);
    agenda->everyone = false;
}

/* Returns their weight. */
static uint64_t list_tasks(engine *engine) {
    uint64_t weight = 0;
    engine->tasks.count = 0;
    for (size_t i = 0; i < engine->shard_count; i++) {
        prefetch(engine->agenda.shards[engine->shards[i]].task_ends.items);
    }
    for (size_t i = 0; i < engine->shard_count; i++) {
        const agenda_shard *listed = &engine->agenda.shards[engine->shards[i]];
        if (!ARRAY_RESERVE(engine->tasks, engine->tasks.count + listed->task_ends.count + 1)) {
            return team_out_of_memory(engine->brief.team);
        }
        for (size_t task = 0, first = 0; task < listed->task_ends.count; task++) {
            size_t end = listed->task_ends.items[task];
            engine->tasks.items[engine->tasks.count++] =
                (scan_task){listed->parts.items + first, end - first};
            first = end;
        }
        weight += listed->weight;
        engine->roots_since_sweep += listed->stale.count;
    }
    return weight;
}

static void scan_roots(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    scanner **own = &engine->scanners[thread];
    if (!*own) {
        *own =
            scanner_new(&engine->setting, engine->brief.kernels, &engine->table.findings, thread);
    }
    if (!*own) {
        (void)team_out_of_memory(engine->brief.team);
        return;
    }
    (*own)->records.found.task = (uint32_t)task;
    (*own)->records.found.stripe = (uint32_t)(task * engine->stripes / engine->slice_count);
    scan_parts(*own, engine->slice[task].parts, engine->slice[task].count);
}

/* The first tasks are shards of the table, and the rest are shards of vertices with reminders. */
static void merge_shard(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    if (task >= engine->rule_shard_count) {
        agenda_remind(&engine->agenda, engine->shards[task - engine->rule_shard_count]);
    } else if (!table_update(&engine->table, engine->rule_shards[task], engine->work, thread)) {
        (void)team_out_of_memory(engine->brief.team);
    }
}

/* `seconds` is the guess at the scan. Returns the bytes of findings that it took in. */
static size_t merge(engine *engine, double seconds) {
    table *table = &engine->table;
    engine->rule_shard_count = engine->shard_count = 0;
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        if (table_has_work(table, shard, engine->work)) {
            engine->rule_shards[engine->rule_shard_count++] = (uint8_t)shard;
        }
    }
    for (unsigned shard = 0; shard < engine->net.shards; shard++) {
        add_shard(engine, shard, mail_waits(&engine->agenda.reminders, shard));
    }
    size_t count = engine->rule_shard_count + engine->shard_count;
    run(engine, merge_shard, count, (double)count * SHARD_TIME + seconds / 10, PHASE_MERGE,
        "merge");
    mail_delivered(&table->findings);
    mail_delivered(&engine->agenda.reminders);
    size_t bytes = 0;
    for (size_t i = 0; i < engine->rule_shard_count; i++) {
        bytes += table->mergers[engine->rule_shards[i]].bytes;
    }
    return bytes;
}

static void scan_in_slices(engine *engine, uint64_t weight) {
    team *team = engine->brief.team;
    size_t tasks = engine->tasks.count;
    /* By now most of the table is dead, so the roots have paid for a sweep. */
    engine->work = (table_work){.sweep = 2 * engine->roots_since_sweep > engine->net.alive};
    engine->roots_since_sweep = engine->work.sweep ? 0 : engine->roots_since_sweep;
    for (size_t first = 0; !engine->work.rank && team_poll(team, 0); first += engine->slice_count) {
        size_t slices = (tasks - first) / engine->slice_limit;
        engine->slice = first ? engine->tasks.items + first : engine->tasks.items;
        engine->slice_count = (tasks - first) / MAX(slices, 1);
        engine->work.tasks = (uint32_t)engine->slice_count;
        engine->work.rank = slices <= 1;
        uint64_t share = weight * engine->slice_count / MAX(tasks, 1);
        double seconds = LINK_TIME * (double)share;
        engine->stripes = steer_stripes(&engine->steer, engine->agenda.level, share);
        run(engine, scan_roots, engine->slice_count, seconds, PHASE_SCAN, "scan");
        size_t bytes = team_halted(team) ? 0 : merge(engine, seconds);
        engine->slice_limit = MAX(
            SMALLEST_SLICE, MIN(SLICE_BYTES * engine->slice_count / (bytes + 1), LARGEST_SLICE));
        engine->work.sweep = false;
        if (engine->gains && !engine->work.rank) {
            gain_file(engine->gains);
        }
    }
}

/* Also false when no edge is left. */
static bool rescan(engine *engine) {
    team *team = engine->brief.team;
    update(engine);
    if (!engine->net.edges || !team_poll(team, 0)) {
        return false;
    }
    uint64_t weight = list_tasks(engine);
    /* A higher level may find many times as much, and other rules. */
    if (engine->agenda.round == 1 || engine->agenda.level > engine->setting.level) {
        engine->slice_limit = SMALLEST_SLICE;
        engine->table.ranks.bar = INFINITY;
    }
    engine->setting.round = engine->table.ranks.round = engine->agenda.round++;
    engine->setting.level = engine->table.ranks.level = engine->agenda.level;
    engine->table.ranks.sample_share =
        engine->agenda.level < CHEAP_EDITS ? engine->setting.scout_share : 0;
    engine->brief.run->rounds++;
    scan_in_slices(engine, weight);
    return !team_halted(team);
}

static bool prepare_gains(engine *engine) {
    if (engine->gains_ended || !rescan(engine)) {
        return false;
    }
    gain_update(engine->gains);
    return !team_halted(engine->brief.team);
}

bool engine_prepare(engine *engine) {
    if (engine->gains) {
        return prepare_gains(engine);
    }
    agenda *agenda = &engine->agenda;
    while (rescan(engine)) {
        choice best = select_best(&engine->table.ranks, engine->current);
        int32_t level = engine->policy.exhaustive ? LEVEL_NEVER
                        : best.bucket ? steer_level_for(&engine->steer, agenda->level, best)
                                      : agenda_next_level(agenda);
        agenda->level = level < LEVEL_NEVER ? level : agenda->level;
        if (best.bucket && (level == LEVEL_NEVER || agenda_next_level(agenda) > level)) {
            return true;
        }
        /* Hubs may have put off their rescans, so only a full scan shows that nothing is left. */
        if (level == LEVEL_NEVER) {
            if (engine->steps_at_full_scan == engine->brief.model->steps.count) {
                return false;
            }
            engine->steps_at_full_scan = engine->brief.model->steps.count;
            agenda->everyone = true;
        }
    }
    return false;
}
