/* The length of the strict code for a forest, part by part as docs/evidence.md lists them. */
#ifndef BUGGE_EVIDENCE_CODE_H
#define BUGGE_EVIDENCE_CODE_H

#include "evidence/profiles.h"

/* Zero is ready but for the first two fields. */
typedef struct {
    const forest *forest;
    bool bare; /* the code with no steps, in which every input vertex is a root */

    profile_set profiles;
    uint32_t *roots;              /* by component */
    tally labels, rules, degrees; /* closed urns, with the bits of spelling their values */
    tally matching;               /* the stubs of each component and kind of loose edge */
    double bits;
} strict_code;

/* For the team's body. False if the team has halted. The code must be freed either way. */
bool code_measure(strict_code *code, const loose_lists *lists, team *team);
void code_free(strict_code *code);

/* The rest are for any thread, once the code is measured. */

/* The mean bits of one node of this profile: its label if it is a root, its rule, and its degree
 * less log c! for each count in that. */
double code_node_price(const strict_code *code, const profile *nodes);

/* Where `matching` counts a stub of this kind on the node. */
tally_key code_matching_key(const forest *forest, uint32_t node, uint64_t kind);
/* log of the ways to pair up the stubs of so many edges of that kind. */
double code_matching_bits(tally_key key, uint64_t edges);

#endif
