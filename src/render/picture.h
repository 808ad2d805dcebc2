/* A rule as the paper draws it: the left-hand vertex, an arrow, the fragment, and boundary edges in
 * red. Any thread may call these. */
#ifndef BUGGE_RENDER_PICTURE_H
#define BUGGE_RENDER_PICTURE_H

#include "render/graphviz.h"
#include "render/palette.h"

/* In points. */
enum { VERTEX_RADIUS = 9, STUB_REACH = 30, LEFT_SIDE_WIDTH = 70, LETTER_REACH = 15 };

typedef struct {
    point from, through, to; /* a quadratic curve between centres, and its control point */
    uint8_t heads;           /* none, one at `to`, or one at each end */
    uint8_t style;           /* of a fragment's edge */
    bool boundary;
} picture_arrow;

enum { MOST_ARROWS = RULE_MAX_SIZE * (RULE_MAX_SIZE - 1) + 2 * RULE_MAX_SIZE + 2 };

/* Everything lies between (0, 0) and (width, height). It points into the model. */
typedef struct {
    const bugge_rule *rule;
    bool undirected;
    rule_styles styles;
    bool labels_inside; /* the vertices' labels are short enough to displace their letters */
    int width, height;
    int key_top, key_width; /* the key to its labels is under it */
    unsigned size, arrow_count;
    point left; /* the left-hand vertex */
    point at[RULE_MAX_SIZE], letters[RULE_MAX_SIZE];
    picture_arrow arrows[MOST_ARROWS];
} picture;

/* One picture for each of the rules `ids`, in one run of Graphviz. Free them even on failure. */
bugge_status pictures_make(const bugge_model *model, const uint32_t *ids, size_t count,
                           picture **pictures, bugge_error *error);

/* An svg element that needs no style sheet or definitions. `attributes` go into its tag. */
void picture_write(FILE *stream, const picture *drawing, const char *attributes);

#endif
