#ifndef TUNE_H
#define TUNE_H
#include <stdlib.h>
#define TUNE(name, value)                   \
    ({                                      \
        static int v_ = -99999;             \
        if (v_ == -99999) {                 \
            const char *s_ = getenv(#name); \
            v_ = s_ ? atoi(s_) : (value);   \
        }                                   \
        v_;                                 \
    })
#endif
#ifndef COUNT
#include <stdio.h>
#ifdef COUNTING
struct cnt_ {
    const char *n;
    unsigned long v;
};
#define COUNT(name, by)                                                            \
    do {                                                                           \
        static struct cnt_ c_ __attribute__((section("cnts"), used)) = {#name, 0}; \
        c_.v += (by);                                                              \
    } while (0)
#else
#define COUNT(name, by) ((void)0)
#endif
#endif
