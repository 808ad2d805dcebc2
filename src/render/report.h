/* The parts of the HTML report. Any thread may call them; a failed write shows in ferror. */
#ifndef BUGGE_RENDER_REPORT_H
#define BUGGE_RENDER_REPORT_H

#include "model/model.h"

extern const char REPORT_STYLE[], REPORT_SCRIPT[];

/* Description length against steps, with its minimum marked. The model must have a step. */
void chart_write(FILE *stream, const bugge_model *model);

#endif
