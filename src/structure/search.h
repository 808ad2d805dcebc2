/* The search for structures, in a few waves. Each wave grows shapes from some seeds, and matches
 * the most promising ones in the whole graph. The next takes seeds that those copies do not cover,
 * and grows the best shapes further. The work is a fixed multiple of the graph's size. */
#ifndef BUGGE_STRUCTURE_SEARCH_H
#define BUGGE_STRUCTURE_SEARCH_H

#include "structure/candidate.h"
#include "structure/seeds.h"

/* Adds shapes to `found`, each once, in an order that does not depend on the threads. Not all of
 * them are matched. For the body of a team. False if the team has halted, as it does when memory
 * runs out; `found` is then as far as the search got. */
bool search_structures(team *team, const terrain *land, const lineage *nodes,
                       unsigned most_vertices, unsigned waves, candidate_list *found);

#endif
