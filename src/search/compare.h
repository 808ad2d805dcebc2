/* The few neighbours in which two vertices differ. One thread per comparer.
 *
 * Long lists are paid for from an allowance, once for each part of a root. Their results last for
 * the round, but what is charged never depends on what the thread did before. */
#ifndef BUGGE_SEARCH_COMPARE_H
#define BUGGE_SEARCH_COMPARE_H

#include "network/network.h"
#include "network/tuning.h"
#include "rule/rule.h"

/* A cheap set, and the outside vertices that its edits reach. */
enum { MOST_KNOWN = RULE_MAX_SIZE + CHEAP_EDITS };
_Static_assert(MOST_KNOWN <= (int)SHORT_LIST, "a comparison must hold all that a branch can know");
_Static_assert(SIDES *(MOST_KNOWN - 1) <= (int)SHORT_LIST, "and both light sides of a vertex");

enum { COMPARISONS = 64, MEMORIES = 1024 };

typedef struct {
    uint32_t vertex, other, sides, round;
    uint32_t count; /* above the limit that it was made with, if they differ by more */
    uint32_t links[SHORT_LIST + 1];
} comparison;

typedef struct {
    const network *net;
    uint32_t round;
    uint64_t serial; /* of the part at hand */
    int64_t allowance;
    comparison passing, kept[COMPARISONS];
    uint64_t memories[MEMORIES];
} comparer;

static inline int64_t comparer_allowance(uint32_t links) {
    return ALLOWANCE + (int64_t)ALLOWANCE_PER_LINK * links;
}

static inline void comparer_start(comparer *lists, const network *net, uint32_t round,
                                  uint32_t root) {
    lists->net = net;
    lists->round = round;
    lists->serial++;
    lists->allowance = comparer_allowance(net->vertices[root].count);
}

/* Whether this many links may be read, which are then paid for. */
static inline bool comparer_afford(comparer *lists, int64_t links) {
    bool affordable = links <= SHORT_LIST || links <= lists->allowance;
    lists->allowance -= affordable && links > SHORT_LIST ? links : 0;
    return affordable;
}

/* What a part has met, by a well-mixed hash. It may forget, but in the same way on any thread. */

static inline uint64_t comparer_stamp(const comparer *lists, uint64_t hash) {
    return hash + lists->serial * 0x9E3779B97F4A7C15U;
}

static inline bool comparer_recalls(const comparer *lists, uint64_t hash) {
    return lists->memories[hash % MEMORIES] == comparer_stamp(lists, hash);
}

static inline void comparer_remember(comparer *lists, uint64_t hash) {
    lists->memories[hash % MEMORIES] = comparer_stamp(lists, hash);
}

/* Links to the vertices that only one of the two is joined to, on any of the `sides`. `other` may
 * be NO_VERTEX. NULL if they are over MOST_KNOWN, or too dear to find, or if long lists differ in
 * that many labels. Valid until the next call. */
const comparison *compare_lists(comparer *lists, uint32_t vertex, uint32_t other, unsigned sides);

#endif
