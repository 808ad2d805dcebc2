/* The HTML report. It is composed in memory, where its size is known: the tables of rules have
 * budgets, and the search for a vertex takes the room that is left. */
#include "report/parts.h"

#include "base/machine.h"
#include "base/status.h"
#include "evidence/evidence.h"
#include "interesting/section.h"
#include "report/contrast.h"

/* In bytes. */
enum { PAGE_BUDGET = 4900000, TABLE_BUDGET = 2500000, LATER_BUDGET = 400000 };
enum { USUAL_RULES = 500, USUAL_LATER_RULES = 100 };

typedef struct {
    FILE *stream;
    const bugge_model *model;
    bugge_options options;
    model_history history;
    palette colours;
    wholes *wholes;
    double started; /* when the call began */
} report;

static void write_head(FILE *stream, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n<title>",
          stream);
    text_write(stream, title, TEXT_MARKUP);
    fprintf(stream, "</title>\n<style>\n%s</style></head>\n<body><h1>", REPORT_STYLE);
    text_write(stream, title, TEXT_MARKUP);
    fputs("</h1>\n", stream);
}

static void write_contents(const report *page) {
    uint64_t best = model_best_prefix(page->model);
    fprintf(page->stream,
            "<nav>%s%s<a href=\"#structures\">Structures</a> %s<a href=\"#lookup\">Find a "
            "vertex</a>%s%s</nav>\n",
            contrast_has_section(page->model) ? "<a href=\"#contrast\">Classes</a> " : "",
            best ? "<a href=\"#rules\">Rules</a> " : "",
            model_seeks_evidence(page->model) ? "" : "<a href=\"#length\">Description length</a> ",
            page->options.significance ? " <a href=\"#significance\">Significance</a>" : "",
            best < page->model->info.steps ? " <a href=\"#later\">Later steps</a>" : "");
}

static void write_length(const report *page) {
    const bugge_model_info *info = &page->model->info;
    fprintf(page->stream,
            "<h2 id=\"length\">Description length</h2>\n<p>Each step contracts a few vertices into "
            "one, by a rule. The curve is the bits that the rules, the steps so far and the "
            "remaining graph take together, by the paper's count and without vertex names.%s</p>\n",
            info->best_steps < info->steps ? " The shaded steps are past the shortest description."
                                           : "");
    chart_write(page->stream, page->model);
}

static void write_search(FILE *stream) {
    fputs("<h2 id=\"lookup\">Find a vertex</h2>\n<p><input id=\"name\" type=\"search\" "
          "autocomplete=\"off\" spellcheck=\"false\" aria-label=\"A vertex's name\" "
          "placeholder=\"A name, or part of one\"></p>\n<div id=\"found\" aria-live=\"polite\">"
          "</div>\n",
          stream);
}

static void write_how_to_read(const report *page) {
    fprintf(page->stream,
            "<p>A rule replaces the vertex on its left by the fragment on its right. "
            "<span class=\"red\">Red %s</span> stand for all of that vertex's edges, and show "
            "which new vertices take them over. A <em>group</em> is a vertex that an earlier step "
            "contracted, and a <em>literal</em> use has none: only such a use is a piece of the "
            "input graph. An <em>edit</em> is an outside edge that was changed to make a rule fit. "
            "A rule's <em>evidence</em> is its share of the whole, over all its uses. "
            "<code>bugge rules MODEL</code> <code>--occurrences RULE</code> lists every use.</p>\n",
            page->model->info.undirected ? "lines" : "arrows");
    wholes_write_key(page->stream, page->wholes);
    if (model_seeks_evidence(page->model)) {
        fputs("<p>The strict count charges no more for an edge that an edit removes than for one "
              "that stays. So a rule may have no outside edges, and yet be joined to the rest of "
              "the graph by its edits.</p>\n",
              page->stream);
    }
    legend_write(page->stream, page->model, &page->colours);
}

static uint64_t most_rules(const report *page, uint64_t usual) {
    return page->options.top == OPTION_UNSET ? usual : page->options.top;
}

static bugge_status write_rules(const report *page, bugge_error *error) {
    uint64_t best = model_best_prefix(page->model);
    if (best == 0) {
        return BUGGE_OK;
    }
    fprintf(page->stream, "<h2 id=\"rules\">Rules %s</h2>\n",
            model_seeks_evidence(page->model) ? "by evidence" : "of the shortest description");
    write_how_to_read(page);
    table_plan plan = {"rule", 0, best, most_rules(page, USUAL_RULES), TABLE_BUDGET, page->wholes};
    return table_write(page->stream, page->model, &page->history, plan, error);
}

static bugge_status write_later_steps(const report *page, bugge_error *error) {
    const bugge_model_info *info = &page->model->info;
    if (model_best_prefix(page->model) == info->steps) {
        return BUGGE_OK;
    }
    fprintf(page->stream,
            "<h2 id=\"later\">Steps past the shortest description</h2>\n<p>The extraction went on "
            "for %s, which together made the description %s longer. The frequent rules here "
            "mostly clear away what no rule explains, and those that save bits do not make up "
            "for them.</p>\n",
            text_counted(info->steps - info->best_steps, "step").text,
            text_counted(info->final_bits - info->best_bits, "bit").text);
    if (info->best_steps == 0) {
        write_how_to_read(page);
    }
    fprintf(page->stream, "<details%s><summary>The rules of these steps</summary>\n",
            info->best_steps ? "" : " open");
    table_plan plan = {"later",
                       info->best_steps,
                       info->steps,
                       most_rules(page, USUAL_LATER_RULES),
                       info->best_steps ? LATER_BUDGET : TABLE_BUDGET,
                       NULL};
    bugge_status status = table_write(page->stream, page->model, &page->history, plan, error);
    fputs("</details>\n", page->stream);
    return status;
}

static bugge_status write_scripts(const report *page, bugge_error *error) {
    fputs("<script id=\"derivation\" type=\"application/json\">", page->stream);
    if (!lookup_write_data(page->stream, page->model, PAGE_BUDGET - ftell(page->stream))) {
        return FAIL_NO_MEMORY(error);
    }
    fprintf(page->stream, "</script>\n<script>\n%s%s%s</script>\n", SORTING_SCRIPT,
            LOOKUP_MODEL_SCRIPT, LOOKUP_VIEW_SCRIPT);
    return BUGGE_OK;
}

/* A stop in the sampling leaves a whole page, and is passed on. */
static bugge_status write_sections(const report *page, bugge_error *error) {
    write_contents(page);
    bugge_status status =
        contrast_write_section(page->stream, page->model, &page->colours, &page->options, error);
    if (status == BUGGE_OK) {
        status = write_rules(page, error);
    }
    wholes_write_section(page->stream, page->wholes);
    if (!model_seeks_evidence(page->model)) {
        write_length(page);
    }
    write_search(page->stream);
    if (status == BUGGE_OK && page->options.significance) {
        bugge_options sampling = page->options;
        if (sampling.time_limit > 0) {
            sampling.time_limit =
                MAX(sampling.time_limit - (machine_seconds() - page->started), 1e-9);
        }
        status = interesting_write_section(page->model, &sampling, page->stream, error);
    }
    if (status != BUGGE_OK && status != BUGGE_STOPPED) {
        return status;
    }
    bugge_status rest = write_later_steps(page, error);
    if (rest == BUGGE_OK) {
        rest = write_scripts(page, error);
    }
    return rest == BUGGE_OK ? status : rest;
}

static bugge_status write_page(report *page, const char *title, bugge_error *error) {
    if (!history_recover(page->model, &page->history) ||
        !palette_choose(page->model, &page->colours)) {
        return FAIL_NO_MEMORY(error);
    }
    const bugge_evidence *evidence = NULL;
    page->options.no_evidence = false;
    bugge_status status = evidence_for_view(page->model, NULL, &page->options, &evidence, error);
    if (status == BUGGE_OK && page->model->info.steps) {
        status = wholes_find(page->model, &page->options, &page->colours, &page->wholes, error);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    write_head(page->stream, title ? title : "Graph grammar");
    overview_write(page->stream, page->model, evidence);
    if (page->model->info.steps) {
        status = write_sections(page, error);
    } else {
        fputs("<p>The model has no steps, and so no rules.</p>\n", page->stream);
    }
    fputs("</body></html>\n", page->stream);
    return status;
}

bugge_status bugge_model_report(const bugge_model *model, const char *title,
                                const bugge_options *options, FILE *stream, bugge_error *error) {
    report page = {.model = model, .started = machine_seconds()};
    bugge_status status = options_resolve(options, &page.options, error);
    if (status != BUGGE_OK) {
        return status;
    }
    char *text = NULL;
    size_t size = 0;
    page.stream = open_memstream(&text, &size);
    if (!page.stream) {
        return FAIL_NO_MEMORY(error);
    }
    status = write_page(&page, title, error);
    history_free(&page.history);
    wholes_free(page.wholes);
    bool whole = !ferror(page.stream);
    if (fclose(page.stream) != 0 || !whole || !text) {
        status = FAIL_NO_MEMORY(error);
    }
    if (status == BUGGE_OK || status == BUGGE_STOPPED) {
        fwrite(text, 1, size, stream);
        bugge_status written = stream_status(stream, error);
        status = written == BUGGE_OK ? status : written;
    }
    free(text);
    return status;
}
