/* The parallel half of a round: apply the last batch, invalidate, scan by root, and merge. */
#ifndef BUGGE_EXTRACT_RESCAN_H
#define BUGGE_EXTRACT_RESCAN_H

#include "extract/engine.h"

/* The network and the model are whole afterwards, even if the team has halted. Also false when no
 * edge is left. */
bool engine_rescan(engine *engine);

#endif
