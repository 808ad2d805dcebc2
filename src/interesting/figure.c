#include "interesting/figure.h"

#include "base/status.h"
#include "interesting/histogram.h"
#include "interesting/wording.h"
#include "render/sheet.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* In points. */
enum { MARGIN = 12, LINE = 16, CAPTION_WIDTH = 230, LEAST_PICTURE_WIDTH = 160 };
/* Characters that fit on a line of the narrowest figure. */
enum { LINE_LENGTH = 110 };

bugge_status figure_check(const bugge_model *subject, bugge_error *error) {
    picture *drawn = NULL;
    bugge_status status =
        pictures_make(subject, &(uint32_t){0}, MIN(subject->info.rules, 1), &drawn, error);
    free(drawn);
    return status;
}

static void choose_rows(figure *page, size_t most) {
    const study *work = page->work;
    size_t rows = 0;
    for (size_t panel = 0; panel < work->count; panel++) {
        const ranking *ranks = &work->ranks[panel];
        for (size_t i = 0; i < ranks->count && rows < page->starts[panel] + most; i++) {
            const ranked_rule *rule = &ranks->rules[i];
            if (rule->in_subject) {
                page->rules[rows] = rule;
                page->ids[rows++] = rule->id;
            }
        }
        page->starts[panel + 1] = rows;
    }
}

bugge_status figure_make(const study *work, uint64_t top, figure *page, bugge_error *error) {
    size_t most =
        work->subject ? MIN(top == OPTION_UNSET ? USUAL_TOP : top, work->subject->info.rules) : 0;
    *page = (figure){.work = work,
                     .rules = array_alloc(most * work->count, sizeof(const ranked_rule *)),
                     .ids = array_alloc(most * work->count, sizeof *page->ids),
                     .picture_width = LEAST_PICTURE_WIDTH};
    if (!page->rules || !page->ids) {
        return FAIL_NO_MEMORY(error);
    }
    choose_rows(page, most);
    size_t rows = page->starts[work->count];
    bugge_status status = pictures_make(work->subject, page->ids, rows, &page->pictures, error);
    for (size_t row = 0; status == BUGGE_OK && row < rows; row++) {
        page->picture_width = MAX(page->picture_width, page->pictures[row].width);
    }
    page->width = page->picture_width + CAPTION_WIDTH + HISTOGRAM_WIDTH + 4 * MARGIN;
    return status;
}

void figure_free(figure *page) {
    free((void *)page->rules);
    free(page->ids);
    free(page->pictures);
}

static void open_text(FILE *stream, int x, uint64_t y, const char *style) {
    fprintf(stream, "<text x=\"%d\" y=\"%" PRIu64 "\" %s>", x, y, style);
}

static void write_caption(FILE *stream, const ranked_rule *rule, int x, uint64_t y) {
    static const char GREY[] = "fill=\"#555\"";
    const bugge_rule *own = rule->identity.rule;
    open_text(stream, x, y + LINE, "fill=\"#222\" font-weight=\"bold\"");
    fprintf(stream, "Rule %" PRIu32 ": %s</text>", rule->id,
            text_counted(own->frequency, "use").text);
    open_text(stream, x, y + 2 * LINE, GREY);
    fprintf(stream, "%s literal, contribution %s</text>", text_count((int64_t)own->literal).text,
            wording_number("%.3f", rule->contribution, "").text);
    open_text(stream, x, y + 3 * LINE, GREY);
    if (isnan(rule->spread)) {
        fprintf(stream, "null uses %s</text>\n", text_count((int64_t)rule->mean).text);
        return;
    }
    fprintf(stream, "null mean %s, sd %s</text>", wording_number("%.1f", rule->mean, "").text,
            wording_number("%.1f", rule->spread, "").text);
    open_text(stream, x, y + 4 * LINE, GREY);
    fprintf(stream, "p = %s, %s%s</text>\n", wording_number("%.2g", rule->p_value, "").text,
            isnan(rule->q_value) ? "" : "q = ",
            wording_number("%.2g", rule->q_value, "too few uses for q").text);
}

/* This and the next two return where they end, and only measure if `stream` is NULL. */
static uint64_t write_rows(FILE *stream, const figure *page, size_t panel, uint64_t y) {
    for (size_t row = page->starts[panel]; row < page->starts[panel + 1]; row++) {
        const picture *drawing = &page->pictures[row];
        uint64_t height = (uint64_t)MAX(drawing->height, HISTOGRAM_HEIGHT) + MARGIN;
        if (stream) {
            fprintf(stream, "<path stroke=\"#dcdfe4\" d=\"M%d %" PRIu64 "H%d\"/>", MARGIN, y,
                    page->width - MARGIN);
            char attributes[64];
            (void)snprintf(attributes, sizeof attributes, "x=\"%d\" y=\"%" PRIu64 "\"", MARGIN,
                           y + (height - (uint64_t)drawing->height) / 2);
            picture_write(stream, drawing, attributes);
            int x = page->picture_width + 3 * MARGIN;
            uint64_t top = y + (height - HISTOGRAM_HEIGHT) / 2;
            write_caption(stream, page->rules[row], x, top);
            histogram_write(stream, page->rules[row], x + CAPTION_WIDTH, top);
        }
        y += height;
    }
    return y;
}

/* The text is the library's own, and needs no escaping. Long lines are broken at spaces. */
static uint64_t write_lines(FILE *stream, const char *text, const char *style, uint64_t y) {
    for (; *text; text += strspn(text, " ")) {
        size_t length = MIN(strlen(text), LINE_LENGTH);
        while (length > 1 && text[length] && text[length] != ' ') {
            length--;
        }
        y += LINE;
        if (stream) {
            open_text(stream, MARGIN, y, style);
            fprintf(stream, "%.*s</text>\n", (int)length, text);
        }
        text += length;
    }
    return y;
}

static uint64_t write_panels(FILE *stream, const figure *page) {
    const study *work = page->work;
    uint64_t y = 0;
    for (size_t panel = 0; panel < work->count; panel++) {
        y = write_lines(stream, wording_heading(work, panel).text,
                        "fill=\"#222\" font-size=\"14\" font-weight=\"bold\"", y + MARGIN);
        if (*work->groups[panel].warning) {
            char warning[sizeof work->groups->warning + 16];
            (void)snprintf(warning, sizeof warning, "Warning: %s.", work->groups[panel].warning);
            y = write_lines(stream, warning, "fill=\"#9a5b00\"", y);
        }
        y = write_rows(stream, page, panel, y + MARGIN);
    }
    y = write_lines(stream,
                    "Bars: the graphs compared with, by how often they use the rule. Red line: its "
                    "uses in this graph.",
                    "fill=\"#555\"", y) +
        MARGIN;
    return y;
}

void figure_write_panel(FILE *stream, const figure *page, size_t panel) {
    uint64_t height = write_rows(NULL, page, panel, 0);
    if (height) {
        fprintf(stream,
                "<svg width=\"%d\" height=\"%" PRIu64 "\" viewBox=\"0 0 %d %" PRIu64
                "\" font-size=\"12\">\n",
                page->width, height, page->width, height);
        (void)write_rows(stream, page, panel, 0);
        fputs("</svg>", stream);
    }
}

bugge_status figure_write_sheet(const study *work, uint64_t top, FILE *stream, bugge_error *error) {
    figure page;
    bugge_status status = figure_make(work, top, &page, error);
    if (status == BUGGE_OK) {
        sheet_open(stream, (uint64_t)page.width, write_panels(NULL, &page));
        (void)write_panels(stream, &page);
        fputs("</svg>\n", stream);
        status = stream_status(stream, error);
    }
    figure_free(&page);
    return status;
}
