/* What to tell a person when a grammar explains little of its graph. */
#ifndef BUGGE_RENDER_VERDICT_H
#define BUGGE_RENDER_VERDICT_H

#include "bugge.h"

/* Sentences, or "". Never freed. */
const char *bugge_model_verdict(const bugge_model *model);

#endif
