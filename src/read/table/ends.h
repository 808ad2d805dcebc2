/* Chooses the columns that hold the ends of a table's edges: by the user's word, else by the
 * format, else by the evidence. */
#ifndef BUGGE_READ_TABLE_ENDS_H
#define BUGGE_READ_TABLE_ENDS_H

#include "read/table/sample.h"
#include "read/table/table.h"

/* Sets `ends`, `named`, `plain_win` and `relation`. Refuses a table that is plainly no list of
 * edges, and columns that the user names and the table lacks. */
bool choose_ends(reader *in, const table_sample *sample, table_layout *layout);
/* Refuses a table with no plain winner, and gives the flags for the likeliest reading. `or_else`
 * ends the message. */
bool refuse_ends(reader *in, const table_layout *layout, const char *or_else);
/* Sets `column` to the one that the value of the option `flag` means, or refuses. */
bool find_column(reader *in, const table_sample *sample, const table_layout *layout,
                 const char *flag, const char *given, size_t *column);

#endif
