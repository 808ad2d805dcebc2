/* A table of rules, each with its picture, its figures and a few of its uses. */
#include "report/parts.h"

#include "base/status.h"
#include "render/phrase.h"

#include <inttypes.h>
#include <math.h>

enum { EXAMPLES = 3, EDITS_SHOWN = 3, LEAST_ROW_SIZE = 1000 };

typedef struct {
    uint64_t seen;
    uint32_t count;
    uint32_t steps[EXAMPLES];
} example_list;

typedef struct {
    table_plan plan;
    const model_history *history;
    rule_selection chosen;
    example_list *examples; /* by rule id */
    picture *pictures;      /* by row */
} table;

static bool is_literal(const table *rows, const model_step *step) {
    const uint32_t *made_by = rows->history->member_steps + step->first_member;
    bool literal = true;
    for (uint32_t i = 0; i < rows->chosen.rules[step->rule].size; i++) {
        literal &= made_by[i] == NO_STEP;
    }
    return literal;
}

/* Each rule's first use, and others spread evenly after it; of its literal ones if it has any. */
static void choose_examples(table *rows) {
    for (uint32_t s = (uint32_t)rows->plan.first; s < rows->plan.end; s++) {
        const model_step *step = &rows->chosen.model->steps.items[s];
        const bugge_rule *rule = &rows->chosen.rules[step->rule];
        example_list *list = &rows->examples[step->rule];
        uint64_t uses = rule->literal ? rule->literal : rule->frequency;
        if ((!rule->literal || is_literal(rows, step)) &&
            list->seen++ * EXAMPLES >= list->count * uses) {
            list->steps[list->count++] = s;
        }
    }
}

static void write_edits(FILE *stream, rule_use use) {
    uint32_t count = use_step(use)->edit_count;
    if (count == 0) {
        return;
    }
    fprintf(stream, "<details><summary class=\"red\">%s</summary><ul>",
            text_counted(count, "edit").text);
    for (uint32_t e = 0; e < MIN(count, EDITS_SHOWN); e++) {
        fputs("<li>", stream);
        use_write_edit(stream, use, e, TEXT_MARKUP);
    }
    if (count > EDITS_SHOWN) {
        fprintf(stream, "<li>and %s more", text_count(count - EDITS_SHOWN).text);
    }
    fputs("</ul></details>", stream);
}

static void write_example(FILE *stream, const table *rows, uint32_t s) {
    rule_use use = {.model = rows->chosen.model, .history = rows->history, .step = s};
    fprintf(stream, "<div class=\"use\"><b>Step %" PRIu32, s);
    use_write_graph(stream, use, TEXT_MARKUP);
    fputs(":</b> ", stream);
    for (unsigned i = 0; i < use_size(use); i++) {
        fputs(i ? ",</bdi> <bdi>" : "<bdi>", stream);
        use_write_member(stream, use, i, TEXT_MARKUP);
    }
    fputs("</bdi>", stream);
    write_edits(stream, use);
    fputs("</div>", stream);
}

static void write_examples(FILE *stream, const table *rows, const example_list *list) {
    fputs("<td class=\"examples\">", stream);
    write_example(stream, rows, list->steps[0]);
    if (list->count > 1) {
        fprintf(stream, "<details><summary>%s</summary>",
                text_counted(list->count - 1, "more example").text);
        for (uint32_t i = 1; i < list->count; i++) {
            write_example(stream, rows, list->steps[i]);
        }
        fputs("</details>", stream);
    }
}

static void write_cell(FILE *stream, const char *name, int64_t value, const char *shown) {
    fprintf(stream, "<td data-name=\"%s\" data-value=\"%" PRId64 "\">", name, value);
    text_write(stream, shown ? shown : text_count(value).text, TEXT_MARKUP);
}

static void write_row(FILE *stream, const table *rows, size_t place) {
    uint32_t id = rows->chosen.ids[place];
    const bugge_rule *rule = &rows->chosen.rules[id];
    char number[16];
    (void)snprintf(number, sizeof number, "%" PRIu32, id);
    fprintf(stream, "<tr id=\"%s_%s\">", rows->plan.name, number);
    write_cell(stream, "Rule", id, number);
    fputs("<td class=\"drawing\">", stream);
    picture_write(stream, &rows->pictures[place], "role=\"img\"");
    fputs("<div>", stream);
    rule_write_words(stream, rule, rows->chosen.model->info.undirected, TEXT_MARKUP);
    fputs("</div>", stream);
    write_cell(stream, "Evidence", llround(rows->chosen.evidence->shares[id]), NULL);
    write_cell(stream, "Bits saved", rule->bits_saved, NULL);
    write_cell(stream, "Uses", (int64_t)rule->frequency, NULL);
    write_cell(stream, "Literal", (int64_t)rule->literal, NULL);
    write_cell(stream, "Edits", (int64_t)rule->edits, NULL);
    write_cell(stream, "Size", rule->size, NULL);
    write_examples(stream, rows, &rows->examples[id]);
    if (rows->plan.wholes) {
        wholes_write_setting(stream, rows->plan.wholes, id);
    }
    fputc('\n', stream);
}

static void write_footer(FILE *stream, const rule_selection *chosen) {
    if (chosen->count > LEADING_RULES) {
        fprintf(stream, "<p><label><input type=\"checkbox\" class=\"all\"> Show %s</label></p>\n",
                text_counted(chosen->count - LEADING_RULES, "more rule").text);
    }
    if (chosen->count < chosen->used) {
        fprintf(stream, "<p class=\"omitted\">The table holds the first %s of %s, with ",
                text_count((int64_t)chosen->count).text, text_counted(chosen->used, "rule").text);
        text_write(stream, text_share(selection_steps_shown(chosen), chosen->steps).text,
                   TEXT_MARKUP);
        fputs(" of these steps. <code>bugge rules MODEL</code> lists them all.</p>\n", stream);
    }
}

/* Lowers the selection's count to the rows that fit. */
static void write_rows(FILE *stream, table *rows) {
    static const char SORTED[] = " aria-sort=\"descending\"";
    bool by_evidence = rows->chosen.by_evidence;
    fprintf(stream,
            "<div class=\"rules\" id=\"%s_table\"><table><thead><tr><th><button>Rule</button>"
            "<th class=\"drawing\">Picture<th%s><button>Evidence</button>"
            "<th%s><button>Bits saved</button>"
            "<th><button>Uses</button><th><button>Literal</button><th><button>Edits</button>"
            "<th><button>Size</button><th class=\"examples\">Examples</thead>\n<tbody>\n",
            rows->plan.name, by_evidence ? SORTED : "", by_evidence ? "" : SORTED);
    long limit = ftell(stream) + rows->plan.budget;
    size_t written = 0;
    while (written < rows->chosen.count && ftell(stream) < limit) {
        write_row(stream, rows, written++);
    }
    rows->chosen.count = written;
    fputs("</tbody></table>\n", stream);
    write_footer(stream, &rows->chosen);
    fputs("</div>\n", stream);
}

bugge_status table_write(FILE *stream, const bugge_model *model, const model_history *history,
                         table_plan plan, bugge_error *error) {
    table rows = {.plan = plan,
                  .history = history,
                  .examples = array_zeroed(model->info.rules, sizeof *rows.examples)};
    bugge_options ranking = {.sort = model_seeks_evidence(model) ? SORT_EVIDENCE : SORT_BITS,
                             .top = MIN(plan.most_rules, (uint64_t)plan.budget / LEAST_ROW_SIZE)};
    bugge_status status =
        rows.examples ? selection_make(model, plan.first, plan.end, &ranking, &rows.chosen, error)
                      : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = pictures_make(model, rows.chosen.ids, rows.chosen.count, &rows.pictures, error);
    }
    if (status == BUGGE_OK) {
        choose_examples(&rows);
        write_rows(stream, &rows);
    }
    selection_free(&rows.chosen);
    free(rows.examples);
    free(rows.pictures);
    return status;
}
