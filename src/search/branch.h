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
    uint64_t order;         /* the members' places, a byte each, with the newest lowest */
    uint8_t anchors[SIDES]; /* the first member of each mask, or NO_PLACE */
    uint8_t twins[SIDES];   /* how many more it has */
    int8_t vacancies;       /* how many more may join */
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
                    .vacancies = (int8_t)most_members,
                    .budget = (int8_t)budget};
}

/* Whether the degrees and sketches allow that a vertex shares the anchor's mask: the two must have
 * a neighbour in common, and differ in no more than a branch can know. */
static inline bool might_be_twins(const network_vertex *anchor, const network_vertex *joiner,
                                  unsigned side, int64_t most_known) {
    int64_t ours = joiner->degree[side];
    int64_t theirs = anchor->degree[side];
    int64_t distance = sketch_distance(joiner->sketch[side], anchor->sketch[side]);
    return (MAX(distance, llabs(ours - theirs)) <= most_known) & (ours + theirs - distance >= 2);
}

/* The roles that a vertex's own cache line leaves open. It need not have a place. */
static inline unsigned branch_roles(const scanner *scan, const branch *path,
                                    const network_vertex *joiner) {
    const vicinity *around = &scan->around;
    int most_known =
        place_count(path->members | path->paid) + path->vacancies + path->budget - path->cost;
    unsigned roles = around->sides == BOTH_SIDES ? ALL_ROLES : ALL_ROLES & ~MASKED_IN_ROLES;
    for (unsigned side = 0; side <= around->sides >> IN; side++) {
        unsigned anchor = path->anchors[side];
        bool masked = anchor == NO_PLACE ? joiner->degree[side] > 0
                                         : might_be_twins(vicinity_vertex(around, anchor), joiner,
                                                          side, most_known);
        roles &= (masked ? masked_roles(side) : 0) |
                 (joiner->degree[side] < (uint32_t)most_known ? ~masked_roles(side) : 0);
    }
    return roles;
}

/* For branch_join: the newest member shares the mask of this side. */
bool branch_share_mask(scanner *scan, branch *path, unsigned place, unsigned side);

/* Lets a vertex that has been read join. */
static inline bool branch_join(scanner *scan, branch *path, unsigned place, unsigned role) {
    const vicinity *around = &scan->around;
    unsigned shared = 0;
    path->members |= place_bit(place);
    path->order = path->order << 8 | place;
    path->vacancies--;
    for (unsigned side = 0; side < SIDES; side++) {
        place_set joined = around->joined[place][side];
        if (!(role >> side & 1)) {
            debts_add(path->owed, joined);
        } else if (path->anchors[side] == NO_PLACE) {
            path->anchors[side] = (uint8_t)place;
            path->fitting[side] = around->heavy[side] >> place & 1 ? UINT64_MAX : joined;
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
