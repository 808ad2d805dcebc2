/* Whether a list of edges can do without the mark that tells the reader not to guess.
 * read/written.h has the contract. Any thread may call this. */
#ifndef BUGGE_WRITE_MARKING_H
#define BUGGE_WRITE_MARKING_H

#include "graph/graph.h"

/* `needs` is the union of what written_name_needs gives for the graph's names. */
bool is_plain_list(const bugge_graph *graph, uint8_t needs);

#endif
