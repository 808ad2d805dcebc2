/* The parts of the HTML report. Any thread may call them; a failed write shows in ferror. */
#ifndef BUGGE_REPORT_PARTS_H
#define BUGGE_REPORT_PARTS_H

#include "render/picture.h"
#include "render/selection.h"
#include "render/use.h"
#include "report/wholes.h"

extern const char REPORT_STYLE[], SORTING_SCRIPT[], LOOKUP_MODEL_SCRIPT[], LOOKUP_VIEW_SCRIPT[];

/* How the model was made, what it saves, and its figures. */
void overview_write(FILE *stream, const bugge_model *model, const bugge_evidence *evidence);

/* Description length against steps, with its minimum marked. The model must have a step. */
void chart_write(FILE *stream, const bugge_model *model);

/* The labels that have one colour on the whole page, if there are any. */
void legend_write(FILE *stream, const bugge_model *model, const palette *colours);

/* The rules of some steps, by bits saved, or by evidence if the model sought that. */
typedef struct {
    const char *name; /* a row's id is NAME_RULE */
    uint64_t first, end;
    uint64_t most_rules;
    long budget;          /* bytes, which the last row may pass by up to 300 kB */
    const wholes *wholes; /* for the settings of its leading rules, or NULL */
} table_plan;

/* Into a stream that can tell its position. It needs Graphviz. */
bugge_status table_write(FILE *stream, const bugge_model *model, const model_history *history,
                         table_plan plan, bugge_error *error);

/* The data for the search for a vertex, in about `budget` bytes at most, into such a stream. False
 * when memory runs out. */
bool lookup_write_data(FILE *stream, const bugge_model *model, long budget);

#endif
