/* The contract between the writers and the reader. Files that are already written rely
 * on it, so it must not follow the reader's guesses when those change. Any thread may call these.
 *
 * A written table is either marked or plain. In a file that starts with a mark, the reader guesses
 * nothing. A plain list has no mark, which suits other programs better, and is known by its first
 * rows. The reader takes its format, delimiter, header and columns as given, and may reinterpret
 * only odd names (spelling.h) and lists of names (lists.h). So a graph that has either of those is
 * marked. */
#ifndef BUGGE_READ_WRITTEN_H
#define BUGGE_READ_WRITTEN_H

#include "read/rows.h"

/* A first line, for tabs and no header. */
#define WRITTEN_MARK "# bugge edge list"
/* The start of a header, for commas. Other programs take no notice of its odd quotes. */
#define WRITTEN_CSV_MARK "source,\"target\""
/* The whole header of a plain list with commas. */
#define WRITTEN_CSV_HEADER "source,target"
/* A first line, for a table of vertices with tabs. */
#define WRITTEN_VERTICES_MARK "# bugge vertex table"
/* And for a table of classes. */
#define WRITTEN_CLASSES_MARK "# bugge class table"
/* The whole header of a table of classes with commas, where a graph may be called "graph". */
#define WRITTEN_CSV_CLASSES_MARK "graph,\"class\""
/* The id of a GraphML key that has the nodes' names, exactly, where those cannot be their ids. */
#define WRITTEN_NAME_KEY "bugge.name"

static inline bool has_csv_mark(const char *text) {
    return strncmp(text, WRITTEN_CSV_MARK, strlen(WRITTEN_CSV_MARK)) == 0;
}

/* What a name needs in order to be read back. */
enum {
    WRITTEN_QUOTED = 1,       /* quotes */
    WRITTEN_QUOTED_ALONE = 2, /* quotes in CSV, or when it is alone on its line */
    WRITTEN_ODD = 4, /* the mark: it is empty, has a control character, or is like NA or 2.0 */
    WRITTEN_LIKE_LIST = 8,    /* perhaps the mark: it holds a space, a comma, ; or | */
    WRITTEN_LIKE_MISSING = 16 /* quotes in CSV, as other programs expect */
};

uint8_t written_name_needs(const char *name, size_t length);

enum { PLAIN_ROWS = 200 };

/* The first edges of a list: all, or PLAIN_ROWS of them. */
typedef struct {
    field ends[PLAIN_ROWS][2];
    size_t count;
} first_edges;

/* Whether a list that starts with these edges is plain. */
bool starts_plainly(const first_edges *edges);
/* The delimiter of a plain list, which is a tab or a comma; NULL if the text is none. */
const char *plain_delimiter(const char *text);

#endif
