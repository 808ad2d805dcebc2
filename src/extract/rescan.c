#include "extract/rescan.h"

#include "base/prefetch.h"
#include "search/scan.h"
#include "table/merge.h"

/* A large scan is merged this many tasks at a time, which bounds the mail. */
enum { SLICE = 1024, WEIGHT_PER_CHANGE = 16 };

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
    coverage_drop(&engine->table.covers, shard, listed->stale.items, listed->stale.count, thread);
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
    }
    return weight;
}

static void scan_roots(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    scanner **own = &engine->scanners[thread];
    if (!*own) {
        *own = scanner_new(&engine->setting, engine->brief.kernels, &engine->table.post, thread);
    }
    if (!*own) {
        (void)team_out_of_memory(engine->brief.team);
        return;
    }
    (*own)->writer.task = (uint32_t)task;
    scan_parts(*own, engine->slice[task].parts, engine->slice[task].count);
}

static void merge_shard(void *context, size_t task, unsigned thread) {
    (void)thread;
    engine *engine = context;
    unsigned shard = engine->shards[task];
    if (!merge_listings(&engine->table.rules[shard], mail_take(&engine->table.post.listings, shard),
                        (uint32_t)engine->slice_count)) {
        (void)team_out_of_memory(engine->brief.team);
    }
}

static void cover_shard(void *context, size_t task, unsigned thread) {
    engine *engine = context;
    table *table = &engine->table;
    unsigned shard = engine->shards[task];
    coverage_count(&table->covers, shard, mail_take(&table->post.members, shard), &table->touched,
                   thread);
    agenda_remind(&engine->agenda, shard);
}

static void rank_shard(void *context, size_t task, unsigned thread) {
    (void)thread;
    engine *engine = context;
    unsigned shard = engine->shards[task];
    if (!select_rank(&engine->table.ranks, shard, &engine->table.rules[shard],
                     mail_take(&engine->table.touched, shard))) {
        (void)team_out_of_memory(engine->brief.team);
    }
}

static size_t list_waiting(engine *engine, const mail *first, const mail *second,
                           const mail *third) {
    engine->shard_count = 0;
    for (unsigned shard = 0; shard < first->shards; shard++) {
        add_shard(engine, shard,
                  mail_waits(first, shard) || mail_waits(second, shard) ||
                      mail_waits(third, shard));
    }
    return engine->shard_count;
}

/* `seconds` is the guess at the scan, of which each of these is a small share. */
static void merge(engine *engine, double seconds) {
    table *table = &engine->table;
    size_t count =
        list_waiting(engine, &table->post.listings, &table->post.listings, &table->post.listings);
    run(engine, merge_shard, count, (double)count * (SHARD_TIME + seconds / 1000), PHASE_MERGE,
        "merge");
    count = list_waiting(engine, &table->post.members, &table->covers.departures,
                         &engine->agenda.reminders);
    run(engine, cover_shard, count, (double)count * SHARD_TIME + seconds / 10, PHASE_MERGE,
        "cover");
    count = list_waiting(engine, &table->touched, &table->touched, &table->touched);
    run(engine, rank_shard, count, (double)count * (SHARD_TIME + seconds / 10000), PHASE_MERGE,
        "rank");
    mail_delivered(&table->post.listings);
    mail_delivered(&table->post.members);
    mail_delivered(&table->covers.departures);
    mail_delivered(&engine->agenda.reminders);
    mail_delivered(&table->touched);
}

bool engine_rescan(engine *engine) {
    team *team = engine->brief.team;
    update(engine);
    if (!engine->net.edges || !team_poll(team, 0)) {
        return false;
    }
    double seconds = LINK_TIME * (double)list_tasks(engine);
    size_t tasks = engine->tasks.count;
    size_t slices = tasks / SLICE + 1;
    engine->setting.round = engine->agenda.round++;
    engine->setting.level = engine->agenda.level;
    engine->brief.run->rounds++;
    for (size_t slice = 0; slice < slices && team_poll(team, 0); slice++) {
        size_t first = tasks * slice / slices;
        engine->slice = first ? engine->tasks.items + first : engine->tasks.items;
        engine->slice_count = tasks * (slice + 1) / slices - first;
        run(engine, scan_roots, engine->slice_count, seconds / (double)slices, PHASE_SCAN, "scan");
        if (!team_halted(team)) {
            merge(engine, seconds / (double)slices);
        }
    }
    return !team_halted(team);
}
