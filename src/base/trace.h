/* The recorder behind bugge_trace. The leading thread's time is one sequence of jobs and of the
 * serial stretches between them. Each thread lists its own parts of the jobs, and hands the list in
 * when its team ends, so no two threads write to one place.
 *
 * Times are machine_seconds(). Names are literals that JSON need not escape. A lack of memory
 * spoils the trace and not the work: bugge_trace_write reports it. */
#ifndef BUGGE_BASE_TRACE_H
#define BUGGE_BASE_TRACE_H

#include "base/array.h"
#include "bugge.h"

/* A job, or one thread's part of it. */
typedef struct {
    const char *name;
    double start, end;
    double work, longest; /* the sum and the greatest of its tasks' seconds */
    uint64_t tasks;
} trace_span;

/* One thread's. Zero is the empty list. */
typedef struct {
    ARRAY(trace_span) spans;
    bool failed;
} trace_parts;

void trace_add_part(trace_parts *parts, trace_span part);

/* Takes the trace for one team, whose work is `task`. Returns it, or NULL if it is NULL or another
 * team has it. The rest are for the thread that took it, until it calls trace_leave. */
bugge_trace *trace_enter(bugge_trace *trace, const char *task);
void trace_add_job(bugge_trace *trace, trace_span job);
/* The trace then owns the list's memory. */
void trace_hand_in(bugge_trace *trace, unsigned thread, trace_parts parts);
void trace_leave(bugge_trace *trace);

#endif
