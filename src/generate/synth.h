/* Synthetic graphs, for callers inside the library. Any thread may call this. */
#ifndef BUGGE_GENERATE_SYNTH_H
#define BUGGE_GENERATE_SYNTH_H

#include "generate/planted.h"

/* bugge_graph_synth of the kind "planted", which also tells the rule and its number of steps. */
bugge_status synth_planted(const bugge_options *options, bugge_graph **graph, planting *plant,
                           bugge_error *error);

#endif
