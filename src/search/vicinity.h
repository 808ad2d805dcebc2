/* The vertices that the exact search has met around one root, renumbered so that a set of them is
 * one word.
 *
 * The search tries the same few vertices in many combinations. So each gets a *place* from 0 to 62
 * when it is first met, and its list is *read* into a set of places when it first joins. After that
 * a step of the search is a few operations on words. When the places run out, all that the search
 * does not need at that moment are forgotten. One thread per vicinity. */
#ifndef BUGGE_SEARCH_VICINITY_H
#define BUGGE_SEARCH_VICINITY_H

#include "base/invariant.h"
#include "search/compare.h"

/* A bit for each place. */
typedef uint64_t place_set;

/* A vertex's sketch folded into one word. */
typedef uint64_t short_sketch;

static inline short_sketch short_sketch_bit(uint32_t vertex) {
    return UINT64_C(1) << sketch_bit(vertex) % 64;
}

static inline short_sketch short_sketch_of(const network_vertex *described, unsigned side) {
    _Static_assert(SKETCH_WORDS == 2, "every word must be folded in");
    return described->sketch[side][0] ^ described->sketch[side][1];
}

enum { PLACES = 63, NO_PLACE = PLACES, PLACE_SLOTS = 2048 };

/* What must never be forgotten: the known vertices and one more, and on each side an anchor's
 * neighbours and the newest member's. */
_Static_assert(MOST_KNOWN + 1 + SIDES * 2 * MOST_KNOWN <= PLACES, "a branch must fit its vicinity");

typedef struct {
    const network *net;
    comparer *lists;
    uint32_t round;
    uint64_t root_rank;
    uint32_t heavy_from[SIDES]; /* with this many edges on a side, a member must be in its mask */
    unsigned sides;             /* that count: an undirected edge is taken as an out-edge alone */

    place_set used, read;
    place_set foreign;      /* the sets that hold one of these are another root's */
    place_set heavy[SIDES]; /* once read: its neighbours on that side got no places */
    uint32_t vertices[PLACES + 1];
    /* The neighbours of a vertex that has been read. On a heavy side, and once some of them have
     * been forgotten, it has only those among the `asked`. */
    place_set joined[PLACES][SIDES], asked[PLACES][SIDES];
    short_sketch reach[PLACES][SIDES]; /* has the bit of each neighbour that was read */
    uint16_t slot_of[PLACES];
    uint8_t slots[PLACE_SLOTS]; /* from a vertex to its place plus 1, by linear probing */
} vicinity;

static inline place_set place_bit(unsigned place) {
    return UINT64_C(1) << place;
}

static inline unsigned first_place(place_set places) {
    return (unsigned)__builtin_ctzll(places);
}

static inline int place_count(place_set places) {
    return __builtin_popcountll(places);
}

/* Roots rank by their links, then by lowest number. */
static inline uint64_t root_rank(const network_vertex *described, uint32_t vertex) {
    return (uint64_t)described->count << 32 | ~vertex;
}

static inline const network_vertex *vicinity_vertex(const vicinity *around, unsigned place) {
    return &around->net->vertices[around->vertices[place]];
}

/* Forgets every vertex. `lists` has been started for the root, and no branch will know more than
 * `most_known` vertices. */
void vicinity_start(vicinity *around, comparer *lists, uint32_t root, unsigned most_known);

/* The next three may forget any vertex that is not `needed`. */

/* The place of a live vertex. */
unsigned vicinity_place(vicinity *around, uint32_t vertex, place_set needed);
/* Reads the neighbours of a vertex that is needed, on the sides where it is not heavy. */
void vicinity_read(vicinity *around, unsigned place, place_set needed);
/* The vertices that only one of the two is joined to on this side. False if they are too many for
 * a cheap set, or too dear to find. */
bool vicinity_differences(vicinity *around, unsigned place, unsigned other, unsigned side,
                          place_set needed, place_set *found);

/* The slow path of vicinity_joined. */
void vicinity_ask(vicinity *around, unsigned place, unsigned side, place_set among);

/* Those of some vertices that one is joined to on a side. It must have been read at some time. */
static inline place_set vicinity_joined(vicinity *around, unsigned place, unsigned side,
                                        place_set among) {
    if (among & ~around->asked[place][side]) {
        vicinity_ask(around, place, side, among);
    }
    return around->joined[place][side] & among;
}

#endif
