/* A second file with a row for each vertex, or each graph. The names that the graph's own file gave
 * tell which column has them, and whether the first row is one. */
#ifndef BUGGE_READ_TABLE_KEYED_TABLE_H
#define BUGGE_READ_TABLE_KEYED_TABLE_H

#include "read/table/table_key.h"

/* Loads the file and finds its delimiter. The caller has set the table's first four fields, and
 * closes it even after a failure. */
bool keyed_open(keyed_table *table, const char *path);
/* Makes these the items, none of them listed yet. */
bool keyed_use_names(keyed_table *table, name_list *names);
/* Finds the header and the columns. `label` is `width` or more if there is none. */
bool keyed_find_layout(keyed_table *table);
/* Splits the next row from `cells->next` on that is about an item. */
bool keyed_next_row(const keyed_table *table, row *cells);
/* Refuses a row that is malformed. */
bool keyed_check_row(const keyed_table *table, const row *cells);
/* Passes its failure or its notes on to the graph's reader. False if either has failed. */
bool keyed_close(keyed_table *table);

#endif
