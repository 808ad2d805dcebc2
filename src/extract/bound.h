/* What a set would cost with one more vertex, judged without adding it. Read-only. */
#ifndef BUGGE_EXTRACT_BOUND_H
#define BUGGE_EXTRACT_BOUND_H

#include "extract/match.h"

typedef struct {
    contact joiner;
    bool twins; /* false: consider only masks that the joiner does not share with a member */
    /* The answer need be no closer once the cost is known to be at most `low`, or above `high`. */
    int32_t low, high;
} bound_query;

/* A lower bound on the edits, in constant time from degrees and sketches. `match` is the set's. */
int32_t bound_edits(const vertex_set *set, const set_match *match, bound_query query);

/* An estimate of the cost under `bits`. For a pair it is a lower bound, and close. */
int32_t bound_waste(const vertex_set *set, const policy *policy, const set_match *match,
                    bound_query query);

#endif
