/* Which candidates may join a set, and at what level a root should look again at those that may
 * not.
 *
 * Only sets of up to kmin vertices set a wake-up. A larger one either has a c_best of its own,
 * which no level changes, or comes from a set that has made its root due at the next level. */
#ifndef BUGGE_SEARCH_GATE_H
#define BUGGE_SEARCH_GATE_H

#include "search/enumerate.h"
#include "search/screen.h"

/* Holds while the set stays as it is. */
typedef struct {
    screen screen;
    int32_t limit;         /* on the cost with one more member */
    int32_t least_refused; /* of the costs over the limit that the root must wake for */
    int32_t best;          /* the lowest cost so far */
} gate;

/* With kmin above 2 the level climbs far and nearly every root waits for the next, so they wait
 * longer. */
static inline void wake_at(scanner *scan, int32_t level) {
    int32_t now = scan->setting->level;
    scan->wake =
        MIN(scan->wake, MAX(level, now + 1 + (scan->setting->policy->kmin > 2 ? now / 8 : 0)));
}

static inline void wake_for_refusal(scanner *scan, unsigned size, int32_t cost) {
    if (size <= scan->setting->policy->kmin && cost < LEVEL_NEVER) {
        wake_at(scan, policy_level_to_admit(scan->setting->policy, size, cost));
    }
}

/* Every root wakes when deleting its edges becomes cheap enough, so that hubs need not wake for it.
 */
static inline void wake_to_drop(scanner *scan, const network_vertex *root) {
    int64_t inner = 1 + (network_degree(root) > root->count);
    int64_t cost = network_degree(root) - inner;
    cost += cost == scan->setting->level;
    if (cost > MAX(scan->setting->level, scan->setting->policy->cheap_pair)) {
        wake_at(scan, (int32_t)MIN(cost, DEAREST));
    }
}

/* Whether wake_to_drop makes the root's neighbour wake in time for their pair. */
static inline bool wakes_itself(const scanner *scan, contact neighbour, int32_t pair_cost) {
    int64_t edges = network_degree(&scan->setting->net->vertices[neighbour.vertex]);
    return pair_cost > scan->setting->policy->cheap_pair &&
           pair_cost >= edges - neighbour.pattern[OUT] - neighbour.pattern[IN];
}

/* Roots rank by their neighbours, then by lowest number. */
static inline uint64_t root_rank(const network *net, uint32_t vertex) {
    return (uint64_t)net->vertices[vertex].count << 32 | ~vertex;
}

static inline bool is_earlier_root(const scanner *scan, uint32_t vertex) {
    const network *net = scan->setting->net;
    return net->vertices[vertex].root_round == scan->setting->round &&
           root_rank(net, vertex) > scan->root_rank;
}

static inline void gate_open(gate *gate, const scanner *scan, int32_t level,
                             const set_match *match) {
    cost_limits limits = policy_limits(scan->setting->policy, level, scan->set.size + 1);
    screen_init(&gate->screen, &scan->set, scan->setting->policy, match);
    gate->limit = MAX(limits.store, limits.grow);
    gate->least_refused = gate->best = LEVEL_NEVER;
}

static inline void gate_close(const gate *gate, scanner *scan) {
    wake_for_refusal(scan, scan->set.size + 1, gate->least_refused);
}

/* The screened cost of a set of fewer than kmin with the candidate. */
static inline int32_t gate_weigh(gate *gate, const scanner *scan, contact candidate, bool twins) {
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    /* An exact cost matters if it could admit the pair, but not beside a close twin that it cannot
     * beat. Under `bits` the bounds are so hopeful that it also matters if it could wake the root
     * sooner. */
    int32_t waking = gate->screen.by_bits ? MIN(gate->least_refused, scan->wake) : gate->limit;
    int32_t matters = gate->best < CLOSE_TWINS ? gate->best : MAX(gate->limit, waking);
    int32_t cost = scan->set.size == 1
                       ? screen_pair(&gate->screen, vertex, candidate, gate->limit, matters)
                       : screen_larger(&gate->screen, vertex, candidate, twins);
    bool settled = cost <= gate->limit || wakes_itself(scan, candidate, cost);
    gate->least_refused = MIN(gate->least_refused, settled ? LEVEL_NEVER : cost);
    gate->best = MIN(gate->best, cost);
    return cost;
}

/* `twins` is as for screen_larger. */
static inline bool gate_passes(gate *gate, const scanner *scan, contact candidate, bool twins) {
    if (scan->set.size < scan->setting->policy->kmin) {
        return gate_weigh(gate, scan, candidate, twins) <= gate->limit;
    }
    const network_vertex *vertex = &scan->setting->net->vertices[candidate.vertex];
    return screen_larger(&gate->screen, vertex, candidate, twins) <= gate->limit;
}

#endif
