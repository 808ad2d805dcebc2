/* One step as a use of its rule, by the input's vertex names. A contracted group goes by the name
 * of the member that its step kept. Any thread may call these. */
#ifndef BUGGE_RENDER_USE_H
#define BUGGE_RENDER_USE_H

#include "generate/history.h"
#include "render/palette.h"
#include "render/text.h"

typedef struct {
    const bugge_model *model;
    const model_history *history;
    const palette *colours; /* only for DOT */
    uint32_t step;
} rule_use;

static inline const model_step *use_step(rule_use use) {
    return &use.model->steps.items[use.step];
}

static inline unsigned use_size(rule_use use) {
    return use.model->rules[use_step(use)->rule].size;
}

/* Whether a class needs an apostrophe in CSV. Numbers such as -1 are usual, and no formulas. */
bool class_needs_apostrophe(const char *class);

/* " in graph 7 (class active)", or nothing if the model is of no collection. */
void use_write_graph(FILE *stream, rule_use use, text_medium medium);
/* "a = alice", or "b = bob (group of 3 from step 7)" */
void use_write_member(FILE *stream, rule_use use, unsigned position, text_medium medium);
/* "removed alice -> carol", or "relabelled alice - carol (single to double)" */
void use_write_edit(FILE *stream, rule_use use, uint32_t index, text_medium medium);
/* About the characters in the longest of those lines, in markup. */
size_t use_width(rule_use use);

/* The whole use: lines, an object, rows, or a graph. */
void use_write_text(FILE *stream, rule_use use);
void use_write_json(FILE *stream, rule_use use);
void use_write_csv(FILE *stream, rule_use use);
void use_write_dot(FILE *stream, rule_use use);

#endif
