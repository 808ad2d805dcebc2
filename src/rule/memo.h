/* Remembers rule_refined for recent keys. Zero is empty. One thread per memo. */
#ifndef BUGGE_RULE_MEMO_H
#define BUGGE_RULE_MEMO_H

#include "rule/rule.h"

enum { RULE_MEMO_BITS = 12 };

typedef struct {
    rule_key given;
    refinement found;
} memo_entry;

typedef struct {
    memo_entry entries[1 << RULE_MEMO_BITS];
} rule_memo;

/* Valid until the next call. */
static inline const refinement *rule_memo_refine(rule_memo *memo, rule_key key) {
    memo_entry *entry = &memo->entries[rule_hash(key) >> (64 - RULE_MEMO_BITS)];
    if (!rule_equal(entry->given, key)) {
        *entry = (memo_entry){key, rule_refined(key)};
    }
    return &entry->found;
}

#endif
