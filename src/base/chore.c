#include "base/chore.h"

#include "base/array.h"
#include "base/machine.h"
#include "base/status.h"

#include <float.h>
#include <stdatomic.h>

static const double ITEM_SECONDS = 1e-8;
enum { WORTH_A_THREAD = 1 << 17 };

typedef struct {
    chore chore;
    chore_body body;
    void *context;
    bool succeeded;
} errand;

typedef struct {
    chore *chore;
    chore_task task;
    void *context;
    size_t count;
    uint64_t start, work;
    _Alignas(TEAM_SPACING) atomic_size_t finished; /* tasks are long, so one counter will do */
    atomic_bool failed;
} shared_job;

static bool is_large(chore_plan plan) {
    return plan.work >= 2 * WORTH_A_THREAD;
}

void chore_report(chore *chore) {
    chore->report_due = chore->done + CHORE_REPORT_WORK;
    team_progress(chore->team, MIN(chore->done, chore->plan.work), chore->plan.work, 0);
    chore->stopped = !team_poll(chore->team, 0);
}

static void run_task(void *context, size_t index, unsigned thread) {
    shared_job *job = context;
    if (team_halted(job->chore->team) || !job->task(job->context, index, thread)) {
        job->failed = true;
    }
    size_t finished = ++job->finished;
    if (thread == 0) {
        job->chore->done = job->start + job->work / job->count * finished;
        chore_advance(job->chore, 0);
    }
}

bool chore_for(chore *chore, chore_task task, void *context, size_t count, uint64_t work) {
    shared_job job = {chore, task, context, count, .start = chore->done, .work = work};
    team_for(chore->team,
             (team_job){.run = run_task,
                        .context = &job,
                        .count = count,
                        .seconds = is_large(chore->plan) ? ITEM_SECONDS * (double)work : 0,
                        .name = chore->plan.job_name});
    chore->done = job.start + work;
    return !job.failed;
}

static bool report_and_go_on(const bugge_progress *progress, void *context) {
    const bugge_options *options = context;
    (void)options->progress(progress, options->progress_context);
    return true;
}

static void run_body(team *team, void *context) {
    errand *run = context;
    run->chore.team = team;
    run->succeeded = run->body(&run->chore, run->context);
}

bugge_status chore_attempt(const bugge_options *options, chore_plan plan, chore_body body,
                           void *context, bugge_error *error) {
    errand run = {{.plan = plan, .threads = 1}, body, context, false};
    bugge_options own = *options;
    own.progress = is_large(plan) ? own.progress : NULL;
    if (is_large(plan) && plan.job_name) {
        unsigned threads = machine_threads(options->threads);
        run.chore.threads = (unsigned)MIN(plan.work / WORTH_A_THREAD, threads);
    }
    bugge_status status = team_run(&own, run.chore.threads, plan.task, run_body, &run, error);
    return status == BUGGE_OK && !run.succeeded ? FAIL_NO_MEMORY(error) : status;
}

/* The callback in a series' options, by which chore_run knows them and any copy of them. */
static bool report_for_series(const bugge_progress *progress, void *context) {
    const bugge_options *given = ((const chore_series *)context)->given;
    return !given->progress || given->progress(progress, given->progress_context);
}

static bugge_options with_time_left(const chore_series *series) {
    bugge_options left = *series->given;
    if (left.time_limit > 0) {
        left.time_limit = MAX(left.time_limit - (machine_seconds() - series->started), DBL_MIN);
    }
    return left;
}

void chore_series_begin(chore_series *series, const bugge_options *options, double started) {
    *series = (chore_series){.given = options, .started = started};
    series->options = with_time_left(series);
    bugge_options_on_progress(&series->options, report_for_series, series);
}

bugge_status chore_series_end(const chore_series *series, bugge_status status, bugge_error *error) {
    if (series->stopped && error) {
        *error = series->reason;
    }
    return series->stopped ? BUGGE_STOPPED : status;
}

static bool run_in_series(chore_series *series, chore_plan plan, chore_body body, void *context) {
    if (series->stopped) {
        return false;
    }
    bugge_options left = with_time_left(series);
    bugge_status status = chore_attempt(&left, plan, body, context, &series->reason);
    series->stopped = status == BUGGE_STOPPED;
    return status == BUGGE_OK;
}

bool chore_run(const bugge_options *options, chore_plan plan, chore_body body, void *context) {
    if (options && options->progress == report_for_series) {
        return run_in_series(options->progress_context, plan, body, context);
    }
    bugge_options unlimited = {.threads = options ? options->threads : 1,
                               .trace = options ? options->trace : NULL};
    if (options && options->progress) {
        bugge_options_on_progress(&unlimited, report_and_go_on, (void *)options);
    }
    return chore_attempt(&unlimited, plan, body, context, NULL) == BUGGE_OK;
}
