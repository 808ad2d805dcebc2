/* A sample of a table's rows, and a profile of what each column holds. It is taken from the top
 * and, for wide tables, from all through the file, since sorted rows look alike for a long way. */
#ifndef BUGGE_READ_TABLE_SAMPLE_H
#define BUGGE_READ_TABLE_SAMPLE_H

#include "read/reader.h"

enum { SPREAD_ROWS = 1000 };

typedef struct {
    /* Cells. Each that is filled is one of the four kinds after it. */
    int filled, wholes, fractions, dates, words;
    int markers; /* such as NA, which do not count as filled */
    int quoted, zeros, ones, lower_case, spaces;
    int distinct, singles; /* values, and those in only one cell */
    int commonest;         /* cells that have the commonest value */
    field first_marker;
    /* Of a column of whole numbers. */
    bool counts;  /* each of the first rows has one more than the last */
    bool rises;   /* none has less than the last */
    int64_t step; /* divides all differences */
    int64_t least, most;
    int64_t low, high; /* without the outer tenths */
} column_profile;

static inline bool holds_wholes(const column_profile *column) {
    return column->filled && column->wholes == column->filled;
}

static inline bool holds_numbers(const column_profile *column) {
    return column->filled && column->wholes + column->fractions == column->filled;
}

typedef struct {
    int rows;
    bool partial;       /* the file has more */
    bool ragged;        /* rows of two or more fields differ in how many */
    bool dictionaries;  /* some end in {attributes} */
    size_t first_width; /* of the first row */
    size_t width;       /* columns that have a profile */
    column_profile *columns;
    uint32_t *cells; /* column after column; the same value has the same number, or NO_NAME */
    name_list values;
    uint16_t *tallies; /* two for each value; zero between calls */
} table_sample;

/* Profiles up to `columns` columns in HEAD_ROWS rows from `first` on, and with `spread` in more
 * from further down. The caller frees the sample even after a failure. */
bool sample_take(reader *in, const char *first, const char *delimiter, size_t columns, bool spread,
                 table_sample *sample);
void sample_free(table_sample *sample);

/* An empty profile where the sample has no such column. */
const column_profile *sample_column(const table_sample *sample, size_t column);

static inline uint32_t sample_cell(const table_sample *sample, size_t column, int place) {
    return column < sample->width ? sample->cells[column * (size_t)sample->rows + place] : NO_NAME;
}

/* What two columns have in common. */
typedef struct {
    int shared;          /* distinct values */
    int both, equal;     /* rows that have both, and the same in both */
    double chance_equal; /* how many would be equal if the columns were shuffled */
} column_overlap;

column_overlap sample_overlap(const table_sample *sample, size_t one, size_t other);
/* Whether both hold whole numbers, and in each row the other's is at least `gap` larger. */
bool sample_ascends(const table_sample *sample, size_t one, size_t other, int64_t gap);
/* Whether the values of the one column come again, and always with the same of the other. */
bool sample_determines(const table_sample *sample, size_t one, size_t other);
/* Whether the columns seem to draw on one set of names. */
bool sample_linked(const table_sample *sample, size_t one, size_t other);

#endif
