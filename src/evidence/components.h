/* The parts of the strict count that go by component: the names and the matching. Each rule's share
 * of the evidence is reckoned in the same pass. docs/evidence.md states the method. */
#ifndef BUGGE_EVIDENCE_COMPONENTS_H
#define BUGGE_EVIDENCE_COMPONENTS_H

#include "evidence/code.h"

enum { BARE, GRAMMAR, CODES };

/* Adds those parts to the `bits` of both codes, whose urns are measured, and fills `shares` by rule
 * id. For the team's body. False if the team has halted. */
bool components_measure(strict_code codes[CODES], team *team, double *shares);

#endif
