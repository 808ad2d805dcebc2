/* One grammar compared with many. Each comparison is the paper's: add one to every frequency over
 * the union of the two grammars, normalise to p and q, and give a rule p ln(p / q). An ensemble
 * keeps sums over its comparisons, so it grows with the distinct rules and frequencies and not with
 * the samples. The sums are whole numbers, which makes the result independent of the order of the
 * samples. One thread at a time may use an ensemble. */
#ifndef BUGGE_INTERESTING_ENSEMBLE_H
#define BUGGE_INTERESTING_ENSEMBLE_H

#include "interesting/identity.h"

typedef struct {
    uint32_t uses, samples; /* how many samples use a rule this often */
} uses_tally;

typedef struct rule_sums rule_sums;

__extension__ typedef __int128 wide;

/* Of one whole number for each sample. */
typedef struct {
    uint64_t count;
    wide sum, squares;
} moments;

/* The mean is NAN without samples, and the sample standard deviation with fewer than two. */
double moments_mean(moments of);
double moments_spread(moments of);

enum { EVIDENCE_UNITS = 1024 /* to a bit */ };

/* An empty one is zero from `samples` on. */
typedef struct {
    const char *name;           /* a null model, or "against" */
    const char *noun;           /* what one sample is, for a person to read */
    const bugge_model *subject; /* borrowed; may be NULL while there are no samples */
    uint64_t samples;
    moments best_bits, evidence; /* the second of the samples whose evidence has been counted */
    char warning[256];           /* the note of the first null graph; it needs no escaping */
    ARRAY(rule_sums) rules;      /* the subject's by id, then those that only samples have */
    uint32_t *slots;             /* open addressing: a place in `rules` plus one, or 0 if free */
    size_t slot_count;           /* a power of two */
} ensemble;

/* It borrows from its ensemble. */
typedef struct {
    rule_identity identity;
    bool in_subject;     /* else only samples have the rule, and its counts are 0 */
    uint32_t id;         /* in the subject */
    double contribution; /* the mean over the comparisons */
    /* Of the rule's frequency in the samples. The spread is NAN for one sample, and the z-score
     * also where the spread is 0. */
    double mean, spread, z_score;
    double p_value; /* (1 + samples that use it at least as often as the subject) / (1 + samples) */
    double q_value; /* NAN until discovery_rates, and after it unless the rule is tested */
    uint64_t absences;         /* the samples that never use it */
    const uses_tally *tallies; /* the others, by ascending uses */
    size_t tally_count;
} ranked_rule;

typedef struct {
    double divergence;  /* the sum of the contributions; NAN without samples */
    ranked_rule *rules; /* highest contribution first; released with free() */
    size_t count;
} ranking;

/* Both are false when memory runs out. The ensemble is then fit only to be freed. */
bool ensemble_add(ensemble *group, const bugge_model *sample);
bool ensemble_rank(const ensemble *group, ranking *result);

typedef struct {
    uint32_t least, most;
} uses_range;

/* Over the samples, of which there must be one. */
uses_range ensemble_range(const ensemble *group, rule_identity rule);

void ensemble_free(ensemble *group);

#endif
