/* A rule apart from any model. Labels are compared as text, since each model numbers them in its
 * own way. Normal forms depend only on the order of the texts, and so agree between models. */
#ifndef BUGGE_INTERESTING_IDENTITY_H
#define BUGGE_INTERESTING_IDENTITY_H

#include "model/model.h"

typedef struct {
    rule_key key;
    const bugge_rule *rule; /* for its labels */
} rule_identity;

static inline rule_identity identity_of(const bugge_model *model, size_t id) {
    return (rule_identity){model->keys.items[id], &model->rules[id]};
}

uint64_t identity_hash(rule_identity rule);
/* A total order, as for qsort, on rules that have the same kinds of label. */
int identity_compare(rule_identity a, rule_identity b);

/* The rule with no uses, in one block for the caller to free. NULL when memory runs out. */
bugge_rule *identity_copy_rule(const bugge_rule *rule);

#endif
