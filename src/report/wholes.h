/* What the report shows beyond single rules: the structures, and each leading rule inside its
 * setting. Any thread may call these; a failed write shows in ferror. */
#ifndef BUGGE_REPORT_WHOLES_H
#define BUGGE_REPORT_WHOLES_H

#include "render/palette.h"

/* The rows of a table that are open at first. The style sheet hides the others. */
enum { LEADING_RULES = 8 };

/* It points into the model. */
typedef struct wholes wholes;

/* For the rules of the model's best prefix. `options` are resolved, and give only the threads and
 * the progress reports. It needs Graphviz. Free `found` even on failure. */
bugge_status wholes_find(const bugge_model *model, const bugge_options *options,
                         const palette *colours, wholes **found, bugge_error *error);
/* It accepts NULL. */
void wholes_free(wholes *found);

/* A paragraph on how to read a setting, if there are any. */
void wholes_write_key(FILE *stream, const wholes *found);
/* For a leading rule, a table cell that shows it inside its setting. */
void wholes_write_setting(FILE *stream, const wholes *found, uint32_t rule);
/* The section "structures", into a stream that can tell its position. */
void wholes_write_section(FILE *stream, const wholes *found);

#endif
