/* Chooses the column of a vertex table that names the graph's vertices. The rule is that of edge
 * tables: the user's word holds, or else the column that plainly wins is taken, or else the table
 * is refused with the flags for the likeliest. */
#ifndef BUGGE_READ_TABLE_VERTEX_KEY_H
#define BUGGE_READ_TABLE_VERTEX_KEY_H

#include "read/table/table.h"

#define KEY_NAMES "id|name|node|vertex|nodeid|vertexid"

typedef struct {
    reader *in, *side; /* of the graph, and of the table */
    table_layout layout;
    name_index index; /* of the graph's names */
    size_t key, label, width;
    ARRAY(bool) listed; /* by vertex: whether a row has named it */
} vertex_table;

/* NO_NAME if the graph has none of this name, or memory has run out. */
uint32_t find_vertex(const vertex_table *table, field name);
/* Sets `key` by the evidence. `label` is the user's column, which is then no key, or NO_COLUMN. */
bool choose_key(vertex_table *table);

#endif
