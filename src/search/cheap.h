/* The root's sets of three or more vertices that need at most CHEAP_EDITS edits, whatever their
 * parts cost. A branch dies only for what it can no longer avoid. Once nothing is pending it is an
 * occurrence, and only then takes a free choice: one more neighbour of an anchor. */
#ifndef BUGGE_SEARCH_CHEAP_H
#define BUGGE_SEARCH_CHEAP_H

#include "search/scanner.h"

/* Expects scan->near. */
void cheap_search(scanner *scan);

#endif
