/* Cells that may stand for something other than their text. The writers rely on these (see
 * written.h), so to take in more spellings would change how their files read. Any thread may call
 * these. */
#ifndef BUGGE_READ_SPELLING_H
#define BUGGE_READ_SPELLING_H

#include "read/rows.h"

/* How surely a cell says that its value is missing. */
typedef enum {
    NO_MARKER,
    DOUBTFUL_MARKER, /* NA, which is also Namibia */
    SURE_MARKER      /* \N */
} marker;

/* A marker is never in quotes. */
marker marker_in(field cell);

enum { WHOLE_DIGITS = 24 };

/* If the cell is a whole number that was written as a real one, such as 2.0 or 1e+05, gives its
 * plain spelling in `digits`. Otherwise gives the cell. */
field respell_whole(field cell, char digits[WHOLE_DIGITS]);

/* Such as "2,3,4" or "1 2": what a wrong delimiter leaves in one field. */
bool is_several_numbers(field cell);

#endif
