/* What steps do to the network's labels. Serial, in the order of the steps, after their planning.
 */
#ifndef BUGGE_CONTRACT_RELABEL_H
#define BUGGE_CONTRACT_RELABEL_H

#include "contract/plan.h"

/* The planner has the step's edits from `first_edit` on. False when memory runs out. */
bool relabel_step(const planner *own, size_t step, size_t first_edit);

/* Labels the edges of the model's remainder, which are the network's. False when memory runs out.
 */
bool relabel_remainder(bugge_model *model, const network *net);

#endif
