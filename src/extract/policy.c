#include "extract/policy.h"

#include "extract/tune.h"

policy policy_for(const model_settings *settings, uint64_t objective, uint32_t vertices) {
    static const uint8_t CEIL_LN[RULE_MAX_SIZE] = {0, 0, 1, 2, 2, 2, 2, 2};
    policy result = {.kmin = settings->kmin,
                     .kmax = settings->kmax,
                     .exhaustive = settings->shortcut == OPTION_UNSET,
                     .by_bits = objective == OBJECTIVE_BITS,
                     .costs = bit_costs_for(vertices, settings->encoding),
                     .window = objective == OBJECTIVE_BITS ? 1 : 1};
    for (unsigned size = 1; size <= result.kmax; size++) {
        uint64_t room = result.kmax - size;
        int64_t edit = bits_of_step(result.costs, size, 1) - bits_of_step(result.costs, size, 0);
        int64_t edge = bits_of_lists(result.costs, 0, 1) - TUNE(DISC, 2);
        result.weights[size] =
            result.by_bits ? (gain_weights){(int32_t)edit, (int32_t)edge} : (gain_weights){1, 0};
        result.slack[size] =
            result.exhaustive ? 0 : (int32_t)MIN(1 + room, settings->shortcut + CEIL_LN[room]);
    }
    result.cheap_pair = result.kmin > 2 ? LEVEL_NEVER : result.kmax > 2 ? TUNE(DEAR, 4) : -1;
    return result;
}

int32_t policy_level_after(const policy *policy, int32_t level, unsigned size, int32_t cost) {
    if (policy->exhaustive) {
        return level;
    }
    /* Near twins gain nothing from one more member unless it saves about as much as each of them.
     */
    if (cost < -TUNE(TWIN, 6)) {
        return MIN(level, (int32_t)((int64_t)cost * policy_unit(policy, size) * size / (size - 1) /
                                    policy_unit(policy, size + 1) * TUNE(TWINF, 7) / 8));
    }
    return MIN(level, MAX(cost, 0) + policy->window);
}

/* What a step saves if its boundary wastes nothing. */
static int64_t clean_saving(const policy *policy, unsigned size, int64_t inner_edges) {
    return bits_of_lists(policy->costs, size - 1, size - 1) +
           (inner_edges - size + 1) * policy->weights[size].per_neighbour -
           bits_of_step(policy->costs, size, 0);
}

int32_t policy_price(const policy *policy, rule_key key, int64_t waste) {
    if (!policy->by_bits) {
        return (int32_t)MIN(waste, LEVEL_NEVER);
    }
    int dropped = waste < 0 ? 64 - TUNE(DIGITS, 4) - __builtin_clzll((uint64_t)-waste) : 0;
    waste = dropped > 0 ? -(-waste >> dropped << dropped) : waste;
    int64_t price = waste - clean_saving(policy, key.size, __builtin_popcountll(key.edges));
    return (int32_t)MAX(-LEVEL_NEVER, MIN(price, LEVEL_NEVER));
}

int32_t policy_cost_of(const policy *policy, rule_key key, int32_t price) {
    if (!policy->by_bits) {
        return price;
    }
    int64_t waste = clean_saving(policy, key.size, __builtin_popcountll(key.edges)) + price;
    return (int32_t)(MAX(waste, 0) / policy_unit(policy, key.size));
}

bool policy_accepts(const policy *policy, int32_t listed, int32_t price) {
    return price <= listed - (policy->by_bits && listed < 0 ? listed / TUNE(TOL, 4) : 0);
}

score policy_best_at(const policy *policy, int32_t cost) {
    unsigned size = policy->kmax;
    if (!policy->by_bits) {
        return (score){size, bits_of_step(policy->costs, size, cost)};
    }
    return (score){clean_saving(policy, size, size - 1) - (int64_t)cost * policy_unit(policy, size),
                   size - 1};
}
