/* Step 3 of the paper: the rule with the best score.
 *
 * Each shard keeps its rules in a heap, scored as if each began a new run. Only the current rule
 * does not, so it is scored again when a choice is made. */
#ifndef BUGGE_TABLE_SELECT_H
#define BUGGE_TABLE_SELECT_H

#include "table/table.h"

/* Puts the rule at its place in its shard's heap, or takes it out if it has no bucket to offer.
 * False when memory runs out. */
bool select_rank(rule_heap *heap, const policy *policy, rule_entry *rule);

typedef struct {
    bucket *bucket; /* the best rule's cheapest that is not spent; NULL if there is none */
    score score;
} choice;

/* `current` is the rule of the last step, or NULL. Serial. */
choice select_best(const table *table, rule_entry *current);

#endif
