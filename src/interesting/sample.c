#include "interesting/sample.h"

#include "base/chore.h"
#include "base/machine.h"
#include "base/status.h"
#include "base/threads.h"
#include "generate/reorder.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

enum { NAP_NANOSECONDS = 2000000, NAPS_PER_REPORT = 50 };

/* Job j is sample j / group_count of ensemble j % group_count, so that the null models have made
 * like progress whenever the work is stopped. */
typedef struct {
    const bugge_graph *like;
    const bugge_options *options;
    double started;
    ensemble *groups;
    size_t group_count;
    uint64_t jobs;
    pthread_t caller;

    _Atomic uint64_t claimed, finished;
    atomic_uint busy; /* threads that may still be running a job */
    atomic_bool halted;

    pthread_mutex_t lock; /* guards the ensembles and what follows */
    bugge_status status;
    bugge_error *error;
} campaign;

/* Keeps the first reason, except that a failure outranks a stop. */
static void halt(campaign *work, bugge_status status, const char *message) {
    pthread_mutex_lock(&work->lock);
    if (work->status == BUGGE_OK || (work->status == BUGGE_STOPPED && status != BUGGE_STOPPED)) {
        work->status = FAIL(work->error, status, "%s", message);
    }
    pthread_mutex_unlock(&work->lock);
    work->halted = true;
}

const char *sample_report(const bugge_options *options, double started, uint64_t done,
                          uint64_t total) {
    bugge_progress progress = {
        .task = "sample", .done = done, .total = total, .seconds = machine_seconds() - started};
    if (options->time_limit > 0 && progress.seconds >= options->time_limit) {
        return "stopped at the time limit";
    }
    bool wanted = !options->progress || options->progress(&progress, options->progress_context);
    return wanted ? NULL : "stopped on request";
}

/* Every thread calls this often, also as the progress callback of its extraction. The calling
 * thread alone reports, and decides for all. */
static bool carry_on(const bugge_progress *extraction, void *context) {
    (void)extraction;
    campaign *work = context;
    if (!work->halted && pthread_equal(pthread_self(), work->caller)) {
        const char *reason =
            sample_report(work->options, work->started, work->finished, work->jobs);
        if (reason) {
            halt(work, BUGGE_STOPPED, reason);
        }
    }
    return !work->halted;
}

static bugge_status reorder(const campaign *work, const bugge_options *options, bugge_graph **graph,
                            bugge_error *error) {
    chore_series series;
    chore_series_begin(&series, options, work->started);
    bugge_status status = graph_reordered(work->like, &series.options, graph, error);
    return chore_series_end(&series, status, error);
}

static void run_job(campaign *work, uint64_t job, unsigned threads) {
    ensemble *group = &work->groups[job % work->group_count];
    bugge_options options = *work->options;
    options.seed += job / work->group_count;
    options.threads = threads;
    options.time_limit = 0;
    options.stats = false;
    bugge_options_on_progress(&options, carry_on, work);

    bugge_error error;
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    bugge_status status = strcmp(group->name, REORDERED) == 0
                              ? reorder(work, &options, &graph, &error)
                              : bugge_graph_null(work->like, group->name, &options, &graph, &error);
    if (status == BUGGE_OK) {
        status = bugge_extract(graph, &options, &model, &error);
    }
    if (status == BUGGE_OK && !options.no_evidence) {
        const bugge_evidence *evidence = NULL;
        status = bugge_model_evidence(model, graph, &options, &evidence, &error);
    }
    if (status == BUGGE_OK) {
        pthread_mutex_lock(&work->lock);
        status = ensemble_add(group, model) ? BUGGE_OK : FAIL_NO_MEMORY(&error);
        if (job < work->group_count) {
            const char *note = graph->info.notes;
            (void)snprintf(group->warning, sizeof group->warning, "%.*s", (int)strcspn(note, "\n"),
                           note);
        }
        pthread_mutex_unlock(&work->lock);
    }
    if (status == BUGGE_OK) {
        work->finished++;
    } else {
        halt(work, status, error.message);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static void run_jobs(campaign *work, unsigned threads_each) {
    work->busy++;
    for (uint64_t job = work->claimed++; job < work->jobs && carry_on(NULL, work);
         job = work->claimed++) {
        run_job(work, job, threads_each);
    }
    work->busy--;
}

/* Only the calling thread can learn of a request to stop, so it must not sleep in a barrier while
 * the others finish. */
static void keep_watch(campaign *work) {
    for (unsigned naps = 1; work->busy > 0; naps++) {
        (void)nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
        if (naps % NAPS_PER_REPORT == 0) {
            (void)carry_on(NULL, work);
        }
    }
}

static void take_part(void *context, unsigned thread, unsigned threads) {
    (void)threads;
    run_jobs(context, 1);
    if (thread == 0) {
        keep_watch(context);
    }
}

bugge_status sample_nulls(const bugge_graph *like, const bugge_options *options, double started,
                          ensemble *groups, size_t group_count, bugge_error *error) {
    campaign work = {.like = like,
                     .options = options,
                     .started = started,
                     .groups = groups,
                     .group_count = group_count,
                     .jobs = options->samples * group_count,
                     .caller = pthread_self(),
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .error = error};
    unsigned threads = machine_threads(options->threads);
    unsigned team = (unsigned)MIN(work.jobs, threads);
    (void)carry_on(NULL, &work);
    /* Separate samples scale better than one extraction does, so they get a thread each unless
     * that would leave most of the machine idle. */
    if (team == 1 || team * team < threads) {
        run_jobs(&work, threads);
    } else {
        threads_run(team, take_part, &work);
    }
    pthread_mutex_destroy(&work.lock);
    return work.status == BUGGE_STOPPED && work.finished == work.jobs ? BUGGE_OK : work.status;
}
