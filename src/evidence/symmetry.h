/* The automorphisms of a rule: the renumberings that keep its edges, masks and labels. Pure. */
#ifndef BUGGE_EVIDENCE_SYMMETRY_H
#define BUGGE_EVIDENCE_SYMMETRY_H

#include "rule/rule.h"

typedef struct {
    uint32_t automorphisms;
    uint8_t orbit[RULE_MAX_SIZE]; /* by position, the least that an automorphism maps it to */
} rule_symmetry;

/* `labels` may be NULL. */
rule_symmetry symmetry_of(rule_key rule, const rule_labels *labels);

#endif
