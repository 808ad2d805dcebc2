/* Labels that are to be put into bins, as files spell their numbers. */
#ifndef BUGGE_READ_NUMERIC_LABELS_H
#define BUGGE_READ_NUMERIC_LABELS_H

#include "read/reader.h"

/* Whether the label can go into the bins that the user asks for; true if there are none. `in` is
 * the graph's reader. */
bool fits_bins(const reader *in, int kind, field label);
/* Refuses a label that cannot. `file` is the reader whose text `at` points into. */
bool check_bins(const reader *in, reader *file, int kind, const char *at, field label);
/* Gives labels that passed the spelling that bins_apply takes: 3.9 for 3,9, and nothing for n/a. */
bool respell_for_bins(reader *in, int kind, label_column *column);

#endif
