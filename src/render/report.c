/* The HTML report. Only the table of rules grows with the model, and it has a budget. */
#include "render/report.h"

#include "base/status.h"
#include "render/picture.h"
#include "render/rules.h"
#include "rule/words.h"

#include <inttypes.h>

/* A row passes the budget by at most its own size, which names and edits that are cut short keep
 * under 50 kB. No row is under 1 kB. */
enum { TABLE_BUDGET = 4000000, MOST_RULES = TABLE_BUDGET / 1000, USUAL_RULES = 500 };
enum { EXAMPLES = 3, EDITS_SHOWN = 3 };

typedef struct {
    uint64_t seen;
    uint32_t count;
    uint32_t steps[EXAMPLES];
} example_list;

typedef struct {
    const bugge_model *model;
    model_history history;
    example_list *examples; /* by rule id */
    uint32_t *ids;
    picture *pictures;
    size_t count; /* of the rules shown */
    char *table;
    size_t table_size;
} report;

/* Each rule's first use, and others spread evenly after it. */
static void choose_examples(report *page) {
    for (uint32_t s = 0; s < page->model->steps.count; s++) {
        uint32_t id = page->model->steps.items[s].rule;
        example_list *list = &page->examples[id];
        if (list->seen++ * EXAMPLES >= list->count * page->model->rules[id].frequency) {
            list->steps[list->count++] = s;
        }
    }
}

static void write_example(FILE *stream, const report *page, uint32_t s) {
    const model_step *step = &page->model->steps.items[s];
    rule_use use = {page->model, &page->history, s};
    fprintf(stream, "<div class=\"use\"><b>Step %" PRIu32 ":</b> ", s);
    for (unsigned i = 0; i < page->model->keys.items[step->rule].size; i++) {
        fputs(i ? ",</bdi> <bdi>" : "<bdi>", stream);
        use_write_member(stream, use, i, TEXT_MARKUP);
    }
    fputs("</bdi><ul>", stream);
    for (uint32_t e = 0; e < MIN(step->edit_count, EDITS_SHOWN); e++) {
        fputs("<li>", stream);
        use_write_edit(stream, use, e, TEXT_MARKUP);
    }
    if (step->edit_count > EDITS_SHOWN) {
        fprintf(stream, "<li>and %s",
                text_counted(step->edit_count - EDITS_SHOWN, "more edit").text);
    }
    fputs("</ul></div>", stream);
}

static void write_examples(FILE *stream, const report *page, const example_list *list) {
    fputs("<td class=\"examples\">", stream);
    write_example(stream, page, list->steps[0]);
    if (list->count > 1) {
        fprintf(stream, "<details><summary>%s</summary>",
                text_counted(list->count - 1, "more example").text);
        for (uint32_t i = 1; i < list->count; i++) {
            write_example(stream, page, list->steps[i]);
        }
        fputs("</details>", stream);
    }
}

static void write_cell(FILE *stream, const char *name, int64_t value, const char *shown) {
    fprintf(stream, "<td data-name=\"%s\" data-value=\"%" PRId64 "\">", name, value);
    text_write(stream, shown ? shown : text_count(value).text, TEXT_MARKUP);
}

static void write_row(FILE *stream, const report *page, size_t place) {
    uint32_t id = page->ids[place];
    const bugge_rule *rule = &page->model->rules[id];
    rule_words words = rule_in_words(page->model->keys.items[id]);
    char number[16];
    (void)snprintf(number, sizeof number, "%" PRIu32, id);
    fprintf(stream, "<tr id=\"rule_%s\">", number);
    write_cell(stream, "Rule", id, number);
    fputs("<td class=\"drawing\">", stream);
    picture_write(stream, &page->pictures[place], "role=\"img\"", words.text);
    fputs("<div>", stream);
    text_write(stream, words.text, TEXT_MARKUP);
    fputs("</div>", stream);
    write_cell(stream, "Size", rule->size, NULL);
    write_cell(stream, "Uses", (int64_t)rule->frequency, NULL);
    write_cell(stream, "Of steps", (int64_t)rule->frequency,
               text_share(rule->frequency, page->model->info.steps).text);
    write_cell(stream, "Edits", (int64_t)rule->edits, NULL);
    write_cell(stream, "Bits saved", rule->bits_saved, NULL);
    write_examples(stream, page, &page->examples[id]);
    fputc('\n', stream);
}

/* Into memory, where its size is known. Lowers page->count to the rows that fit. */
static bool compose_table(report *page) {
    FILE *memory = open_memstream(&page->table, &page->table_size);
    if (!memory) {
        return false;
    }
    size_t rows = 0;
    while (rows < page->count && ftell(memory) < TABLE_BUDGET) {
        write_row(memory, page, rows++);
    }
    page->count = rows;
    bool ok = !ferror(memory);
    return fclose(memory) == 0 && ok && page->table;
}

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

static void write_options(FILE *stream, const bugge_model_info *info) {
    fprintf(stream,
            "<p>A vertex-replacement grammar, extracted by bugge with<br><code>--kmin %" PRIu32
            "</code> <code>--kmax %" PRIu32 "</code> <code>--shortcut ",
            info->kmin, info->kmax);
    fprintf(stream, info->shortcut < 0 ? "none" : "%" PRId32, info->shortcut);
    fputs("</code> <code>--batch ", stream);
    fprintf(stream, info->batch ? "%" PRIu32 : "auto", info->batch);
    fprintf(stream,
            "</code> <code>--objective %s</code> <code>--encoding %s</code> <code>--stop "
            "%s</code></p>\n",
            info->objective, info->encoding, info->stop);
    if (!info->complete) {
        fputs("<p class=\"warning\">A limit or a signal ended this extraction early. The page "
              "shows the steps that were made by then.</p>\n",
              stream);
    }
}

/* With its share of `original`, unless that is 0. */
static void write_figure(FILE *stream, const char *name, uint64_t value, uint64_t original) {
    fprintf(stream, "<div><dt>%s<dd>%s", name, text_count((int64_t)value).text);
    if (original) {
        fputs("<small>", stream);
        text_write(stream, text_share(value, original).text, TEXT_MARKUP);
        fputs(" of input</small>", stream);
    }
    fputs("</div>\n", stream);
}

static void write_summary(FILE *stream, const bugge_model_info *info) {
    fputs("<dl>\n", stream);
    write_figure(stream, "Vertices", info->vertices, 0);
    write_figure(stream, "Edges", info->edges, 0);
    write_figure(stream, "Rules", info->rules, 0);
    write_figure(stream, "Steps", info->steps, 0);
    write_figure(stream, "Edits", info->edits, 0);
    write_figure(stream, "Input bits", info->original_bits, 0);
    write_figure(stream, "Final bits", info->final_bits, info->original_bits);
    write_figure(stream, "Fewest bits", info->best_bits, info->original_bits);
    fputs("</dl>\n", stream);
}

static void write_length(FILE *stream, const bugge_model *model) {
    fprintf(stream,
            "<h2>Description length</h2>\n<p>The bits that the rules, the steps so far and the "
            "remaining graph take together, without vertex names. The minimum comes after %s of "
            "%s.</p>\n",
            text_count((int64_t)model->info.best_steps).text,
            text_counted(model->info.steps, "step").text);
    chart_write(stream, model);
}

static void write_rules(FILE *stream, const report *page) {
    const bugge_model *model = page->model;
    fputs("<h2>Rules</h2>\n<p>A rule replaces the vertex on its left by the fragment on its right. "
          "<span class=\"red\">Red arrows</span> stand for all of that vertex's edges, and show "
          "which new vertices take them over. An edit is an outside edge that was removed or added "
          "to make a rule fit. A group is a vertex that an earlier step contracted. "
          "<code>bugge rules MODEL</code> <code>--occurrences RULE</code> lists every use.</p>\n",
          stream);
    if (page->count < model->info.rules) {
        uint64_t steps = 0;
        for (size_t i = 0; i < page->count; i++) {
            steps += model->rules[page->ids[i]].frequency;
        }
        fprintf(stream, "<p id=\"omitted\">Shown: the most frequent %s of %s, with ",
                text_count((int64_t)page->count).text,
                text_counted(model->info.rules, "rule").text);
        text_write(stream, text_share(steps, model->info.steps).text, TEXT_MARKUP);
        fputs(" of the steps. <code>bugge rules MODEL</code> lists them all.</p>\n", stream);
    }
    fputs("<table><thead><tr><th><button>Rule</button><th class=\"drawing\">Picture"
          "<th><button>Size</button><th aria-sort=\"descending\"><button>Uses</button>"
          "<th><button>Of steps</button><th><button>Edits</button><th><button>Bits saved</button>"
          "<th class=\"examples\">Examples</thead>\n<tbody>\n",
          stream);
    fwrite(page->table, 1, page->table_size, stream);
    fprintf(stream, "</tbody></table>\n<script>\n%s</script>\n", REPORT_SCRIPT);
}

static void write_page(FILE *stream, const report *page, const char *title) {
    write_head(stream, title ? title : "Graph grammar");
    write_options(stream, &page->model->info);
    write_summary(stream, &page->model->info);
    if (page->model->info.steps) {
        write_length(stream, page->model);
        write_rules(stream, page);
    } else {
        fputs("<p>The model has no steps, and so no rules.</p>\n", stream);
    }
    fputs("</body></html>\n", stream);
}

static bugge_status prepare(report *page, uint64_t top, bugge_error *error) {
    const bugge_model *model = page->model;
    page->count = MIN(top == OPTION_UNSET ? USUAL_RULES : MIN(top, MOST_RULES), model->info.rules);
    page->ids = rules_by_frequency(model);
    page->examples = array_zeroed(model->info.rules, sizeof *page->examples);
    if (!page->ids || !page->examples || !history_recover(model, &page->history)) {
        return FAIL_NO_MEMORY(error);
    }
    choose_examples(page);
    bugge_status status = pictures_make(model, page->ids, page->count, &page->pictures, error);
    return status != BUGGE_OK || compose_table(page) ? status : FAIL_NO_MEMORY(error);
}

bugge_status bugge_model_report(const bugge_model *model, const char *title,
                                const bugge_options *options, FILE *stream, bugge_error *error) {
    bugge_options resolved;
    report page = {.model = model};
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = prepare(&page, resolved.top, error);
    }
    if (status == BUGGE_OK) {
        write_page(stream, &page, title);
        status = stream_status(stream, error);
    }
    history_free(&page.history);
    free(page.examples);
    free(page.ids);
    free(page.pictures);
    free(page.table);
    return status;
}
