/* From a derivation back to its graph. */
#ifndef BUGGE_MODEL_DECODE_H
#define BUGGE_MODEL_DECODE_H

#include "model/undo.h"

/* Checks that each step is a legal contraction and that together they give the declared number of
 * edges. Sets each step's edges_removed, each edit's label `after`, and edge_label_count. Otherwise
 * it is like replay_undo. `options` are resolved, for progress reports, or NULL. */
bugge_status model_verify(bugge_model *model, const bugge_options *options, bugge_error *error);

#endif
