/* From a matched set to its occurrences: one for each pair of a best in mask and a best out mask.
 */
#ifndef BUGGE_SEARCH_RECORD_H
#define BUGGE_SEARCH_RECORD_H

#include "gain/offer.h"
#include "rule/memo.h"
#include "search/match.h"
#include "table/findings.h"

/* One thread's. Zero is ready but for the first three fields. */
typedef struct {
    const network *net;
    const policy *policy;
    findings found;
    rule_memo memo;
} recorder;

/* Fills in the masks of a side without boundary edges. If memory runs out the team fails. */
void record_occurrences(recorder *own, set_match *match);

/* The same set for the search for evidence, which chooses masks of its own. */
found_set record_as_found(const set_match *match);

#endif
