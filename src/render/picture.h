/* A rule as the paper draws it: the left-hand vertex, an arrow, the fragment, and boundary edges in
 * red. Any thread may call these. */
#ifndef BUGGE_RENDER_PICTURE_H
#define BUGGE_RENDER_PICTURE_H

#include "model/model.h"
#include "render/graphviz.h"

/* In points. */
enum { VERTEX_RADIUS = 9, STUB_REACH = 30, LEFT_SIDE_WIDTH = 70 };

typedef struct {
    point from, through, to; /* a quadratic curve between centres, and its control point */
    bool two_headed, boundary;
} picture_arrow;

enum { MOST_ARROWS = RULE_MAX_SIZE * (RULE_MAX_SIZE - 1) / 2 + 2 * RULE_MAX_SIZE + 2 };

/* Everything lies between (0, 0) and (width, height). */
typedef struct {
    int width, height;
    unsigned size, arrow_count;
    point left; /* the left-hand vertex */
    point at[RULE_MAX_SIZE];
    picture_arrow arrows[MOST_ARROWS];
} picture;

/* One picture for each of the rules `ids`, in one run of Graphviz. Free them even on failure. */
bugge_status pictures_make(const bugge_model *model, const uint32_t *ids, size_t count,
                           picture **pictures, bugge_error *error);

/* An svg element that needs no style sheet or definitions. `attributes` go into its tag. */
void picture_write(FILE *stream, const picture *drawing, const char *attributes, const char *title);

#endif
