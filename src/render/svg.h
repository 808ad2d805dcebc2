/* What the parts of a picture share. Coordinates are whole tenths of a point, which is short and
 * needs no locale. */
#ifndef BUGGE_RENDER_SVG_H
#define BUGGE_RENDER_SVG_H

#include "render/palette.h"

#include <math.h>

static inline long svg_units(double points) {
    return lround(10 * points);
}

/* The attributes of a line in an edge label's style. */
static inline void svg_write_stroke(FILE *stream, unsigned style) {
    fprintf(stream, "stroke=\"%s\" stroke-width=\"18\"", palette_line(style));
    if (palette_dash(style)) {
        fprintf(stream, " stroke-dasharray=\"%ld 20\"", svg_units(1 + palette_dash(style)));
    }
}

#endif
