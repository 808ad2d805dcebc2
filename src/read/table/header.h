/* What stands between a table's comments and its rows: a header, and a title above it. */
#ifndef BUGGE_READ_TABLE_HEADER_H
#define BUGGE_READ_TABLE_HEADER_H

#include "read/table/table.h"

/* Sets the header and the columns' names, and moves `first` past what is not data. */
bool find_header(reader *in, table_layout *layout);
/* The column that the user means by a name or a number from 1, or NO_COLUMN. */
size_t column_meant(const row *names, const char *given);
/* Refuses the value of the option `flag`, and lists the `width` columns that there are. */
bool refuse_column(reader *in, const table_layout *layout, const char *flag, const char *given,
                   size_t width);
/* Sets the columns' names of a marked file: from its header in CSV, and else its last comment. */
void adopt_written_heading(table_layout *layout);

#endif
