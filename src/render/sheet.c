/* Pictures side by side on one SVG sheet, flowing into rows like words. */
#include "render/sheet.h"

#include <inttypes.h>
#include <string.h>

/* In points. A caption's width is estimated from its length. */
enum { ROW_WIDTH = 900, MARGIN = 12, GUTTER = 36, LINE = 16, CHARACTER_WIDTH = 6 };

rule_caption caption_for_rule(const rule_selection *chosen, uint32_t id) {
    const bugge_rule *rule = &chosen->rules[id];
    rule_caption caption;
    (void)snprintf(caption.first, sizeof caption.first, "Rule %" PRIu32 ": %s, %s literal", id,
                   text_counted(rule->frequency, "use").text,
                   text_count((int64_t)rule->literal).text);
    (void)snprintf(caption.second, sizeof caption.second, "%s, %s",
                   text_counted(rule->edits, "edit").text,
                   (chosen->by_evidence ? text_evidence(chosen->evidence->shares[id])
                                        : text_saving(rule->bits_saved))
                       .text);
    return caption;
}

typedef struct {
    size_t end;
    int width, height; /* without captions */
} sheet_row;

static int cell_width(const sheet *page, size_t i) {
    rule_caption caption = page->caption(page->context, page->ids[i]);
    size_t characters = MAX(strlen(caption.first) + 2, strlen(caption.second));
    return MAX(page->pictures[i].width, CHARACTER_WIDTH * (int)characters);
}

static sheet_row row_from(const sheet *page, size_t first) {
    sheet_row row = {first + 1, cell_width(page, first), page->pictures[first].height};
    for (; row.end < page->count; row.end++) {
        int width = row.width + GUTTER + cell_width(page, row.end);
        if (width > ROW_WIDTH) {
            break;
        }
        row.width = width;
        row.height = MAX(row.height, page->pictures[row.end].height);
    }
    return row;
}

static void write_cell(FILE *stream, const sheet *page, size_t i, int centre, uint64_t top,
                       int height) {
    const picture *drawing = &page->pictures[i];
    uint32_t id = page->ids[i];
    char attributes[96];
    (void)snprintf(attributes, sizeof attributes,
                   "id=\"%s_%" PRIu32 "\" x=\"%d\" y=\"%" PRIu64 "\"", page->noun, id,
                   centre - drawing->width / 2, top + (uint64_t)(height - drawing->height) / 2);
    picture_write(stream, drawing, attributes);
    rule_caption caption = page->caption(page->context, id);
    for (int line = 1; line <= 2; line++) {
        fprintf(stream, "\n<text x=\"%d\" y=\"%" PRIu64 "\" text-anchor=\"middle\" fill=\"%s\">",
                centre, top + (uint64_t)(height + line * LINE), line == 1 ? "#222" : "#666");
        text_write(stream, line == 1 ? caption.first : caption.second, TEXT_MARKUP);
        fputs("</text>", stream);
    }
    fputc('\n', stream);
}

void sheet_open(FILE *stream, uint64_t width, uint64_t height) {
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%" PRIu64 "\" height=\"%" PRIu64
            "\" viewBox=\"0 0 %" PRIu64 " %" PRIu64
            "\" font-family=\"Helvetica,Arial,sans-serif\" font-size=\"12\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height);
}

void sheet_write(FILE *stream, const sheet *page) {
    int width = page->footnote ? CHARACTER_WIDTH * (int)strlen(page->footnote) : 0;
    uint64_t height = MARGIN + (page->footnote ? 2 * LINE : 0);
    for (sheet_row row = {0}; row.end < page->count;) {
        row = row_from(page, row.end);
        width = MAX(width, row.width);
        height += (uint64_t)row.height + 3 * LINE + MARGIN;
    }
    sheet_open(stream, (uint64_t)width + 2 * MARGIN, height - (page->count ? MARGIN : 0));
    uint64_t top = MARGIN;
    for (size_t i = 0; i < page->count;) {
        sheet_row row = row_from(page, i);
        for (int left = MARGIN + (width - row.width) / 2; i < row.end; i++) {
            int cell = cell_width(page, i);
            write_cell(stream, page, i, left + cell / 2, top, row.height);
            left += cell + GUTTER;
        }
        top += (uint64_t)row.height + 3 * LINE + MARGIN;
    }
    if (page->footnote) {
        fprintf(stream,
                "<text id=\"footnote\" x=\"%d\" y=\"%" PRIu64 "\" fill=\"#666\">%s</text>\n",
                MARGIN, top + MARGIN / 2, page->footnote);
    }
    fputs("</svg>\n", stream);
}

static rule_caption caption_in_selection(const void *chosen, uint32_t id) {
    return caption_for_rule(chosen, id);
}

bugge_status sheet_write_rules(const rule_selection *chosen, const bugge_options *options,
                               FILE *stream, bugge_error *error) {
    bool bounded = options->top == OPTION_UNSET && !*options->only;
    size_t count = bounded ? MIN(chosen->count, SHEET_USUAL_RULES) : chosen->count;
    char footnote[256];
    (void)snprintf(footnote, sizeof footnote,
                   "These are the first %zu of %s. --top %zu draws them all.", count,
                   text_counted(chosen->count, "rule").text, chosen->count);
    picture *pictures = NULL;
    bugge_status status =
        pictures_of_rules(chosen->model, chosen->ids, count, options, &pictures, error);
    if (status == BUGGE_OK) {
        sheet_write(stream, &(sheet){"rule", count, chosen->ids, pictures, caption_in_selection,
                                     chosen, count < chosen->count ? footnote : NULL});
    }
    free(pictures);
    return status;
}
