/* What the writer of edge lists and their reader agree on. */
#ifndef BUGGE_READ_MARK_H
#define BUGGE_READ_MARK_H

/* As the first line, this says: tabs, no header, and nothing to guess. */
#define WRITTEN_MARK "# bugge edge list"
/* Likewise for commas, and the header "source,target" on the next line. */
#define WRITTEN_CSV_MARK WRITTEN_MARK ", comma-separated"
/* Likewise for a table of vertices, with tabs. */
#define WRITTEN_VERTICES_MARK "# bugge vertex table"

#endif
