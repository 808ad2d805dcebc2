#include "structure/shapes.h"

#include "structure/tuning.h"

adjacency shape_adjacency(const pattern *shape) {
    adjacency joined = {0};
    for (unsigned from = 0; from < shape->size; from++) {
        joined.of[from] |= shape->successors[from];
        for (uint64_t left = shape->successors[from]; left; left &= left - 1) {
            joined.of[first_position(left)] |= position_bit(from);
        }
    }
    return joined;
}

static unsigned count_of(uint64_t positions) {
    return (unsigned)__builtin_popcountll(positions);
}

void shape_restrict(const pattern *shape, uint64_t positions, pattern *part, uint8_t *order) {
    adjacency joined = shape_adjacency(shape);
    part->size = 0;
    for (uint64_t left = positions; left;) {
        uint64_t choices = part->size ? 0 : left;
        for (unsigned latest = part->size; !choices;) {
            choices = joined.of[order[--latest]] & left;
        }
        unsigned next = first_position(choices);
        order[pattern_add_vertex(part, shape->labels[next])] = (uint8_t)next;
        left &= ~position_bit(next);
    }
    for (unsigned from = 0; from < part->size; from++) {
        for (unsigned to = 0; to < part->size; to++) {
            if (shape->successors[order[from]] & position_bit(order[to])) {
                pattern_add_edge(part, from, to, shape->edge_labels[order[from]][order[to]]);
            }
        }
    }
}

uint64_t shape_trim(const adjacency *joined, uint64_t positions, uint64_t steady) {
    for (uint64_t before = 0; before != positions;) {
        before = positions;
        for (uint64_t left = positions & ~steady; left; left &= left - 1) {
            unsigned position = first_position(left);
            if (count_of(joined->of[position] & positions) < 2) {
                positions &= ~position_bit(position);
            }
        }
    }
    return positions;
}

static unsigned add_cutting(cutting *cuttings, unsigned count, cutting next) {
    bool wanted = count_of(next.positions) >= 3;
    for (unsigned i = 0; i < count; i++) {
        wanted &= cuttings[i].positions != next.positions;
    }
    cuttings[count] = next;
    return count + wanted;
}

unsigned sprout_cuttings(const sprout *grown, cutting *cuttings) {
    adjacency joined = shape_adjacency(&grown->shape);
    unsigned count = 0;
    for (unsigned size = 1, since = 0; size <= grown->shape.size; size++) {
        bool loses = size == grown->shape.size ||
                     100 * grown->holders[size] <= (100 - NOTABLE_LOSS) * grown->holders[since];
        if (loses || grown->own >> (size - 1) == 1) {
            uint64_t all = first_positions(size);
            count = add_cutting(cuttings, count,
                                (cutting){shape_trim(&joined, all, grown->steady), size});
            count = add_cutting(cuttings, count, (cutting){shape_trim(&joined, all, 0), size});
        }
        since = loses ? size : since;
    }
    return count;
}

/* The fewest edges from a position to any of some others. */
static unsigned distance_to(const adjacency *joined, unsigned from, uint64_t others) {
    unsigned steps = 0;
    for (uint64_t reached = position_bit(from); !(reached & others); steps++) {
        for (uint64_t left = reached; left; left &= left - 1) {
            reached |= joined->of[first_position(left)];
        }
    }
    return steps;
}

/* The positions of the colour whose vertices lie furthest apart, which is the likeliest to occur
 * once in each unit. */
static uint64_t landmarks(const terrain *land, const sprout *grown) {
    adjacency joined = shape_adjacency(&grown->shape);
    uint64_t colours[PATTERN_MAX_SIZE];
    for (unsigned p = 0; p < grown->shape.size; p++) {
        colours[p] = terrain_colour(land, grown->holdings[grown->shape.size - 1][0].sites[p]);
    }
    uint64_t best = 0;
    unsigned widest = 1;
    for (uint64_t left = first_positions(grown->shape.size); left;) {
        uint64_t alike = 0;
        for (unsigned p = 0; p < grown->shape.size; p++) {
            alike |= colours[p] == colours[first_position(left)] ? position_bit(p) : 0;
        }
        left &= ~alike;
        unsigned gap = count_of(alike) > 1 ? PATTERN_MAX_SIZE : 0;
        for (uint64_t rest = alike; rest & (rest - 1); rest &= rest - 1) {
            unsigned apart = distance_to(&joined, first_position(rest), rest & (rest - 1));
            gap = MIN(gap, apart);
        }
        if (gap > widest) {
            widest = gap;
            best = alike;
        }
    }
    return best;
}

unsigned sprout_repeats(const terrain *land, const sprout *grown, sample *units) {
    uint64_t marks = landmarks(land, grown);
    unsigned last = grown->shape.size - 1;
    units->count = 0;
    for (unsigned h = 0; h < grown->holders[last]; h++) {
        for (uint64_t left = marks; left && units->count < SAMPLE_SIZE; left &= left - 1) {
            units->places[units->count++] =
                (place){.size = 1, .sites = {grown->holdings[last][h].sites[first_position(left)]}};
        }
    }
    return count_of(marks);
}
