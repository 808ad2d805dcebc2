/* A rule's uses in the samples as bars, with its uses in the subject as a red line. */
#ifndef BUGGE_INTERESTING_HISTOGRAM_H
#define BUGGE_INTERESTING_HISTOGRAM_H

#include "interesting/ensemble.h"

/* In points, with the numbers around it. */
enum { HISTOGRAM_WIDTH = 380, HISTOGRAM_HEIGHT = 76 };

/* An SVG group whose top left corner is (x, y). There must be a sample. */
void histogram_write(FILE *stream, const ranked_rule *rule, int x, uint64_t y);

#endif
