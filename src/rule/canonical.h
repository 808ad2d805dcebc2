/* Canonical forms from bliss. Any number of threads may call this at once. */
#ifndef BUGGE_RULE_CANONICAL_H
#define BUGGE_RULE_CANONICAL_H

#ifdef __cplusplus
extern "C" {
#endif

#include "rule/rule.h"

/* Two rules have equal forms exactly when they are isomorphic. The form may differ between versions
 * of bliss, so it is only ever compared for equality. Reorders `labels` to suit the form, unless
 * they are NULL. False when memory runs out. */
bool rule_canonical_form(rule_key rule, rule_labels *labels, rule_key *form);

#ifdef __cplusplus
}
#endif

#endif
