/* A set of ordered pairs of distinct vertices, of a size that is known beforehand. One thread at a
 * time. */
#ifndef BUGGE_GRAPH_PAIR_SET_H
#define BUGGE_GRAPH_PAIR_SET_H

#include "base/array.h"
#include "base/prefetch.h"
#include "base/random.h"
#include "bugge.h"

/* Open addressing, at most half full. A free slot holds 0, the key of a self-loop. */
typedef struct {
    uint64_t *slots; /* released with free() */
    size_t capacity;
} pair_set;

/* With room for `most` pairs, which are fewer than 2^31. `slots` is NULL when memory runs out. */
static inline pair_set pair_set_new(size_t most) {
    return (pair_set){array_zeroed(2 * most + 1, sizeof(uint64_t)), 2 * most + 1};
}

/* The one order in which a set holds a pair whose direction does not matter. */
static inline bugge_edge pair_unordered(uint32_t a, uint32_t b) {
    return (bugge_edge){MIN(a, b), MAX(a, b)};
}

static inline uint64_t pair_key(bugge_edge pair) {
    return (uint64_t)pair.source << 32 | pair.target;
}

static inline size_t pair_set_home(const pair_set *set, uint64_t key) {
    return (mix64(key) >> 32) * set->capacity >> 32;
}

static inline size_t pair_set_next(const pair_set *set, size_t at) {
    return at + 1 < set->capacity ? at + 1 : 0;
}

/* The slot that holds the pair, or else the free one that would. */
static inline size_t pair_set_find(const pair_set *set, bugge_edge pair) {
    size_t at = pair_set_home(set, pair_key(pair));
    while (set->slots[at] && set->slots[at] != pair_key(pair)) {
        at = pair_set_next(set, at);
    }
    return at;
}

static inline void pair_set_prefetch(const pair_set *set, bugge_edge pair) {
    prefetch(&set->slots[pair_set_home(set, pair_key(pair))]);
}

static inline bool pair_set_has(const pair_set *set, bugge_edge pair) {
    return set->slots[pair_set_find(set, pair)];
}

/* Whether the pair is new. */
static inline bool pair_set_add(pair_set *set, bugge_edge pair) {
    uint64_t *slot = &set->slots[pair_set_find(set, pair)];
    bool added = !*slot;
    *slot = pair_key(pair);
    return added;
}

/* The pair must be there. Later keys move back into the gap unless their home lies after it. */
static inline void pair_set_remove(pair_set *set, bugge_edge pair) {
    size_t gap = pair_set_find(set, pair);
    for (size_t at = pair_set_next(set, gap); set->slots[at]; at = pair_set_next(set, at)) {
        /* Unsigned differences order the slots as distances round the table do. */
        if (at - pair_set_home(set, set->slots[at]) >= at - gap) {
            set->slots[gap] = set->slots[at];
            gap = at;
        }
    }
    set->slots[gap] = 0;
}

#endif
