/* Data sets that are a folder of files, each with a line for every vertex, edge or graph. */
#ifndef BUGGE_READ_FOLDER_H
#define BUGGE_READ_FOLDER_H

#include "read/reader.h"

#include <limits.h>

/* A part's path is the stem, the part's name, the extension and perhaps ".gz". */
typedef struct {
    reader *in;
    const char *extension;
    char stem[PATH_MAX];
    char path[PATH_MAX + 64]; /* of the part that was last looked for */
    /* In a TU folder, the graph that each vertex is in, as the files number them. */
    ARRAY(uint64_t) graph_of;
} folder;

/* These parts list the graphs. */
#define TU_GRAPHS "graph_indicator"
#define OGB_GRAPHS "num-node-list"

/* Finds the data set that the reader's label means: that folder's, its raw/ folder's, or the one
 * whose file of edges it is. `format` is INPUT_TU or INPUT_OGB, or INPUT_AUTO to be set to one. The
 * caller frees the folder even after a failure. */
bool folder_open(reader *in, uint64_t *format, folder *set);
void folder_free(folder *set);

/* Sets `path`, to the plain file's if there is none. */
bool folder_has(folder *set, const char *part);
/* Loads the part into a reader of its own, whose messages name it, and passes that to `read`. */
bool folder_read(folder *set, const char *part, bool (*read)(folder *set, reader *side, void *),
                 void *context);
/* Takes labels from a part with a line for each item: the whole line, or with a `column` from 1
 * that one of its comma-separated values. A blank line is a missing label. */
bool folder_read_labels(folder *set, const char *part, int kind, uint64_t column);

/* Takes a class from each line of the part, if it is there. A blank line or nan is no class. The
 * caller must see that the lines fit the graphs. */
bool folder_read_classes(folder *set, const char *part);
/* Drops the classes unless they have a line for each graph, and says so. */
void folder_settle_classes(folder *set, const char *part);

/* The start of the blank lines at the end of a part. */
const char *end_of_lines(const reader *side);
/* Whether the line is two whole numbers, with a comma or blanks between. */
bool take_pair(const char *line, uint64_t pair[2]);

/* Whether the reader has some edge twice. The status tells of a failure. */
bool repeats_an_edge(reader *in);
/* Refuses a list of edges that was read alone, if it is the file of edges of a data set whose ids
 * start again in each graph. */
bool refuse_lone_part(reader *in);

#endif
