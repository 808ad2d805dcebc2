/* A set in the making, whose members have *roles*: on each side a member is in the mask or not.
 *
 * A member outside a mask *forces* all its neighbours on that side, since its edges to them would
 * be deleted. A second member of a mask forces those that only one of the two has. A forced vertex
 * is *pending* until it joins the set, or stays out for good and is *paid* for with edits.
 * Everything else is joined to a whole mask or to none of it, so it costs nothing. The members and
 * the forced are the *known* vertices, and these few give the exact cost without the masks' lists.
 *
 * A branch is a value, whose sets are of places in the scanner's vicinity. Those functions that
 * return bool are false if it has died. */
#ifndef BUGGE_SEARCH_BRANCH_H
#define BUGGE_SEARCH_BRANCH_H

#include "search/scanner.h"

/* A role has the bit of each side on which the member is in the mask. A set of roles has bit
 * `role` for each. These are the roles that are in the mask of a side, and those that are not. */
enum { ALL_ROLES = 0xF, MASKED_OUT_ROLES = 0xA, MASKED_IN_ROLES = 0xC };

static inline unsigned masked_roles(unsigned side) {
    return side == OUT ? MASKED_OUT_ROLES : MASKED_IN_ROLES;
}

/* A count of edits for every place at once: entry i has those with more than i. */
enum { DEBT_LEVELS = 3 };
_Static_assert(DEBT_LEVELS > (int)CHEAP_EDITS,
               "a debt must be able to show that it is over budget");

typedef struct {
    place_set members, paid;
    place_set owed[DEBT_LEVELS]; /* what each vertex would cost if it stayed out */
    /* Those that are joined to the whole mask. All places, if there is no mask or its anchor is
     * heavy. */
    place_set fitting[SIDES];
    short_sketch known_bits; /* has the bit of each known vertex */
    /* The bits of the anchor's neighbours: none without an anchor, and all if it is heavy. */
    short_sketch anchor_bits[SIDES];
    int32_t least_twin[SIDES]; /* a vertex with fewer edges cannot share the mask */
    uint64_t order;            /* the members' places, a byte each, with the newest lowest */
    uint8_t anchors[SIDES];    /* the first member of each mask, or NO_PLACE */
    uint8_t twins[SIDES];      /* how many more it has */
    int8_t vacancies;          /* how many more may join */
    int8_t cost, budget;
} branch;

static inline place_set branch_known(const branch *path) {
    return path->members | path->owed[0];
}

static inline place_set branch_pending(const branch *path) {
    return path->owed[0] & ~path->members & ~path->paid;
}

/* What the vicinity must not forget while the branch is at work on these places. */
static inline place_set branch_needs(const scanner *scan, const branch *path, place_set places) {
    for (unsigned side = 0; side < SIDES; side++) {
        unsigned anchor = path->anchors[side];
        places |= anchor != NO_PLACE && !(scan->around.heavy[side] >> anchor & 1)
                      ? scan->around.joined[anchor][side]
                      : 0;
    }
    return places | branch_known(path);
}

/* One more edit for each of these. */
static inline void debts_add(place_set *owed, place_set places) {
    for (unsigned level = DEBT_LEVELS - 1; level > 0; level--) {
        owed[level] |= owed[level - 1] & places;
    }
    owed[0] |= places;
}

/* Lets these stay out. The pending that there is no room for will take at least an edit each, and a
 * mask that no outside vertex fits is no cheaper than a smaller one, under which the set is found.
 */
static inline bool branch_pay(branch *path, place_set places) {
    int cost = 0;
    path->paid |= places;
    for (unsigned level = 0; level < DEBT_LEVELS; level++) {
        cost += place_count(path->paid & path->owed[level]);
    }
    path->cost = (int8_t)cost;
    int surplus = place_count(branch_pending(path)) - path->vacancies;
    return (cost + MAX(surplus, 0) <= path->budget) & ((path->fitting[OUT] & ~path->members) != 0) &
           ((path->fitting[IN] & ~path->members) != 0);
}

/* A branch with no member yet. */
static inline branch branch_start(unsigned most_members, int32_t budget) {
    return (branch){.fitting = {UINT64_MAX, UINT64_MAX},
                    .anchors = {NO_PLACE, NO_PLACE},
                    .least_twin = {1, 1},
                    .vacancies = (int8_t)most_members,
                    .budget = (int8_t)budget};
}

/* For branch_join: the newest member shares the mask of this side. */
bool branch_share_mask(scanner *scan, branch *path, unsigned place, unsigned side);

/* Lets a vertex that has been read join. */
static inline bool branch_join(scanner *scan, branch *path, unsigned place, unsigned role) {
    const vicinity *around = &scan->around;
    unsigned shared = 0;
    path->members |= place_bit(place);
    path->order = path->order << 8 | place;
    path->known_bits |= short_sketch_bit(around->vertices[place]);
    path->vacancies--;
    for (unsigned side = 0; side < SIDES; side++) {
        place_set joined = around->joined[place][side];
        if (!(role >> side & 1)) {
            debts_add(path->owed, joined);
            path->known_bits |= around->reach[place][side];
        } else if (path->anchors[side] == NO_PLACE) {
            path->anchors[side] = (uint8_t)place;
            uint64_t if_heavy = -(around->heavy[side] >> place & 1);
            path->fitting[side] = joined | if_heavy;
            path->anchor_bits[side] = around->reach[place][side] | if_heavy;
            path->least_twin[side] = MAX(1, (int32_t)(vicinity_vertex(around, place)->degree[side] -
                                                      around->heavy_from[side]) +
                                                2);
        } else {
            shared |= 1U << side;
        }
    }
    for (; shared; shared &= shared - 1) {
        if (!branch_share_mask(scan, path, place, (unsigned)__builtin_ctz(shared))) {
            return false;
        }
    }
    return branch_pay(path, path->owed[0] & around->foreign);
}

/* Fills `members` in the order in which they joined, and returns how many there are. */
unsigned branch_members(const scanner *scan, const branch *path, uint32_t *members);

/* For a branch with nothing pending, whose members and size `match` has. */
void branch_match(scanner *scan, const branch *path, set_match *match);

#endif
