/* The report's section on classes. Any thread may call these. */
#ifndef BUGGE_REPORT_CONTRAST_H
#define BUGGE_REPORT_CONTRAST_H

#include "render/picture.h"

/* Whether the model's graphs have two classes or more. */
bool contrast_has_section(const bugge_model *model);

/* Writes nothing if there is no such section. `options` are resolved, and nothing in them stops the
 * work, whose steps are bounded. It needs Graphviz. */
bugge_status contrast_write_section(FILE *stream, const bugge_model *model, const palette *colours,
                                    const bugge_options *options, bugge_error *error);

#endif
