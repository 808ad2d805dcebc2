/* One shard of the merged table's rules.
 *
 * A rule is known by its canonical form, from bliss. That is computed once for each refined key,
 * and remembered under it. Labels make a hundred rules for each that is ever used, so a labelled
 * rule gets its form only when another key arrives that their invariant cannot tell from it. */
#ifndef BUGGE_TABLE_RULES_H
#define BUGGE_TABLE_RULES_H

#include "table/bucket.h"

typedef struct {
    _Alignas(TEAM_SPACING) rule_alias **chains;
    size_t chain_count, alias_count;
    ARRAY(rule_entry *) rules;
    bucket *retired; /* kept for their numbers */
    uint32_t buckets_made;
    ARRAY(listing *) arrivals;
    ARRAY(uint32_t) task_starts;
    uint64_t canonical_forms; /* calls to bliss */
    bool labelled;
} rule_index;

/* The alias of a listing's key, of a new rule if need be. NULL when memory runs out. */
rule_alias *rules_identify(rule_index *shard, const listing *arrived);

/* Takes back a bucket that is in no rule. */
void rules_retire(rule_index *shard, bucket *empty);
/* Frees a rule that has nothing worth remembering: no bucket, use or canonical form. */
void rules_forget(rule_index *shard, rule_entry *rule);
/* Frees its rules and their buckets, and leaves it empty. */
void rules_free(rule_index *shard);

#endif
