/* The search for structures, in a few waves. Each wave grows shapes from some seeds, and matches
 * the most promising ones in the whole graph. The next takes seeds that those copies do not cover,
 * and grows the best shapes further. The waves end when they have spent a budget of work, which
 * grows with the graph and with the structures that are `wanted`. A longer search would reorder the
 * list, so the budget is the same for all short lists. */
#ifndef BUGGE_STRUCTURE_SEARCH_H
#define BUGGE_STRUCTURE_SEARCH_H

#include "structure/candidate.h"
#include "structure/seeds.h"

/* Adds shapes to `found`, each once, in an order that does not depend on the threads. Not all of
 * them are matched. For the body of a team. False if the team has halted, as it does when memory
 * runs out; `found` is then as far as the search got. */
bool search_structures(team *team, const terrain *land, const lineage *nodes,
                       unsigned most_vertices, uint64_t wanted, candidate_list *found);

#endif
