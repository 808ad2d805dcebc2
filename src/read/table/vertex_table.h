/* A table that gives the graph's vertices their labels. */
#ifndef BUGGE_READ_TABLE_VERTEX_TABLE_H
#define BUGGE_READ_TABLE_VERTEX_TABLE_H

#include "read/reader.h"

/* Reads the option's table, once the vertices have their names. Those that only it has are added.
 */
bool read_vertex_table(reader *in);

#endif
