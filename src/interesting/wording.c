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
