/* Formats of bare numbers that would pass for lists of edges or of neighbours. They are known by
 * their counts adding up. `line` is the first that is no comment. */
#ifndef BUGGE_READ_COUNTED_LISTS_H
#define BUGGE_READ_COUNTED_LISTS_H

#include "read/reader.h"

/* The first line is "n m [format [weights]]", and line i then lists the neighbours of vertex i. */
bool is_metis(const reader *in, const char *line);
/* The first line is n, and a line for each vertex has its degree and its neighbours. */
bool is_lad(const char *line);
/* The first line counts the graphs. Each has a line "n class", and then a line for each vertex with
 * its label, its degree and its neighbours. */
bool is_gin(const char *line);
/* A row of sources above a row of targets, as in PyTorch Geometric's edge_index. */
bool is_two_rows(const char *line);

#endif
