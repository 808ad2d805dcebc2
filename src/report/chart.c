/* The report's chart. Places are percentages of the plot, so that it stretches to any width while
 * its text keeps its size. */
#include "report/parts.h"

#include "render/text.h"

#include <inttypes.h>
#include <string.h>

/* The plot is SPAN units each way. Each of COLUMNS keeps its lowest and highest point. */
enum { SPAN = 10000, COLUMNS = 500, MOST_TICKS = 5, CHARACTER_WIDTH = 7 };

typedef struct {
    int64_t low, high, tick;
} axis;

typedef struct {
    int64_t steps, bits;
} sample;

/* 1, 2 or 5 times a power of ten. */
static int64_t tick_for(int64_t range) {
    int64_t tick = 1;
    for (int i = 0; tick * MOST_TICKS < range; i++) {
        tick = i % 3 == 1 ? tick / 2 * 5 : tick * 2;
    }
    return tick;
}

static int64_t along(axis scale, int64_t value) {
    return (value - scale.low) * SPAN / (scale.high - scale.low);
}

static short_text percent(int64_t units) {
    short_text result;
    (void)snprintf(result.text, sizeof result.text, "%" PRId64 ".%02" PRId64 "%%", units / 100,
                   units % 100);
    return result;
}

/* Leaves room under the minimum for its label. */
static axis bits_axis(const bugge_model *model) {
    model_tally tally = model_tally_start(model);
    int64_t high = tally.bits;
    while (model_tally_next(model, &tally)) {
        high = MAX(high, tally.bits);
    }
    int64_t best = (int64_t)model->info.best_bits;
    int64_t low = MAX(0, best - (high - best) / 8 - 1);
    int64_t tick = tick_for(high - low);
    return (axis){low / tick * tick, (high + tick - 1) / tick * tick, tick};
}

static void write_level(FILE *stream, const char *kind, int64_t y) {
    fprintf(stream, "<line class=\"%s\" x2=\"100%%\" y1=\"%s\" y2=\"%s\"/>", kind, percent(y).text,
            percent(y).text);
}

static void write_axes(FILE *stream, axis x, axis y) {
    for (int64_t bits = y.low; bits <= y.high; bits += y.tick) {
        write_level(stream, "grid", SPAN - along(y, bits));
        fprintf(stream, "<text x=\"-8\" y=\"%s\" dy=\"4\" text-anchor=\"end\">%s</text>\n",
                percent(SPAN - along(y, bits)).text, text_count(bits).text);
    }
    for (int64_t steps = 0; steps <= x.high; steps += x.tick) {
        short_text place = percent(along(x, steps));
        fprintf(stream,
                "<line class=\"grid\" x1=\"%s\" x2=\"%s\" y2=\"100%%\"/>"
                "<text x=\"%s\" y=\"100%%\" dy=\"18\" text-anchor=\"middle\">%s</text>\n",
                place.text, place.text, place.text, text_count(steps).text);
    }
    fputs("<text x=\"-8\" y=\"-16\" text-anchor=\"end\">bits</text>"
          "<text x=\"50%\" y=\"100%\" dy=\"38\" text-anchor=\"middle\">steps</text>\n",
          stream);
}

static void write_sample(FILE *stream, axis x, axis y, sample at) {
    fprintf(stream, " %" PRId64 ",%" PRId64, along(x, at.steps), SPAN - along(y, at.bits));
}

static void write_curve(FILE *stream, const bugge_model *model, axis x, axis y) {
    fprintf(stream,
            "<svg viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\" overflow=\"visible\">"
            "<polyline points=\"",
            SPAN, SPAN);
    model_tally tally = model_tally_start(model);
    sample now = {0, tally.bits};
    write_sample(stream, x, y, now);
    while (model_tally_next(model, &tally)) {
        now = (sample){(int64_t)tally.steps, tally.bits};
        sample low = now;
        sample high = now;
        for (int64_t left = x.high / COLUMNS; left > 0 && model_tally_next(model, &tally); left--) {
            now = (sample){(int64_t)tally.steps, tally.bits};
            low = now.bits < low.bits ? now : low;
            high = now.bits > high.bits ? now : high;
        }
        write_sample(stream, x, y, low.steps < high.steps ? low : high);
        write_sample(stream, x, y, low.steps < high.steps ? high : low);
    }
    write_sample(stream, x, y, now);
    fputs("\"/></svg>\n", stream);
}

static void write_minimum(FILE *stream, const bugge_model_info *info, axis x, axis y) {
    int64_t across = along(x, (int64_t)info->best_steps);
    short_text left = percent(across);
    short_text top = percent(SPAN - along(y, (int64_t)info->best_bits));
    fprintf(stream,
            "<circle id=\"minimum\" cx=\"%s\" cy=\"%s\" r=\"5\"/>"
            "<text class=\"note\" x=\"%s\" y=\"%s\" dy=\"19\" text-anchor=\"%s\">"
            "shortest: %s</text>\n",
            left.text, top.text, left.text, top.text,
            across < SPAN / 3       ? "start"
            : across > 2 * SPAN / 3 ? "end"
                                    : "middle",
            text_counted(info->best_bits, "bit").text);
}

void chart_write(FILE *stream, const bugge_model *model) {
    const bugge_model_info *info = &model->info;
    /* Long labels need wider spacing to fit on a narrow screen. */
    int64_t steps = (int64_t)info->steps;
    axis x = {0, steps, tick_for(steps < 100000 ? steps : steps + steps / 3)};
    axis y = bits_axis(model);
    fprintf(stream,
            "<div id=\"chart\" style=\"margin-left:%zupx\"><svg width=\"100%%\" height=\"100%%\" "
            "role=\"img\" aria-label=\"Description length against steps\">\n",
            CHARACTER_WIDTH * (strlen(text_count(y.high).text) + 2));
    int64_t best = along(x, (int64_t)info->best_steps);
    fprintf(stream, "<rect id=\"past\" x=\"%s\" width=\"%s\" height=\"100%%\"/>",
            percent(best).text, percent(SPAN - best).text);
    write_axes(stream, x, y);
    int64_t input = SPAN - along(y, (int64_t)info->original_bits);
    write_level(stream, "input", input);
    write_curve(stream, model, x, y);
    fprintf(stream,
            "<text class=\"note\" x=\"100%%\" y=\"%s\" dy=\"-6\" text-anchor=\"end\">"
            "the input graph</text>\n",
            percent(input).text);
    write_minimum(stream, info, x, y);
    fputs("</svg></div>\n", stream);
}
