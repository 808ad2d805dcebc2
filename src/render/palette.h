/* Colours for labels. The labels that a model's steps use most have the same style in every
 * picture. The others share spare styles, which differ within a picture. Any thread may call these.
 */
#ifndef BUGGE_RENDER_PALETTE_H
#define BUGGE_RENDER_PALETTE_H

#include "model/model.h"

enum { PALETTE_SIZE = 8 };

/* Points into the model. A label's style is its index here, and NULL ends each list early. */
typedef struct {
    const char *vertex[PALETTE_SIZE];
    const bugge_label_set *edge[PALETTE_SIZE];
} palette;

/* False when memory runs out. */
bool palette_choose(const bugge_model *model, palette *colours);

/* All 0 for a rule without labels. An undirected edge has its style in both directions. */
typedef struct {
    uint8_t vertex[RULE_MAX_SIZE];
    uint8_t edge[RULE_MAX_SIZE][RULE_MAX_SIZE];
} rule_styles;

rule_styles palette_apply(const palette *colours, const bugge_rule *rule, bool undirected);

/* As #rrggbb. Black text is legible on any fill, and no line is the red of boundary edges. */
const char *palette_fill(unsigned vertex_style);
const char *palette_line(unsigned edge_style);

/* The length of the line's dashes in points, or 0 if it is solid. */
static inline unsigned palette_dash(unsigned edge_style) {
    return edge_style / PALETTE_SIZE;
}

#endif
