/* Reporting a failure. Any thread may call these with an error of its own. */
#ifndef BUGGE_BASE_STATUS_H
#define BUGGE_BASE_STATUS_H

#include "bugge.h"

/* Formats the message, unless `error` is NULL. Control characters become '?'. */
void error_set(bugge_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Evaluates to `status`. A macro, so that static analysis sees which status that is. */
#define FAIL(error, status, ...) (error_set((error), __VA_ARGS__), (status))
#define FAIL_NO_MEMORY(error) FAIL((error), BUGGE_NO_MEMORY, "out of memory")

/* Adds the system's words for the errno `number` to the message, and keeps it for
 * bugge_error_errno. */
void error_set_system(bugge_error *error, int number, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define FAIL_SYSTEM(error, number, ...) \
    (error_set_system((error), (number), __VA_ARGS__), BUGGE_IO_ERROR)

/* Says why the work ended early, and keeps that for bugge_error_stop. `reading` is the name of the
 * file that was being read, or NULL. */
void error_set_stop(bugge_error *error, bugge_stop reason, const char *reading);
#define FAIL_STOPPED(error, reason) (error_set_stop((error), (reason), NULL), BUGGE_STOPPED)

/* Flushes the stream, and fails if any write to it has failed. */
bugge_status stream_status(FILE *stream, bugge_error *error);

#endif
