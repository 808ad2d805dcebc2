/* KONECT's dynamic networks, whose rows are events: a third field of -1 removes the edge. */
#ifndef BUGGE_READ_TABLE_DYNAMIC_H
#define BUGGE_READ_TABLE_DYNAMIC_H

#include "read/table/table.h"

/* After each row was read as an edge: keeps those whose last event, by the times in the fourth
 * field and else by row, adds them. */
bool replay_events(reader *in, const table_layout *layout);

#endif
