/* A collection as the tables that --graph and --classes read. Any thread may call these. */
#ifndef BUGGE_WRITE_COLLECTION_TABLES_H
#define BUGGE_WRITE_COLLECTION_TABLES_H

#include "graph/graph.h"

/* The edges, graph after graph, in the TSV or CSV that the resolved `options` ask for. A vertex
 * goes by its id, and the last column has its graph. */
bugge_status collection_write_edges(const bugge_graph *graph, const bugge_options *options,
                                    FILE *stream, bugge_error *error);
/* Lists the names that the vertices get when that table is read. False when memory runs out. */
bool collection_reread_names(const bugge_graph *graph, name_list *names);

#endif
