/* Reporting a failure. Any thread may call these with an error of its own. */
#ifndef BUGGE_BASE_STATUS_H
#define BUGGE_BASE_STATUS_H

#include "bugge.h"

/* Formats the message, unless `error` is NULL. Control characters become '?'. */
void error_set(bugge_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Evaluates to `status`. A macro, so that static analysis sees which status that is. */
#define FAIL(error, status, ...) (error_set((error), __VA_ARGS__), (status))
#define FAIL_NO_MEMORY(error) FAIL((error), BUGGE_NO_MEMORY, "out of memory")

/* Flushes the stream, and fails if any write to it has failed. */
bugge_status stream_status(FILE *stream, bugge_error *error);

#endif
