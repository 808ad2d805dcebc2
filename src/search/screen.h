/* What a set would cost with one more vertex, judged without adding it.
 *
 * That takes constant time and one cache line. The joiner is outside the mask, or is all of it, or
 * shares it. Sharing is judged against the two members with the most boundary edges, by degrees and
 * sketches.
 *
 * The result is a lower bound under `pcr`, except that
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
    bool twins_gain, undirected;
    screen_side sides[SIDES];
} screen;

void screen_init(screen *screen, const vertex_set *set, const policy *policy,
                 const set_match *match);

/* screen_joiner under `bits`. */
int32_t screen_waste(const screen *screen, const network_vertex *vertex, contact joiner,
                     bool twins);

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
static inline int32_t screen_joiner(const screen *screen, const network_vertex *vertex,
                                    contact joiner, bool twins) {
    if (screen->twins_gain) {
        return screen_waste(screen, vertex, joiner, twins);
    }
    return screen_edits(screen, vertex, joiner, OUT, twins) +
           (screen->undirected ? 0 : screen_edits(screen, vertex, joiner, IN, twins));
}

#endif
