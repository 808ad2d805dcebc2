/* From a matched set to its occurrences: one for each pair of a best in mask and a best out mask.
 */
#ifndef BUGGE_SEARCH_RECORD_H
#define BUGGE_SEARCH_RECORD_H

#include "search/match.h"
#include "table/patch.h"

/* Fills in the masks of a side without boundary edges. False when memory runs out. */
bool record_occurrences(patch_writer *writer, const policy *policy, set_match *match);

#endif
