#include "interesting/histogram.h"

#include "render/text.h"

#include <inttypes.h>

enum { MOST_BINS = 80, MOST_TICKS = 5 };
/* In points. */
enum { INSET = 24, AXIS_LENGTH = HISTOGRAM_WIDTH - 2 * INSET, BASE = 58, TALLEST = 40 };

/* Bin i holds the uses from low + i * width on. */
typedef struct {
    uint64_t low, width, bins;
} axis;

/* The least of 1, 2, 5, 10, 20 and so on that covers the span in that many steps. */
static uint64_t round_step(uint64_t span, uint64_t steps) {
    uint64_t step = 1;
    for (unsigned i = 0; step * steps < span; i++) {
        step = i % 3 == 1 ? step / 2 * 5 : 2 * step;
    }
    return step;
}

/* From 0, unless that would leave over half of it empty. */
static axis axis_for(const ranked_rule *rule) {
    uint64_t own = rule->identity.rule->frequency;
    uint64_t low = rule->absences ? 0 : MIN(own, rule->tallies[0].uses);
    uint64_t high = MAX(own, rule->tally_count ? rule->tallies[rule->tally_count - 1].uses : 0);
    low = 2 * low <= high ? 0 : low;
    uint64_t width = round_step(high - low + 1, MOST_BINS - 1);
    low -= low % width;
    return (axis){low, width, MAX((high - low) / width + 1, 2 * MOST_TICKS)};
}

/* In tenths of a point. A number of uses stands in the middle of its share of the axis. */
static uint64_t place_of(axis scale, uint64_t uses) {
    return (2 * (uses - scale.low) + 1) * 5 * AXIS_LENGTH / (scale.bins * scale.width);
}

static void write_bars(FILE *stream, const ranked_rule *rule, axis scale) {
    uint64_t samples[MOST_BINS] = {rule->absences};
    uint64_t most = MAX(rule->absences, 1);
    for (size_t i = 0; i < rule->tally_count; i++) {
        uint64_t bin = (rule->tallies[i].uses - scale.low) / scale.width;
        samples[bin] += rule->tallies[i].samples;
        most = MAX(most, samples[bin]);
    }
    fputs("<path fill=\"#7f9cbd\" d=\"", stream);
    uint64_t width = UINT64_C(9) * AXIS_LENGTH / scale.bins;
    for (uint64_t bin = 0; bin < scale.bins; bin++) {
        if (samples[bin]) {
            /* One sample in thousands must still show. */
            uint64_t height = MAX(samples[bin] * 10 * TALLEST / most, 15);
            fprintf(stream, "M%" PRIu64 " 0v-%" PRIu64 "h%" PRIu64 "V0z",
                    (20 * bin + 1) * AXIS_LENGTH / (2 * scale.bins), height, width);
        }
    }
    fputs("\"/>", stream);
}

static void write_mark(FILE *stream, axis scale, uint64_t uses, bool own) {
    const char *colour = own ? "#c01f20" : "#666";
    uint64_t at = place_of(scale, uses);
    fprintf(stream,
            "<path stroke=\"%s\" stroke-width=\"%d\" d=\"M%" PRIu64 " 0v%d\"/><text x=\"%" PRIu64
            "\" y=\"%d\" fill=\"%s\">%s</text>",
            colour, own ? 20 : 10, at, own ? -10 * (TALLEST + 4) : 40, at,
            own ? -10 * (TALLEST + 8) : 150, colour, text_count((int64_t)uses).text);
}

void histogram_write(FILE *stream, const ranked_rule *rule, int x, uint64_t y) {
    axis scale = axis_for(rule);
    fprintf(stream,
            "<g transform=\"translate(%d %" PRIu64
            ") scale(.1)\" font-size=\"110\" text-anchor=\"middle\">",
            x + INSET, y + BASE);
    write_bars(stream, rule, scale);
    fprintf(stream, "<path stroke=\"#666\" stroke-width=\"10\" d=\"M0 0h%d\"/>", 10 * AXIS_LENGTH);
    uint64_t span = scale.bins * scale.width;
    uint64_t step = round_step(span, MOST_TICKS);
    for (uint64_t tick = (scale.low + step - 1) / step * step; tick < scale.low + span;
         tick += step) {
        write_mark(stream, scale, tick, false);
    }
    write_mark(stream, scale, rule->identity.rule->frequency, true);
    fputs("</g>\n", stream);
}
