/* Making the network of a graph. Each shard is filled, and so first touched, by a task of its own.
 */
#ifndef BUGGE_NETWORK_BUILD_H
#define BUGGE_NETWORK_BUILD_H

#include "network/network.h"

/* False if the team has failed; the network must be freed either way. For the team's body. */
bool network_build(network *net, const bugge_graph *graph, team *team, bugge_phase *phase);

#endif
