/* What a cell means. Any thread may call these. */
#ifndef BUGGE_READ_TABLE_VALUES_H
#define BUGGE_READ_TABLE_VALUES_H

#include "read/spelling.h"
#include "read/table/table.h"

/* Whether the cell of an end's column holds no name. A doubtful marker is a name if the others
 * are bare words too. */
bool is_missing(const reader *in, const table_layout *layout, int end, field cell);

/* 0, 0.0, false, no or nothing. */
bool is_zero(field cell);
/* Such as 2024-05-17, 5/17/24 or 09:30, and whatever follows. */
bool is_date(field cell);

#endif
