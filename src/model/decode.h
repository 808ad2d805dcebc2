/* Replaying a derivation backwards, in time linear in its edges, steps and edits. */
#ifndef BUGGE_MODEL_DECODE_H
#define BUGGE_MODEL_DECODE_H

#include "model/model.h"

/* With GRAPH_MAX_EDGES, this keeps every edge that a replay ever holds within 32-bit indices. */
#define MODEL_MAX_EDITS 2000000000U

/* Checks that each step is a legal contraction and that together they give the declared number of
 * edges, and sets each step's edges_removed. The model's indices must be in range and its rules
 * valid; it need not be finished. BUGGE_BAD_DATA comes with the fault alone as its message.
 * `options` are resolved, for progress reports, or NULL. */
bugge_status model_verify(bugge_model *model, const bugge_options *options, bugge_error *error);

#endif
