/* The root's pairs, at any cost.
 *
 * Under one-vertex masks a pair's cost follows from four degrees. Their lists are intersected only
 * if the sketches allow that the two are alike enough to share a mask. */
#ifndef BUGGE_SEARCH_PAIRS_H
#define BUGGE_SEARCH_PAIRS_H

#include "search/scanner.h"

/* It asks for neighbours this many links ahead, and the caller may ask for the first so many. */
enum { PAIRS_AHEAD = 16 };

/* Records those within the level, and fills scan->near and scan->partners. */
void pairs_search(scanner *scan);

#endif
