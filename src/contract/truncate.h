/* Cutting a derivation back to the prefix with the fewest bits. */
#ifndef BUGGE_CONTRACT_TRUNCATE_H
#define BUGGE_CONTRACT_TRUNCATE_H

#include "model/model.h"
#include "network/network.h"

/* Drops the later steps of an unfinished model, and makes `net`, which is what all its steps left
 * of the graph, what the rest leave. False when memory runs out. For the team's body. */
bool truncate_to_best(bugge_model *model, const bugge_graph *graph, network *net, team *team,
                      bugge_phase *phase);

#endif
