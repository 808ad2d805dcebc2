#include "base/trace.h"

#include "base/machine.h"
#include "base/options.h"
#include "base/status.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <string.h>

/* What a projection allows for starting and ending a job on a large machine. */
static const double BARRIER_SECONDS = 5e-6;

/* A job, or with no tasks a serial stretch. */
typedef struct {
    trace_span span;
    const char *task;
} stretch;

typedef struct {
    unsigned thread;
    trace_parts parts;
} thread_row;

struct bugge_trace {
    atomic_bool taken;
    bool failed;
    double origin, recorded_until;
    const char *task;
    ARRAY(stretch) stretches;
    ARRAY(thread_row) rows;
};

static const char OUTSIDE_TEAMS[] = "serial";

bugge_status bugge_trace_new(bugge_trace **trace, bugge_error *error) {
    *trace = array_zeroed(1, sizeof **trace);
    if (!*trace) {
        return FAIL_NO_MEMORY(error);
    }
    (*trace)->origin = (*trace)->recorded_until = machine_seconds();
    (*trace)->task = OUTSIDE_TEAMS;
    return BUGGE_OK;
}

void bugge_options_trace(bugge_options *options, bugge_trace *trace) {
    options->trace = trace;
}

void bugge_trace_free(bugge_trace *trace) {
    if (!trace) {
        return;
    }
    for (size_t i = 0; i < trace->rows.count; i++) {
        free(trace->rows.items[i].parts.spans.items);
    }
    free(trace->rows.items);
    free(trace->stretches.items);
    free(trace);
}

void trace_add_part(trace_parts *parts, trace_span part) {
    parts->failed |= !ARRAY_PUSH(parts->spans, part);
}

static void add_stretch(bugge_trace *trace, trace_span span) {
    trace->failed |= !ARRAY_PUSH(trace->stretches, (stretch){span, trace->task});
    trace->recorded_until = span.end;
}

static void add_serial_until(bugge_trace *trace, double end) {
    add_stretch(trace,
                (trace_span){.name = trace->task, .start = trace->recorded_until, .end = end});
}

bugge_trace *trace_enter(bugge_trace *trace, const char *task) {
    if (!trace || atomic_exchange(&trace->taken, true)) {
        return NULL;
    }
    add_serial_until(trace, machine_seconds());
    trace->task = task;
    return trace;
}

void trace_add_job(bugge_trace *trace, trace_span job) {
    add_serial_until(trace, job.start);
    add_stretch(trace, job);
}

void trace_hand_in(bugge_trace *trace, unsigned thread, trace_parts parts) {
    trace->failed |= parts.failed;
    if (parts.spans.count && !ARRAY_PUSH(trace->rows, (thread_row){thread, parts})) {
        trace->failed = true;
        free(parts.spans.items);
    }
}

void trace_leave(bugge_trace *trace) {
    add_serial_until(trace, machine_seconds());
    trace->task = OUTSIDE_TEAMS;
    trace->taken = false;
}

double bugge_trace_project(const bugge_trace *trace, const char *task, uint32_t threads) {
    double seconds = 0;
    for (size_t i = 0; !trace->failed && i < trace->stretches.count; i++) {
        const trace_span *span = &trace->stretches.items[i].span;
        if (strcmp(trace->stretches.items[i].task, task) != 0) {
            continue;
        }
        if (!span->tasks) {
            seconds += span->end - span->start;
        } else if (threads <= 1) {
            seconds += span->work;
        } else {
            seconds += BARRIER_SECONDS + MAX(span->work / threads, span->longest);
        }
    }
    return seconds;
}

static uint64_t nanoseconds(double seconds) {
    return (uint64_t)(1e9 * seconds);
}

/* From integers, so that no locale changes the point and spans that touch do not overlap. */
static void put_microseconds(FILE *stream, const char *key, uint64_t nanos) {
    (void)fprintf(stream, ", \"%s\": %" PRIu64 ".%03" PRIu64, key, nanos / 1000, nanos % 1000);
}

static void put_span(FILE *stream, double origin, const trace_span *span, const char *category,
                     unsigned thread) {
    uint64_t start = nanoseconds(span->start - origin);
    (void)fprintf(stream, ",\n{\"ph\": \"X\", \"cat\": \"%s\", \"name\": \"%s\"", category,
                  span->name);
    put_microseconds(stream, "ts", start);
    put_microseconds(stream, "dur", nanoseconds(span->end - origin) - start);
    (void)fprintf(stream, ", \"pid\": 1, \"tid\": %u", thread);
    if (span->tasks) {
        (void)fprintf(stream, ", \"args\": {\"tasks\": %" PRIu64, span->tasks);
        put_microseconds(stream, "work", nanoseconds(span->work));
        put_microseconds(stream, "longest", nanoseconds(span->longest));
        (void)fputc('}', stream);
    }
    (void)fputc('}', stream);
}

bugge_status bugge_trace_write(const bugge_trace *trace, FILE *stream, bugge_error *error) {
    if (trace->failed) {
        return FAIL(error, BUGGE_NO_MEMORY, "out of memory while recording the trace");
    }
    (void)fputs("{\"traceEvents\": [\n{\"ph\": \"M\", \"name\": \"process_name\", \"pid\": 1, "
                "\"tid\": 0, \"args\": {\"name\": \"bugge\"}}",
                stream);
    for (size_t i = 0; i < trace->stretches.count; i++) {
        const trace_span *span = &trace->stretches.items[i].span;
        put_span(stream, trace->origin, span, span->tasks ? "job" : "serial", 0);
    }
    for (size_t i = 0; i < trace->rows.count; i++) {
        const thread_row *row = &trace->rows.items[i];
        for (size_t part = 0; part < row->parts.spans.count; part++) {
            put_span(stream, trace->origin, &row->parts.spans.items[part], "part", row->thread);
        }
    }
    (void)fputs("\n]}\n", stream);
    return stream_status(stream, error);
}
