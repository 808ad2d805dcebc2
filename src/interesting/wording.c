#include "interesting/wording.h"

#include <math.h>
#include <string.h>

/* printf follows the caller's locale, so whatever it gives as the decimal mark is replaced. */
short_text wording_number(const char *format, double value, const char *undefined) {
    short_text local;
    short_text result = {""};
    if (isnan(value)) {
        (void)snprintf(result.text, sizeof result.text, "%s", undefined);
        return result;
    }
    (void)snprintf(local.text, sizeof local.text, format, value);
    int whole = (int)strspn(local.text, "0123456789e+-");
    const char *fraction = local.text + whole + strcspn(local.text + whole, "0123456789");
    (void)snprintf(result.text, sizeof result.text, "%.*s%s%s", whole, local.text,
                   *fraction ? "." : "", fraction);
    return result;
}

heading_text wording_heading(const study *work, size_t group) {
    uint64_t samples = work->groups[group].samples;
    bool cut = samples < work->wanted;
    heading_text heading;
    (void)snprintf(heading.text, sizeof heading.text, "Against %s%s%s%s: %s%s", cut ? "only " : "",
                   cut ? text_count((int64_t)samples).text : "", cut ? " of " : "",
                   text_counted(work->wanted, work->groups[group].noun).text,
                   samples > 1 ? "mean KL divergence "
                   : samples   ? "KL divergence "
                               : "stopped too early to rank",
                   wording_number("%.3f", work->ranks[group].divergence, "").text);
    return heading;
}

comparison wording_best_bits(const study *work, size_t group) {
    moments bits = work->groups[group].best_bits;
    return (comparison){
        work->subject && work->subject->complete ? (double)work->subject->info.best_bits : NAN,
        moments_mean(bits), moments_spread(bits)};
}

comparison wording_evidence(const study *work, size_t group) {
    if (!work->evidence) {
        return (comparison){NAN, NAN, NAN};
    }
    moments units = work->groups[group].evidence;
    return (comparison){work->evidence->bits, moments_mean(units) / EVIDENCE_UNITS,
                        moments_spread(units) / EVIDENCE_UNITS};
}

static heading_text wording_comparison(const char *name, comparison figure) {
    bool several = !isnan(figure.spread);
    heading_text line;
    (void)snprintf(line.text, sizeof line.text, "%s: %s bits, against %s%s%s%s%s", name,
                   text_count(llround(figure.graph)).text, several ? "a mean of " : "",
                   text_count(llround(figure.mean)).text, several ? " (sd " : "",
                   several ? text_count(llround(figure.spread)).text : "", several ? ")" : "");
    return line;
}

void wording_write_figures(FILE *stream, const study *work, size_t group, const char *between) {
    if (work->evidence) {
        fprintf(stream, "%s%s", wording_comparison("Evidence", wording_evidence(work, group)).text,
                between);
    }
    fputs(wording_comparison("Shortest by the paper's count", wording_best_bits(work, group)).text,
          stream);
}
