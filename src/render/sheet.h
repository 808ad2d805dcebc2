/* Rules with their captions. Any thread may call them. Whatever can fail, apart from a
 * write, does so before the first byte is written. */
#ifndef BUGGE_RENDER_SHEET_H
#define BUGGE_RENDER_SHEET_H

#include "render/selection.h"

/* "Rule 3: 844 uses, 610 literal" and "2,561 edits, 12,345 bits saved" */
typedef struct {
    char first[192], second[192];
} rule_caption;

rule_caption caption_for_rule(const rule_selection *chosen, uint32_t id);

/* An SVG document with a captioned picture of each rule. */
bugge_status sheet_write(const rule_selection *chosen, FILE *stream, bugge_error *error);
/* Starts an SVG document of that size in points, on white. */
void sheet_open(FILE *stream, uint64_t width, uint64_t height);

#endif
