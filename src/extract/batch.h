/* The serial half of a round: choosing its steps.
 *
 * `--batch N` takes up to N occurrences from the chosen bucket. `--batch auto` lets each bucket
 * start at one and double whenever it uses its allowance up. On a large graph a batch also has a
 * quota (steer.h). It goes past the allowance, and on to the next choices, until it has met that.
 */
#ifndef BUGGE_EXTRACT_BATCH_H
#define BUGGE_EXTRACT_BATCH_H

#include "extract/engine.h"

/* Chooses and plans the steps, which the next rescan applies, and sets its level. */
void engine_batch(engine *engine);

#endif
