/* What the writer of edge lists and their reader agree on. */
#ifndef BUGGE_READ_MARK_H
#define BUGGE_READ_MARK_H

/* As the first line, this says: tabs, no header, and nothing to guess. */
#define WRITTEN_MARK "# bugge edge list"

#endif
