/* Turns labels that are numbers into a few labels, so that rules can recur. */
#ifndef BUGGE_GRAPH_BINS_H
#define BUGGE_GRAPH_BINS_H

#include "graph/label_column.h"

enum { BINS_LONGEST_NUMBER = 100 };

/* `kind` is "vertex", "edge" or "graph", and `bins` the text of that kind's option, which may be
 * empty. */

/* Refuses a text that is neither "sign" nor a number of quantiles. */
bugge_status bins_check(const char *kind, const char *bins, bugge_error *error);
/* Signs are "negative", "zero" and "positive". A quantile is named by its least and greatest
 * numbers, as in "1..4", and equal numbers share one. Missing labels stay, and NA and NaN join
 * them. Dates count as numbers, and any other text is refused. The quantiles become the column's
 * first texts, in ascending order. */
bugge_status bins_apply(const char *kind, const char *bins, label_column *column,
                        bugge_error *error);

/* Whether the text is a date as ISO 8601 writes it, such as 2024-01-31 or 2024-01-31 09:30:00.5Z,
 * with no offset from UTC. Sets `value` to a number that ascends with such dates. */
bool bins_date(const char *text, size_t length, double *value);

#endif
