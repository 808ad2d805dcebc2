/* A table that is a collection (--graph). Its rows are read as those of any table, on one thread,
 * while this records the graph of each. Then every id becomes a vertex of its own in each graph
 * that has it, named GRAPH:ID. */
#ifndef BUGGE_READ_TABLE_GRAPH_COLUMN_H
#define BUGGE_READ_TABLE_GRAPH_COLUMN_H

#include "read/table/table.h"

/* A vertex that a row names without giving it an edge. */
typedef struct {
    uint32_t vertex, graph;
    size_t edges_before;
} lone_mention;

/* Zero is empty. */
struct graph_column {
    label_column cells; /* a code for each edge */
    ARRAY(lone_mention) lone;
    field last_cell;
    uint32_t graph; /* the code of that cell, which is the present row's */
};

/* Takes the row's graph, which is added if it is new. */
bool graph_column_enter(reader *in, const table_layout *layout, const row *cells);
/* These give that graph the edges that have none yet, and a vertex. */
bool graph_column_take_edges(reader *in, graph_column *column);
bool graph_column_take_vertex(reader *in, graph_column *column, uint32_t vertex);
/* After the last row: replaces the reader's vertices, and sets its graphs. */
bool graph_column_split(reader *in, const table_layout *layout);
void graph_column_free(graph_column *column);

#endif
