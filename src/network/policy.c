#include "network/policy.h"

objective_traits policy_traits(uint64_t objective) {
    static const objective_traits PCR = {.grown_pair = GROWN_PAIR,
                                         .bridge_lead = 2,
                                         .hub_share = OVERDUE_SHARE,
                                         .unpaid_scans = UNPAID_SCANS,
                                         .rival = OPTION_UNSET};
    /* A greedy search by bits can end above one by PCR, so that is its rival. */
    static const objective_traits BITS = {.prices_in_bits = true,
                                          .twins_gain = true,
                                          .grown_pair = LEVEL_NEVER,
                                          .bridge_lead = BRIDGE_REACH,
                                          .hub_share = OVERDUE_SHARE_DEAR,
                                          .unpaid_scans = UNPAID_SCANS_TWINS,
                                          .reorders = true,
                                          .rival = OBJECTIVE_PCR};
    /* A deep hierarchy of exact steps can gain as a whole where its single steps do not, and PCR
     * follows one to its end. */
    static const objective_traits EVIDENCE = {.grown_pair = GROWN_PAIR,
                                              .bridge_lead = 2,
                                              .hub_share = OVERDUE_SHARE_DEAR,
                                              .unpaid_scans = UNPAID_SCANS,
                                              .seeks_evidence = true,
                                              .rival = OBJECTIVE_PCR};
    return objective == OBJECTIVE_BITS ? BITS : objective == OBJECTIVE_EVIDENCE ? EVIDENCE : PCR;
}

policy policy_for(const model_settings *settings, uint64_t objective, bit_costs costs) {
    static const uint8_t CEIL_LN[RULE_MAX_SIZE] = {0, 0, 1, 2, 2, 2, 2, 2};
    policy result = {.traits = policy_traits(objective),
                     .kmin = settings->kmin,
                     .kmax = settings->kmax,
                     .exhaustive = settings->shortcut == OPTION_UNSET,
                     .costs = costs};
    for (unsigned size = 1; size <= result.kmax; size++) {
        uint64_t room = result.kmax - size;
        int64_t edit = bits_of_step(result.costs, size, 1) - bits_of_step(result.costs, size, 0);
        int64_t edge = bits_of_lists(result.costs, 0, 1) - EDGE_DISCOUNT;
        result.weights[size] = result.traits.prices_in_bits
                                   ? (gain_weights){(int32_t)edit, (int32_t)edge}
                                   : (gain_weights){1, 0};
        result.slack[size] =
            result.exhaustive ? 0 : (int32_t)MIN(1 + room, settings->shortcut + CEIL_LN[room]);
    }
    return result;
}

int32_t policy_level_after(const policy *policy, int32_t level, unsigned size, int32_t cost) {
    if (cost >= NEAR_TWINS) {
        return MIN(level, MAX(cost, 0) + 1);
    }
    /* Twins gain from one more member only if it saves nearly as much as each of them. */
    int64_t waste = (int64_t)cost * weights_unit(policy->weights[size]) * size / (size - 1) * 7 / 8;
    return MIN(level, (int32_t)(waste / weights_unit(policy->weights[size + 1])));
}

/* What a step saves if its boundary wastes nothing. Every step has a spanning tree's worth of inner
 * edges, so only the others are discounted. */
static int64_t clean_saving(const policy *policy, unsigned size, int64_t inner_edges) {
    int64_t tree = size - 1;
    return bits_of_lists(policy->costs, tree, tree) - bits_of_step(policy->costs, size, 0) +
           (inner_edges - tree) * policy->weights[size].per_neighbour;
}

int32_t policy_price(const policy *policy, rule_key key, int64_t waste) {
    if (!policy->traits.prices_in_bits) {
        return (int32_t)MIN(waste, LEVEL_NEVER);
    }
    int dropped = waste < 0 ? 64 - PRICE_DIGITS - __builtin_clzll((uint64_t)-waste) : 0;
    waste = dropped > 0 ? -(-waste >> dropped << dropped) : waste;
    int64_t price = waste - clean_saving(policy, key.size,
                                         policy_once(policy, __builtin_popcountll(key.edges)));
    return (int32_t)MAX(-LEVEL_NEVER, MIN(price, LEVEL_NEVER));
}

int32_t policy_cost_of(const policy *policy, rule_key key, int32_t price) {
    if (!policy->traits.prices_in_bits) {
        return price;
    }
    int64_t waste =
        clean_saving(policy, key.size, policy_once(policy, __builtin_popcountll(key.edges))) +
        price;
    return (int32_t)(MAX(waste, 0) / weights_unit(policy->weights[key.size]));
}

bool policy_wants_once(const policy *policy, rule_key key, int32_t price) {
    bit_costs costs = policy->costs;
    int64_t edges = policy_once(policy, __builtin_popcountll(key.edges));
    int64_t saved = policy->traits.prices_in_bits
                        ? -(int64_t)price
                        : bits_of_lists(costs, key.size - 1, edges + price) -
                              bits_of_step(costs, key.size, price);
    return key.size == policy->kmin || saved > bits_of_rule(costs, key) + costs.width;
}

score policy_best_score(const policy *policy, unsigned size, int32_t cost) {
    if (!policy->traits.prices_in_bits) {
        return (score){size, bits_of_step(policy->costs, size, cost)};
    }
    return (score){clean_saving(policy, size, size - 1) -
                       (int64_t)cost * weights_unit(policy->weights[size]),
                   size - 1};
}
