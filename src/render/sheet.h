/* Pictures with their captions. Any thread may call them. Whatever can fail, apart from a
 * write, does so before the first byte is written. */
#ifndef BUGGE_RENDER_SHEET_H
#define BUGGE_RENDER_SHEET_H

#include "render/picture.h"
#include "render/selection.h"

/* The rules on a sheet, unless the options "top" or "only" say which. */
enum { SHEET_USUAL_RULES = 200 };

/* "Rule 3: 844 uses, 610 literal" and "2,561 edits, 12,345 bits saved" */
typedef struct {
    char first[192], second[192];
} rule_caption;

rule_caption caption_for_rule(const rule_selection *chosen, uint32_t id);

typedef struct {
    const char *noun; /* a picture's element has the id NOUN_ID */
    size_t count;
    const uint32_t *ids;
    const picture *pictures;
    rule_caption (*caption)(const void *context, uint32_t id);
    const void *context;
    const char *footnote; /* or NULL */
} sheet;

/* An SVG document. */
void sheet_write(FILE *stream, const sheet *page);
/* The same with a picture of each rule, for resolved options. */
bugge_status sheet_write_rules(const rule_selection *chosen, const bugge_options *options,
                               FILE *stream, bugge_error *error);
/* Starts an SVG document of that size in points, on white. */
void sheet_open(FILE *stream, uint64_t width, uint64_t height);

#endif
