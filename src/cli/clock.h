/* Seconds since some fixed moment. A signal handler may call this. */
#ifndef BUGGE_CLI_CLOCK_H
#define BUGGE_CLI_CLOCK_H

#include <time.h>

static inline double clock_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#endif
