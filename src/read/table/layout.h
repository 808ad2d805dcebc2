/* Works out how to read a table, before any row is read. */
#ifndef BUGGE_READ_TABLE_LAYOUT_H
#define BUGGE_READ_TABLE_LAYOUT_H

#include "read/table/sample.h"
#include "read/table/table.h"

/* The sample is of the rows below the header, and empty if nothing needs it. The caller frees it
 * even after a failure. */
bool find_layout(reader *in, table_layout *layout, table_sample *sample);

#endif
