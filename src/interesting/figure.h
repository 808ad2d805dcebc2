/* The subject's leading rules, each drawn beside the distribution of its uses in an ensemble.
 * Whatever can fail, apart from a write, does so before the first byte is written. */
#ifndef BUGGE_INTERESTING_FIGURE_H
#define BUGGE_INTERESTING_FIGURE_H

#include "interesting/study.h"
#include "render/picture.h"

/* A panel for each ensemble of a ranked study, which it borrows. It must not be moved. */
typedef struct {
    const study *work;
    size_t starts[MAX_ENSEMBLES + 1]; /* each panel's first row, and then the number of rows */
    const ranked_rule **rules;        /* by row, like the next two */
    uint32_t *ids;
    picture *pictures;
    int picture_width, width; /* in points */
} figure;

/* Whether rules can be drawn on this machine. */
bugge_status figure_check(const bugge_model *subject, bugge_error *error);

/* With up to `top` rows in a panel. Free the figure even on failure. */
bugge_status figure_make(const study *work, uint64_t top, figure *page, bugge_error *error);
void figure_free(figure *page);

/* A panel's rows as an svg element for a web page, or nothing if it has none. */
void figure_write_panel(FILE *stream, const figure *page, size_t panel);

/* Every panel under its heading, as an SVG document. */
bugge_status figure_write_sheet(const study *work, uint64_t top, FILE *stream, bugge_error *error);

#endif
