/* What a set would cost with one more vertex, judged without adding it.
 *
 * This is the innermost loop: nearly every candidate is turned away here, in constant time and on
 * one cache line. The joiner is outside the mask, or is all of it, or shares it. Sharing is judged
 * against the two members with the most boundary edges, by degrees and sketches.
 *
 * For a pair the result is a lower bound. For a larger set it is one under `pcr`, except that
 * members beyond the sketches' range count as unable to share; under `bits` it is an estimate. */
#ifndef BUGGE_SEARCH_SCREEN_H
#define BUGGE_SEARCH_SCREEN_H

#include "search/match.h"

/* Past this distance, flips in a sketch have begun to cancel and it says little. */
enum { SKETCH_RANGE = 24 * SKETCH_WORDS };

typedef struct {
    uint64_t sketch[SKETCH_WORDS];
    int32_t edges; /* to the outside */
    int32_t inner; /* which the sketch counts too */
    unsigned position;
} screen_member;

typedef struct {
    screen_member first, second;
    int32_t boundary, cost;
} screen_side;

/* Holds while the set stays as it is. */
typedef struct {
    const vertex_set *set;
    gain_weights weights; /* with the joiner */
    bool by_bits;
    screen_side sides[SIDES];
} screen;

void screen_init(screen *screen, const vertex_set *set, const policy *policy,
                 const set_match *match);

/* The parts of the functions below that are seldom needed, or only under `bits`. */
void screen_count_shared(const vertex_set *set, const network_vertex *vertex, int64_t *shared);
int32_t screen_waste(const screen *screen, const network_vertex *vertex, contact joiner,
                     bool twins);

static inline int32_t sketch_distance(const uint64_t *a, const uint64_t *b) {
    int32_t distance = 0;
    for (unsigned word = 0; word < SKETCH_WORDS; word++) {
        distance += __builtin_popcountll(a[word] ^ b[word]);
    }
    return distance;
}

/* The waste of two members with a and b edges on one side, `shared` of them to the same vertices,
 * when they are the mask together. */
static inline int64_t twin_waste(gain_weights weights, int64_t a, int64_t b, int64_t shared) {
    return (a + b) * weights_unit(weights) -
           shared * (2 * weights.per_edge - weights.per_neighbour);
}

static inline int64_t pair_waste(gain_weights weights, const int64_t *a, const int64_t *b,
                                 const int64_t *shared) {
    int64_t waste = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        waste += MIN(MIN(a[side], b[side]) * weights_unit(weights),
                     twin_waste(weights, a[side], b[side], shared[side]));
    }
    return waste;
}

/* For a set of one. Where the sketches leave it open whether the cost is from `low` to `high`, the
 * two lists are intersected. */
static inline int32_t screen_pair(const screen *screen, const network_vertex *vertex,
                                  contact joiner, int32_t low, int32_t high) {
    int64_t a[SIDES];
    int64_t b[SIDES];
    int64_t shared[SIDES];
    int32_t apart = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        const screen_member *root = &screen->sides[side].first;
        int32_t distance = sketch_distance(root->sketch, vertex->sketch[side]);
        apart = MAX(apart, distance);
        a[side] = root->edges - joiner.pattern[side];
        b[side] = (int64_t)vertex->degree[side] - joiner.pattern[!side];
        shared[side] = MIN(((int64_t)root->edges + vertex->degree[side] - distance) >> 1,
                           MIN(a[side], b[side]));
    }
    int64_t unit = weights_unit(screen->weights);
    int64_t alone = MIN(a[OUT], b[OUT]) + MIN(a[IN], b[IN]);
    int64_t waste = pair_waste(screen->weights, a, b, shared);
    if (waste == alone * unit) {
        return cost_of_waste(alone, 1);
    }
    /* Under `bits` even a few shared neighbours count, and a sketch cannot tell those from none. */
    bool vague = apart > SKETCH_RANGE || (screen->by_bits && apart > MAX(shared[OUT], shared[IN]));
    if (vague && alone > low && waste <= high * unit) {
        screen_count_shared(screen->set, vertex, shared);
        waste = pair_waste(screen->weights, a, b, shared);
    }
    return cost_of_waste(waste, unit);
}

/* A member in the mask with the joiner costs at least their distance. Sets `edges` to what it loses
 * if it is not. */
static inline int32_t distance_to(const screen_member *member, const uint64_t *sketch,
                                  unsigned pattern, int32_t own, int32_t inner, int32_t *edges) {
    int32_t absorbed = (int32_t)(pattern >> member->position & 1);
    *edges = member->edges - absorbed;
    int32_t distance = sketch_distance(member->sketch, sketch);
    return distance > SKETCH_RANGE
               ? DEAREST
               : MAX(distance - inner - member->inner - absorbed, abs(*edges - own));
}

static inline int32_t screen_edits(const screen *screen, const network_vertex *vertex,
                                   contact joiner, unsigned side, bool twins) {
    const screen_side *before = &screen->sides[side];
    unsigned pattern = joiner.pattern[side];
    int32_t absorbed = __builtin_popcount(pattern);
    int32_t inner = __builtin_popcount(joiner.pattern[!side]);
    int32_t own = (int32_t)MIN(vertex->degree[side], DEAREST) - inner;
    int32_t kept = MAX(0, before->cost - absorbed);
    int32_t first = 0;
    int32_t second = 0;
    int32_t to_first =
        distance_to(&before->first, vertex->sketch[side], pattern, own, inner, &first);
    int32_t to_second =
        distance_to(&before->second, vertex->sketch[side], pattern, own, inner, &second);
    int32_t with_first = MIN(MAX(to_first, to_second), to_first + second);
    int32_t without_first = first + (screen->set->size > 2 ? MIN(to_second, second) : to_second);
    int32_t sharing = twins ? MAX(kept, MIN(with_first, without_first)) : DEAREST;
    return MIN(MIN(kept + own, before->boundary - absorbed), sharing);
}

/* For a set of two or more. Without `twins`, masks that the joiner shares are not considered. */
static inline int32_t screen_larger(const screen *screen, const network_vertex *vertex,
                                    contact joiner, bool twins) {
    if (screen->by_bits) {
        return screen_waste(screen, vertex, joiner, twins);
    }
    return screen_edits(screen, vertex, joiner, OUT, twins) +
           screen_edits(screen, vertex, joiner, IN, twins);
}

#endif
