/* Adjacency lists. "1 2 3" is a weighted edge or a vertex with two neighbours, and "New York
 * Boston" is neither. The whole file tells them apart: an adjacency list starts each row with
 * another vertex, and its further fields are vertices too. */
#ifndef BUGGE_READ_TABLE_NEIGHBOURS_H
#define BUGGE_READ_TABLE_NEIGHBOURS_H

#include "read/table/table.h"

/* Whether the user, the notation or the file's name says that it is one. */
bool says_adjacency(const reader *in, const table_layout *layout);
bool read_adjacency(reader *in, const table_layout *layout);

typedef enum { ATTRIBUTES, NEIGHBOURS, UNSURE, OTHER_ENDS, SPACED_NAMES, MATRIX } extra_fields;

/* After the first two fields of each row were read as an edge: sets what the others are. */
bool survey_extras(reader *in, const table_layout *layout, const table_tally *tally,
                   extra_fields *verdict);

#endif
