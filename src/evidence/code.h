/* The parts of the strict count that are drawn from urns: the roots' labels, and each node's rule
 * and degree. docs/evidence.md lists the parts. */
#ifndef BUGGE_EVIDENCE_CODE_H
#define BUGGE_EVIDENCE_CODE_H

#include "evidence/profiles.h"

/* Zero is ready but for the first two fields. */
typedef struct {
    const forest *forest;
    bool bare; /* the code with no steps, in which every input vertex is a root */
    profile_set profiles;
    exact_bits bits; /* so far */
} strict_code;

/* Finds the profiles of the nodes of `lists`, and prices them. For the team's body. False if the
 * team has halted. The profiles must be freed either way. */
bool code_measure_urns(strict_code *code, const loose_lists *lists, team *team);

#endif
