/* One grammar compared with many. Each comparison is the paper's: add one to every frequency over
 * the union of the two grammars, normalise to p and q, and give a rule p ln(p / q). An ensemble
 * keeps sums over its comparisons, so it grows with the distinct rules and not with the samples.
 * The sums are whole numbers, which makes the result independent of the order of the samples.
 * One thread at a time may use an ensemble. */
#ifndef BUGGE_INTERESTING_ENSEMBLE_H
#define BUGGE_INTERESTING_ENSEMBLE_H

#include "model/model.h"

typedef struct rule_sums rule_sums;

/* An empty one is zero from `samples` on. */
typedef struct {
    const char *name;           /* "er", "cl" or "against" */
    const char *noun;           /* what one sample is, for a person to read */
    const bugge_model *subject; /* borrowed; may be NULL while there are no samples */
    uint64_t samples;
    ARRAY(rule_sums) rules; /* the subject's by id, then those that only samples have */
    uint32_t *slots;        /* open addressing: a place in `rules` plus one, or 0 if free */
    size_t slot_count;      /* a power of two */
} ensemble;

typedef struct {
    rule_key key;
    const bugge_rule *in_subject; /* NULL if only samples have the rule */
    uint32_t id;                  /* in the subject */
    double contribution;          /* the mean over the comparisons */
    /* Of the rule's frequency in the samples. The spread is NAN for one sample, and the z-score
     * also where the spread is 0. */
    double mean, spread, z_score;
    double p_value; /* (1 + samples that use it at least as often as the subject) / (1 + samples) */
} ranked_rule;

typedef struct {
    double divergence;  /* the sum of the contributions; NAN without samples */
    ranked_rule *rules; /* highest contribution first; released with free() */
    size_t count;
} ranking;

/* Both are false when memory runs out. The ensemble is then fit only to be freed. */
bool ensemble_add(ensemble *group, const bugge_model *sample);
bool ensemble_rank(const ensemble *group, ranking *result);

void ensemble_free(ensemble *group);

#endif
