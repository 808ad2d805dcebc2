/* Delimited tables: lists of edges, of triples or of neighbours.
 *
 * One rule decides how a table is read. What the user says is taken as it is. The rest is worked
 * out from evidence, and if no reading plainly wins the file is refused with the flags for the
 * likeliest. The steps, in order:
 *
 *   preamble, delimiter, header   what stands above the rows, and what separates their fields
 *   sample, words                 the evidence: what each column holds, and what it is called
 *   weigh, ends                   the one place that weighs it, and the choice of columns
 *   values, dictionary            what a cell means: a name, several, or none
 *   edge_rows, stretches          reading the rows, on several threads
 *   graph_column                  the graphs of a collection
 *   neighbours, doubts            what only the whole file can tell
 *
 * A new guess must leave marked and plain lists alone: written.h says why. */
#ifndef BUGGE_READ_TABLE_TABLE_H
#define BUGGE_READ_TABLE_TABLE_H

#include "read/reader.h"

#define NO_COLUMN SIZE_MAX
#define BAD_QUOTE "a quote is not closed at the end of its field"
#define TOTAL_NAMES "total|totals|sum|grandtotal"
#define ADJACENCY_EXTENSIONS "adjlist|adj|adjacency"
/* NetworkX dates its adjacency lists, and not its edge lists. */
#define NETWORKX_DATE "# GMT "
#define IS_MATRIX "this is an adjacency matrix; give its edges as a list"

/* How the cells of an end's column are read. */
typedef struct {
    bool wholes; /* its names are whole numbers, however they are spelled */
    bool quoted; /* its names are in quotes */
} column_style;

typedef struct graph_column graph_column;

/* Plain data, which the threads that read rows share. */
typedef struct {
    /* From the comments at the top. */
    bool marked, plain; /* as in written.h */
    bool konect, dynamic, networkx;
    const char *last_comment; /* may name the columns */
    const char *count_line;   /* declares the next two, or is NULL */
    uint64_t declared_vertices, declared_edges;

    const char *delimiter;
    const char *first;  /* the first line of data */
    const char *header; /* the row that names the columns, or NULL */
    row names;          /* by column, from the header or a comment; of width 0 if there are none */
    bool dictionaries;  /* rows end in NetworkX's {attributes} */

    size_t leading[2]; /* the first two columns in use */
    size_t ends[2];    /* by SOURCE and TARGET */
    bool told;         /* the user chose them, so doubts about the reading are only notes */
    bool named;     /* the user, the header or the format chose them, so no field is a neighbour */
    bool plain_win; /* or else they are only the likeliest */
    size_t rivals[2]; /* a close second, or else the ends again */
    size_t relation;  /* of a triple. This and the next five may be NO_COLUMN */
    size_t label;     /* labels the edges, and is no end */
    size_t graph;     /* says which graph of a collection a row is in, and is no end */
    size_t type;      /* marks single edges as undirected */
    size_t nonzero;   /* a row is an edge only if this is not zero */
    size_t lone;      /* names a vertex, in a row that has no ends */
    bool keyed;       /* the label is among the {attributes} */
    column_style styles[2];
    const char *split;    /* between the names in one cell, or NULL */
    graph_column *graphs; /* records the cells of `graph`, or is NULL */
} table_layout;

/* What reading the rows as edges met. */
typedef struct {
    uint64_t rows; /* that have both ends */
    uint64_t lone_rows, endless_rows, zero_rows, repeated_headers, two_way_rows, multiline_rows;
    uint64_t comments, missing_cells, respelled_cells;
    size_t narrowest, widest; /* of the rows that have both ends */
    const char *widest_row;
    const char *first_lone, *row_in_comment; /* the latter is a comment with a row's shape */
    field first_missing, first_respelled;
    bool dictionaries, spaced_names, hash_names;
} table_tally;

#define EMPTY_TALLY ((table_tally){.narrowest = SIZE_MAX})

static inline void tally_row(table_tally *tally, const char *line, size_t width) {
    tally->rows++;
    tally->narrowest = MIN(tally->narrowest, width);
    if (width > tally->widest) {
        tally->widest = width;
        tally->widest_row = line;
    }
}

#endif
