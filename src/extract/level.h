/* The level: the highest cost that a scan stores. It stands for the paper's c_best + 1, and is
 * fixed for each scan so that no thread's findings steer another's. */
#ifndef BUGGE_EXTRACT_LEVEL_H
#define BUGGE_EXTRACT_LEVEL_H

#include "extract/engine.h"

/* Rescans, raising the level as far as it takes, until the table can be chosen from. Also false
 * when no connected set of kmin vertices is left. */
bool engine_prepare(engine *engine);

/* Whether a cheap occurrence above the level could beat this score. */
bool engine_should_widen(const engine *engine, score best);

#endif
