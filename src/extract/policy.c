#include "extract/policy.h"

#include "extract/tune.h"

policy policy_for(const model_settings *settings, uint32_t vertices) {
    static const uint8_t CEIL_LN[RULE_MAX_SIZE] = {0, 0, 1, 2, 2, 2, 2, 2};
    policy result = {.kmin = settings->kmin,
                     .kmax = settings->kmax,
                     .exhaustive = settings->shortcut == OPTION_UNSET,
                     .costs = bit_costs_for(vertices, settings->encoding)};
    for (unsigned size = 1; size <= result.kmax; size++) {
        uint64_t room = result.kmax - size;
        result.dearest_grown[size] = !room ? -1 : result.exhaustive || size < result.kmin ? LEVEL_NEVER : TUNE(DEAR, 4);
        result.weights[size] = (gain_weights){1, 0};
        result.slack[size] =
            result.exhaustive ? 0 : (int32_t)MIN(1 + room, settings->shortcut + CEIL_LN[room]);
    }
    return result;
}
