/* A first line that gives the number of rows, and perhaps of vertices. */
#ifndef BUGGE_READ_TABLE_SIZE_LINE_H
#define BUGGE_READ_TABLE_SIZE_LINE_H

#include "read/table/table.h"

/* Moves `first` past it, if there is one. */
void skip_size_line(reader *in, table_layout *layout);

#endif
