/* What stands between a table's comments and its rows: a header, and a title above it. */
#ifndef BUGGE_READ_TABLE_HEADER_H
#define BUGGE_READ_TABLE_HEADER_H

#include "read/table/table.h"

/* Sets the header and the columns' names, and moves `first` past what is not data. */
bool find_header(reader *in, table_layout *layout);
/* Gives the header an empty name for a first column of row names, as R's write.table leaves it
 * none. It has fewer than ROW_FIELDS. */
void name_row_names(row *names);
/* Sets the columns' names of a marked file: from its header in CSV, and else its last comment. */
void adopt_written_heading(table_layout *layout);

#endif
