/* What the sketches say about a branch's future, before any list is read.
 *
 * A *stranger* is a neighbour that the branch does not know yet. Each bit of a vertex's sketch that
 * no known vertex has stands for at least one. A branch can come to know only so many vertices
 * more, so too many strangers rule out a role, or the whole branch. These bounds never lose a cheap
 * set. */
#ifndef BUGGE_SEARCH_FORESIGHT_H
#define BUGGE_SEARCH_FORESIGHT_H

#include "search/branch.h"

/* How many more vertices may become known: each must join, or take at least one edit. */
static inline int branch_slack(const branch *path) {
    return path->vacancies + path->budget - path->cost - place_count(branch_pending(path));
}

/* Whether a vertex might share the anchor's mask: the two must have a neighbour in common, and
 * differ in no more than a branch can know. */
static inline bool might_be_twins(const network_vertex *anchor, const network_vertex *joiner,
                                  unsigned side) {
    int32_t ours = (int32_t)joiner->degree[side];
    int32_t theirs = (int32_t)anchor->degree[side];
    int32_t distance = sketch_distance(joiner->sketch[side], anchor->sketch[side]);
    return (MAX(distance, abs(ours - theirs)) <= MOST_KNOWN) & (ours + theirs - distance >= 2);
}

/* The roles that are open to a vertex if it may bring `slack` strangers. It need not have a place.
 */
static inline unsigned foresee_roles(const vicinity *around, const branch *path,
                                     const network_vertex *joiner, int slack, unsigned sides) {
    short_sketch strangers[SIDES][2] = {{0}}; /* by side, then by whether it is masked there */
    unsigned roles = sides == SIDES ? ALL_ROLES : ALL_ROLES & ~MASKED_IN_ROLES;
    for (unsigned side = 0; side < sides; side++) {
        short_sketch own = short_sketch_of(joiner, side);
        int32_t degree = (int32_t)joiner->degree[side];
        bool is_first = path->anchors[side] == NO_PLACE;
        /* Two neighbours on one bit hide each other. */
        bool shares =
            ((own & path->anchor_bits[side]) != 0) | (__builtin_popcountll(own) != degree);
        bool maskable = (degree >= path->least_twin[side]) & (is_first | shares);
        if (maskable & (path->anchor_bits[side] == UINT64_MAX)) {
            maskable = might_be_twins(vicinity_vertex(around, path->anchors[side]), joiner, side);
        }
        strangers[side][false] = own & ~path->known_bits;
        strangers[side][true] =
            strangers[side][false] & ~path->anchor_bits[side] & ((uint64_t)is_first - 1);
        roles &=
            (masked_roles(side) & -(unsigned)maskable) |
            (~masked_roles(side) & -(unsigned)(joiner->degree[side] < around->heavy_from[side]));
    }
    unsigned roomy = 0;
    for (unsigned role = 0; role < 1U << sides; role++) {
        short_sketch brought = strangers[OUT][role >> OUT & 1] | strangers[IN][role >> IN & 1];
        roomy |= (unsigned)(__builtin_popcountll(brought) <= slack) << role;
    }
    return roles & roomy;
}

/* The pending vertex with the most strangers, since a branch that must die does so soonest with
 * that one. NO_PLACE if it must die already.
 *
 * If all the pending joined outside the masks, all their strangers would be forced. Each edit that
 * is left spares those of one of them. A mask that has no anchor yet spares, on its side, at most
 * the strangers of one, since what a mask does not force is joined to all its members. */
static inline unsigned foresee_worst(const vicinity *around, const branch *path, place_set pending,
                                     unsigned sides) {
    _Static_assert(CHEAP_EDITS <= 2, "only the two with the most strangers are spared");
    int32_t spared[SIDES] = {0};
    short_sketch all = 0;
    uint32_t worst = 0; /* its strangers, over its place */
    uint32_t second = 0;
    for (place_set left = pending; left; left &= left - 1) {
        const network_vertex *joiner = vicinity_vertex(around, first_place(left));
        short_sketch strangers = 0;
        for (unsigned side = 0; side < sides; side++) {
            short_sketch own = short_sketch_of(joiner, side);
            int32_t degree = (int32_t)joiner->degree[side];
            spared[side] = MAX(spared[side], degree - __builtin_popcountll(own & path->known_bits));
            strangers |= own & ~path->known_bits &
                         ~(path->anchor_bits[side] & -(uint64_t)(degree >= path->least_twin[side]));
        }
        uint32_t key = (uint32_t)__builtin_popcountll(strangers) << 8 | first_place(left);
        all |= strangers;
        second = MAX(second, MIN(worst, key));
        worst = MAX(worst, key);
    }
    for (unsigned side = 0; side < sides; side++) {
        spared[side] &= -(int32_t)(path->anchors[side] == NO_PLACE);
    }
    int edits = path->budget - path->cost;
    int64_t forced = (int64_t)__builtin_popcountll(all) - spared[OUT] - spared[IN] -
                     (edits > 0) * (worst >> 8) - (edits > 1) * (second >> 8);
    return forced > branch_slack(path) ? NO_PLACE : worst & 0xFF;
}

#endif
