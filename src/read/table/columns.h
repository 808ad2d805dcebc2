/* Columns by their names: those that options such as --source give, and those that notes show. */
#ifndef BUGGE_READ_TABLE_COLUMNS_H
#define BUGGE_READ_TABLE_COLUMNS_H

#include "read/table/table.h"
#include "read/table/words.h"

/* Whether the option's value is a name, and not a number or empty. */
bool is_column_name(const char *given);
/* The column that the user means by a name or a number from 1, or NO_COLUMN. */
size_t column_meant(const row *names, const char *given);
/* Refuses the value of the option `flag`, and lists the `width` columns that there are. */
bool refuse_column(reader *in, const table_layout *layout, const char *flag, const char *given,
                   size_t width);
/* How the names of the two ends pair. The result's columns are SOURCE and TARGET. */
column_pair pair_of_ends(const table_layout *layout);

typedef struct {
    char text[80];
} title_text;

/* For a note: the column's name in quotes, or "column 3". */
title_text column_title(const row *names, size_t column);

#endif
