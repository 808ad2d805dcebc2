/* Step 3 of the paper: the rule with the best score.
 *
 * Each shard keeps its rules in a heap, scored as if each began a new run. Only the current rule
 * does not, so it is scored again when a choice is made.
 *
 * A rule that has not been counted in this round is in the heap with the most that it could score.
 * It is counted if that would win, so most rules never are. */
#ifndef BUGGE_TABLE_SELECT_H
#define BUGGE_TABLE_SELECT_H

#include "network/policy.h"
#include "table/rules.h"

#include <math.h>

typedef struct {
    double rounded; /* the score, which settles most comparisons */
    score score;
    uint64_t preference; /* among equal scores */
    rule_entry *rule;
} ranked_rule;

typedef ARRAY(ranked_rule) rule_heap;

typedef struct {
    _Alignas(TEAM_SPACING) rule_heap heap;
} ranking_shard;

typedef struct {
    const policy *policy;
    rule_index *rules;             /* by shard */
    const bucket_counter *counter; /* the serial loop's */
    /* Of the last scan, and set by the caller. Above its level, one root in `sample_share` has
     * looked; 0 is none. */
    uint32_t round;
    int32_t level;
    uint32_t sample_share;
    /* A little under the lowest score that was chosen lately. The rules above it will probably be
     * asked for, so the shards count those side by side, and spare the serial loop. The caller sets
     * it to INFINITY if there is no telling, and each shard then counts until it is sure of its own
     * best.
     */
    double bar;
    double chosen[BAR_ROUNDS]; /* the last choice of each recent round */
    ranking_shard shards[RULE_SHARDS];
    ranked_rule best[RULE_SHARDS]; /* of each shard, side by side for the serial loop */
    /* A tournament among those: entry 1 has the best shard, and entry i the better of entries 2i
     * and 2i + 1. */
    uint8_t winners[2 * RULE_SHARDS];
    uint32_t played_in; /* the round for which it was last played in full */
} ranking;

void select_free(ranking *ranks);

static inline bool select_has_work(const ranking *ranks, unsigned shard) {
    return ranks->rules[shard].touched.count ||
           (ranks->best[shard].rule && ranks->best[shard].rounded >= ranks->bar);
}

/* Different shards may be given to these two at once. */

/* Scores the shard's touched rules, and counts those above the bar. False when memory runs out. */
bool select_rank(ranking *ranks, unsigned shard, const bucket_counter *counter);
/* Frees all the shard's dead occurrences, and the rules that have no others. */
void select_sweep(ranking *ranks, unsigned shard, const bucket_counter *counter);

/* The rest are serial. */

typedef struct {
    bucket *bucket; /* the best rule's cheapest that is not spent; NULL if there is none */
    score score;
} choice;

/* `current` is the rule of the last step, or NULL. */
choice select_best(ranking *ranks, rule_entry *current);

/* Leaves the bucket out of its rule's score until the next ranking. */
void select_spend(ranking *ranks, bucket *spent);

#endif
