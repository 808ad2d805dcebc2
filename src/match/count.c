/* Counts the copies in each row: a member of the host, or a vertex.
 *
 * Among hubs, one pattern at one site could take all the time there is. So a row is counted in
 * passes. The first allows each fork of the trie only a few steps from each site, which is enough
 * for molecules, and elsewhere brings the common patterns to the count at which they are closed.
 * Each later pass allows more, but goes back only to the sites and patterns that were cut. The
 * passes end when nothing is cut, or when the row's steps are spent.
 *
 * Small rows are tasks of their own. A large one is scanned in waves of tasks, each of which knows
 * only what the earlier waves found. Which way a row goes depends on that row alone, and so its
 * result does too. */
#include "match/copies.h"

#include "match/tally.h"

#include <stdatomic.h>
#include <string.h>

enum {
    FIRST_FORK_STEPS = 2048,
    FORK_STEPS_GROWTH = 8,
    /* A row is allowed steps as if it were this much larger, so that small ones are exact. */
    MEMBER_BONUS = 512,
    VERTEX_BONUS = 64,
    LARGE_SIZE = 8192, /* of a member that is scanned in waves */
    TASK_SIZE = 512,   /* of the small rows in one task */
    JOB_TASKS = 512,
    FIRST_TASK_SITES = 32, /* in a wave of the first pass */
    WAVE_SITES = 1 << 17
};
static const double TASK_SECONDS = 5e-4;

typedef struct {
    uint32_t row, column;
    uint64_t copies : 63, lower_bound : 1;
} cell;

/* One row's count while it is being made. */
typedef struct {
    tally_list tallies;
    ARRAY(uint32_t) sites; /* that this pass scans */
    ARRAY(bool) cut;       /* beside them */
    scan_plan pass;        /* its `steps` are those that the row has left */
} row_count;

typedef struct {
    _Alignas(TEAM_SPACING) counter counter;
    row_count row;
    bool ready;
} worker;

typedef struct {
    _Alignas(TEAM_SPACING) uint32_t first_row, end_row; /* for small rows */
    ARRAY(cell) cells;
    scan_plan plan; /* for part of a wave */
    ARRAY(tally) tallies;
    uint64_t steps;
} task;

typedef struct {
    team *team;
    const host *host;
    const trie *trie;
    count_limits limits;
    worker *workers; /* by thread */
    task *tasks;     /* JOB_TASKS of them */
    row_count large;
    uint64_t total_size;
    _Atomic uint64_t done_size;

    uint32_t rows; /* that are finished */
    uint64_t *starts;
    ARRAY(uint32_t) columns;
    ARRAY(uint64_t) copies;
    ARRAY(bool) lower_bounds;
} census;

static uint64_t row_size(const census *census, uint32_t row) {
    return census->trie->rooted ? 1 + (uint64_t)census->host->vertices[row].degree
                                : census->host->members[row].size;
}

static bool is_large(const census *census, uint32_t row) {
    return !census->trie->rooted && row_size(census, row) >= LARGE_SIZE;
}

/* A vertex that is not a site has the counts of its site. */
static uint32_t counted_as(const census *census, uint32_t row) {
    return census->trie->rooted ? census->host->site_of[row] : row;
}

static uint64_t product(uint64_t a, uint64_t b) {
    return __builtin_mul_overflow(a, b, &a) ? UINT64_MAX : a;
}

static bool begin_row(const census *census, row_count *count, uint32_t row) {
    const host *host = census->host;
    const bool rooted = census->trie->rooted;
    const uint32_t *sites = rooted ? &row : &host->sites[host->members[row].first_site];
    const uint32_t site_count = rooted ? 1 : host->members[row].sites;
    const uint64_t size = row_size(census, row) + (rooted ? VERTEX_BONUS : MEMBER_BONUS);
    tallies_clear(&count->tallies);
    count->pass = (scan_plan){.known = &count->tallies,
                              .fork_steps = FIRST_FORK_STEPS,
                              .steps = product(census->limits.effort, size)};
    if (!site_count) {
        return true;
    }
    if (!ARRAY_RESERVE(count->sites, site_count) || !ARRAY_RESERVE(count->cut, site_count)) {
        return team_out_of_memory(census->team);
    }
    memcpy(count->sites.items, sites, site_count * sizeof *sites);
    count->pass.sites = count->sites.items;
    count->pass.cut = count->cut.items;
    count->pass.count = site_count;
    return true;
}

static void add_scan(row_count *count, const tally *tallies, size_t tally_count, uint64_t steps) {
    tallies_add(&count->tallies, tallies, tally_count);
    count->pass.steps -= MIN(count->pass.steps, steps);
}

/* Ends a pass, and plans another if there is a use for one. */
static bool next_pass(const census *census, row_count *count) {
    scan_plan *pass = &count->pass;
    bool unfinished = false;
    for (uint32_t i = 0; i < count->tallies.count; i++) {
        tally *tally = &count->tallies.items[i];
        tally->best = MIN(tally_copies(tally), census->limits.most);
        tally->exact = !tally->cut && tally->best < census->limits.most;
        unfinished |= tally->cut && tally->best < census->limits.most;
        tally->doubtful = 0;
        tally->cut = false;
    }
    /* A halt may have kept some sites from being scanned, and so from having a `cut`. */
    if (!unfinished || !pass->steps || team_halted(census->team)) {
        return false;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < pass->count; i++) {
        count->sites.items[kept] = pass->sites[i];
        kept += pass->cut[i];
    }
    pass->count = kept;
    pass->again = true;
    pass->fork_steps = product(pass->fork_steps, FORK_STEPS_GROWTH);
    return true;
}

static int by_column(const void *first, const void *second) {
    const cell *a = first, *b = second;
    return (a->column > b->column) - (a->column < b->column);
}

static bool end_row(const census *census, const row_count *count, uint32_t row, task *task) {
    const size_t first = task->cells.count;
    for (uint32_t i = 0; i < count->tallies.count; i++) {
        const tally *tally = &count->tallies.items[i];
        if ((tally->best || !tally->exact) &&
            !ARRAY_PUSH(task->cells, (cell){row, tally->column, tally->best, !tally->exact})) {
            return team_out_of_memory(census->team);
        }
    }
    if (task->cells.count > first) {
        qsort(&task->cells.items[first], task->cells.count - first, sizeof(cell), by_column);
    }
    return true;
}

/* A thread makes its worker when it first needs it. NULL if the team has halted. */
static worker *worker_of(census *census, unsigned thread) {
    worker *worker = &census->workers[thread];
    if (!team_poll(census->team, thread)) {
        return NULL;
    }
    worker->ready = worker->ready ||
                    (counter_init(&worker->counter, census->team, thread, census->host,
                                  census->trie, census->limits.most) &&
                     tallies_init(&worker->row.tallies, census->trie->columns.count)) ||
                    team_out_of_memory(census->team);
    return worker->ready ? worker : NULL;
}

static void advance(census *census, uint64_t size, unsigned thread) {
    const uint64_t done = atomic_fetch_add_explicit(&census->done_size, size, memory_order_relaxed);
    if (thread == 0) {
        team_progress(census->team, done + size, census->total_size, 0);
    }
}

static void count_small_rows(void *context, size_t index, unsigned thread) {
    census *census = context;
    task *task = &census->tasks[index];
    worker *worker = worker_of(census, thread);
    uint64_t size = 0;
    task->cells.count = 0;
    for (uint32_t row = task->first_row; row < task->end_row; row++) {
        if (!worker || team_halted(census->team)) {
            task->end_row = row;
            return;
        }
        size += row_size(census, row);
        if (counted_as(census, row) != row) {
            continue;
        }
        if (!begin_row(census, &worker->row, row)) {
            return;
        }
        do {
            const uint64_t steps = scan_sites(&worker->counter, &worker->row.pass);
            add_scan(&worker->row, worker->counter.found.items, worker->counter.found.count, steps);
        } while (next_pass(census, &worker->row));
        end_row(census, &worker->row, row, task);
    }
    advance(census, size, thread);
}

static void scan_part_of_wave(void *context, size_t index, unsigned thread) {
    census *census = context;
    task *task = &census->tasks[index];
    worker *worker = worker_of(census, thread);
    task->tallies.count = 0;
    if (worker) {
        task->steps = scan_sites(&worker->counter, &task->plan);
        const tally_list *found = &worker->counter.found;
        if (!ARRAY_RESERVE(task->tallies, found->count + 1)) {
            team_out_of_memory(census->team);
            return;
        }
        memcpy(task->tallies.items, found->items, found->count * sizeof *found->items);
        task->tallies.count = found->count;
    }
}

static bool run_job(census *census, void (*run)(void *, size_t, unsigned), size_t tasks) {
    team_for(census->team, (team_job){.run = run,
                                      .context = census,
                                      .count = tasks,
                                      .seconds = TASK_SECONDS * (double)tasks});
    return !team_halted(census->team);
}

/* Each wave is as large as all before it, so that little is spent on patterns that the first few
 * sites would have closed. Returns the sites that it scanned, or 0 if the team has halted. */
static uint32_t scan_wave(census *census, uint32_t first) {
    const scan_plan *pass = &census->large.pass;
    const uint32_t least = pass->again ? 1 : FIRST_TASK_SITES, left = pass->count - first;
    const uint32_t sites = pass->steps ? MIN(left, MIN(MAX(first, least), WAVE_SITES)) : left;
    const uint32_t each = pass->steps ? MAX(least, (sites + JOB_TASKS - 1) / JOB_TASKS) : left;
    const uint32_t tasks = (sites + each - 1) / each;
    for (uint32_t t = 0; t < tasks; t++) {
        scan_plan *plan = &census->tasks[t].plan;
        *plan = *pass;
        plan->sites += first + t * each;
        plan->cut += first + t * each;
        plan->count = MIN(each, sites - t * each);
        plan->steps /= tasks;
    }
    const bool whole = run_job(census, scan_part_of_wave, tasks);
    for (const task *task = census->tasks; task < census->tasks + tasks; task++) {
        add_scan(&census->large, task->tallies.items, task->tallies.count, task->steps);
    }
    return whole ? sites : 0;
}

/* After a halt, any count that this pass was to finish may be short. */
static void cut_all(const census *census, row_count *count) {
    for (uint32_t column = 0; column < census->trie->columns.count; column++) {
        const uint32_t place = count->tallies.places[column];
        if (place ? !count->tallies.items[place - 1].exact : !count->pass.again) {
            tallies_add(&count->tallies, &(tally){.column = column, .cut = true}, 1);
        }
    }
}

static bool count_large_row(census *census, uint32_t row) {
    row_count *count = &census->large;
    if (!begin_row(census, count, row)) {
        return false;
    }
    const uint64_t size = row_size(census, row), allowed = count->pass.steps;
    const double site_count = count->pass.count;
    double settled = 0;
    uint64_t reported = 0;
    do {
        for (uint32_t first = 0, sites; first < count->pass.count; first += sites) {
            if (!(sites = scan_wave(census, first))) {
                cut_all(census, count);
                break;
            }
            /* The row ends when it runs out of sites to scan again, or out of steps. */
            for (uint32_t i = first; i < first + sites; i++) {
                settled += !count->pass.cut[i];
            }
            const double spent = 1 - (double)count->pass.steps / (double)MAX(allowed, 1);
            const uint64_t now = (uint64_t)((double)size * MAX(spent, settled / site_count));
            advance(census, MAX(now, reported) - reported, 0);
            reported = MAX(now, reported);
        }
    } while (next_pass(census, count));
    advance(census, size - reported, 0);
    task *task = census->tasks;
    task->first_row = row;
    task->end_row = row + 1;
    task->cells.count = 0;
    return end_row(census, count, row, task);
}

static bool append(census *census, uint32_t column, uint64_t copies, bool lower_bound) {
    return (ARRAY_PUSH(census->columns, column) && ARRAY_PUSH(census->copies, copies) &&
            ARRAY_PUSH(census->lower_bounds, lower_bound)) ||
           team_out_of_memory(census->team);
}

/* False if memory runs out, or if a halt has left a gap before these rows. */
static bool keep_rows(census *census, const task *task) {
    size_t next = 0;
    bool kept = !team_failed(census->team) && task->first_row == census->rows;
    for (uint32_t row = task->first_row; kept && row < task->end_row; row++) {
        for (; kept && next < task->cells.count && task->cells.items[next].row == row; next++) {
            const cell *cell = &task->cells.items[next];
            kept = append(census, cell->column, cell->copies, cell->lower_bound);
        }
        const uint32_t site = counted_as(census, row);
        for (uint64_t i = census->starts[site]; kept && site != row && i < census->starts[site + 1];
             i++) {
            kept = append(census, census->columns.items[i], census->copies.items[i],
                          census->lower_bounds.items[i]);
        }
        census->starts[++census->rows] = census->columns.count;
    }
    return kept;
}

/* Shares out the small rows from `row` on, as far as one job goes. Returns its tasks. */
static size_t plan_small_rows(census *census, uint32_t row, uint32_t rows) {
    size_t tasks = 0;
    for (; tasks < JOB_TASKS && row < rows && !is_large(census, row); tasks++) {
        census->tasks[tasks].first_row = row;
        for (uint64_t size = 0; size < TASK_SIZE && row < rows && !is_large(census, row); row++) {
            size += row_size(census, row) + 1;
        }
        census->tasks[tasks].end_row = row;
    }
    return tasks;
}

static void count_rows(census *census, uint32_t rows) {
    for (uint32_t row = 0; row < rows; row++) {
        census->total_size += row_size(census, row);
    }
    while (census->rows < rows && team_poll(census->team, 0)) {
        const size_t small = plan_small_rows(census, census->rows, rows);
        if (small) {
            run_job(census, count_small_rows, small);
        } else {
            count_large_row(census, census->rows);
        }
        for (size_t t = 0; t < MAX(small, 1) && keep_rows(census, &census->tasks[t]);) {
            t++;
        }
    }
}

static void free_row(row_count *count) {
    tallies_free(&count->tallies);
    free(count->sites.items);
    free(count->cut.items);
}

bool copies_count(team *team, const host *host, const trie *trie, count_limits limits,
                  copy_counts *counts) {
    const uint32_t rows = trie->rooted ? host->vertex_count : host->member_count;
    limits.most = MIN(limits.most, INT64_MAX);
    census census = {.team = team, .host = host, .trie = trie, .limits = limits};
    census.workers = team_array(team_threads(team), sizeof *census.workers);
    census.tasks = team_array(JOB_TASKS, sizeof *census.tasks);
    census.starts = array_zeroed((size_t)rows + 1, sizeof *census.starts);
    if (census.workers && census.tasks && census.starts &&
        tallies_init(&census.large.tallies, trie->columns.count) &&
        ARRAY_RESERVE(census.columns, 1) && ARRAY_RESERVE(census.copies, 1) &&
        ARRAY_RESERVE(census.lower_bounds, 1)) {
        count_rows(&census, rows);
    } else {
        team_out_of_memory(team);
    }
    *counts = (copy_counts){census.rows, census.starts, census.columns.items, census.copies.items,
                            census.lower_bounds.items};
    for (unsigned thread = 0; census.workers && thread < team_threads(team); thread++) {
        counter_free(&census.workers[thread].counter);
        free_row(&census.workers[thread].row);
    }
    for (size_t t = 0; census.tasks && t < JOB_TASKS; t++) {
        free(census.tasks[t].cells.items);
        free(census.tasks[t].tallies.items);
    }
    free_row(&census.large);
    free(census.workers);
    free(census.tasks);
    return !team_halted(team);
}

void copy_counts_free(copy_counts *counts) {
    free(counts->starts);
    free(counts->columns);
    free(counts->copies);
    free(counts->lower_bounds);
}

bool copy_counts_empty(copy_counts *counts) {
    *counts = (copy_counts){.starts = array_zeroed(1, sizeof *counts->starts),
                            .columns = array_alloc(0, sizeof *counts->columns),
                            .copies = array_alloc(0, sizeof *counts->copies),
                            .lower_bounds = array_alloc(0, sizeof *counts->lower_bounds)};
    return counts->starts && counts->columns && counts->copies && counts->lower_bounds;
}
