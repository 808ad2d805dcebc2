/* What an occurrence is worth, and which sets are worth looking at. Read-only once made.
 *
 * An occurrence has a *price*, lower being better: its edits. The search has a *level*, which
 * bounds the prices that it stores: c_best + 1, or 0 while nothing with an edit could be chosen. */
#ifndef BUGGE_EXTRACT_POLICY_H
#define BUGGE_EXTRACT_POLICY_H

#include "base/array.h"
#include "extract/kernels.h"
#include "rule/bits.h"
#include "rule/rule.h"

/* The level of the exhaustive search, and of a root with nothing left to find. */
enum { LEVEL_NEVER = INT32_MAX / 2 };

/* A fraction with a denominator above 0. Higher is better. */
typedef struct {
    int64_t gain, per;
} score;

static inline int score_compare(score a, score b) {
    __extension__ __int128 difference = (__int128)a.gain * b.per - (__int128)b.gain * a.per;
    return (difference > 0) - (difference < 0);
}

typedef struct {
    unsigned kmin, kmax;
    bool exhaustive;
    bit_costs costs;
    gain_weights weights[RULE_MAX_SIZE + 1]; /* by size */
    int32_t slack[RULE_MAX_SIZE + 1];        /* the shortcut's allowance over c_best, by size */
    int32_t dearest_grown[RULE_MAX_SIZE + 1];
} policy;

policy policy_for(const model_settings *settings, uint32_t vertices);

/* The highest prices at which a set of some size is stored, and at which it is extended. */
typedef struct {
    int32_t store, grow;
} price_limits;

static inline price_limits policy_limits(const policy *policy, int32_t level, unsigned size) {
    int32_t grow = (level ? level - 1 : 0) + policy->slack[size];
    return (price_limits){size >= policy->kmin ? level : -1, size < policy->kmax ? MIN(grow, MAX(level, policy->dearest_grown[size])) : -1};
}

static inline int32_t policy_level_to_store(const policy *policy, unsigned size, int32_t price) {
    (void)policy;
    (void)size;
    return price;
}

/* The lowest level above 0 at which a set would be stored or extended. */
static inline int32_t policy_level_to_admit(const policy *policy, unsigned size, int32_t price) {
    int32_t to_store = size >= policy->kmin ? price : LEVEL_NEVER;
    return price > policy->dearest_grown[size] ? to_store : MIN(to_store, price + 1 - policy->slack[size]);
}

/* No rule can score higher by occurrences with edits. */
static inline score policy_best_edited(const policy *policy) {
    return (score){policy->kmax, bits_of_step(policy->costs, policy->kmax, 1)};
}

/* Adds one bucket's prediction to a rule's running totals. */
static inline void policy_predict(const policy *policy, unsigned size, int32_t price,
                                  uint32_t covered, score *total) {
    total->gain += covered;
    total->per += (covered + size - 1) / size * bits_of_step(policy->costs, size, price);
}

/* The totals before any bucket: what choosing the rule costs in itself. */
static inline score policy_overhead(const policy *policy, unsigned size, bool used, bool current) {
    return (score){0, (used ? 0 : bits_of_rule(policy->costs, size)) +
                          (current ? 0 : policy->costs.width)};
}

#endif
