/* Fisher's exact test of whether one group of graphs holds a rule as often as the others. Pure. */
#ifndef BUGGE_FEATURES_FISHER_H
#define BUGGE_FEATURES_FISHER_H

#include <stdint.h>

typedef struct {
    uint32_t graphs, holders;
    uint32_t unknown; /* of the others, those that may be holders too */
} presence;

/* The natural logarithm of the two-sided p-value, which is often too small for a double. It is the
 * chance, if the holders were dealt out at random, of a table that is no likelier than this one.
 * Unknown graphs are taken in the way that brings the two shares closest. */
double fisher_log_p(presence group, presence rest);

#endif
