/* Files that are read beside a graph's own: tables of labels, and the parts of a folder. */
#ifndef BUGGE_READ_SIDE_FILE_H
#define BUGGE_READ_SIDE_FILE_H

#include "read/reader.h"

/* Loads the file's text into a reader of its own, whose messages name that file. It has none of the
 * options that describe the graph's file. It must be closed even after a failure. */
bool side_open(reader *in, const char *path, reader *side);
/* Passes its failure or its notes on to `in`. False if either has failed. */
bool side_close(reader *in, reader *side);
/* For a file that the graph can do without: passes on only a stop, or a lack of memory. */
bool side_close_optional(reader *in, reader *side);

#endif
