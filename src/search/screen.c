#include "search/screen.h"

#include <string.h>

static void describe_member(screen_member *described, const vertex_set *set, unsigned side,
                            unsigned member) {
    const network_vertex *vertex = &set->net->vertices[set->members[member]];
    int32_t edges = set_top(set)->boundary[side][member];
    memcpy(described->sketch, vertex->sketch[side], sizeof described->sketch);
    described->edges = MIN(edges, DEAREST);
    described->inner = (int32_t)vertex->degree[side] - edges;
    described->position = member;
}

void screen_init(screen *screen, const vertex_set *set, const policy *policy,
                 const set_match *match) {
    screen->set = set;
    screen->twins_gain = policy->traits.twins_gain;
    screen->undirected = policy->costs.undirected;
    screen->weights = policy->weights[set->size + 1];
    for (unsigned side = 0; side < SIDES; side++) {
        /* Keys with the position in their low bits, so that finding the top two takes no branch. */
        int64_t first = 0;
        int64_t second = 0;
        for (unsigned i = 0; i < set->size; i++) {
            int64_t key = (int64_t)set_top(set)->boundary[side][i] * RULE_MAX_SIZE + i;
            second = MAX(second, MIN(first, key));
            first = MAX(first, key);
        }
        describe_member(&screen->sides[side].first, set, side, (unsigned)first % RULE_MAX_SIZE);
        describe_member(&screen->sides[side].second, set, side, (unsigned)second % RULE_MAX_SIZE);
        screen->sides[side].boundary = MIN(match->sides[side].boundary, DEAREST);
        screen->sides[side].cost =
            cost_of_waste(match->sides[side].waste, weights_unit(policy->weights[set->size]));
    }
}

/* The waste on one side if the joiner shares the mask with this member. Flips collide as sketches
 * fill, and those of vertices that are far apart say nothing, so they count as sharing nothing. */
static inline int64_t estimate_twinned(const screen *screen, unsigned side,
                                       const screen_member *member, const network_vertex *vertex,
                                       int64_t own) {
    const screen_side *before = &screen->sides[side];
    int64_t unit = weights_unit(screen->weights);
    int64_t distance = sketch_distance(member->sketch, vertex->sketch[side]);
    int64_t shared = ((int64_t)member->edges + member->inner + vertex->degree[side] - distance -
                      distance * distance / (64 * SKETCH_WORDS)) /
                     2;
    shared = distance > 16 * SKETCH_WORDS ? 0 : MIN(shared, MIN(member->edges, own));
    int64_t apart = (before->boundary - member->edges) * unit +
                    twin_waste(screen->weights, member->edges, own, shared);
    int64_t joined = (before->cost + own) * unit - shared * screen->weights.per_edge;
    return before->cost < 0 ? MIN(apart, joined) : apart;
}

int32_t screen_waste(const screen *screen, const network_vertex *vertex, contact joiner,
                     bool twins) {
    int64_t unit = weights_unit(screen->weights);
    int64_t waste = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        const screen_side *before = &screen->sides[side];
        int32_t absorbed = __builtin_popcount(joiner.pattern[side]);
        int64_t own = (int64_t)vertex->degree[side] - __builtin_popcount(joiner.pattern[!side]);
        int64_t alone = MIN(before->cost - absorbed + own, before->boundary - absorbed);
        alone = unit * (before->cost >= 0 ? MAX(alone, 0) : alone);
        int64_t twinned = MIN(estimate_twinned(screen, side, &before->first, vertex, own),
                              estimate_twinned(screen, side, &before->second, vertex, own));
        waste += twins ? MIN(alone, twinned) : alone;
    }
    return cost_of_waste(waste >> screen->undirected, unit);
}
