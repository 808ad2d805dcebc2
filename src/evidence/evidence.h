/* The strict count of a model, which bugge_model_evidence gives. */
#ifndef BUGGE_EVIDENCE_EVIDENCE_H
#define BUGGE_EVIDENCE_EVIDENCE_H

#include "base/team.h"

/* The count itself, for a team's body. The model is finished, and `graph` is the one that it was
 * extracted from. The result is one block, released with free(); NULL if the team has halted. */
bugge_evidence *evidence_measure(const bugge_model *model, const bugge_graph *graph, team *team);

/* As bugge_model_evidence, for a view that cannot do without the result: neither a limit nor the
 * progress callback stops it. Under the option "no-evidence" the result is NULL. `options` are
 * resolved, or NULL for one thread. */
bugge_status evidence_for_view(const bugge_model *model, const bugge_graph *graph,
                               const bugge_options *options, const bugge_evidence **evidence,
                               bugge_error *error);

#endif
