/* Names that look alike, and are different vertices all the same. */
#ifndef BUGGE_READ_TABLE_TWINS_H
#define BUGGE_READ_TABLE_TWINS_H

#include "read/reader.h"

/* Notes the first two that differ only in letter case, Unicode form, outer or no-break spaces, or
 * a last ".0". */
bool note_twins(reader *in);

#endif
