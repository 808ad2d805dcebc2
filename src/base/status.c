#include "base/status.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

const char *bugge_version(void) {
    return BUGGE_VERSION;
}

void error_set(bugge_error *error, const char *format, ...) {
    if (!error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    /* Messages quote the input, which must not break the line or drive a terminal. */
    for (unsigned char *c = (unsigned char *)error->message; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) {
            c[0] = c[1] = '?';
        } else if (*c < ' ' || *c == 0x7F) {
            *c = '?';
        }
    }
}

bugge_status stream_status(FILE *stream, bugge_error *error) {
    if (fflush(stream) == 0 && !ferror(stream)) {
        return BUGGE_OK;
    }
    return FAIL(error, BUGGE_IO_ERROR, "cannot write the output: %s", strerror(errno));
}
