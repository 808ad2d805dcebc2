/* The count is a product over the positions, of the places that each can go while those before it
 * stay. So a clique takes 28 short searches, and not a walk over its 40,320 automorphisms. */
#include "evidence/symmetry.h"

typedef struct {
    rule_key rule;
    const rule_labels *labels;
    uint8_t image[RULE_MAX_SIZE];
} mapping;

static bool same_edge(const mapping *map, unsigned from, unsigned to) {
    unsigned source = map->image[from];
    unsigned target = map->image[to];
    return rule_has_edge(map->rule, from, to) == rule_has_edge(map->rule, source, target) &&
           (!map->labels || map->labels->edge[from][to] == map->labels->edge[source][target]);
}

/* Whether the image of a position agrees with those of the positions before it. */
static bool fits(const mapping *map, unsigned position) {
    unsigned image = map->image[position];
    rule_key rule = map->rule;
    bool same = !((rule.in >> position ^ rule.in >> image) & 1) &&
                !((rule.out >> position ^ rule.out >> image) & 1) &&
                __builtin_popcount(rule_successors(rule.edges, position)) ==
                    __builtin_popcount(rule_successors(rule.edges, image)) &&
                (!map->labels || map->labels->vertex[position] == map->labels->vertex[image]);
    for (unsigned earlier = 0; same && earlier < position; earlier++) {
        same = map->image[earlier] != image && same_edge(map, earlier, position) &&
               same_edge(map, position, earlier);
    }
    return same;
}

/* Whether the images up to this position's can be completed to an automorphism, which they are. */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most eight deep */
static bool complete(mapping *map, unsigned position) {
    if (!fits(map, position)) {
        return false;
    }
    bool found = ++position == map->rule.size;
    for (uint8_t image = 0; !found && image < map->rule.size; image++) {
        map->image[position] = image;
        found = complete(map, position);
    }
    return found;
}

/* The automorphisms that are found generate all the others, so joining by each gives the orbits. */
static void join_orbits(uint8_t *orbit, const mapping *map) {
    for (unsigned position = 0; position < map->rule.size; position++) {
        uint8_t one = orbit[position];
        uint8_t other = orbit[map->image[position]];
        for (unsigned i = 0; i < map->rule.size; i++) {
            if (orbit[i] == one || orbit[i] == other) {
                orbit[i] = one < other ? one : other;
            }
        }
    }
}

rule_symmetry symmetry_of(rule_key rule, const rule_labels *labels) {
    rule_symmetry found = {1, {0, 1, 2, 3, 4, 5, 6, 7}};
    mapping map = {rule, labels, {0}};
    for (uint8_t position = 0; position < rule.size; position++) {
        unsigned places = 1;
        for (uint8_t image = position + 1; image < rule.size; image++) {
            map.image[position] = image;
            if (complete(&map, position)) {
                places++;
                join_orbits(found.orbit, &map);
            }
        }
        map.image[position] = position;
        found.automorphisms *= places;
    }
    return found;
}
