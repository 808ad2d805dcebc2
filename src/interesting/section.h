/* Significance as a part of the HTML report. Any thread may call it. */
#ifndef BUGGE_INTERESTING_SECTION_H
#define BUGGE_INTERESTING_SECTION_H

#include "bugge.h"

/* Compares the model with null graphs as bugge_model_significance does, and writes a heading,
 * paragraphs and a figure of the leading rules for each null model. A failure writes nothing. With
 * BUGGE_STOPPED the section is that of the samples that were finished. */
bugge_status interesting_write_section(const bugge_model *model, const bugge_options *options,
                                       FILE *stream, bugge_error *error);

#endif
