/* The fast writer of TSV, for graphs without edge labels. Any thread may call it. */
#ifndef BUGGE_WRITE_EDGE_LIST_H
#define BUGGE_WRITE_EDGE_LIST_H

#include "bugge.h"

/* `options` are resolved, or NULL for one thread and no reports. */
bugge_status edge_list_write(const bugge_graph *graph, const bugge_options *options, FILE *stream,
                             bugge_error *error);

/* The first lines of a TSV file, which tell the reader not to guess and which way edges run. */
void edge_list_mark(const bugge_graph *graph, FILE *stream);

#endif
