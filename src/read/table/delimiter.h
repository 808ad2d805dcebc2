/* What separates a table's fields. */
#ifndef BUGGE_READ_TABLE_DELIMITER_H
#define BUGGE_READ_TABLE_DELIMITER_H

#include "read/table/table.h"

/* Sets the delimiter, and steps over a line that names it. */
void find_delimiter(const reader *in, table_layout *layout);
/* Splits the line by the usual delimiter under which it names two ends, if there is one. A header
 * that was typed by hand need not match its rows. */
bool split_as_header(const char *line, row *names);
/* The run of punctuation in the line that splits the most rows from there on, or an empty field. */
field find_odd_delimiter(const char *line);
/* Refuses first rows that the delimiter has plainly split wrongly. The ends are known by now. */
bool check_delimiter(reader *in, const table_layout *layout);

/* The word that --delimiter has for it, or else the delimiter itself. */
const char *delimiter_name(const char *delimiter);
/* The reverse. */
const char *delimiter_named(const char *name);

#endif
