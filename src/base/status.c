#include "base/status.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

const char *bugge_version(void) {
    return BUGGE_VERSION;
}

/* Programs allocate bugge_error themselves, so it cannot grow. The cause is kept in the last bytes
 * of its buffer, past the end of the longest message. */
typedef struct {
    uint16_t stop, number;
} error_cause;

enum { MESSAGE_SIZE = sizeof(bugge_error) - sizeof(error_cause) };

static void keep_cause(bugge_error *error, error_cause cause) {
    if (error) {
        memcpy(error->message + MESSAGE_SIZE, &cause, sizeof cause);
    }
}

static error_cause cause_of(const bugge_error *error) {
    error_cause cause = {0};
    if (error) {
        memcpy(&cause, error->message + MESSAGE_SIZE, sizeof cause);
    }
    return cause;
}

bugge_stop bugge_error_stop(const bugge_error *error) {
    return (bugge_stop)cause_of(error).stop;
}

int bugge_error_errno(const bugge_error *error) {
    return cause_of(error).number;
}

void error_set(bugge_error *error, const char *format, ...) {
    if (!error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    keep_cause(error, (error_cause){0});
    /* Messages quote the input, which must not break the line or drive a terminal. */
    for (unsigned char *c = (unsigned char *)error->message; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) {
            c[0] = c[1] = '?';
        } else if (*c < ' ' || *c == 0x7F) {
            *c = '?';
        }
    }
}

void error_set_system(bugge_error *error, int number, const char *format, ...) {
    char failure[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure, sizeof failure, format, arguments);
    va_end(arguments);
    error_set(error, "%s: %s", failure, strerror(number));
    keep_cause(error, (error_cause){.number = (uint16_t)number});
}

void error_set_stop(bugge_error *error, bugge_stop reason, const char *reading) {
    const char *why = reason == BUGGE_STOP_TIME_LIMIT     ? "at the time limit"
                      : reason == BUGGE_STOP_MEMORY_LIMIT ? "at the memory limit"
                                                          : "on request";
    error_set(error, "stopped %s%s", reading ? "while reading " : why, reading ? reading : "");
    keep_cause(error, (error_cause){.stop = (uint16_t)reason});
}

bugge_status stream_status(FILE *stream, bugge_error *error) {
    if (fflush(stream) == 0 && !ferror(stream)) {
        return BUGGE_OK;
    }
    return FAIL_SYSTEM(error, errno, "cannot write the output");
}
