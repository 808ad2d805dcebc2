/* Any thread may call this. */
#ifndef BUGGE_WRITE_GRAPH_WRITE_H
#define BUGGE_WRITE_GRAPH_WRITE_H

#include "write/listing.h"

/* As bugge_graph_write_with, with the groups' `columns` on the vertices in GraphML and GML. They
 * leave room for the labels, and the graph has no sizes of its own if there are any. */
bugge_status graph_write(const bugge_graph *graph, const vertex_column *columns, size_t count,
                         const bugge_options *options, FILE *stream, bugge_error *error);

#endif
