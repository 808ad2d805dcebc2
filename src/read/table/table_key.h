/* Chooses the column of a second table that names the graph's vertices, or a collection's graphs.
 * The rule is that of edge tables: the user's word holds, or else the column that plainly wins is
 * taken, or else the table is refused with the flags for the likeliest. */
#ifndef BUGGE_READ_TABLE_TABLE_KEY_H
#define BUGGE_READ_TABLE_TABLE_KEY_H

#include "read/table/table.h"

#define KEY_NAMES "id|name|node|vertex|nodeid|vertexid"

/* Its rows are about items, which are vertices or graphs. */
typedef struct {
    reader *in, *side; /* of the graph, and of the table */
    name_list *names;  /* of the items */
    bool of_graphs;
    const char *given_key, *given_label; /* the options that choose those columns */
    table_layout layout;
    name_index index; /* of `names` */
    size_t key, label, width;
    size_t graph;       /* says which graph a vertex is in, or NO_COLUMN */
    ARRAY(bool) listed; /* by item: whether a row has named it */
} keyed_table;

/* The option that chooses the key. */
static inline const char *key_flag(const keyed_table *table) {
    return table->of_graphs ? "class-key" : "vertex-key";
}

static inline const char *item_word(const keyed_table *table) {
    return table->of_graphs ? "graph" : "vertex";
}

/* NO_NAME if no item has this name, or memory has run out. */
uint32_t keyed_find(const keyed_table *table, field name);
/* Whether the heading is that of the column which --graph chose among the edges, or "graph". */
bool is_graph_heading(const keyed_table *table, field name);
/* Sets `key` by the evidence. `label` is the user's column, which is then no key, or NO_COLUMN. */
bool choose_key(keyed_table *table);

#endif
