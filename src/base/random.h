/* Seeded random numbers (SplitMix64), the same on every platform. One thread per generator. */
#ifndef BUGGE_BASE_RANDOM_H
#define BUGGE_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} random_source;

/* A bijection that spreads every input bit over the output; also the library's integer hash. */
static inline uint64_t mix64(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

static inline random_source random_seeded(uint64_t seed) {
    return (random_source){mix64(seed)};
}

static inline uint64_t random_next(random_source *source) {
    source->state += 0x9E3779B97F4A7C15U;
    return mix64(source->state);
}

/* Uniform on 0..bound-1, for a bound above 0. */
static inline uint64_t random_below(random_source *source, uint64_t bound) {
    uint64_t biased = -bound % bound;
    uint64_t value = random_next(source);
    while (value < biased) {
        value = random_next(source);
    }
    return value % bound;
}

/* Uniform on [0, 1). */
static inline double random_unit(random_source *source) {
    return (double)(random_next(source) >> 11) * 0x1p-53;
}

static inline void random_shuffle(random_source *source, uint32_t *items, size_t count) {
    for (size_t left = count; left > 1; left--) {
        size_t pick = random_below(source, left);
        uint32_t item = items[pick];
        items[pick] = items[left - 1];
        items[left - 1] = item;
    }
}

#endif
