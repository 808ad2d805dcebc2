/* The list of a model's rules. */
#include "render/rules.h"

#include "base/status.h"
#include "render/json.h"
#include "render/rule_dot.h"
#include "rule/words.h"

#include <inttypes.h>
#include <string.h>

static int more_frequent(const void *left, const void *right, void *rules) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    const bugge_rule *by_id = rules;
    if (by_id[a].frequency != by_id[b].frequency) {
        return by_id[a].frequency > by_id[b].frequency ? -1 : 1;
    }
    return (a > b) - (a < b);
}

uint32_t *rules_by_frequency(const bugge_model *model) {
    uint32_t *ids = array_alloc(model->info.rules, sizeof *ids);
    if (ids) {
        for (uint32_t id = 0; id < model->info.rules; id++) {
            ids[id] = id;
        }
        qsort_r(ids, model->info.rules, sizeof *ids, more_frequent, model->rules);
    }
    return ids;
}

rule_caption caption_for_rule(const bugge_model *model, uint32_t id) {
    const bugge_rule *rule = &model->rules[id];
    rule_caption caption;
    (void)snprintf(caption.first, sizeof caption.first, "Rule %" PRIu32 ": %s (%s)", id,
                   text_counted(rule->frequency, "use").text,
                   text_share(rule->frequency, model->info.steps).text);
    (void)snprintf(caption.second, sizeof caption.second, "%s, %s %s",
                   text_counted(rule->edits, "edit").text,
                   text_counted((uint64_t)imaxabs(rule->bits_saved), "bit").text,
                   rule->bits_saved < 0 ? "lost" : "saved");
    return caption;
}

enum { COLUMNS = 5 };
typedef struct {
    short_text cells[COLUMNS];
} text_row;

static text_row row_for(const bugge_model *model, uint32_t id) {
    const bugge_rule *rule = &model->rules[id];
    text_row row = {{{""},
                     text_count((int64_t)rule->frequency),
                     text_share(rule->frequency, model->info.steps),
                     text_count((int64_t)rule->edits),
                     text_count(rule->bits_saved)}};
    (void)snprintf(row.cells[0].text, sizeof row.cells[0].text, "%" PRIu32, id);
    return row;
}

static void write_row(FILE *stream, const text_row *row, const int *widths, const char *last) {
    for (int column = 0; column < COLUMNS; column++) {
        fprintf(stream, "%*s  ", widths[column], row->cells[column].text);
    }
    fprintf(stream, "%s\n", last);
}

static void write_text(const bugge_model *model, const uint32_t *ids, size_t count, FILE *stream) {
    static const text_row HEADINGS = {
        {{"rule"}, {"uses"}, {"of steps"}, {"edits"}, {"bits saved"}}};
    if (count == 0) {
        fputs("no rules: the model has no steps\n", stream);
        return;
    }
    int widths[COLUMNS] = {0};
    for (size_t i = 0; i <= count; i++) {
        text_row row = i < count ? row_for(model, ids[i]) : HEADINGS;
        for (int column = 0; column < COLUMNS; column++) {
            widths[column] = MAX(widths[column], (int)strlen(row.cells[column].text));
        }
    }
    write_row(stream, &HEADINGS, widths, "one vertex becomes");
    uint64_t unlisted = model->info.steps;
    for (size_t i = 0; i < count; i++) {
        text_row row = row_for(model, ids[i]);
        write_row(stream, &row, widths, rule_in_words(model->keys.items[ids[i]]).text);
        unlisted -= model->rules[ids[i]].frequency;
    }
    if (count < model->info.rules) {
        fprintf(stream, "and %s, with %s of the steps\n",
                text_counted(model->info.rules - count, "more rule").text,
                text_share(unlisted, model->info.steps).text);
    }
}

/* To six decimal places. */
static void write_share(FILE *stream, const bugge_model *model, uint32_t id) {
    uint64_t steps = model->info.steps;
    uint64_t millionths = (1000000 * model->rules[id].frequency + steps / 2) / steps;
    fprintf(stream, "%" PRIu64 ".%06" PRIu64, millionths / 1000000, millionths % 1000000);
}

static void write_json(const bugge_model *model, const uint32_t *ids, size_t count, FILE *stream) {
    fputs("{\"rules\": [", stream);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ",\n  {" : "\n  {", stream);
        json_write_rule_fields(stream, ids[i], &model->rules[ids[i]]);
        fputs(", \"share\": ", stream);
        write_share(stream, model, ids[i]);
        fputc('}', stream);
    }
    fputs("\n]}\n", stream);
}

static void write_csv_mask(FILE *stream, uint32_t mask) {
    fputc(',', stream);
    for (; mask; mask &= mask - 1) {
        fprintf(stream, "%c%s", position_letter((unsigned)__builtin_ctz(mask)),
                mask & (mask - 1) ? " " : "");
    }
}

static void write_csv(const bugge_model *model, const uint32_t *ids, size_t count, FILE *stream) {
    fputs("id,size,frequency,share,edits,bits_saved,edges,in,out\n", stream);
    for (size_t i = 0; i < count; i++) {
        const bugge_rule *rule = &model->rules[ids[i]];
        fprintf(stream, "%" PRIu32 ",%" PRIu32 ",%" PRIu64 ",", ids[i], rule->size,
                rule->frequency);
        write_share(stream, model, ids[i]);
        fprintf(stream, ",%" PRIu64 ",%" PRId64, rule->edits, rule->bits_saved);
        for (uint32_t e = 0; e < rule->edge_count; e++) {
            fprintf(stream, "%c%c->%c", e ? ' ' : ',', position_letter(rule->edges[e].source),
                    position_letter(rule->edges[e].target));
        }
        write_csv_mask(stream, rule->in_mask);
        write_csv_mask(stream, rule->out_mask);
        fputc('\n', stream);
    }
}

static void write_dot(const bugge_model *model, const uint32_t *ids, size_t count, FILE *stream) {
    for (size_t i = 0; i < count; i++) {
        rule_caption caption = caption_for_rule(model, ids[i]);
        char label[sizeof caption + 2];
        char name[32];
        (void)snprintf(label, sizeof label, "%s\\n%s", caption.first, caption.second);
        (void)snprintf(name, sizeof name, "rule_%" PRIu32, ids[i]);
        rule_write_dot(stream, model->keys.items[ids[i]], name, label);
    }
}

static bugge_status list_rules(const bugge_model *model, const bugge_options *options, FILE *stream,
                               bugge_error *error) {
    uint32_t *ids = rules_by_frequency(model);
    if (!ids) {
        return FAIL_NO_MEMORY(error);
    }
    size_t count = MIN(options->top, model->info.rules);
    bugge_status status = BUGGE_OK;
    switch (options->format) {
    case FORMAT_JSON:
        write_json(model, ids, count, stream);
        break;
    case FORMAT_CSV:
        write_csv(model, ids, count, stream);
        break;
    case FORMAT_DOT:
        write_dot(model, ids, count, stream);
        break;
    case FORMAT_SVG:
        status = sheet_write(model, ids, count, stream, error);
        break;
    default:
        write_text(model, ids, count, stream);
    }
    free(ids);
    return status;
}

bugge_status bugge_model_show_rules(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error) {
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = resolved.occurrences == OPTION_UNSET
                     ? list_rules(model, &resolved, stream, error)
                     : occurrences_write(model, &resolved, stream, error);
    }
    return status == BUGGE_OK ? stream_status(stream, error) : status;
}
