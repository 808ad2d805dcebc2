/* The fast path for rows such as "12<TAB>345": ids of up to eight digits are parsed a word at a
 * time and looked up by value. */
#ifndef BUGGE_READ_TABLE_NUMBER_ROWS_H
#define BUGGE_READ_TABLE_NUMBER_ROWS_H

#include "read/table/stretches.h"

/* Whether the layout lets a row of plain numbers be nothing but an edge from the first to the
 * second. */
bool has_number_rows(const reader *in, const table_layout *layout);
/* A stretch_reader that also stops at the first other row. Its result is the general path's. */
const char *read_number_rows(stretch *part, const char *line, const char *stop);

#endif
