/* One shard of the merged table's rules.
 *
 * A rule is known by its canonical form, from bliss. That is computed once for each refined key,
 * and remembered under it. A hundred rules are met for each that is ever used, so a rule gets its
 * form only when another key arrives that their invariant cannot tell from it. */
#ifndef BUGGE_TABLE_RULES_H
#define BUGGE_TABLE_RULES_H

#include "base/invariant.h"
#include "base/prefetch.h"
#include "table/bucket.h"

/* A rule with its positions in one order. */
typedef struct rule_alias {
    rule_key key;
    uint64_t invariant;
    rule_entry *rule;
    struct rule_alias *next;      /* in its hash chain */
    uint8_t order[RULE_MAX_SIZE]; /* the rule's position i is this alias's position order[i] */
    uint32_t labels[];            /* packed, if the rule has any */
} rule_alias;

typedef struct {
    _Alignas(TEAM_SPACING) rule_alias **chains;
    size_t chain_count, alias_count;
    ARRAY(rule_entry *) rules;
    ARRAY(rule_entry *) touched; /* with room for them all */
    uint64_t canonical_forms;    /* calls to bliss */
} rule_index;

/* Asks the cache for what rules_recall will need. */
static inline void rules_prefetch(const rule_index *shard, const finding *found) {
    const char *first =
        shard->chain_count
            ? (const char *)shard->chains[found->invariant & (shard->chain_count - 1)]
            : NULL;
    if (first) {
        prefetch(first);
        prefetch(first + sizeof(rule_alias) + found->label_count * sizeof(uint32_t) - 1);
    }
}

/* The alias of a finding's key, or NULL if that has not come before. */
const rule_alias *rules_recall(const rule_index *shard, const finding *found);
/* The same, but new if need be, and of a new rule if need be. NULL when memory runs out. */
const rule_alias *rules_identify(rule_index *shard, const finding *found);

/* Has the rule scored again by the next ranking. */
static inline void rules_touch(rule_index *shard, rule_entry *rule) {
    if (!rule->touched) {
        INVARIANT(shard->touched.count < shard->touched.capacity);
        shard->touched.items[shard->touched.count++] = rule;
        rule->touched = true;
    }
}

/* Frees the rule's empty buckets, and then the rule too if it has nothing worth remembering: no
 * bucket, use or canonical form. The shard's last rule then takes its place. */
void rules_tidy(rule_index *shard, rule_entry *rule);
/* Frees its rules and their buckets, and leaves it empty. */
void rules_free(rule_index *shard);

#endif
