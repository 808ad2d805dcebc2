/* Each node's degree, found in parallel. Nodes that agree in all that the strict count asks of them
 * share one profile, so the rest of the count handles far fewer items than there are nodes. */
#ifndef BUGGE_EVIDENCE_PROFILES_H
#define BUGGE_EVIDENCE_PROFILES_H

#include "evidence/forest.h"
#include "evidence/tally.h"

/* A kind of stub is one number, which sorts as the stubs must. From the top: a bit for a negative
 * edge, two for the side, the edge's label, and the far node's label. */
enum { STUB_MUTUAL, STUB_OUT, STUB_IN };
enum { STUB_SIDE_SHIFT = 2 * LABEL_BITS, STUB_SIGN_SHIFT = STUB_SIDE_SHIFT + 2 };

static inline unsigned stub_side(uint64_t kind) {
    return kind >> STUB_SIDE_SHIFT & 3;
}

typedef struct {
    uint64_t kind, count;
} stub_count;

/* Nodes with the same label, rule, place and degree. */
typedef struct {
    uint32_t node;  /* one of them */
    uint32_t kinds; /* of stub in their degree */
    const stub_count *stubs;
    uint64_t degree_hash; /* two degrees with the same 64-bit hash are taken to be equal */
    double price;         /* the mean bits of one of them in the urns, once those are closed */
} profile;

/* What one thread has met. Other threads may have the same profiles. */
typedef struct {
    _Alignas(TEAM_SPACING) tally nodes; /* how many have each profile, in the same order */
    ARRAY(profile) profiles;
    ARRAY(stub_count) stubs;      /* of each profile in turn */
    exact_bits repeats;           /* log c! for each loose edge that stands c times */
    ARRAY(uint64_t) kinds, spare; /* scratch */
} profile_list;

typedef struct {
    profile_list *lists;
    unsigned count;
    uint64_t *of_node; /* a list in the top half, over a place in it */
} profile_set;

static inline const profile *profiles_get(const profile_set *set, uint64_t which) {
    return &set->lists[which >> 32].profiles.items[(uint32_t)which];
}

/* The profiles of the nodes of `lists`, which it sorts unless they are a graph's. For the team's
 * body. False if the team has halted. The set starts as zero, and must be freed either way. */
bool profiles_find(profile_set *set, const forest *forest, const loose_lists *lists, team *team);
void profiles_free(profile_set *set);

#endif
