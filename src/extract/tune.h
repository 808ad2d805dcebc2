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
