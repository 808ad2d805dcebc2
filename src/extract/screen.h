/* What a set would cost with one more vertex, judged in constant time and without adding it.
 *
 * This is the innermost loop: nearly every candidate is turned away here, on one cache line. The
 * joiner is outside the mask, or is all of it, or shares it. Sharing is judged against the two
 * members with the most boundary edges, by degrees and sketches. Under `pcr` the result is a lower
 * bound. Under `bits` it is one for pairs, and an estimate for larger sets. */
#ifndef BUGGE_EXTRACT_SCREEN_H
#define BUGGE_EXTRACT_SCREEN_H

#include "extract/match.h"

typedef struct {
    uint64_t sketch[SKETCH_WORDS];
    int32_t edges; /* to the outside */
    int32_t inner; /* which the sketch counts too */
    unsigned member;
} screen_member;

typedef struct {
    screen_member first, second;
    int32_t boundary, cost;
} screen_side;

/* Holds while the set stays as it is. */
typedef struct {
    const vertex_set *set;
    gain_weights weights;
    screen_side sides[SIDES];
} screen;

void screen_init(screen *screen, const vertex_set *set, const policy *policy,
                 const set_match *match);

static inline int32_t sketch_distance(const uint64_t *a, const uint64_t *b) {
    int32_t distance = 0;
    for (unsigned word = 0; word < SKETCH_WORDS; word++) {
        distance += __builtin_popcountll(a[word] ^ b[word]);
    }
    return distance;
}

/* Without `twins`, only masks that the joiner does not share are considered. */
static inline int32_t screen_edits_on(const screen *screen, const network_vertex *vertex,
                                      contact joiner, unsigned side, bool twins) {
    const screen_side *before = &screen->sides[side];
    unsigned pattern = joiner.pattern[side];
    int32_t absorbed = __builtin_popcount(pattern);
    int32_t inner = __builtin_popcount(joiner.pattern[!side]);
    int32_t own = (int32_t)MIN(vertex->degree[side], DEAREST) - inner;
    int32_t kept = MAX(0, before->cost - absorbed);
    int32_t alone = MIN(kept + own, before->boundary - absorbed);
    /* A member in the mask costs at least its distance from the joiner, and one outside it loses
     * all its edges. */
    int32_t first = before->first.edges - (int32_t)(pattern >> before->first.member & 1);
    int32_t to_first = sketch_distance(before->first.sketch, vertex->sketch[side]) - inner -
                       before->first.inner - (before->first.edges - first);
    to_first = MAX(to_first, abs(first - own));
    int32_t shared = to_first;
    if (screen->set->size > 1) {
        int32_t second = before->second.edges - (int32_t)(pattern >> before->second.member & 1);
        int32_t to_second = sketch_distance(before->second.sketch, vertex->sketch[side]) - inner -
                            before->second.inner - (before->second.edges - second);
        to_second = MAX(to_second, abs(second - own));
        shared = MIN(MIN(MAX(to_first, to_second), to_first + second),
                     first + (screen->set->size > 2 ? MIN(to_second, second) : to_second));
    }
    return MIN(alone, twins ? MAX(kept, shared) : DEAREST);
}

static inline int32_t screen_edits(const screen *screen, const network_vertex *vertex,
                                   contact joiner, bool twins) {
    return screen_edits_on(screen, vertex, joiner, OUT, twins) +
           screen_edits_on(screen, vertex, joiner, IN, twins);
}

/* The same under `bits`. It tries no harder once the cost is known to be at most `low` or above
 * `high`. */
int32_t screen_waste(const screen *screen, const network_vertex *vertex, contact joiner, bool twins,
                     int32_t low, int32_t high);

#endif
