/* Symmetry is broken along a chain of stabilisers: the vertex of each turn must be the lowest of
 * those in its orbit, under the automorphisms that fix all earlier turns. So only orbits are
 * needed, and the group, which may have 63! members, is never listed. Whether two positions share
 * an orbit is settled by colour refinement, with backtracking where that leaves a doubt. */
#include "match/order.h"

#include "base/random.h"

typedef struct {
    const pattern *pattern;
    unsigned size;
    uint64_t joined[PATTERN_MAX_SIZE]; /* in either direction */
} shape;

/* A colour is a hash of what is known about a position. */
typedef struct {
    uint64_t of[PATTERN_MAX_SIZE];
} colouring;

static unsigned count_of(uint64_t positions) {
    return (unsigned)__builtin_popcountll(positions);
}

static uint64_t coloured(const shape *shape, const colouring *colours, uint64_t colour) {
    uint64_t positions = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        positions |= (uint64_t)(colours->of[p] == colour) << p;
    }
    return positions;
}

static unsigned distinct_colours(const shape *shape, const colouring *colours) {
    unsigned count = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        count += first_position(coloured(shape, colours, colours->of[p])) == p;
    }
    return count;
}

/* Mixes each position's colour with its neighbours' until that tells no more of them apart. */
static void refine(const shape *shape, colouring *colours) {
    for (unsigned before = 0, now; (now = distinct_colours(shape, colours)) > before;) {
        const colouring old = *colours;
        for (unsigned p = 0; p < shape->size; p++) {
            uint64_t around = 0;
            for (uint64_t left = shape->joined[p]; left; left &= left - 1) {
                const unsigned q = first_position(left);
                around += mix64(old.of[q] + mix64(pattern_bond(shape->pattern, p, q)));
            }
            colours->of[p] = mix64(mix64(old.of[p]) + around);
        }
        before = now;
    }
}

static colouring singled_out(const shape *shape, const colouring *colours, unsigned position) {
    colouring result = *colours;
    result.of[position] = mix64(result.of[position] + 1);
    refine(shape, &result);
    return result;
}

static colouring describe(const pattern *pattern, shape *described) {
    *described = (shape){.pattern = pattern, .size = pattern->size};
    colouring colours = {{0}};
    for (unsigned p = 0; p < pattern->size; p++) {
        colours.of[p] = mix64((uint64_t)pattern->labels[p] + 1);
        described->joined[p] |= pattern->successors[p];
        for (uint64_t left = pattern->successors[p]; left; left &= left - 1) {
            described->joined[first_position(left)] |= position_bit(p);
        }
    }
    refine(described, &colours);
    return colours;
}

/* Whether the permutation `image` keeps every label and edge. */
static bool is_automorphism(const shape *shape, const uint8_t *image) {
    const pattern *pattern = shape->pattern;
    for (unsigned p = 0; p < shape->size; p++) {
        if (pattern->labels[p] != pattern->labels[image[p]]) {
            return false;
        }
        for (uint64_t left = shape->joined[p]; left; left &= left - 1) {
            const unsigned q = first_position(left);
            if (pattern_bond(pattern, p, q) != pattern_bond(pattern, image[p], image[q])) {
                return false;
            }
        }
    }
    return true;
}

/* Whether some automorphism takes each position to one that has, in `to`, its colour in `from`. */
static bool can_map(const shape *shape, const colouring *from, const colouring *to) {
    uint8_t image[PATTERN_MAX_SIZE];
    uint64_t taken = 0;
    unsigned doubtful = NO_POSITION;
    for (unsigned p = 0; p < shape->size; p++) {
        const uint64_t choices = coloured(shape, to, from->of[p]) & ~taken;
        if (!choices) {
            return false;
        }
        doubtful = doubtful == NO_POSITION && count_of(choices) > 1 ? p : doubtful;
        image[p] = (uint8_t)first_position(choices);
        taken |= position_bit(image[p]);
    }
    /* Among twins any choice will do, so the first guess is usually right. */
    if (is_automorphism(shape, image)) {
        return true;
    }
    if (doubtful == NO_POSITION) {
        return false;
    }
    const colouring fixed = singled_out(shape, from, doubtful);
    for (uint64_t left = coloured(shape, to, from->of[doubtful]); left; left &= left - 1) {
        const colouring tried = singled_out(shape, to, first_position(left));
        if (can_map(shape, &fixed, &tried)) {
            return true;
        }
    }
    return false;
}

/* The position's orbit under the automorphisms that keep the colours. */
static uint64_t orbit_of(const shape *shape, const colouring *colours, unsigned position) {
    uint64_t orbit = position_bit(position);
    uint64_t left = coloured(shape, colours, colours->of[position]) & ~orbit;
    if (left) {
        const colouring fixed = singled_out(shape, colours, position);
        for (; left; left &= left - 1) {
            const colouring tried = singled_out(shape, colours, first_position(left));
            orbit |= (uint64_t)can_map(shape, &fixed, &tried) << first_position(left);
        }
    }
    return orbit;
}

uint64_t pattern_orbit_leaders(const pattern *pattern) {
    shape shape;
    const colouring colours = describe(pattern, &shape);
    uint64_t leaders = 0, seen = 0;
    for (unsigned p = 0; p < shape.size; p++) {
        if (!(seen >> p & 1)) {
            leaders |= position_bit(p);
            seen |= orbit_of(&shape, &colours, p);
        }
    }
    return leaders;
}

enum { RANK_PARTS = 6 };

/* The position to fill in this turn. Those with most edges to filled ones come first, since few
 * vertices can fill them and a search that must fail does so early. Otherwise the order is breadth
 * first from the position with most edges, which makes patterns that are alike begin alike. */
static unsigned next_position(const shape *shape, const colouring *colours,
                              const pattern_order *order, unsigned turn, uint64_t filled) {
    unsigned best = NO_POSITION;
    uint64_t best_rank[RANK_PARTS] = {0};
    for (unsigned p = 0; p < shape->size; p++) {
        if (filled >> p & 1) {
            continue;
        }
        uint64_t turns = 0, bonds = 0;
        for (unsigned t = 0; t < turn; t++) {
            const bond joined = pattern_bond(shape->pattern, order->position[t], p);
            turns = turns << 1 | (joined != 0);
            bonds = bonds * 31 + joined;
        }
        const uint64_t rank[RANK_PARTS] = {
            count_of(turns),           turns,         count_of(shape->joined[p]), bonds,
            shape->pattern->labels[p], colours->of[p]};
        unsigned part = 0;
        while (part < RANK_PARTS - 1 && rank[part] == best_rank[part]) {
            part++;
        }
        if (best == NO_POSITION || rank[part] > best_rank[part]) {
            best = p;
            for (; part < RANK_PARTS; part++) {
                best_rank[part] = rank[part];
            }
        }
    }
    return best;
}

void pattern_choose_order(const pattern *pattern, unsigned root, pattern_order *order) {
    shape shape;
    colouring colours = describe(pattern, &shape);
    uint8_t after[PATTERN_MAX_SIZE]; /* by position */
    for (unsigned p = 0; p < PATTERN_MAX_SIZE; p++) {
        after[p] = NO_POSITION;
    }
    uint64_t filled = 0;
    for (unsigned turn = 0; turn < shape.size; turn++) {
        const bool given = turn == 0 && root != NO_POSITION;
        const unsigned p = given ? root : next_position(&shape, &colours, order, turn, filled);
        order->position[turn] = (uint8_t)p;
        order->after[turn] = after[p];
        filled |= position_bit(p);
        if (count_of(coloured(&shape, &colours, colours.of[p])) == 1) {
            continue;
        }
        /* A later orbit lies within an earlier one, so the last condition implies the others. */
        for (uint64_t left = given ? 0 : orbit_of(&shape, &colours, p); left; left &= left - 1) {
            after[first_position(left)] = (uint8_t)turn;
        }
        colours = singled_out(&shape, &colours, p);
    }
}
