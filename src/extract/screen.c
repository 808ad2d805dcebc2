#include "extract/screen.h"

#include "extract/tune.h"

#include <string.h>

static void describe_member(screen_member *described, const vertex_set *set, unsigned side,
                            unsigned member) {
    const network_vertex *vertex = &set->net->vertices[set->members[member]];
    int32_t edges = set_top(set)->boundary[side][member];
    memcpy(described->sketch, vertex->sketch[side], sizeof described->sketch);
    described->edges = MIN(edges, DEAREST);
    described->inner = (int32_t)vertex->degree[side] - edges;
    described->member = member;
}

void screen_init(screen *screen, const vertex_set *set, const policy *policy,
                 const set_match *match) {
    screen->set = set;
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
        screen->sides[side].cost = match->sides[side].cost;
    }
}

/* The waste of two members with a and b edges on one side, `shared` of them to the same vertices,
 * when they are the mask together. */
static inline int64_t twin_waste(gain_weights weights, int64_t a, int64_t b, int64_t shared) {
    return (a + b) * (weights.per_edge - weights.per_neighbour) -
           shared * (2 * weights.per_edge - weights.per_neighbour);
}

/* Lowers each side's bound on the shared neighbours. Stale links can only raise the counts. */
static void count_shared(const vertex_set *set, const network_vertex *a, const network_vertex *b,
                         int64_t *shared) {
    const network_vertex *shorter = a->count < b->count ? a : b;
    const network_vertex *longer = a->count < b->count ? b : a;
    uint32_t out = 0;
    uint32_t in = 0;
    uint8_t sides[256];
    COUNT(inter, 1);
    COUNT(interlinks, shorter->count);
    for (uint32_t first = 0; first < shorter->sorted; first += sizeof sides) {
        const uint32_t *links = shorter->links + first;
        uint32_t count = MIN(shorter->sorted - first, sizeof sides);
        uint32_t from =
            first ? links_lower_bound(longer->links, longer->sorted, link_vertex(*links)) : 0;
        set->kernels->intersect(links, count, longer->links + from, longer->sorted - from, sides);
#pragma omp simd reduction(+ : out, in)
        for (uint32_t i = 0; i < count; i++) {
            out += (sides[i] & links[i]) >> OUT & 1;
            in += (sides[i] & links[i]) >> IN & 1;
        }
    }
    int64_t unsorted = (a->count - a->sorted) + (b->count - b->sorted);
    shared[OUT] = MIN(shared[OUT], out + unsorted);
    shared[IN] = MIN(shared[IN], in + unsorted);
}

static inline int64_t pair_waste(gain_weights weights, const int64_t *a, const int64_t *b,
                                 const int64_t *shared) {
    int64_t waste = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        waste += MIN(MIN(a[side], b[side]) * (weights.per_edge - weights.per_neighbour),
                     twin_waste(weights, a[side], b[side], shared[side]));
    }
    return waste;
}

static int32_t screen_pair(const screen *screen, const network_vertex *vertex, contact joiner,
                           int32_t low, int32_t high) {
    int64_t unit = screen->weights.per_edge - screen->weights.per_neighbour;
    int64_t a[SIDES];
    int64_t b[SIDES];
    int64_t shared[SIDES];
    int32_t apart = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        const screen_member *root = &screen->sides[side].first;
        int64_t by_sketch = ((int64_t)root->edges + vertex->degree[side] -
                             sketch_distance(root->sketch, vertex->sketch[side])) /
                            2;
        apart = MAX(apart, sketch_distance(root->sketch, vertex->sketch[side]));
        a[side] = root->edges - joiner.pattern[side];
        b[side] = (int64_t)vertex->degree[side] - joiner.pattern[!side];
        shared[side] = MIN(by_sketch, MIN(a[side], b[side]));
    }
    int64_t alone = MIN(a[OUT], b[OUT]) + MIN(a[IN], b[IN]);
    int64_t waste = pair_waste(screen->weights, a, b, shared);
    if (waste == alone * unit) {
        return cost_of_waste(alone, 1);
    }
    /* Sketches this close are nearly exact. */
    if (waste <= high * unit && alone > low &&
        (apart > TUNE(CLOSE, 48) || apart > MAX(shared[OUT], shared[IN]))) {
        count_shared(screen->set, &screen->set->net->vertices[screen->set->members[0]], vertex,
                     shared);
        waste = pair_waste(screen->weights, a, b, shared);
    }
    return cost_of_waste(waste, unit);
}

/* The waste on one side if the joiner shares the mask with this member. Flips collide as sketches
 * fill, and those of vertices that are far apart say nothing, so they count as sharing nothing. */
static inline int64_t estimate_twinned(const screen *screen, unsigned side,
                                       const screen_member *member, const network_vertex *vertex,
                                       int64_t own) {
    const screen_side *before = &screen->sides[side];
    int64_t unit = screen->weights.per_edge - screen->weights.per_neighbour;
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

int32_t screen_waste(const screen *screen, const network_vertex *vertex, contact joiner, bool twins,
                     int32_t low, int32_t high) {
    if (screen->set->size == 1) {
        return screen_pair(screen, vertex, joiner, low, high);
    }
    int64_t unit = screen->weights.per_edge - screen->weights.per_neighbour;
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
    return waste >= (high + 1) * unit && high + 1 > 0 ? high + 1 : cost_of_waste(waste, unit);
}
