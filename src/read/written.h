/* What a writer of edge lists must do for its rows to be read back as they are. Any thread may
 * call these. */
#ifndef BUGGE_READ_WRITTEN_H
#define BUGGE_READ_WRITTEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* As the first line, this says: tabs, no header, and nothing to guess. */
#define WRITTEN_MARK "# bugge edge list"

enum { WRITTEN_HEAD_ROWS = 221 }; /* all that the layout is worked out from */

/* A name needs quotes in an edge, quotes when it is alone on its line, or the mark. */
enum { WRITTEN_QUOTED = 1, WRITTEN_QUOTED_ALONE = 2, WRITTEN_MARKED = 4 };

uint8_t written_name_needs(const char *name, size_t length);

/* Sets whether a file that starts with these whole rows needs the mark. They are at least
 * WRITTEN_HEAD_ROWS, or all. False if memory runs out. */
bool written_head_needs_mark(const char *head, size_t size, bool *needed);

#endif
