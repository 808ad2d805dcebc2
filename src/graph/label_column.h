/* Labels as an input gives them: a text for each vertex, or for each edge as it is listed. Zero is
 * a column that is not there. One thread uses a column. */
#ifndef BUGGE_GRAPH_LABEL_COLUMN_H
#define BUGGE_GRAPH_LABEL_COLUMN_H

#include "bugge.h"
#include "graph/name_index.h"

/* What labels are called if the input has no name for them. */
#define PLAIN_ATTRIBUTE "kind"

typedef struct {
    char *attribute; /* NULL exactly if the column is not there */
    name_list texts; /* distinct, in any order, and perhaps unused */
    name_index index;
    ARRAY(uint32_t) codes; /* places in `texts` */
} label_column;

/* The text's code, which may be new. NO_NAME when memory runs out. */
static inline uint32_t column_intern(label_column *column, const char *text, size_t length) {
    return name_index_intern(&column->index, &column->texts, text, length);
}

/* These are false when memory runs out. The column must still be freed then. */

/* Makes the column be there, under this name. */
bool column_name(label_column *column, const char *attribute, size_t length);
/* Gives missing labels to the items that it lacks of the first `count`. */
bool column_pad(label_column *column, size_t count);
/* Gives the code, which may be NO_NAME from a failure, to the items from `first` up to before
 * `end`. Pads up to them. */
bool column_set(label_column *column, uint32_t code, size_t first, size_t end);
/* Gives the items from `first` on, which it lacks, the labels of another column. */
bool column_append(label_column *column, size_t first, const label_column *other);
/* Makes each code stand for the text at its place in `texts`, which may repeat. */
bool column_retext(label_column *column, const char *const *texts, size_t count);
/* Likewise, from a list with a text for each code. */
bool column_rename(label_column *column, const name_list *texts);

void column_free(label_column *column);

#endif
