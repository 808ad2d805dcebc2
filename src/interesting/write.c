#include "interesting/write.h"

#include "base/status.h"
#include "interesting/wording.h"
#include "render/json.h"
#include "render/phrase.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* What JSON and CSV both say of a rule's comparison. */
static const struct {
    const char *name;
    size_t offset;
} STATISTICS[] = {
    {"contribution", offsetof(ranked_rule, contribution)},
    {"null_mean", offsetof(ranked_rule, mean)},
    {"null_sd", offsetof(ranked_rule, spread)},
    {"z_score", offsetof(ranked_rule, z_score)},
    {"p_value", offsetof(ranked_rule, p_value)},
    {"q_value", offsetof(ranked_rule, q_value)},
};

static short_text statistic(const ranked_rule *rule, size_t index, const char *undefined) {
    double value = 0;
    memcpy(&value, (const char *)rule + STATISTICS[index].offset, sizeof value);
    return wording_number("%.10g", value, undefined);
}

static short_text id_of(const ranked_rule *rule, const char *undefined) {
    return wording_number("%.0f", rule->in_subject ? (double)rule->id : NAN, undefined);
}

#define NOISE "row order alone can move a rule's uses, even from dozens to none"

static void write_json_rule(FILE *stream, const study *work, const ranked_rule *rule) {
    if (rule->in_subject) {
        json_write_rule_fields(stream, rule->id, rule->identity.rule);
        json_write_rule_evidence(stream, rule->id, work->evidence);
    } else {
        fputs("\"id\": null, ", stream);
        json_write_rule_shape(stream, rule->identity.rule);
        fputs(", \"frequency\": 0, \"edits\": 0, \"bits_saved\": 0, \"literal\": 0", stream);
        fprintf(stream, ", \"evidence\": %s", work->evidence ? "0" : "null");
    }
    for (size_t i = 0; i < COUNT_OF(STATISTICS); i++) {
        fprintf(stream, ", \"%s\": %s", STATISTICS[i].name, statistic(rule, i, "null").text);
    }
    if (work->noise.samples) {
        uses_range range = ensemble_range(&work->noise, rule->identity);
        fprintf(stream, ", \"reordered\": [%" PRIu32 ", %" PRIu32 "]", range.least, range.most);
    }
    fputs(", \"text\": \"", stream);
    rule_write_words(stream, rule->identity.rule, work->subject->info.undirected, TEXT_JSON);
    fputc('"', stream);
}

static void write_json_figure(FILE *stream, const char *key, comparison figure) {
    fprintf(stream, "\"%s\": {\"graph\": %s, \"null_mean\": %s, \"null_sd\": %s}, ", key,
            wording_number("%.12g", figure.graph, "null").text,
            wording_number("%.12g", figure.mean, "null").text,
            wording_number("%.12g", figure.spread, "null").text);
}

static void write_json(FILE *stream, const study *work, uint64_t top) {
    for (size_t g = 0; g < work->count; g++) {
        const ensemble *group = &work->groups[g];
        const ranking *ranks = &work->ranks[g];
        fprintf(stream, "%s\"%s\": {\"samples\": %" PRIu64 ", \"complete\": %s, \"kl\": %s, ",
                g ? ", " : "{", group->name, group->samples,
                group->samples == work->wanted ? "true" : "false",
                wording_number("%.10g", ranks->divergence, "null").text);
        write_json_figure(stream, "best", wording_best_bits(work, g));
        write_json_figure(stream, "evidence", wording_evidence(work, g));
        if (work->noise.name) {
            fprintf(stream,
                    "\"noise\": {\"reorderings\": %" PRIu64 ", \"kl\": %s, \"note\": \"" NOISE
                    "\"}, ",
                    work->noise.samples,
                    wording_number("%.10g", work->noise_ranks.divergence, "null").text);
        }
        if (*group->warning) {
            fputs("\"warning\": ", stream);
            json_write_string(stream, group->warning);
            fputs(", ", stream);
        }
        fputs("\"rules\": [", stream);
        for (size_t i = 0; i < MIN(top, ranks->count); i++) {
            fputs(i ? ",\n  {" : "\n  {", stream);
            write_json_rule(stream, work, &ranks->rules[i]);
            fputc('}', stream);
        }
        fputs("\n]}", stream);
    }
    fputs("}\n", stream);
}

/* The words spell some characters out, so these give the labels exactly. */
static void write_csv_labels(FILE *stream, const bugge_rule *rule) {
    fputs(",\"", stream);
    json_write_edges(stream, rule->edges, rule->edge_count);
    fputs("\",\"", stream);
    json_write_vertex_labels(stream, rule, true);
    fputs("\",\"", stream);
    json_write_edge_labels(stream, rule, true);
    fputc('"', stream);
}

static void write_csv_row(FILE *stream, const study *work, const ensemble *group,
                          const ranked_rule *rule) {
    const bugge_rule *own = rule->identity.rule;
    fprintf(stream, "%s,%" PRIu64 ",%s,%" PRIu32 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRId64,
            group->name, group->samples, id_of(rule, "").text, own->size, own->frequency,
            own->literal, own->edits, own->bits_saved);
    for (size_t i = 0; i < COUNT_OF(STATISTICS); i++) {
        fprintf(stream, ",%s", statistic(rule, i, "").text);
    }
    fputs(",\"", stream);
    rule_write_words(stream, own, group->subject->info.undirected, TEXT_CSV);
    fputc('"', stream);
    if (labels_any(&group->subject->labels)) {
        write_csv_labels(stream, own);
    }
    if (work->noise.samples) {
        uses_range range = ensemble_range(&work->noise, rule->identity);
        fprintf(stream, ",%" PRIu32 ",%" PRIu32, range.least, range.most);
    }
    fputc('\n', stream);
}

static void write_csv(FILE *stream, const study *work, uint64_t top) {
    fputs("null_model,samples,id,size,frequency,literal,edits,bits_saved", stream);
    for (size_t i = 0; i < COUNT_OF(STATISTICS); i++) {
        fprintf(stream, ",%s", STATISTICS[i].name);
    }
    bool labelled = work->subject && labels_any(&work->subject->labels);
    fputs(labelled ? ",rule,edges,labels,edge_labels" : ",rule", stream);
    fputs(work->noise.samples ? ",reordered_least,reordered_most\n" : "\n", stream);
    for (size_t g = 0; g < work->count; g++) {
        for (size_t i = 0; i < MIN(top, work->ranks[g].count); i++) {
            write_csv_row(stream, work, &work->groups[g], &work->ranks[g].rules[i]);
        }
    }
}

/* One sample leaves out the columns of the spread and the tests. */
enum { NOISE_COLUMN = 3, FIRST_OF_SEVERAL = 6, COLUMNS = 10 };
typedef struct {
    short_text cells[COLUMNS];
} text_row;

static short_text reordered_uses(const study *work, const ranked_rule *rule) {
    short_text cell = {""};
    if (work->noise.samples) {
        uses_range range = ensemble_range(&work->noise, rule->identity);
        (void)snprintf(cell.text, sizeof cell.text,
                       range.least < range.most ? "%.16s-%.16s" : "%.16s",
                       text_count(range.least).text, text_count(range.most).text);
    }
    return cell;
}

/* Row 0 is the headings. */
static text_row row_of(const study *work, const ranking *ranks, size_t row, bool several) {
    if (row == 0) {
        short_text null_uses = several ? (short_text){"null mean"} : (short_text){"null uses"};
        return (text_row){{{"rule"},
                           {"contribution"},
                           {"uses"},
                           {"reordered"},
                           {"literal"},
                           null_uses,
                           {"null sd"},
                           {"z"},
                           {"p"},
                           {"q"}}};
    }
    const ranked_rule *rule = &ranks->rules[row - 1];
    return (text_row){{
        id_of(rule, "-"),
        wording_number("%.3f", rule->contribution, ""),
        text_count((int64_t)rule->identity.rule->frequency),
        reordered_uses(work, rule),
        text_count((int64_t)rule->identity.rule->literal),
        several ? wording_number("%.1f", rule->mean, "") : text_count((int64_t)rule->mean),
        wording_number("%.1f", rule->spread, ""),
        wording_number("%.1f", rule->z_score, "-"),
        wording_number("%.2g", rule->p_value, ""),
        wording_number("%.2g", rule->q_value, "-"),
    }};
}

static void write_footnote(FILE *stream, const ranking *ranks, size_t shown) {
    size_t listed = 0;
    for (const ranked_rule *rule = ranks->rules; rule < ranks->rules + shown; rule++) {
        if (rule->in_subject && rule->identity.rule->literal == 0) {
            fprintf(stream, "%s%" PRIu32,
                    listed++ ? ", " : "Every use joins groups that earlier steps made: rule ",
                    rule->id);
        }
    }
    fputs(listed ? "\n" : "", stream);
}

static void write_table(FILE *stream, const study *work, size_t group, size_t shown) {
    const ranking *ranks = &work->ranks[group];
    bool several = work->groups[group].samples > 1;
    int widths[COLUMNS] = {0};
    for (size_t i = 0; i <= shown; i++) {
        text_row row = row_of(work, ranks, i, several);
        for (int column = 0; column < COLUMNS; column++) {
            widths[column] = MAX(widths[column], (int)strlen(row.cells[column].text));
        }
    }
    for (size_t i = 0; i <= shown; i++) {
        text_row row = row_of(work, ranks, i, several);
        for (int column = 0; column < (several ? COLUMNS : FIRST_OF_SEVERAL); column++) {
            if (column != NOISE_COLUMN || work->noise.samples) {
                fprintf(stream, "%*s  ", widths[column], row.cells[column].text);
            }
        }
        if (i) {
            rule_write_words(stream, ranks->rules[i - 1].identity.rule,
                             work->subject->info.undirected, TEXT_TERMINAL);
        }
        fputs(i ? "\n" : "one vertex becomes\n", stream);
    }
    if (shown < ranks->count) {
        fprintf(stream, "and %s\n", text_counted(ranks->count - shown, "more rule").text);
    }
    write_footnote(stream, ranks, shown);
}

static void write_noise(FILE *stream, const study *work) {
    fputs("Noise: " NOISE ".\n", stream);
    if (work->noise.samples) {
        fprintf(stream,
                "Extracted again in %s, this graph differs from itself by a KL divergence of %s;\n"
                "\"reordered\" is the range of a rule's uses there.\n",
                text_counted(work->noise.samples, "other order").text,
                wording_number("%.3f", work->noise_ranks.divergence, "").text);
    } else {
        fputs("To measure it, --reorderings N extracts this graph again in N other orders.\n",
              stream);
    }
}

static void write_text(FILE *stream, const study *work, uint64_t top) {
    for (size_t g = 0; g < work->count; g++) {
        fprintf(stream, "%s%s\n", g ? "\n" : "", wording_heading(work, g).text);
        if (work->ranks[g].count) {
            write_table(stream, work, g,
                        MIN(top == OPTION_UNSET ? USUAL_TOP : top, work->ranks[g].count));
        } else if (work->groups[g].samples) {
            fputs("no rules: no grammar has a step\n", stream);
        }
        if (work->groups[g].samples) {
            wording_write_figures(stream, work, g, "\n");
            fputc('\n', stream);
        }
    }
    if (work->noise.name) {
        write_noise(stream, work);
    }
}

bugge_status write_rankings(const study *work, const bugge_options *options, FILE *stream,
                            bugge_error *error) {
    if (options->format == FORMAT_CSV) {
        write_csv(stream, work, options->top);
    } else {
        (options->format == FORMAT_JSON ? write_json : write_text)(stream, work, options->top);
    }
    return stream_status(stream, error);
}
