/* Step 3 of the paper: the rule with the best score.
 *
 * Each shard keeps its rules in a heap, scored as if each began a new run. Only the current rule
 * does not, so it is scored again when a choice is made. */
#ifndef BUGGE_TABLE_SELECT_H
#define BUGGE_TABLE_SELECT_H

#include "network/policy.h"
#include "table/rules.h"

typedef struct {
    double rounded; /* the score, which settles most comparisons */
    score score;
    uint64_t preference; /* among equal scores */
    rule_entry *rule;
} ranked_rule;

typedef ARRAY(ranked_rule) rule_heap;

typedef struct {
    _Alignas(TEAM_SPACING) rule_heap heap;
    ARRAY(rule_entry *) touched;
    ARRAY(uint32_t) buckets_at; /* how many are not empty, by level */
} ranking_shard;

typedef struct {
    const policy *policy;
    ranking_shard shards[RULE_SHARDS];
    /* Of each shard, side by side for the serial loop. */
    ranked_rule best[RULE_SHARDS];
    int32_t lowest_level[RULE_SHARDS];
} ranking;

/* Expects it to be zero. */
void select_init(ranking *ranks, const policy *policy);
void select_free(ranking *ranks);

/* Scores the rules of the touched buckets in a shard's mail, and retires the empty ones.
 * Different shards may be ranked at once. False when memory runs out. */
bool select_rank(ranking *ranks, unsigned shard, rule_index *rules, const mail_chunk *touched);

/* The rest are serial. */

typedef struct {
    bucket *bucket; /* the best rule's cheapest that is not spent; NULL if there is none */
    score score;
} choice;

/* `current` is the rule of the last step, or NULL. */
choice select_best(const ranking *ranks, rule_entry *current);

/* Leaves the bucket out of its rule's score until it is ranked again, which the caller must ask
 * for. */
void select_spend(ranking *ranks, bucket *spent);

/* The lowest level at which some stored occurrence would be stored, or LEVEL_NEVER. */
int32_t select_lowest_level(const ranking *ranks);

#endif
