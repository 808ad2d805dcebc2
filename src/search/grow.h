/* Sets too dear for the exact search. Each starts from one of the root's best pairs, and takes the
 * vertex that looks best for as long as the paper's shortcut allows. */
#ifndef BUGGE_SEARCH_GROW_H
#define BUGGE_SEARCH_GROW_H

#include "search/scanner.h"

/* Expects scan->partners. */
void grow_search(scanner *scan);

#endif
