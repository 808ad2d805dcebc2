/* Turns labels that are numbers into a few labels, so that rules can recur. */
#ifndef BUGGE_GRAPH_BINS_H
#define BUGGE_GRAPH_BINS_H

#include "graph/label_column.h"

/* `kind` is "vertex" or "edge", and `bins` the text of that kind's option, which may be empty. */

/* Refuses a text that is neither "sign" nor a number of quantiles. */
bugge_status bins_check(const char *kind, const char *bins, bugge_error *error);
/* Signs are "negative", "zero" and "positive". A quantile is named by its least and greatest
 * numbers, as in "1..4", and equal numbers share one. Missing labels stay, and NA and NaN join
 * them. Any other text is refused. */
bugge_status bins_apply(const char *kind, const char *bins, label_column *column,
                        bugge_error *error);

#endif
