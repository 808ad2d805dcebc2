/* What the writers of tables and their readers agree on. A file that starts with a mark leaves
 * nothing to guess. */
#ifndef BUGGE_READ_MARK_H
#define BUGGE_READ_MARK_H

#include <stdbool.h>
#include <string.h>

/* A first line, for tabs and no header. */
#define WRITTEN_MARK "# bugge edge list"
/* The start of a header, for commas. Other programs take no notice of its odd quotes. */
#define WRITTEN_CSV_MARK "source,\"target\""
/* A first line, for a table of vertices with tabs. */
#define WRITTEN_VERTICES_MARK "# bugge vertex table"

static inline bool has_csv_mark(const char *text) {
    return strncmp(text, WRITTEN_CSV_MARK, strlen(WRITTEN_CSV_MARK)) == 0;
}

#endif
