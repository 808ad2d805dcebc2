/* What the comments at the top of a table say, as SNAP, KONECT and NetworkX write them. */
#ifndef BUGGE_READ_TABLE_PREAMBLE_H
#define BUGGE_READ_TABLE_PREAMBLE_H

#include "read/table/table.h"

/* Also sets `first` to the line after them. */
void read_preamble(reader *in, table_layout *layout);

#endif
