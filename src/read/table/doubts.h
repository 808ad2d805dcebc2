/* Signs that a table's rows are not simply one edge each, between names of one kind. Each is a
 * refusal that gives the flags for both readings, or a note if the user has chosen the columns. */
#ifndef BUGGE_READ_TABLE_DOUBTS_H
#define BUGGE_READ_TABLE_DOUBTS_H

#include "read/table/sample.h"
#include "read/table/table.h"

/* A name such as NA that may stand for a missing value. */
bool doubt_markers(reader *in, const table_sample *sample, const table_layout *layout);
/* Lists in cells, rows for pairs that are no edges, two kinds of id, and names that never recur. */
bool doubt_edges(reader *in, const table_sample *sample, const table_layout *layout);
/* Whether a column says which of all the pairs are edges. In a collection, after its split. */
bool doubt_pairs(reader *in, const table_sample *sample, const table_layout *layout);

#endif
