/* The uses of a rule, by the input's vertex names. Any thread may call these. */
#ifndef BUGGE_RENDER_OCCURRENCES_H
#define BUGGE_RENDER_OCCURRENCES_H

#include "render/selection.h"

/* Of the rule that the option "occurrences" names, among the selection's steps. Whatever can fail,
 * apart from a write, does so before the first byte is written. */
bugge_status occurrences_write(const rule_selection *chosen, const bugge_options *options,
                               FILE *stream, bugge_error *error);

#endif
