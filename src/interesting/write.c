#include "interesting/write.h"

#include "base/status.h"
#include "render/json.h"
#include "render/rule_dot.h"
#include "render/text.h"
#include "rule/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { TEXT_TOP = 10 };

/* `format` converts one double and has no flags. printf follows the caller's locale, so whatever it
 * gives as the decimal mark is replaced. */
static short_text number(const char *format, double value, const char *undefined) {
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

static void write_json_number(FILE *stream, const char *key, double value) {
    fprintf(stream, ", \"%s\": %s", key, number("%.10g", value, "null").text);
}

static void write_json_absent_rule(FILE *stream, rule_key key) {
    bugge_edge edges[RULE_MAX_SIZE * RULE_MAX_SIZE];
    bugge_rule rule = {.size = key.size, .edges = edges, .in_mask = key.in, .out_mask = key.out};
    for (uint32_t bit = 0; bit < COUNT_OF(edges); bit++) {
        if (key.edges >> bit & 1) {
            edges[rule.edge_count++] = (bugge_edge){bit / 8, bit % 8};
        }
    }
    fputs("\"id\": null, ", stream);
    json_write_rule_shape(stream, &rule);
    fputs(", \"frequency\": 0, \"edits\": 0, \"bits_saved\": 0", stream);
}

static void write_json(FILE *stream, const ensemble *group, const ranking *ranks, uint64_t wanted,
                       uint64_t top) {
    fprintf(stream, "\"%s\": {\"samples\": %" PRIu64 ", \"complete\": %s", group->name,
            group->samples, group->samples == wanted ? "true" : "false");
    write_json_number(stream, "kl", ranks->divergence);
    fputs(", \"rules\": [", stream);
    for (size_t i = 0; i < MIN(top, ranks->count); i++) {
        const ranked_rule *rule = &ranks->rules[i];
        fputs(i ? ",\n  {" : "\n  {", stream);
        if (rule->in_subject) {
            json_write_rule_fields(stream, rule->id, rule->in_subject);
        } else {
            write_json_absent_rule(stream, rule->key);
        }
        write_json_number(stream, "contribution", rule->contribution);
        write_json_number(stream, "null_mean", rule->mean);
        write_json_number(stream, "null_sd", rule->spread);
        write_json_number(stream, "z_score", rule->z_score);
        write_json_number(stream, "p_value", rule->p_value);
        fputc('}', stream);
    }
    fputs("\n]}", stream);
}

/* One sample fills only the first few. */
enum { COLUMNS = 7, ONE_SAMPLE_COLUMNS = 4 };
typedef struct {
    short_text cells[COLUMNS];
} text_row;

/* Row 0 is the headings. */
static text_row row_of(const ensemble *group, const ranking *ranks, size_t row) {
    bool several = group->samples > 1;
    if (row == 0) {
        short_text null_uses = several ? (short_text){"null mean"} : (short_text){"null uses"};
        return (text_row){
            {{"rule"}, {"contribution"}, {"uses"}, null_uses, {"null sd"}, {"z"}, {"p"}}};
    }
    const ranked_rule *rule = &ranks->rules[row - 1];
    return (text_row){{
        number("%.0f", rule->in_subject ? (double)rule->id : NAN, "-"),
        number("%.3f", rule->contribution, ""),
        text_count(rule->in_subject ? (int64_t)rule->in_subject->frequency : 0),
        several ? number("%.1f", rule->mean, "") : text_count((int64_t)rule->mean),
        number("%.1f", rule->spread, ""),
        number("%.1f", rule->z_score, "-"),
        number("%.2g", rule->p_value, ""),
    }};
}

static void write_table(FILE *stream, const ensemble *group, const ranking *ranks, size_t shown) {
    int columns = group->samples > 1 ? COLUMNS : ONE_SAMPLE_COLUMNS;
    int widths[COLUMNS] = {0};
    for (size_t i = 0; i <= shown; i++) {
        text_row row = row_of(group, ranks, i);
        for (int column = 0; column < columns; column++) {
            widths[column] = MAX(widths[column], (int)strlen(row.cells[column].text));
        }
    }
    for (size_t i = 0; i <= shown; i++) {
        text_row row = row_of(group, ranks, i);
        for (int column = 0; column < columns; column++) {
            fprintf(stream, "%*s  ", widths[column], row.cells[column].text);
        }
        fprintf(stream, "%s\n",
                i ? rule_in_words(ranks->rules[i - 1].key).text : "one vertex becomes");
    }
    if (shown < ranks->count) {
        fprintf(stream, "and %s\n", text_counted(ranks->count - shown, "more rule").text);
    }
}

static void write_text(FILE *stream, const ensemble *group, const ranking *ranks, uint64_t wanted,
                       uint64_t top) {
    fputs("Against ", stream);
    if (group->samples < wanted) {
        fprintf(stream, "only %s of ", text_count((int64_t)group->samples).text);
    }
    fputs(text_counted(wanted, group->noun).text, stream);
    if (group->samples == 0) {
        fputs(": stopped too early to rank\n", stream);
        return;
    }
    fprintf(stream, ": %sKL divergence %s\n", group->samples > 1 ? "mean " : "",
            number("%.3f", ranks->divergence, "").text);
    if (ranks->count == 0) {
        fputs("no rules: no grammar has a step\n", stream);
    } else {
        write_table(stream, group, ranks, MIN(top == OPTION_UNSET ? TEXT_TOP : top, ranks->count));
    }
}

bugge_status write_rankings(const ensemble *groups, size_t group_count, uint64_t wanted,
                            const bugge_options *options, FILE *stream, bugge_error *error) {
    ranking ranks[MAX_ENSEMBLES] = {{0}};
    bool ranked = true;
    for (size_t i = 0; i < group_count && ranked; i++) {
        ranked = ensemble_rank(&groups[i], &ranks[i]);
    }
    for (size_t i = 0; i < group_count && ranked; i++) {
        if (options->format == FORMAT_JSON) {
            fputs(i ? ", " : "{", stream);
            write_json(stream, &groups[i], &ranks[i], wanted, options->top);
            fputs(i + 1 == group_count ? "}\n" : "", stream);
        } else {
            fputs(i ? "\n" : "", stream);
            write_text(stream, &groups[i], &ranks[i], wanted, options->top);
        }
    }
    for (size_t i = 0; i < group_count; i++) {
        free(ranks[i].rules);
    }
    return ranked ? stream_status(stream, error) : FAIL_NO_MEMORY(error);
}
