/* The list of a model's rules. */
#include "base/status.h"
#include "model/groups.h"
#include "render/json.h"
#include "render/occurrences.h"
#include "render/phrase.h"
#include "render/rule_dot.h"
#include "render/sheet.h"
#include "rule/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { COLUMNS = 7 /* the last is left out if the evidence is not counted */ };
typedef struct {
    short_text cells[COLUMNS];
} text_row;

static text_row row_for(const rule_selection *chosen, uint32_t id) {
    const bugge_rule *rule = &chosen->rules[id];
    text_row row = {{{""},
                     text_count((int64_t)rule->frequency),
                     text_count((int64_t)rule->literal),
                     text_share(rule->frequency, chosen->steps),
                     text_count((int64_t)rule->edits),
                     text_count(rule->bits_saved),
                     text_count(chosen->evidence ? llround(chosen->evidence->shares[id]) : 0)}};
    (void)snprintf(row.cells[0].text, sizeof row.cells[0].text, "%" PRIu32, id);
    return row;
}

static void write_cells(FILE *stream, const text_row *row, const int *widths) {
    for (int column = 0; column < COLUMNS && widths[column]; column++) {
        fprintf(stream, "%*s  ", widths[column], row->cells[column].text);
    }
}

static void write_text(const rule_selection *chosen, FILE *stream) {
    static const text_row HEADINGS = {
        {{"rule"}, {"uses"}, {"literal"}, {"of steps"}, {"edits"}, {"bits saved"}, {"evidence"}}};
    if (chosen->count == 0) {
        fputs(chosen->model->info.steps ? "no rules: --at leaves no steps to count\n"
                                        : "no rules: the model has no steps\n",
              stream);
        return;
    }
    int widths[COLUMNS] = {0};
    for (size_t i = 0; i <= chosen->count; i++) {
        text_row row = i < chosen->count ? row_for(chosen, chosen->ids[i]) : HEADINGS;
        for (int column = 0; column < COLUMNS - !chosen->evidence; column++) {
            widths[column] = MAX(widths[column], (int)strlen(row.cells[column].text));
        }
    }
    write_cells(stream, &HEADINGS, widths);
    fputs("one vertex becomes\n", stream);
    uint32_t unlisted = chosen->used;
    for (size_t i = 0; i < chosen->count; i++) {
        const bugge_rule *rule = &chosen->rules[chosen->ids[i]];
        text_row row = row_for(chosen, chosen->ids[i]);
        write_cells(stream, &row, widths);
        rule_write_words(stream, rule, chosen->model->info.undirected, TEXT_TERMINAL);
        fputc('\n', stream);
        unlisted -= rule->frequency > 0;
    }
    if (unlisted) {
        fprintf(stream, "and %s, with %s of the steps\n", text_counted(unlisted, "more rule").text,
                text_share(chosen->steps - selection_steps_shown(chosen), chosen->steps).text);
    }
    if (chosen->evidence && chosen->steps < chosen->model->info.steps) {
        fprintf(stream, "evidence is a rule's share over all %s\n",
                text_counted(chosen->model->info.steps, "step").text);
    }
}

/* To six decimal places. */
static void write_share(FILE *stream, const rule_selection *chosen, uint32_t id) {
    uint64_t steps = MAX(chosen->steps, 1);
    uint64_t millionths = (1000000 * chosen->rules[id].frequency + steps / 2) / steps;
    fprintf(stream, "%" PRIu64 ".%06" PRIu64, millionths / 1000000, millionths % 1000000);
}

static void write_json(const rule_selection *chosen, FILE *stream) {
    fputs("{\"rules\": [", stream);
    for (size_t i = 0; i < chosen->count; i++) {
        uint32_t id = chosen->ids[i];
        fputs(i ? ",\n  {" : "\n  {", stream);
        json_write_rule_fields(stream, id, &chosen->rules[id]);
        json_write_rule_evidence(stream, id, chosen->evidence);
        fputs(", \"share\": ", stream);
        write_share(stream, chosen, id);
        fputs(", \"text\": \"", stream);
        rule_write_words(stream, &chosen->rules[id], chosen->model->info.undirected, TEXT_JSON);
        fputs("\"}", stream);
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

static void write_csv_labels(FILE *stream, const bugge_rule *rule) {
    fputs(",\"", stream);
    json_write_vertex_labels(stream, rule, true);
    fputs("\",\"", stream);
    json_write_edge_labels(stream, rule, true);
    fprintf(stream, "\",%c", position_letter(rule->head));
}

static void write_csv(const rule_selection *chosen, FILE *stream) {
    bool labelled = labels_any(&chosen->model->labels);
    fprintf(stream, "id,size,frequency,share,edits,bits_saved,edges,in,out,literal%s,evidence\n",
            labelled ? ",labels,edge_labels,head" : "");
    for (size_t i = 0; i < chosen->count; i++) {
        uint32_t id = chosen->ids[i];
        const bugge_rule *rule = &chosen->rules[id];
        fprintf(stream, "%" PRIu32 ",%" PRIu32 ",%" PRIu64 ",", id, rule->size, rule->frequency);
        write_share(stream, chosen, id);
        fprintf(stream, ",%" PRIu64 ",%" PRId64, rule->edits, rule->bits_saved);
        for (uint32_t e = 0; e < rule->edge_count; e++) {
            fprintf(stream, "%c%c%s%c", e ? ' ' : ',', position_letter(rule->edges[e].source),
                    chosen->model->info.undirected ? "-" : "->",
                    position_letter(rule->edges[e].target));
        }
        write_csv_mask(stream, rule->in_mask);
        write_csv_mask(stream, rule->out_mask);
        fprintf(stream, ",%" PRIu64, rule->literal);
        if (labelled) {
            write_csv_labels(stream, rule);
        }
        fprintf(stream, ",%s\n",
                chosen->evidence ? text_decimal(chosen->evidence->shares[id]).text : "");
    }
}

static bugge_status write_dot(const rule_selection *chosen, FILE *stream, bugge_error *error) {
    palette colours;
    if (!palette_choose(chosen->model, &colours)) {
        return FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; i < chosen->count; i++) {
        uint32_t id = chosen->ids[i];
        rule_caption caption = caption_for_rule(chosen, id);
        char label[sizeof caption + 2];
        char name[32];
        (void)snprintf(label, sizeof label, "%s\\n%s", caption.first, caption.second);
        (void)snprintf(name, sizeof name, "rule_%" PRIu32, id);
        dot_rule shown = dot_rule_of(chosen->model, &colours, id);
        rule_write_dot(stream, &shown, name, label);
    }
    return BUGGE_OK;
}

static bugge_status show(const rule_selection *chosen, const bugge_options *options, FILE *stream,
                         bugge_error *error) {
    if (options->occurrences != OPTION_UNSET) {
        return *options->only ? FAIL(error, BUGGE_BAD_ARGUMENT,
                                     "--occurrences lists one rule, so --only does not apply")
                              : occurrences_write(chosen, options, stream, error);
    }
    switch (options->format) {
    case FORMAT_DOT:
        return write_dot(chosen, stream, error);
    case FORMAT_SVG:
        return sheet_write_rules(chosen, options, stream, error);
    case FORMAT_JSON:
        write_json(chosen, stream);
        break;
    case FORMAT_CSV:
        write_csv(chosen, stream);
        break;
    default:
        write_text(chosen, stream);
    }
    return BUGGE_OK;
}

bugge_status bugge_model_show_rules(const bugge_model *model, const bugge_options *options,
                                    FILE *stream, bugge_error *error) {
    bugge_options resolved;
    rule_selection chosen = {0};
    uint64_t steps = model->info.steps;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK && resolved.at != OPTION_UNSET) {
        status = model_steps_at(model, resolved.at, &steps, error);
    }
    if (status == BUGGE_OK) {
        status = selection_make(model, 0, steps, &resolved, &chosen, error);
    }
    if (status == BUGGE_OK) {
        status = show(&chosen, &resolved, stream, error);
    }
    selection_free(&chosen);
    return status == BUGGE_OK ? stream_status(stream, error) : status;
}
