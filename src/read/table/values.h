/* What a cell means. Any thread may call these. */
#ifndef BUGGE_READ_TABLE_VALUES_H
#define BUGGE_READ_TABLE_VALUES_H

#include "read/table/table.h"

/* How surely a cell says that its value is missing. */
typedef enum {
    NO_MARKER,
    DOUBTFUL_MARKER, /* NA, which is also Namibia */
    SURE_MARKER      /* \N */
} marker;

/* A marker is never in quotes. */
marker marker_in(field cell);
/* Whether the cell of an end's column holds no name. A doubtful marker is a name if the others
 * are bare words too. */
bool is_missing(const reader *in, const table_layout *layout, int end, field cell);

enum { WHOLE_DIGITS = 24 };

/* If the cell is a whole number that was written as a real one, such as 2.0 or 1e+05, gives its
 * plain spelling in `digits`. Otherwise gives the cell. */
field respell_whole(field cell, char digits[WHOLE_DIGITS]);

/* 0, 0.0, false, no or nothing. */
bool is_zero(field cell);
/* Such as 2024-05-17, 5/17/24 or 09:30, and whatever follows. */
bool is_date(field cell);

/* Takes the next name from a cell that lists several, without the blanks, quotes and brackets
 * around it. False when there are no more. */
bool take_listed(field *list, const char *separator, field *name);

#endif
