/* Any thread may call this. */
#ifndef BUGGE_MODEL_GROUPS_H
#define BUGGE_MODEL_GROUPS_H

#include "bugge.h"

/* The steps that a value of the option "at" names: the best prefix if it is unset. Refuses a number
 * past the end. */
bugge_status model_steps_at(const bugge_model *model, uint64_t at, uint64_t *steps,
                            bugge_error *error);

#endif
