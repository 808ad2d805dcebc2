/* The search for evidence, which stands in for the table of occurrences under that objective.
 *
 * Candidates come from two searches by root: the engine's own, for sets that need no edit, and
 * explore.h, for rings and twins. They wait in a pool by rule (pool.h). A batch takes the rules in
 * order of their scores, and enters their steps in a ledger of the strict count (ledger.h). Steps
 * stay only if they gain together, so the evidence rises with every batch, however early the search
 * is stopped.
 *
 * All but gain_offer are for the team's body. Each fails the team if memory runs out. */
#ifndef BUGGE_GAIN_GAIN_H
#define BUGGE_GAIN_GAIN_H

#include "contract/contract.h"
#include "gain/offer.h"

typedef struct gain_search gain_search;

/* All borrowed. The model has no steps yet. */
typedef struct {
    const bugge_graph *graph;
    const network *net;
    contractor *maker;
    bugge_phase *scanning, *merging; /* which gain its jobs' times */
} gain_brief;

/* NULL if the team has failed. */
gain_search *gain_start(gain_brief brief);
/* Of a search, or NULL. Adds the sets that it has priced and offered to `run`. */
void gain_stop(gain_search *search, bugge_run_info *run);

/* For the tasks of a scan. */
void gain_offer(gain_search *search, unsigned thread, found_set found);
/* Files what has been offered so far, which bounds the mail of a large scan. */
void gain_file(gain_search *search);
/* After a scan: explores the roots that are due, and scores the rules that have changed. */
void gain_update(gain_search *search);

/* Adds a batch of steps to the model, and claims them for the contractor to plan. Returns false,
 * with no step added, if none gains or the team has halted. */
bool gain_choose(gain_search *search);

/* Of the steps chosen so far. */
double gain_evidence(const gain_search *search);

#endif
