/* What an occurrence is worth, and which sets are worth looking at. Read-only once made.
 *
 * The search steers by a set's *cost*. Under `pcr` that is its edits. Under `bits` it is the net
 * bits that its boundary wastes, in units of one deleted edge, and near twins take it below 0. The
 * search has a *level*, the highest cost that it stores.
 *
 * The table sorts occurrences by *price*, lower being better: edits under `pcr`, and under `bits`
 * the negative of the bits that the step saves, rounded so that a rule has few buckets. */
#ifndef BUGGE_NETWORK_POLICY_H
#define BUGGE_NETWORK_POLICY_H

#include "base/array.h"
#include "network/kernels.h"
#include "network/tuning.h"
#include "rule/bits.h"
#include "rule/rule.h"

/* The level of the exhaustive search, and of a root with nothing left to find. */
enum { LEVEL_NEVER = INT32_MAX / 2 };

/* A fraction. Higher is better. */
typedef struct {
    int64_t gain, per;
} score;

/* For denominators above 0. */
static inline int score_compare(score a, score b) {
    __extension__ __int128 difference = (__int128)a.gain * b.per - (__int128)b.gain * a.per;
    return (difference > 0) - (difference < 0);
}

/* All that differs between the objectives. policy.c has a row for each. */
typedef struct {
    bool prices_in_bits;  /* and scores by bits saved for each vertex; otherwise by edits and PCR */
    bool twins_gain;      /* neighbours that members share take a set's cost below 0 */
    int32_t grown_pair;   /* a dearer pair starts a dear set only if its members share a mask */
    int32_t bridge_lead;  /* a root looks for bridges once the level is this near its degree */
    uint32_t hub_share;   /* a hub is rescanned once one in so many of its edges has changed */
    uint8_t unpaid_scans; /* and is scanned whole this many times before it is skimmed */
    bool reorders;        /* the steps are sorted into long runs afterwards */
    /* src/gain chooses the steps, by the strict count. The level stays at 0, and the table empty.
     */
    bool seeks_evidence;
    uint64_t rival; /* another objective to try as well, keeping the shorter; or OPTION_UNSET */
} objective_traits;

objective_traits policy_traits(uint64_t objective);

typedef struct {
    objective_traits traits;
    unsigned kmin, kmax;
    bool exhaustive;
    bit_costs costs;
    /* By size. */
    gain_weights weights[RULE_MAX_SIZE + 1];
    int32_t slack[RULE_MAX_SIZE + 1]; /* the shortcut's allowance over c_best */
} policy;

policy policy_for(const model_settings *settings, uint64_t objective, bit_costs costs);

/* From a sum over both sides, which has each undirected edge twice. */
static inline int64_t policy_once(const policy *policy, int64_t sum) {
    return sum >> policy->costs.undirected;
}

/* The highest costs at which a set of some size is stored, and at which it is extended. */
typedef struct {
    int32_t store, grow;
} cost_limits;

static inline cost_limits policy_limits(const policy *policy, int32_t level, unsigned size) {
    int32_t grow = level < 0 ? level : level - (level != 0) + policy->slack[size];
    return (cost_limits){size >= policy->kmin ? level : INT32_MIN,
                         size < policy->kmax ? grow : INT32_MIN};
}

/* The level for the extensions of a stored set, which is at most the level that it was found at. */
int32_t policy_level_after(const policy *policy, int32_t level, unsigned size, int32_t cost);

/* The price of an occurrence whose boundary wastes this much. */
int32_t policy_price(const policy *policy, rule_key key, int64_t waste);
/* The cost that a price stands for, but at least 0. */
int32_t policy_cost_of(const policy *policy, rule_key key, int32_t price);

/* What a rule of this size could score at best at this cost, inner edges beyond a tree aside. */
score policy_best_score(const policy *policy, unsigned size, int32_t cost);

/* Whether a rule is worth storing for one occurrence: it is among the smallest, with which the loop
 * must be able to go on, or one step saves more than the rule takes. */
bool policy_wants_once(const policy *policy, rule_key key, int32_t price);

/* A rule's totals before any bucket: what choosing it costs in itself. */
static inline score policy_overhead(const policy *policy, rule_key key, bool used, bool current) {
    int64_t bits =
        (used ? 0 : bits_of_rule(policy->costs, key)) + (current ? 0 : policy->costs.width);
    return policy->traits.prices_in_bits ? (score){-bits, 0} : (score){0, bits};
}

/* Adds one bucket's prediction to the totals: vertices covered per bit, or bits saved per vertex
 * removed. Unless `covered` is `exact`, the result bounds what any lower count would score: fewer
 * vertices can need one use less, so the last use is then charged only for its share. */
static inline void policy_predict(const policy *policy, unsigned size, int32_t price,
                                  uint32_t covered, bool exact, score *total) {
    int64_t uses = ((int64_t)covered + size - 1) / size;
    if (policy->traits.prices_in_bits) {
        total->gain -= uses * price;
        total->per += uses * (size - 1);
    } else {
        int64_t step = bits_of_step(policy->costs, size, price);
        total->gain += covered;
        total->per += exact ? uses * step : covered * step / size;
    }
}

#endif
