/* A contrast as text, CSV and JSON. */
#include "features/contrast_view.h"

#include "base/status.h"
#include "features/columns.h"
#include "interesting/wording.h"
#include "render/json.h"

#include <inttypes.h>
#include <string.h>

enum { USUAL_ROWS = 20, CELL_WIDTH = 8 };
static const double FINDING_RATE = 0.05;

static const char *next_name(const char *name) {
    return name + strlen(name) + 1;
}

const char *contrast_class_name(const bugge_contrast *contrast, uint32_t class_index) {
    const char *name = contrast->class_names.bytes;
    while (class_index--) {
        name = next_name(name);
    }
    return name;
}

class_share contrast_share(const bugge_contrast *contrast, uint32_t column, uint32_t class_index) {
    const size_t cell = (size_t)column * contrast->classes + class_index;
    return (class_share){contrast->class_sizes[class_index], contrast->holders[cell],
                         contrast->unknown[cell]};
}

class_share contrast_rest(const bugge_contrast *contrast, uint32_t column) {
    class_share rest = {0};
    for (uint32_t c = 0; c < contrast->classes; c++) {
        if (c != contrast->apart[column]) {
            const class_share share = contrast_share(contrast, column, c);
            rest = (class_share){rest.graphs + share.graphs, rest.holders + share.holders,
                                 rest.unknown + share.unknown};
        }
    }
    return rest;
}

short_text share_in_words(class_share share) {
    short_text words = text_share(share.holders, share.graphs);
    memcpy(words.text + strlen(words.text), "+", share.unknown ? sizeof "+" : 0);
    return words;
}

short_text chance_in_words(double chance) {
    return chance < 1e-300 ? (short_text){"<1e-300"}
                           : wording_number(chance < 1e-3 ? "%.0e" : "%.2g", chance, "");
}

bool contrast_finds(const bugge_contrast *contrast, uint32_t column) {
    return contrast->q_values[column] <= FINDING_RATE;
}

void contrast_write_finding(FILE *stream, const bugge_contrast *contrast) {
    uint32_t tests = 0, found = 0;
    for (uint32_t column = 0; column < contrast->columns; column++) {
        tests += contrast->same_as[column] == column;
        found += contrast->same_as[column] == column && contrast_finds(contrast, column);
    }
    fprintf(stream, "%s of %s tell%s the classes apart, with q at most %s.",
            found ? text_count(found).text : "None", text_counted(tests, "distinct fragment").text,
            found > 1 ? "" : "s", chance_in_words(FINDING_RATE).text);
}

/* A class's column in the text is as wide as its name. */
static int cell_width(const char *name) {
    return MAX(CELL_WIDTH, (int)text_write_bare_label(NULL, name, TEXT_TERMINAL));
}

static void write_name_cell(FILE *stream, const char *name, int width) {
    fprintf(stream, "  %*s", width - (int)text_write_bare_label(NULL, name, TEXT_TERMINAL), "");
    (void)text_write_bare_label(stream, name, TEXT_TERMINAL);
}

/* Returns the width of the widest name. */
static int write_text_heading(FILE *stream, const bugge_contrast *contrast) {
    int widest = 0;
    const char *name = contrast->class_names.bytes;
    for (uint32_t c = 0; c < contrast->classes; c++, name = next_name(name)) {
        widest = MAX(widest, cell_width(name));
    }
    contrast_write_finding(stream, contrast);
    if (contrast->classes > MOST_CLASSES_SHOWN) {
        fprintf(stream,
                "\nThe share of graphs that hold a copy, in the most unusual of %s classes:\n"
                "  rule  %*s  %*s  %*s",
                text_count(contrast->classes).text, widest, "class", CELL_WIDTH, "share",
                CELL_WIDTH, "others");
    } else {
        fputs("\nThe share of each class's graphs that hold a copy:\n class", stream);
        for (uint32_t c = 0; c < contrast->classes; c++) {
            name = contrast_class_name(contrast, c);
            write_name_cell(stream, name, cell_width(name));
        }
        fputs("\n  rule", stream);
        for (uint32_t c = 0; c < contrast->classes; c++) {
            char size[sizeof(short_text) + 3];
            (void)snprintf(size, sizeof size, "of %s", text_count(contrast->class_sizes[c]).text);
            fprintf(stream, " %*s", 1 + cell_width(contrast_class_name(contrast, c)), size);
        }
    }
    fprintf(stream, "  %*s  %*s  fragment\n", CELL_WIDTH, "p", CELL_WIDTH, "q");
    return widest;
}

static void write_text_shares(FILE *stream, const bugge_contrast *contrast, uint32_t column,
                              int widest) {
    if (contrast->classes > MOST_CLASSES_SHOWN) {
        const uint32_t apart = contrast->apart[column];
        write_name_cell(stream, contrast_class_name(contrast, apart), widest);
        fprintf(stream, "  %*s  %*s", CELL_WIDTH,
                share_in_words(contrast_share(contrast, column, apart)).text, CELL_WIDTH,
                share_in_words(contrast_rest(contrast, column)).text);
        return;
    }
    for (uint32_t c = 0; c < contrast->classes; c++) {
        fprintf(stream, "  %*s", cell_width(contrast_class_name(contrast, c)),
                share_in_words(contrast_share(contrast, column, c)).text);
    }
}

static void write_text(FILE *stream, const bugge_contrast *contrast, const column_list *columns,
                       uint64_t top) {
    const int widest = write_text_heading(stream, contrast);
    uint64_t rows = 0;
    for (uint32_t place = 0; place < contrast->columns; place++) {
        const uint32_t column = contrast->ranking[place];
        if (contrast->same_as[column] != column || rows++ >= top) {
            continue;
        }
        fprintf(stream, "%6s", column_tag(columns, column).text);
        write_text_shares(stream, contrast, column, widest);
        fprintf(stream, "  %*s  %*s  ", CELL_WIDTH,
                chance_in_words(contrast->p_values[column]).text, CELL_WIDTH,
                chance_in_words(contrast->q_values[column]).text);
        column_write_shape(stream, columns, column, TEXT_TERMINAL);
        column_write_others(stream, columns, column);
        fputc('\n', stream);
    }
    if (rows > top) {
        fprintf(stream, "and %s; see --top\n", text_counted(rows - top, "more fragment").text);
    }
}

static short_text exactly(double value) {
    return wording_number("%.10g", value, "");
}

static double share_of(const bugge_contrast *contrast, uint32_t column, uint32_t class_index) {
    const class_share share = contrast_share(contrast, column, class_index);
    return (double)share.holders / (double)share.graphs;
}

/* How many columns of the ranking have the first `top` fragments. */
static uint32_t columns_shown(const bugge_contrast *contrast, uint64_t top) {
    uint32_t place = 0;
    for (; place < contrast->columns; place++) {
        const uint32_t column = contrast->ranking[place];
        if (contrast->same_as[column] == column && top-- == 0) {
            break;
        }
    }
    return place;
}

/* The id of an earlier rule with the same copies, or else `none`. */
static short_text same_rule(const column_list *columns, uint32_t column, const char *none) {
    short_text text = column_tag(columns, columns->same_as[column]);
    if (columns->same_as[column] == column) {
        (void)snprintf(text.text, sizeof text.text, "%s", none);
    }
    return text;
}

static void write_csv(FILE *stream, const bugge_contrast *contrast, const column_list *columns,
                      uint32_t shown) {
    static const char *const KINDS[] = {"graphs", "share", "unknown"};
    fputs("kind,id,same_as_rule,p_value,q_value,class", stream);
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        const char *name = contrast->class_names.bytes;
        for (uint32_t c = 0; c < contrast->classes; c++, name = next_name(name)) {
            fprintf(stream, ",\"%s_", KINDS[kind]);
            text_write(stream, name, TEXT_CSV);
            fputc('"', stream);
        }
    }
    fputs(",text\n", stream);
    for (uint32_t place = 0; place < shown; place++) {
        const uint32_t column = contrast->ranking[place];
        fprintf(stream, "%s,%" PRIu32 ",%s,%s,%s,", column_kind(columns, column),
                column_id(columns, column), same_rule(columns, column, "").text,
                exactly(contrast->p_values[column]).text, exactly(contrast->q_values[column]).text);
        text_write_csv(stream, contrast_class_name(contrast, contrast->apart[column]));
        for (uint32_t c = 0; c < contrast->classes; c++) {
            fprintf(stream, ",%" PRIu64, contrast_share(contrast, column, c).holders);
        }
        for (uint32_t c = 0; c < contrast->classes; c++) {
            fprintf(stream, ",%s", exactly(share_of(contrast, column, c)).text);
        }
        for (uint32_t c = 0; c < contrast->classes; c++) {
            fprintf(stream, ",%" PRIu64, contrast_share(contrast, column, c).unknown);
        }
        fputs(",\"", stream);
        column_write_shape(stream, columns, column, TEXT_CSV);
        fputs("\"\n", stream);
    }
}

static void write_json_column(FILE *stream, const bugge_contrast *contrast,
                              const column_list *columns, uint32_t column) {
    const size_t first = (size_t)column * contrast->classes;
    fprintf(stream,
            "{\"id\": %" PRIu32 ", \"same_as_rule\": %s, \"graphs\": ", column_id(columns, column),
            same_rule(columns, column, "null").text);
    json_write_numbers(stream, &contrast->holders[first], contrast->classes);
    fputs(", \"shares\": [", stream);
    for (uint32_t c = 0; c < contrast->classes; c++) {
        fprintf(stream, "%s%s", c ? ", " : "", exactly(share_of(contrast, column, c)).text);
    }
    fputs("], \"unknown\": ", stream);
    json_write_numbers(stream, &contrast->unknown[first], contrast->classes);
    fputs(", \"class\": ", stream);
    json_write_string(stream, contrast_class_name(contrast, contrast->apart[column]));
    fprintf(stream, ", \"p_value\": %s, \"q_value\": %s, \"text\": \"",
            exactly(contrast->p_values[column]).text, exactly(contrast->q_values[column]).text);
    column_write_shape(stream, columns, column, TEXT_JSON);
    fputs("\"}", stream);
}

static void write_json_list(FILE *stream, const bugge_contrast *contrast,
                            const column_list *columns, uint32_t shown, bool rules) {
    fprintf(stream, ", \"%s\": [", rules ? "rules" : "structures");
    const char *gap = "\n  ";
    for (uint32_t place = 0; place < shown; place++) {
        if (column_is_rule(columns, contrast->ranking[place]) == rules) {
            fputs(gap, stream);
            write_json_column(stream, contrast, columns, contrast->ranking[place]);
            gap = ",\n  ";
        }
    }
    fputs("\n]", stream);
}

static void write_json(FILE *stream, const bugge_contrast *contrast, const column_list *columns,
                       uint32_t shown) {
    fputs("{\"classes\": [", stream);
    const char *name = contrast->class_names.bytes;
    for (uint32_t c = 0; c < contrast->classes; c++, name = next_name(name)) {
        fputs(c ? ", " : "", stream);
        json_write_string(stream, name);
    }
    fputs("], \"class_sizes\": ", stream);
    json_write_numbers(stream, contrast->class_sizes, contrast->classes);
    fprintf(stream, ", \"complete\": %s", contrast->complete ? "true" : "false");
    write_json_list(stream, contrast, columns, shown, true);
    if (columns->structures) {
        write_json_list(stream, contrast, columns, shown, false);
    }
    fputs("}\n", stream);
}

bugge_status bugge_contrast_write(const bugge_contrast *contrast, const bugge_model *model,
                                  const bugge_options *options, FILE *stream, bugge_error *error) {
    const column_list columns = {model, contrast->structures, contrast->same_as};
    if (contrast->columns != columns_count(&columns)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "this contrast is of another model");
    }
    const uint64_t top = options ? options->top : OPTION_UNSET;
    switch (options ? options->format : FORMAT_TEXT) {
    case FORMAT_TEXT:
        write_text(stream, contrast, &columns, top == OPTION_UNSET ? USUAL_ROWS : top);
        break;
    case FORMAT_CSV:
        write_csv(stream, contrast, &columns, columns_shown(contrast, top));
        break;
    case FORMAT_JSON:
        write_json(stream, contrast, &columns, columns_shown(contrast, top));
        break;
    default:
        return FAIL(error, BUGGE_BAD_ARGUMENT, "a contrast is written as text, csv or json");
    }
    return stream_status(stream, error);
}
