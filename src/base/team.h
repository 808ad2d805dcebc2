/* One OpenMP region for a whole computation. Thread 0 runs the serial code and hands out jobs.
 *
 * A job ends when its tasks are done, not when every thread has arrived, so a thread that the
 * system has put aside delays nothing unless it holds a task. Idle threads spin briefly if each
 * has a CPU, and sleep otherwise. Threads beyond the CPUs are woken only for jobs guessed at a
 * tenth of a second for each thread, so on one CPU a test must claim that much to see them work.
 * The team also watches the limits, reports progress, and records the options' trace. */
#ifndef BUGGE_BASE_TEAM_H
#define BUGGE_BASE_TEAM_H

#include "base/options.h"

/* Two cache lines, since processors fetch them in pairs. */
enum { TEAM_SPACING = 128 };

typedef struct team team;

typedef void (*team_body)(team *team, void *context);

/* Runs `body` on the calling thread, with up to `threads` in all to serve it. Returns BUGGE_OK, or
 * why it halted; without memory for the team, `body` is not run. `task` is a literal that names the
 * work in progress reports and traces. */
bugge_status team_run(const bugge_options *options, unsigned threads, const char *task,
                      team_body body, void *context, bugge_error *error);

typedef struct {
    void (*run)(void *context, size_t index, unsigned thread);
    void *context;
    size_t count;       /* below 2^32 */
    double seconds;     /* a rough guess at the work; a small job stays on thread 0 */
    bugge_phase *phase; /* gains the job's times, unless it is NULL */
    const char *name;   /* a literal for the trace; if NULL, the phase's name or the team's task */
} team_job;

/* Runs every task once, halted or not. For the body only.
 *
 * Task i is in the lane of thread i % threads. A thread takes its own lane and then helps with the
 * others, so threads seldom claim from one counter, and an index tends to meet the same thread in
 * each job.
 *
 * A job of one task, or a small one, is serial time in a trace. So traces list the same jobs in
 * every run if `count` and `seconds` do not depend on which thread did what. */
void team_for(team *team, team_job job);

/* Sets what the next progress report says. For the body only. */
void team_progress(team *team, uint64_t done, uint64_t total, uint64_t steps);

/* The rest are for any thread. */

/* Those that it got, which may be fewer than team_run was asked for. */
unsigned team_threads(const team *team);
/* Zeroed items whose size is a multiple of TEAM_SPACING, aligned to it. NULL on failure. */
void *team_array(size_t count, size_t size);

/* Checks the limits, reports progress if it is due, and returns whether work should go on. It
 * costs about as much as reading the clock. */
bool team_poll(team *team, unsigned thread);
bool team_halted(const team *team);
/* Whether it halted for lack of memory. */
bool team_failed(const team *team);
/* Ends the work for lack of memory, which outranks any other reason. Returns false. */
bool team_out_of_memory(team *team);

#endif
