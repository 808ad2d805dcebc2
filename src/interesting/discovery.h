/* q-values that do not gain from testing only the rules that the graph itself used most. Pure. */
#ifndef BUGGE_INTERESTING_DISCOVERY_H
#define BUGGE_INTERESTING_DISCOVERY_H

#include "interesting/ensemble.h"

/* A rule that chance made once always looks rare, so one with fewer uses gets no q-value. */
enum { LEAST_TESTED_USES = 5 };

/* Sets the q-values of a ranking against so many samples. False when memory runs out. */
bool discovery_rates(ranking *ranks, uint64_t samples);

#endif
