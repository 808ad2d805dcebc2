#include "render/key.h"

#include "render/svg.h"
#include "render/text.h"

/* In points. A text's width is estimated from its length. */
enum { LEAST_WIDTH = 230, MARGIN = 4, LINE = 14, SWATCH = 14, GAP = 8, CHARACTER_WIDTH = 6 };

/* Entries flow into lines. Without a stream they are only measured. */
typedef struct {
    FILE *stream;
    int room;
    int x, y; /* the end of the last entry, and the middle of its line */
    int right, bottom;
} flow;

/* Returns where an entry of that many characters starts. */
static int advance(flow *key, size_t characters) {
    int width = SWATCH + MARGIN + CHARACTER_WIDTH * (int)characters;
    int start = key->x ? key->x + GAP : MARGIN;
    if (key->x && start + width > key->room) {
        start = MARGIN;
        key->y += LINE;
    }
    key->x = start + width;
    key->right = MAX(key->right, key->x + MARGIN);
    key->bottom = key->y + LINE / 2 + 1;
    return start;
}

static void write_text(const flow *key, int start, const char *name, const bugge_label_set *set) {
    fprintf(key->stream, "<text x=\"%ld\" y=\"%ld\">%s%s", svg_units(start + SWATCH + MARGIN),
            svg_units(key->y + 3.5), name, *name ? ": " : "");
    (void)text_write_label_set(key->stream, set, text_write_bare_label, TEXT_MARKUP);
    fputs("</text>", key->stream);
}

/* `name` is the vertex's own if its fill does not tell it from others, and else "". */
static void add_vertex(flow *key, const char *label, unsigned style, const char *name) {
    int start = advance(key, text_write_bare_label(NULL, label, TEXT_MARKUP) + (*name ? 4 : 0));
    if (key->stream) {
        fprintf(key->stream,
                "<circle cx=\"%ld\" cy=\"%ld\" r=\"50\" fill=\"%s\" stroke=\"#222\" "
                "stroke-width=\"8\"/>",
                svg_units(start + SWATCH - 5), svg_units(key->y), palette_fill(style));
        write_text(key, start, name, &(bugge_label_set){1, &label});
    }
}

static void add_edge(flow *key, const bugge_label_set *set, unsigned style) {
    int start = advance(key, text_write_label_set(NULL, set, text_write_bare_label, TEXT_MARKUP));
    if (key->stream) {
        fprintf(key->stream, "<path d=\"M%ld %ldh%ld\" ", svg_units(start), svg_units(key->y),
                svg_units(SWATCH));
        svg_write_stroke(key->stream, style);
        fputs("/>", key->stream);
        write_text(key, start, "", set);
    }
}

/* True the first time that it is asked about a style. */
static bool is_new(bool *seen, unsigned style) {
    bool fresh = !seen[style];
    seen[style] = true;
    return fresh;
}

static flow lay_out(FILE *stream, const picture *drawing) {
    const bugge_rule *rule = drawing->rule;
    flow key = {.stream = stream, .room = drawing->key_width, .y = drawing->key_top + LINE / 2};
    bool fills[UINT8_MAX + 1] = {0};
    for (unsigned v = 0; rule->labels && !drawing->labels_inside && v < rule->size; v++) {
        unsigned style = drawing->styles.vertex[v];
        if (is_new(fills, style) || style >= FIRST_UNFILLED) {
            add_vertex(&key, rule->labels[v], style,
                       style >= FIRST_UNFILLED ? picture_name(drawing, v).text : "");
        }
    }
    bool lines[UINT8_MAX + 1] = {0};
    for (uint32_t e = 0; rule->edge_labels && e < rule->edge_count; e++) {
        unsigned style = drawing->styles.edge[rule->edges[e].source][rule->edges[e].target];
        if (is_new(lines, style)) {
            add_edge(&key, rule->edge_labels[e], style);
        }
    }
    return key;
}

void key_make_room(picture *drawing) {
    drawing->key_top = drawing->height;
    drawing->key_width = MAX(drawing->width, LEAST_WIDTH);
    flow key = lay_out(NULL, drawing);
    drawing->width = MAX(drawing->width, key.right);
    drawing->height = MAX(drawing->height, key.bottom);
}

void key_write(FILE *stream, const picture *drawing) {
    if (drawing->height > drawing->key_top) {
        fputs("<g class=\"key\" font-size=\"100\" text-anchor=\"start\" fill=\"#444\">", stream);
        (void)lay_out(stream, drawing);
        fputs("</g>", stream);
    }
}
