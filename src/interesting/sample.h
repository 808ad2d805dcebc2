/* Drawing null graphs and extracting their grammars, in parallel. */
#ifndef BUGGE_INTERESTING_SAMPLE_H
#define BUGGE_INTERESTING_SAMPLE_H

#include "interesting/ensemble.h"

/* The name of an ensemble whose graphs are the input itself, with its vertices in other orders. */
#define REORDERED "reordered"

/* Adds options->samples grammars to each ensemble, whose name is its null model. Sample i, from 0,
 * is the graph of seed options->seed + i. A thread holds one graph and one model at a time.
 * The time limit counts from `started`, on machine_seconds(), and the progress callback runs only
 * on the calling thread. With BUGGE_STOPPED the ensembles hold the samples that were finished. */
bugge_status sample_nulls(const bugge_graph *like, const bugge_options *options, double started,
                          ensemble *groups, size_t group_count, bugge_error *error);

/* Checks the time limit and tells the progress callback. Returns why to stop, or NULL. */
const char *sample_report(const bugge_options *options, double started, uint64_t done,
                          uint64_t total);

#endif
