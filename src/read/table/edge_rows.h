/* Reads each row of a table as an edge or a lone vertex, and refuses a row that is neither. */
#ifndef BUGGE_READ_TABLE_EDGE_ROWS_H
#define BUGGE_READ_TABLE_EDGE_ROWS_H

#include "read/table/table.h"

bool read_edge_rows(reader *in, const table_layout *layout, table_tally *tally);

#endif
