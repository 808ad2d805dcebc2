/* The null model that keeps a grammar: the model's graph with its loose edges redrawn. In whole
 * numbers only, so that a seed gives the same edges on every platform. */
#ifndef BUGGE_GENERATE_REDRAW_H
#define BUGGE_GENERATE_REDRAW_H

#include "model/model.h"

/* `options` are resolved. Vertices keep their numbers, and are named by them. `kept` is how many
 * of the input's edges are in the new graph too, counted as the model counts them. Free the graph
 * even on failure. */
bugge_status generate_by_redrawing(const bugge_model *model, const bugge_options *options,
                                   bugge_graph **graph, uint64_t *kept, bugge_error *error);

#endif
