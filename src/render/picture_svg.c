/* A picture as SVG. Coordinates are whole tenths of a point, which is short and needs no locale.
 * Arrowheads are shapes, because editors and converters disagree about markers. */
#include "render/picture.h"

#include "render/text.h"
#include "rule/words.h"

enum { UNITS = 10, HEAD_LENGTH = 7, GAP = VERTEX_RADIUS + 1 };
#define HEAD_HALF_WIDTH 2.6

static long units(double points) {
    return lround(UNITS * points);
}

static void put_point(FILE *stream, char command, point p) {
    fprintf(stream, "%c%ld %ld", command, units(p.x), units(p.y));
}

/* Where the arrow ends near `end`: there if it is loose, else just short of the vertex. */
static point tip(const picture_arrow *arrow, point end, bool loose) {
    return moved(end, heading(end, arrow->through), loose ? 0 : GAP);
}

static bool is_loose(const picture *drawing, point end) {
    bool loose = distance(end, drawing->left) > 1;
    for (unsigned v = 0; v < drawing->size; v++) {
        loose = loose && distance(end, drawing->at[v]) > 1;
    }
    return loose;
}

static void put_head(FILE *stream, point at, point back) {
    point base = moved(at, back, HEAD_LENGTH);
    put_point(stream, 'M', at);
    put_point(stream, 'L', moved(base, across(back), HEAD_HALF_WIDTH));
    put_point(stream, ' ', moved(base, across(back), -HEAD_HALF_WIDTH));
    fputc('z', stream);
}

static void put_arrow(FILE *stream, const picture *drawing, const picture_arrow *arrow,
                      bool heads) {
    point from = tip(arrow, arrow->from, is_loose(drawing, arrow->from));
    point to = tip(arrow, arrow->to, is_loose(drawing, arrow->to));
    point forward = heading(arrow->from, arrow->through);
    point back = heading(arrow->to, arrow->through);
    if (heads) {
        put_head(stream, to, back);
        if (arrow->two_headed) {
            put_head(stream, from, forward);
        }
        return;
    }
    /* The line stops inside each head, so that the tip stays sharp. */
    bool straight = distance(arrow->through, between(arrow->from, arrow->to, 0.5)) < 1;
    put_point(stream, 'M', moved(from, forward, arrow->two_headed ? HEAD_LENGTH - 1 : 0));
    if (!straight) {
        put_point(stream, 'Q', arrow->through);
    }
    put_point(stream, straight ? 'L' : ' ', moved(to, back, HEAD_LENGTH - 1));
}

static void put_arrows(FILE *stream, const picture *drawing, bool boundary) {
    const char *colour = boundary ? "#d62728" : "#222";
    for (int heads = 0; heads <= 1; heads++) {
        fprintf(stream,
                heads ? "<path stroke=\"none\" fill=\"%s\" d=\""
                      : "<path fill=\"none\" stroke=\"%s\" d=\"",
                colour);
        for (unsigned i = 0; i < drawing->arrow_count; i++) {
            if (drawing->arrows[i].boundary == boundary) {
                put_arrow(stream, drawing, &drawing->arrows[i], heads);
            }
        }
        fputs("\"/>", stream);
    }
}

static void put_vertex(FILE *stream, point at) {
    fprintf(stream, "<circle cx=\"%ld\" cy=\"%ld\" r=\"%ld\"/>", units(at.x), units(at.y),
            units(VERTEX_RADIUS));
}

void picture_write(FILE *stream, const picture *drawing, const char *attributes,
                   const char *title) {
    fprintf(stream, "<svg %s width=\"%d\" height=\"%d\" viewBox=\"0 0 %ld %ld\"><title>",
            attributes, drawing->width, drawing->height, units(drawing->width),
            units(drawing->height));
    text_write(stream, title, TEXT_MARKUP);
    fputs("</title><g stroke=\"#222\" stroke-width=\"12\" fill=\"#fff\">", stream);
    put_arrows(stream, drawing, false);
    put_arrows(stream, drawing, true);
    /* The double arrow between the two sides. */
    fprintf(stream,
            "<path fill=\"none\" stroke=\"#666\" "
            "d=\"M%ld %ldh170m-170 40h170m-45-75l75 55-75 55\"/>",
            units(LEFT_SIDE_WIDTH - 27), units(drawing->left.y - 2));
    put_vertex(stream, drawing->left);
    for (unsigned v = 0; v < drawing->size; v++) {
        put_vertex(stream, drawing->at[v]);
    }
    fputs("</g><g font-family=\"Helvetica,Arial,sans-serif\" font-size=\"110\" "
          "text-anchor=\"middle\" fill=\"#222\">",
          stream);
    for (unsigned v = 0; v < drawing->size; v++) {
        fprintf(stream, "<text x=\"%ld\" y=\"%ld\">%c</text>", units(drawing->at[v].x),
                units(drawing->at[v].y + 3.4), position_letter(v));
    }
    fputs("</g></svg>", stream);
}
