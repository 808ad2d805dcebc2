/* Edge lists and adjacency lists. Their layout is worked out from the comments at the top and a
 * sample of rows; what only the whole file can tell is checked after it is read. */
#ifndef BUGGE_READ_TABLE_LIST_H
#define BUGGE_READ_TABLE_LIST_H

#include "read/reader.h"
#include "read/written.h"

#define NO_COLUMN SIZE_MAX
#define BAD_QUOTE "a quote is not closed at the end of its field"
#define IS_MATRIX "this is an adjacency matrix; give its edges as a list"

enum { TITLE_ROWS = 20, SAMPLE_ROWS = 200 };

typedef struct {
    /* From the comments at the top. */
    bool marked, konect, bipartite, networkx;
    const char *last_comment; /* may name the columns */
    const char *count_line;   /* declares the next two, or is NULL */
    uint64_t declared_vertices, declared_edges;

    char delimiter;
    const char *first;  /* the first line of data */
    const char *header; /* the row that names the columns, or NULL */
    size_t header_width;
    size_t source, target, type;
    bool named; /* a header or a comment chose the columns */
} list_layout;

/* What the first rows hold, column by column. */
typedef struct {
    int rows;
    size_t width; /* of the first */
    int numbers[ROW_FIELDS], words[ROW_FIELDS], zeros[ROW_FIELDS];
    bool counting; /* the first column numbers the rows */
} list_sample;

/* What reading the rows as edges met. */
typedef struct {
    uint64_t rows; /* that have both ends */
    uint64_t lone_rows, endless_rows, repeated_headers, two_way_rows, multiline_rows;
    uint64_t comments;
    size_t narrowest, widest; /* of the rows that have both ends */
    const char *widest_row;
    const char *first_lone, *row_in_comment; /* the latter is a comment with a row's shape */
    bool dictionaries, spaced_names, hash_names;
} list_tally;

static inline void tally_row(list_tally *tally, const char *line, size_t width) {
    tally->rows++;
    tally->narrowest = MIN(tally->narrowest, width);
    if (width > tally->widest) {
        tally->widest = width;
        tally->widest_row = line;
    }
}

/* Splits the next row from `cells->next` on that is no comment and not empty. */
bool next_row(char delimiter, row *cells);

list_sample sample_rows(const char *first, char delimiter);

bool find_layout(reader *in, list_layout *layout);
/* Sets the header, the first row of data and the columns, through one of the next two. */
bool find_header(reader *in, list_layout *layout);
bool adopt_header(reader *in, list_layout *layout, const row *header);
/* The ends are the first two columns in use, unless a comment names them. */
void adopt_no_header(reader *in, list_layout *layout);
const char *delimiter_name(char delimiter);

/* What columns are called. */

/* 0 if the row names no source and target, 1 if its names could as well be vertices' ("parent",
 * "child"), and 2 if they hardly could. */
int find_named_ends(const row *cells, size_t *source, size_t *target);
/* Whether the two names differ only as a source's and a target's do: "actor_1" and "actor_2". */
bool are_paired_names(field source, field target);
/* Whether the name is one of the `|`-separated words, ignoring case, blanks and punctuation. */
bool is_called(field name, const char *words);
bool is_attribute_name(field name);
bool is_vertex_name(field name);

/* Reads rows that start with two whole numbers, up to the first other row or POLL_BYTES on, with
 * the same result as the general path. Returns where it stopped, or NULL on failure. */
const char *read_number_rows(reader *in, const char *line, const list_layout *layout,
                             list_tally *tally);
bool read_edge_rows(reader *in, const list_layout *layout, list_tally *tally);

/* After rows of more than two fields were read as edges: decides whether the extra fields are
 * neighbours, and refuses if it cannot tell. */
bool survey_wide_rows(reader *in, const list_layout *layout, const list_tally *tally,
                      bool *adjacency);

#endif
