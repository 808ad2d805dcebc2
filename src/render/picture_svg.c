/* A picture as SVG. Arrowheads are shapes, because editors and converters disagree about markers.
 */
#include "render/picture.h"

#include "render/key.h"
#include "render/phrase.h"
#include "render/structure_words.h"
#include "render/svg.h"

enum { HEAD_LENGTH = 7, GAP = VERTEX_RADIUS + 1, PART_RADIUS = VERTEX_RADIUS + 5, CUT_REACH = 6 };
#define HEAD_HALF_WIDTH 2.6

static void put_point(FILE *stream, char command, point p) {
    fprintf(stream, "%c%ld %ld", command, svg_units(p.x), svg_units(p.y));
}

/* Where the arrow ends near `end`: there if it is loose, else just short of the vertex. */
static point tip(const picture_arrow *arrow, point end, bool loose) {
    return moved(end, heading(end, arrow->through), loose ? 0 : arrow->heads ? GAP : VERTEX_RADIUS);
}

static bool is_loose(const picture *drawing, point end) {
    bool loose = drawing->is_structure || distance(end, drawing->left) > 1;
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
        if (arrow->heads > 1) {
            put_head(stream, from, forward);
        }
        return;
    }
    /* The line stops inside each head, so that the tip stays sharp. */
    bool straight = distance(arrow->through, between(arrow->from, arrow->to, 0.5)) < 1;
    put_point(stream, 'M', moved(from, forward, arrow->heads > 1 ? HEAD_LENGTH - 1 : 0));
    if (!straight) {
        put_point(stream, 'Q', arrow->through);
    }
    put_point(stream, straight ? 'L' : ' ', moved(to, back, arrow->heads ? HEAD_LENGTH - 1 : 0));
}

static bool drawn_alike(const picture_arrow *a, const picture_arrow *b) {
    return a->boundary == b->boundary && a->style == b->style;
}

/* One path for the lines of all the arrows like `first`, and one for their heads. */
static void put_arrows(FILE *stream, const picture *drawing, const picture_arrow *first) {
    const char *colour = !first->boundary ? palette_line(first->style)
                         : first->cut     ? "#888"
                                          : "#d62728";
    for (int heads = 0; heads <= !drawing->undirected; heads++) {
        if (!heads && !first->boundary && drawing->rule->edge_labels) {
            fputs("<path fill=\"none\" ", stream);
            svg_write_stroke(stream, first->style);
        } else {
            fprintf(stream,
                    heads ? "<path stroke=\"none\" fill=\"%s\""
                          : "<path fill=\"none\" stroke=\"%s\"",
                    colour);
        }
        fputs(" d=\"", stream);
        for (const picture_arrow *a = first; a < drawing->arrows + drawing->arrow_count; a++) {
            if (drawn_alike(a, first)) {
                put_arrow(stream, drawing, a, heads);
            }
        }
        fputs("\"/>", stream);
    }
}

static void put_all_arrows(FILE *stream, const picture *drawing) {
    for (const picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count;
         a++) {
        const picture_arrow *first = drawing->arrows;
        while (!drawn_alike(first, a)) {
            first++;
        }
        if (first == a) {
            put_arrows(stream, drawing, a);
        }
    }
}

/* With the label of that position. */
static void put_vertex(FILE *stream, const picture *drawing, point at, unsigned position) {
    fprintf(stream, "<circle cx=\"%ld\" cy=\"%ld\" r=\"%ld\"", svg_units(at.x), svg_units(at.y),
            svg_units(VERTEX_RADIUS));
    if (drawing->rule->labels) {
        fprintf(stream, " fill=\"%s\"", palette_fill(drawing->styles.vertex[position]));
    }
    fputs("/>", stream);
}

static void put_label(FILE *stream, point at, const char *label) {
    fprintf(stream, "<text x=\"%ld\" y=\"%ld\">", svg_units(at.x), svg_units(at.y + 3.9));
    (void)text_write_bare_label(stream, label, TEXT_MARKUP);
    fputs("</text>", stream);
}

static void put_texts(FILE *stream, const picture *drawing) {
    const bugge_rule *rule = drawing->rule;
    if (drawing->labels_inside && !drawing->is_structure) {
        put_label(stream, drawing->left, rule->labels[rule->head]);
    }
    for (unsigned v = 0; v < drawing->size; v++) {
        if (drawing->labels_inside) {
            put_label(stream, drawing->at[v], rule->labels[v]);
        }
        if (!*picture_name(drawing, v).text) {
            continue;
        }
        fprintf(stream, "<text x=\"%ld\" y=\"%ld\"%s>%s</text>", svg_units(drawing->letters[v].x),
                svg_units(drawing->letters[v].y + 3.4),
                drawing->labels_inside ? " font-size=\"90\" fill=\"#777\"" : "",
                picture_name(drawing, v).text);
    }
}

/* A broad stroke behind the rule's part, as from a highlighter. */
static void put_part(FILE *stream, const picture *drawing) {
    fprintf(stream,
            "<path class=\"part\" fill=\"none\" stroke=\"#ffe680\" stroke-width=\"%ld\" "
            "stroke-linecap=\"round\" d=\"",
            svg_units(2 * PART_RADIUS));
    for (unsigned v = 0; v < drawing->size; v++) {
        if (drawing->members[v] != NOT_IN_RULE) {
            put_point(stream, 'M', drawing->at[v]);
            fputs("h1", stream);
        }
    }
    fprintf(stream, "\"/><path fill=\"none\" stroke=\"#ffe680\" stroke-width=\"%ld\" d=\"",
            svg_units(PART_RADIUS));
    for (const picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count;
         a++) {
        if (a->marked) {
            put_point(stream, 'M', a->from);
            put_point(stream, 'Q', a->through);
            put_point(stream, ' ', a->to);
        }
    }
    fputs("\"/>", stream);
}

/* Two red strokes across each edge that is cut, which keeps the colour of its label. */
static void put_cuts(FILE *stream, const picture *drawing) {
    for (const picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count;
         a++) {
        if (!a->cut) {
            continue;
        }
        point along = heading(a->from, a->to);
        point shown = between(tip(a, a->from, is_loose(drawing, a->from)),
                              tip(a, a->to, is_loose(drawing, a->to)), 0.5);
        point middle = moved(a->boundary ? shown : on_curve(a->from, a->through, a->to, 0.5), along,
                             a->heads == 1 ? -HEAD_LENGTH / 2.0 : 0);
        fputs("<path class=\"cut\" stroke=\"#d62728\" stroke-width=\"16\" d=\"", stream);
        for (int side = -1; side <= 1; side += 2) {
            point at = moved(middle, along, 1.8 * side);
            put_point(stream, 'M', moved(at, across(along), CUT_REACH));
            put_point(stream, 'L', moved(at, across(along), -CUT_REACH));
        }
        fputs("\"/>", stream);
    }
}

/* The replaced vertex, and the double arrow between the two sides. */
static void put_left_side(FILE *stream, const picture *drawing) {
    fprintf(stream,
            "<path fill=\"none\" stroke=\"#666\" "
            "d=\"M%ld %ldh170m-170 40h170m-45-75l75 55-75 55\"/>",
            svg_units(LEFT_SIDE_WIDTH - 27), svg_units(drawing->left.y - 2));
    put_vertex(stream, drawing, drawing->left, drawing->rule->head);
}

void picture_write(FILE *stream, const picture *drawing, const char *attributes) {
    fprintf(stream, "<svg %s width=\"%d\" height=\"%d\" viewBox=\"0 0 %ld %ld\"><title>",
            attributes, drawing->width, drawing->height, svg_units(drawing->width),
            svg_units(drawing->height));
    (drawing->is_structure ? structure_write_words : rule_write_words)(
        stream, drawing->rule, drawing->undirected, TEXT_MARKUP);
    fputs("</title><g stroke=\"#222\" stroke-width=\"12\" fill=\"#fff\">", stream);
    if (drawing->members) {
        put_part(stream, drawing);
    }
    put_all_arrows(stream, drawing);
    put_cuts(stream, drawing);
    if (!drawing->is_structure) {
        put_left_side(stream, drawing);
    }
    for (unsigned v = 0; v < drawing->size; v++) {
        put_vertex(stream, drawing, drawing->at[v], v);
    }
    fputs("</g><g font-family=\"Helvetica,Arial,sans-serif\" font-size=\"110\" "
          "text-anchor=\"middle\" fill=\"#222\">",
          stream);
    put_texts(stream, drawing);
    key_write(stream, drawing);
    fputs("</g></svg>", stream);
}
