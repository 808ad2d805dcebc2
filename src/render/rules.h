/* The parts of bugge_model_show_rules. Any thread may call them. Whatever can fail, apart from a
 * write, does so before the first byte is written. */
#ifndef BUGGE_RENDER_RULES_H
#define BUGGE_RENDER_RULES_H

#include "generate/history.h"
#include "render/text.h"

/* Every rule's id, most frequent first and then by id, for the caller to free. NULL when memory
 * runs out. */
uint32_t *rules_by_frequency(const bugge_model *model);

/* "Rule 3: 844 uses (71.7%)" and "2,561 edits, 12,345 bits saved" */
typedef struct {
    char first[192], second[192];
} rule_caption;

rule_caption caption_for_rule(const bugge_model *model, uint32_t id);

/* An SVG document with a captioned picture of each rule. */
bugge_status sheet_write(const bugge_model *model, const uint32_t *ids, size_t count, FILE *stream,
                         bugge_error *error);
/* Starts an SVG document of that size in points, on white. */
void sheet_open(FILE *stream, uint64_t width, uint64_t height);

/* The uses of the rule that the option "occurrences" names. */
bugge_status occurrences_write(const bugge_model *model, const bugge_options *options, FILE *stream,
                               bugge_error *error);

/* One step, as a use of its rule. */
typedef struct {
    const bugge_model *model;
    const model_history *history;
    uint32_t step;
} rule_use;

/* "a = alice", or "b = bob (group of 3 from step 7)" */
void use_write_member(FILE *stream, rule_use use, unsigned position, text_medium medium);
/* "removed alice -> carol" */
void use_write_edit(FILE *stream, rule_use use, uint32_t index, text_medium medium);

#endif
