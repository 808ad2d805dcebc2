#include "report/parts.h"

static void open_row(FILE *stream, const char *owners, const char *attribute) {
    fprintf(stream, "<p class=\"legend\"><b>%s by <bdi>", owners);
    (void)text_write_bare_label(stream, attribute, TEXT_MARKUP);
    fputs("</bdi></b>", stream);
}

static void write_entry(FILE *stream, const char *swatch, const char *colour,
                        const bugge_label_set *set) {
    fprintf(stream, " <span><i class=\"%s\" style=\"background:%s\"></i><bdi>", swatch, colour);
    (void)text_write_label_set(stream, set, text_write_bare_label, TEXT_MARKUP);
    fputs("</bdi></span>", stream);
}

static void close_row(FILE *stream, bool has_others, const char *others) {
    fprintf(stream, "%s</p>\n", has_others ? others : "");
}

void legend_write(FILE *stream, const bugge_model *model, const palette *colours) {
    const bugge_model_info *info = &model->info;
    if (colours->vertex[0]) {
        open_row(stream, "Vertices", info->vertex_attribute);
        for (unsigned style = 0; style < PALETTE_SIZE && colours->vertex[style]; style++) {
            write_entry(stream, "dot", palette_fill(style),
                        &(bugge_label_set){1, &colours->vertex[style]});
        }
        close_row(stream, colours->vertex[PALETTE_SIZE - 1] && info->vertex_labels > PALETTE_SIZE,
                  " <span>Rarer labels: see each picture</span>");
    }
    if (colours->edge[0]) {
        open_row(stream, "Edges", info->edge_attribute);
        for (unsigned style = 0; style < PALETTE_SIZE && colours->edge[style]; style++) {
            write_entry(stream, "line", palette_line(style), colours->edge[style]);
        }
        close_row(stream, colours->edge[PALETTE_SIZE - 1] && info->edge_labels > PALETTE_SIZE,
                  " <span>Rarer labels are dashed</span>");
    }
}
