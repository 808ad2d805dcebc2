#include "extract/bound.h"
#include "extract/tune.h"

static int32_t sketch_distance(const network_vertex *a, const network_vertex *b, unsigned side) {
    int32_t distance = 0;
    for (unsigned word = 0; word < SKETCH_WORDS; word++) {
        distance += __builtin_popcountll(a->sketch[side][word] ^ b->sketch[side][word]);
    }
    return distance;
}

/* A lower bound on the edits if the joiner shares the mask. A member in the mask costs at least its
 * distance from the joiner, and one outside it loses all its edges. */
static int32_t twin_bound(const vertex_set *set, const network_vertex *joiner, unsigned side,
                          unsigned pattern, int32_t own) {
    int32_t edges[RULE_MAX_SIZE];
    int32_t distances[RULE_MAX_SIZE];
    for (unsigned i = 0; i < set->size; i++) {
        const network_vertex *member = &set->net->vertices[set->members[i]];
        edges[i] = set_top(set)->boundary[side][i] - (int32_t)(pattern >> i & 1);
        /* The sketches also count neighbours inside the set. */
        int32_t differing = edges[i] + own - (int32_t)(member->degree[side] + joiner->degree[side]);
        differing += sketch_distance(member, joiner, side);
        distances[i] = MAX(differing, abs(edges[i] - own));
    }
    int32_t lowest = DEAREST;
    for (unsigned farthest = 0; farthest < set->size; farthest++) {
        int32_t edits = distances[farthest];
        for (unsigned i = 0; i < set->size; i++) {
            edits += distances[i] > distances[farthest] ? edges[i] : 0;
        }
        lowest = MIN(lowest, edits);
    }
    return lowest;
}

int32_t bound_edits(const vertex_set *set, const set_match *match, bound_query query) {
    contact joiner = query.joiner;
    const network_vertex *vertex = &set->net->vertices[joiner.vertex];
    int32_t own[SIDES];
    int32_t alone[SIDES]; /* the joiner is outside the mask, or is all of it */
    int32_t least[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        const side_match *before = &match->sides[side];
        int32_t absorbed = __builtin_popcount(joiner.pattern[side]);
        own[side] = (int32_t)vertex->degree[side] - __builtin_popcount(joiner.pattern[!side]);
        int32_t kept = MAX(0, before->cost - absorbed);
        alone[side] = MIN(DEAREST, MIN(kept + own[side], before->boundary - absorbed));
        /* Sharing the mask, it differs from the largest member by their degrees at least, or else
         * that member loses its edges; and likewise for the second largest. */
        int32_t first = MIN(before->largest, abs(before->largest - own[side])) - 1;
        int32_t second = MIN(before->second + first, abs(before->second - own[side])) - 1;
        int32_t shared = MAX(
            kept, MAX(first, own[side] > before->largest ? own[side] - before->largest : second));
        least[side] = query.twins ? MIN(alone[side], shared) : alone[side];
    }
    int32_t bound = least[OUT] + least[IN];
    if (bound > query.high || alone[OUT] + alone[IN] <= query.low) {
        return bound;
    }
    for (unsigned side = 0; side < SIDES && bound <= query.high; side++) {
        if (alone[side] > least[side]) {
            int32_t twinned = twin_bound(set, vertex, side, joiner.pattern[side], own[side]);
            bound += MAX(0, MIN(alone[side], twinned) - least[side]);
        }
    }
    return bound;
}

/* The waste of two members with a and b edges on one side, `shared` of them to the same vertices,
 * when they are the mask together. */
static int64_t twin_waste(gain_weights weights, int64_t a, int64_t b, int64_t shared) {
    return (a + b) * (weights.per_edge - weights.per_neighbour) -
           shared * (2 * weights.per_edge - weights.per_neighbour);
}

/* At least the neighbours that two vertices share on one side. */
static int64_t most_shared(const network_vertex *a, const network_vertex *b, unsigned side) {
    int64_t by_sketch =
        ((int64_t)a->degree[side] + b->degree[side] - sketch_distance(a, b, side)) / 2;
    return MIN(by_sketch, MIN(a->degree[side], b->degree[side]));
}

/* Stale links can only raise the counts. */
static void count_shared(const vertex_set *set, const network_vertex *a, const network_vertex *b,
                         int64_t *shared) {
    const network_vertex *shorter = a->count < b->count ? a : b;
    const network_vertex *longer = a->count < b->count ? b : a;
    int64_t found[SIDES] = {0};
    uint8_t sides[256];
    COUNT(inter, 1);
    COUNT(interlinks, shorter->count);
    for (uint32_t first = 0, from = 0; first < shorter->sorted; first += sizeof sides) {
        const uint32_t *links = shorter->links + first;
        uint32_t count = MIN(shorter->sorted - first, sizeof sides);
        from = first ? links_lower_bound(longer->links, longer->sorted, link_vertex(*links)) : 0;
        set->kernels->intersect(links, count, longer->links + from, longer->sorted - from, sides);
        for (uint32_t i = 0; i < count; i++) {
            found[OUT] += (sides[i] & links[i]) >> OUT & 1;
            found[IN] += (sides[i] & links[i]) >> IN & 1;
        }
    }
    int64_t unsorted = (a->count - a->sorted) + (b->count - b->sorted);
    shared[OUT] = MIN(shared[OUT], found[OUT] + unsorted);
    shared[IN] = MIN(shared[IN], found[IN] + unsorted);
}

static int32_t pair_cost(const policy *policy, const int64_t *a, const int64_t *b,
                         const int64_t *shared) {
    int64_t waste = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        waste += MIN(MIN(a[side], b[side]) * policy_unit(policy, 2),
                     twin_waste(policy->weights[2], a[side], b[side], shared[side]));
    }
    return cost_of_waste(waste, policy_unit(policy, 2));
}

static int32_t bound_pair(const vertex_set *set, const policy *policy, bound_query query) {
    const network_vertex *root = &set->net->vertices[set->members[0]];
    const network_vertex *joiner = &set->net->vertices[query.joiner.vertex];
    int64_t a[SIDES];
    int64_t b[SIDES];
    int64_t shared[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        a[side] = (int64_t)root->degree[side] - query.joiner.pattern[side];
        b[side] = (int64_t)joiner->degree[side] - query.joiner.pattern[!side];
        shared[side] = MIN(most_shared(root, joiner, side), MIN(a[side], b[side]));
    }
    int32_t hopeful = pair_cost(policy, a, b, shared);
    int64_t alone = MIN(a[OUT], b[OUT]) + MIN(a[IN], b[IN]);
    if (hopeful > query.high || hopeful == alone || alone <= query.low) {
        return hopeful;
    }
    count_shared(set, root, joiner, shared);
    return pair_cost(policy, a, b, shared);
}

/* The cost on one side if the joiner shares the mask with the member that is most like it. Sketches
 * say little about vertices that are far apart, so those count as sharing nothing. */
static int64_t estimate_twinned(const vertex_set *set, const policy *policy,
                                const side_match *before, const network_vertex *joiner,
                                unsigned side, int64_t own) {
    int64_t unit = policy_unit(policy, set->size + 1);
    gain_weights weights = policy->weights[set->size + 1];
    int64_t lowest = INT32_MAX;
    for (unsigned i = 0; i < set->size; i++) {
        const network_vertex *member = &set->net->vertices[set->members[i]];
        int64_t edges = set_top(set)->boundary[side][i];
        int64_t distance = sketch_distance(member, joiner, side);
        if (!edges || distance > TUNE(FAR, 32)) {
            continue;
        }
        int64_t shared =
            (member->degree[side] + joiner->degree[side] - distance - distance * distance / 128) /
            2;
        shared = MIN(shared, MIN(edges, own));
        int64_t apart = (before->boundary - edges) * unit + twin_waste(weights, edges, own, shared);
        int64_t joined =
            before->cost < 0 ? before->waste + own * unit - shared * weights.per_edge : apart;
        lowest = MIN(lowest, MIN(apart, joined) / unit);
    }
    return lowest;
}

int32_t bound_waste(const vertex_set *set, const policy *policy, const set_match *match,
                    bound_query query) {
    if (set->size == 1) {
        return bound_pair(set, policy, query);
    }
    const network_vertex *joiner = &set->net->vertices[query.joiner.vertex];
    int64_t own[SIDES];
    int64_t costs[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        const side_match *before = &match->sides[side];
        int32_t absorbed = __builtin_popcount(query.joiner.pattern[side]);
        own[side] = (int64_t)joiner->degree[side] - __builtin_popcount(query.joiner.pattern[!side]);
        costs[side] = MIN(before->cost - absorbed + own[side], before->boundary - absorbed);
        costs[side] = before->cost >= 0 ? MAX(costs[side], 0) : costs[side];
    }
    for (unsigned side = 0; side < SIDES && query.twins && costs[OUT] + costs[IN] > query.low;
         side++) {
        if (own[side]) {
            costs[side] = MIN(costs[side], estimate_twinned(set, policy, &match->sides[side],
                                                            joiner, side, own[side]));
        }
    }
    return cost_of_waste(costs[OUT] + costs[IN], 1);
}
