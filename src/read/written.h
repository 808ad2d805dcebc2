/* What a writer of edge lists must do for its rows to be read back as they are. Any thread may
 * call these. */
#ifndef BUGGE_READ_WRITTEN_H
#define BUGGE_READ_WRITTEN_H

#include "graph/graph.h"
#include "read/mark.h"

enum { WRITTEN_HEAD_ROWS = 221 }; /* all that the layout is worked out from */

/* A name needs quotes in an edge, quotes when it is alone on its line, or the mark. A doubtful
 * one may need the mark, depending on the others. In CSV, one like NA needs quotes instead. */
enum {
    WRITTEN_QUOTED = 1,
    WRITTEN_QUOTED_ALONE = 2,
    WRITTEN_MARKED = 4,
    WRITTEN_DOUBTFUL = 8,
    WRITTEN_LIKE_MISSING = 16
};

uint8_t written_name_needs(const char *name, size_t length);

/* Sets whether a file that starts with these whole rows needs the mark. They are at least
 * WRITTEN_HEAD_ROWS, or all. `names` are the graph's, and may be NULL if none is doubtful. False if
 * memory runs out. */
bool written_head_needs_mark(const char *head, size_t size, const name_list *names, bool *needed);

/* Whether the graph needs WRITTEN_CSV_MARK, which is also the answer if memory runs out. */
bool written_csv_needs_mark(const bugge_graph *graph);

#endif
