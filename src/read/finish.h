/* From what a parser has read to the graph: directing the edges, finishing the labels, building,
 * and the notes about the result. */
#ifndef BUGGE_READ_FINISH_H
#define BUGGE_READ_FINISH_H

#include "read/reader.h"

/* Takes the reader's names, edges and labels. Leaves `graph` NULL on failure. */
bool finish_graph(reader *in, bugge_graph **graph);

#endif
