/* Colours for labels. The labels that a model's steps use most have the same style in every
 * picture. The others share spare styles, which differ within a picture. Any thread may call these.
 */
#ifndef BUGGE_RENDER_PALETTE_H
#define BUGGE_RENDER_PALETTE_H

#include "model/model.h"

/* A structure is drawn like a rule, and has up to MOST_DRAWN vertices. */
enum { PALETTE_SIZE = 8, MOST_DRAWN = 64 };
/* Vertex styles from this one on have the same fill, so a key must list their vertices. */
enum { FIRST_UNFILLED = PALETTE_SIZE + RULE_MAX_SIZE };

/* Points into the model. A label's style is its index here, and NULL ends each list early. */
typedef struct {
    const char *vertex[PALETTE_SIZE];
    const bugge_label_set *edge[PALETTE_SIZE];
} palette;

/* False when memory runs out. */
bool palette_choose(const bugge_model *model, palette *colours);
/* The same by counts of uses: one for each of the table's vertex labels, and then one for each of
 * its sets. It changes the counts, and points into the table. */
void palette_of_uses(const label_table *table, uint64_t *uses, palette *colours);

/* All 0 for a rule without labels. An undirected edge has its style in both directions. */
typedef struct {
    uint8_t vertex[MOST_DRAWN];
    uint8_t edge[MOST_DRAWN][MOST_DRAWN];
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
