/* The parallel half of a round: apply the last batch, invalidate, scan by root, and merge. */
#ifndef BUGGE_EXTRACT_RESCAN_H
#define BUGGE_EXTRACT_RESCAN_H

#include "extract/engine.h"

/* Rescans, raising the level as far as it takes, until the table can be chosen from. Also false
 * when no connected set of kmin vertices is left, or no step gains evidence. The network and the
 * model are whole afterwards, even if the team has halted. */
bool engine_prepare(engine *engine);

#endif
