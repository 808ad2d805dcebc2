/* The quick order of a labelled rule: the same for most isomorphic rules, though not for all.
 *
 * One set of vertices is often an occurrence of several rules that differ only in their masks, so
 * its fragment is prepared once. Every function here is pure. */
#ifndef BUGGE_RULE_REFINE_H
#define BUGGE_RULE_REFINE_H

#include "rule/rule.h"

/* A number for each position. */
typedef uint16_t position_lanes __attribute__((vector_size(2 * RULE_MAX_SIZE)));

typedef struct {
    position_lanes colours; /* from the vertices' labels */
    /* Lane i of entry j is a hash of the edges between positions i and j and of their labels, or 0.
     */
    position_lanes weights[RULE_MAX_SIZE];
} prepared_fragment;

/* Reads only the labels that the fragment has. */
void rule_prepare_fragment(rule_key fragment, const rule_labels *labels,
                           prepared_fragment *prepared);

/* For a rule with that fragment. */
void rule_labelled_refined(rule_key rule, const prepared_fragment *prepared, refinement *found);

#endif
