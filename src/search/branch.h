/* A set in the making, whose members have *roles*: on each side a member is in the mask or not.
 *
 * A member outside a mask *forces* all its neighbours on that side, and a second member of a mask
 * forces those that only one of the two has. A forced vertex must join the set, or stay out for
 * good and be paid for with edits. Everything else is joined to a whole mask or to none of it, so
 * it costs nothing, and the few known vertices give the exact cost without the masks' lists.
 *
 * A branch is a value. Those functions that return bool are false if it has died. */
#ifndef BUGGE_SEARCH_BRANCH_H
#define BUGGE_SEARCH_BRANCH_H

#include "search/scanner.h"

#include <string.h>

/* One more than can be known, for a write that must go somewhere, and a whole number of vectors. */
enum { KNOWN_ROOM = 12 };

typedef uint32_t vertex_quad __attribute__((vector_size(16)));

typedef struct {
    /* The members by position, then the forced, then NO_VERTEX. */
    union {
        uint32_t vertices[KNOWN_ROOM];
        vertex_quad quads[KNOWN_ROOM / 4];
    };
    uint8_t patterns[SIDES][KNOWN_ROOM];  /* as contact.pattern; 0 past the known */
    const network_vertex *anchors[SIDES]; /* the first member of each mask, or NULL */
    uint64_t sketch[SKETCH_WORDS];        /* has the bit of each of those vertices */
    uint64_t fingerprint;                 /* of the members */
    uint16_t paid;                        /* a bit for each that stays out */
    uint8_t size, known;
    uint8_t masks[SIDES];
    int8_t room; /* how many may be known: each that stays out takes at least one edit */
    int8_t cost, budget;
    bool undirected; /* so that a member is in both masks or in neither */

    /* For cheap.c: each anchor's shortlist, and the last entry that the set took from it. */
    uint8_t lists, listed[SIDES];
    bool roams[SIDES];
    uint16_t next[SIDES];
    shortlist_entry taken[SIDES];
} branch;

/* The forced vertices that have neither joined nor been paid for. */
static inline unsigned branch_pending(const branch *path) {
    return ((1U << path->known) - (1U << path->size)) & ~(unsigned)path->paid;
}

/* The vertex's place among the known plus 1, or 0. */
static inline unsigned quads_find(const vertex_quad *quads, uint32_t vertex) {
    vertex_quad places = ((vertex_quad)(quads[0] == vertex) & (vertex_quad){1, 2, 3, 4}) |
                         ((vertex_quad)(quads[1] == vertex) & (vertex_quad){5, 6, 7, 8}) |
                         ((vertex_quad)(quads[2] == vertex) & (vertex_quad){9, 10, 11, 12});
    uint64_t halves[2];
    memcpy(halves, &places, sizeof halves);
    return (uint32_t)(halves[0] | halves[1]) | (uint32_t)((halves[0] | halves[1]) >> 32);
}

static inline bool branch_knows(const branch *path, uint32_t vertex) {
    return quads_find(path->quads, vertex);
}

/* A branch that knows only the root, which has yet to join. */
branch branch_start(const scanner *scan, int32_t budget);
/* To no less than its cost. */
void branch_lower_budget(branch *path, int budget);

/* The roles that a vertex's degrees and sketches allow, as a set. A role has the bit of each side
 * on which it is in the mask. The vertex need not be known. */
unsigned branch_roles(const scanner *scan, const branch *path, uint32_t vertex);

/* The roles in which a vertex would pay no more than is left, if it lost this many edges on each
 * side that it is not masked on. */
static inline unsigned roles_within(const branch *path, int64_t out, int64_t in) {
    int left = path->budget - path->cost;
    return (unsigned)((out + in) >> path->undirected <= left) |
           (unsigned)(in <= left) << (1 << OUT) | (unsigned)(out <= left) << (1 << IN) |
           1U << BOTH_SIDES;
}

/* Those roles of a vertex with a short list that its neighbours' degrees leave open. It is much
 * quicker than joining, and ends most tries. */
unsigned branch_roles_by_neighbours(const scanner *scan, const branch *path, uint32_t vertex);

/* Makes known a vertex that is joined on these sides to the anchor at `position`, or to none. */
void branch_meet(const scanner *scan, branch *path, uint32_t vertex, unsigned position,
                 unsigned sides);

/* Lets the known vertex at `place` join. Those that it forces are appended, and paid for at once if
 * they could not join. */
bool branch_join(scanner *scan, branch *path, unsigned place, unsigned role);
bool branch_pay(const scanner *scan, branch *path, unsigned place);

/* For a branch with nothing pending. `match` borrows the members. */
void branch_match(const scanner *scan, const branch *path, set_match *match);

#endif
