/* The one place where the evidence for a table's ends is weighed. */
#ifndef BUGGE_READ_TABLE_WEIGH_H
#define BUGGE_READ_TABLE_WEIGH_H

#include "read/table/sample.h"
#include "read/table/table.h"
#include "read/table/words.h"

/* Columns that are weighed on their contents alone. */
enum { MOST_CONSIDERED = 12 };

typedef struct {
    size_t ends[2], rivals[2], leading[2]; /* as in table_layout */
    bool plain_win;
    pairing names; /* of the ends */
    bool linked;   /* they draw on one set of names */
} weighing;

/* In the rows or in the header. */
static inline size_t count_columns(const table_sample *sample, const table_layout *layout) {
    return MAX(sample->width, MIN(layout->names.width, ROW_FIELDS));
}

/* `given` has the user's column for each end, or NO_COLUMN. */
weighing weigh_columns(const table_sample *sample, const table_layout *layout, const size_t *given,
                       bool user_has_header);

#endif
