/* Work around an extraction, such as building or writing a graph. A chore gets as many threads as
 * its size is worth, and reports progress if it is large. Half of it would be worth nothing, so
 * neither a limit nor the progress callback stops it, unless it is only attempted, by itself or
 * as one of a series.
 *
 * Work is a rough count of items handled, at about ten nanoseconds each. */
#ifndef BUGGE_BASE_CHORE_H
#define BUGGE_BASE_CHORE_H

#include "base/team.h"

/* Between looks at the clock. It is small because each of the first items that are scattered over a
 * large array may fault in a huge page. */
enum { CHORE_REPORT_WORK = 1 << 7 };

typedef struct {
    const char *task;     /* in progress reports and traces */
    const char *job_name; /* in traces; NULL if the chore has no use for more threads */
    uint64_t work;        /* what its jobs and advances add up to */
} chore_plan;

typedef struct {
    chore_plan plan;
    team *team;
    unsigned threads;
    uint64_t done, report_due;
    unsigned questions; /* calls of chore_goes_on */
    bool stopped;
} chore;

/* Both return false when memory runs out, and a body may also do so once its chore is stopped.
 * Thread 0 is the caller of chore_run. */
typedef bool (*chore_body)(chore *chore, void *context);
typedef bool (*chore_task)(void *context, size_t index, unsigned thread);

/* `options` are resolved, or NULL for one thread and no reports. False when memory runs out, or
 * if the options are those of a series that is stopped. */
bool chore_run(const bugge_options *options, chore_plan plan, chore_body body, void *context);

/* For work that its caller can do without. The options' limits and callback stop it, and the body
 * learns of that from chore_goes_on. */
bugge_status chore_attempt(const bugge_options *options, chore_plan plan, chore_body body,
                           void *context, bugge_error *error);

/* Attempts all the chores of some larger work, such as decoding a model, under one time limit. Give
 * that work the series' `options`: chore_run then obeys the limits and the callback. The work takes
 * a stopped chore for a lack of memory and cleans up, and chore_series_end gives the true reason.
 * So this is not for an extraction, which must finish its chores to leave a model. One thread uses
 * a series, and it must not be moved. */
typedef struct {
    bugge_options options;
    const bugge_options *given;
    double started;
    bool stopped;
    bugge_error reason;
} chore_series;

/* `options` are resolved, and their time limit counts from `started`, by machine_seconds. */
void chore_series_begin(chore_series *series, const bugge_options *options, double started);

/* Returns the work's `status`, or BUGGE_STOPPED if one of its chores was stopped. */
bugge_status chore_series_end(const chore_series *series, bugge_status status, bugge_error *error);

/* The rest are for the body. */

/* Runs every task once, in any order, and returns whether all of them succeeded. Once an attempt is
 * stopped, the tasks that remain fail without running. */
bool chore_for(chore *chore, chore_task task, void *context, size_t count, uint64_t work);

/* The slow path of the next two. */
void chore_report(chore *chore);

/* Counts work that the body has done by itself. Cheap enough to call for each item. */
static inline void chore_advance(chore *chore, uint64_t work) {
    chore->done += work;
    if (chore->done >= chore->report_due) {
        chore_report(chore);
    }
}

/* False once an attempt has been stopped. Cheap enough to call for each item. */
static inline bool chore_goes_on(chore *chore) {
    if (chore->questions++ % CHORE_REPORT_WORK == 0) {
        chore_report(chore);
    }
    return !chore->stopped;
}

/* How many tasks cover `count` items at `each` to a task. */
static inline size_t chore_tasks(uint64_t count, uint64_t each) {
    return (count + each - 1) / each;
}

#endif
