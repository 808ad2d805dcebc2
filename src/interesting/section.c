#include "interesting/section.h"

#include "base/machine.h"
#include "base/status.h"
#include "interesting/discovery.h"
#include "interesting/figure.h"
#include "interesting/wording.h"

#define DISCOVERY_RATE 0.05

static void write_verdict(FILE *stream, const ensemble *group, const ranking *ranks) {
    uint64_t tested = 0;
    uint64_t found = 0;
    for (const ranked_rule *rule = ranks->rules; rule < ranks->rules + ranks->count; rule++) {
        tested += rule->q_value >= 0;
        found += rule->q_value <= DISCOVERY_RATE;
    }
    fprintf(stream,
            "<p>Rules with %d uses or more: %s. Of those, with q at most %s: %s. With %s, p cannot "
            "fall below %s.</p>\n",
            LEAST_TESTED_USES, text_count((int64_t)tested).text,
            wording_number("%g", DISCOVERY_RATE, "").text, text_count((int64_t)found).text,
            text_counted(group->samples, "sample").text,
            wording_number("%.2g", 1 / ((double)group->samples + 1), "").text);
}

static void write_section(FILE *stream, const figure *page) {
    const study *work = page->work;
    fputs("<h2 id=\"significance\">Significance</h2>\n<p>Random graphs like this one were "
          "extracted with the same options. These rules contribute most to the difference. Bars "
          "show how often the random graphs use a rule, and the red line how often this one does. "
          "p is the chance of at least as many uses in a random graph, and q the share of chance "
          "finds among the rules that do as well. A literal use is one whose members are all input "
          "vertices.</p>\n",
          stream);
    for (size_t panel = 0; panel < work->count; panel++) {
        const ensemble *group = &work->groups[panel];
        fprintf(stream, "<h3>%s</h3>\n", wording_heading(work, panel).text);
        if (*group->warning) {
            fprintf(stream, "<p class=\"warning\">Warning: %s.</p>\n", group->warning);
        }
        if (group->samples) {
            fputs("<p>", stream);
            wording_write_figures(stream, work, panel, ".<br>");
            fputs(".</p>\n", stream);
            write_verdict(stream, group, &work->ranks[panel]);
            fputs("<div class=\"scroll\">", stream);
            figure_write_panel(stream, page, panel);
            fputs("</div>\n", stream);
        }
    }
}

bugge_status interesting_write_section(const bugge_model *model, const bugge_options *options,
                                       FILE *stream, bugge_error *error) {
    double started = machine_seconds();
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    study work = study_plan(model, &resolved);
    status = study_rank(&work, study_model(&work, &resolved, started, error), error);
    if (study_has_result(status)) {
        figure page;
        bugge_status drawn = figure_make(&work, USUAL_TOP, &page, error);
        if (drawn == BUGGE_OK) {
            write_section(stream, &page);
            drawn = stream_status(stream, error);
        }
        figure_free(&page);
        status = drawn == BUGGE_OK ? status : drawn;
    }
    study_free(&work);
    return status;
}
