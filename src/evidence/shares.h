/* Dividing the evidence among the rules. docs/evidence.md states the method. */
#ifndef BUGGE_EVIDENCE_SHARES_H
#define BUGGE_EVIDENCE_SHARES_H

#include "evidence/code.h"

/* Fills `shares`, by rule id, from the measured codes without and with the steps. It keeps prices
 * in their `matching`. For the team's body. False if the team has halted. */
bool shares_divide(strict_code *bare, strict_code *grammar, team *team, double *shares);

#endif
