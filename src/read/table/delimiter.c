#include "read/table/delimiter.h"

#include "read/spelling.h"
#include "read/table/words.h"
#include "read/written.h"

#include <string.h>

/* In the order in which they win a tie. The last is any run of blanks. */
static const struct {
    const char *text, *name;
} USUAL[] = {{"\t", "tab"}, {";", "semicolon"}, {",", "comma"}, {"|", "pipe"}, {" ", "space"}};

enum { FIRM = COUNT_OF(USUAL) - 1 };

const char *delimiter_name(const char *delimiter) {
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        if (strcmp(USUAL[i].text, delimiter) == 0) {
            return USUAL[i].name;
        }
    }
    return delimiter;
}

const char *delimiter_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        if (strcmp(USUAL[i].name, name) == 0) {
            return USUAL[i].text;
        }
    }
    return strcmp(name, "\\t") == 0 ? "\t" : name;
}

static bool has_two_commas(field value) {
    const char *comma = memchr(value.text, ',', value.length);
    return !value.quoted && comma && memrchr(value.text, ',', value.length) != comma;
}

/* How many rows of the sample the delimiter splits soundly. */
static int coverage(const char *first, const char *delimiter) {
    row cells = {.next = first};
    int covered = 0;
    for (int i = 0; i < HEAD_ROWS && next_row(delimiter, &cells); i++) {
        bool in_a_cell =
            (*delimiter == ';' || *delimiter == '|') && has_two_commas(cells.fields[0]);
        covered += cells.cut.taken >= 2 && !cells.cut.bad_quote && !in_a_cell;
    }
    return covered;
}

static bool names_ends(const char *first, const char *delimiter) {
    row cells = {.next = first};
    for (int i = 0; i < TITLE_ROWS && next_row(delimiter, &cells); i++) {
        if (find_named_pair(&cells).strength == NAMED_ENDS) {
            return true;
        }
    }
    return false;
}

/* Whether every row opens with two whole numbers, and some row has a space between them. */
static bool is_spaced_numbers(const char *first) {
    row cells = {.next = first};
    bool spaced = false;
    for (int i = 0; i < HEAD_ROWS && next_row(" ", &cells); i++) {
        uint64_t number = 0;
        if (cells.width < 2) {
            continue;
        }
        if (!field_whole(cells.fields[0], &number) || !field_whole(cells.fields[1], &number)) {
            return false;
        }
        field between = field_of(cells.fields[0].text, cells.fields[1].text - cells.fields[0].text);
        field rest = rest_of_line(cells.fields[1].text);
        rest.length = MIN(rest.length, strcspn(rest.text, "\t\r\n"));
        spaced |= field_holds(between, " ") || (cells.width > 2 && is_several_numbers(rest));
    }
    return spaced;
}

static bool has_spaced_header(const char *first) {
    row cells = {.next = first};
    if (!next_row(" ", &cells) || find_named_pair(&cells).strength != NAMED_ENDS ||
        field_holds(rest_of_line(cells.start), "\t;,|")) {
        return false;
    }
    size_t width = cells.width;
    return next_row(" ", &cells) && cells.width >= width && !field_holds(cells.fields[0], "\t;,|");
}

/* "a b {'x': 1, 'y': 2}" has commas, but they delimit nothing. */
static bool has_spaced_dictionary(const char *first) {
    row cells = {.next = first};
    if (!next_row(" ", &cells) || !cells.cut.dictionary) {
        return false;
    }
    const char *before = cells.cut.at - 1;
    return before[0] == ' ' && !strchr(",;|\t", before[-1]);
}

static const char *likeliest_delimiter(const char *first) {
    if (is_spaced_numbers(first) || has_spaced_header(first) || has_spaced_dictionary(first)) {
        return " ";
    }
    const char *best = " ";
    int most = 0;
    for (size_t i = 0; i < FIRM; i++) {
        int covered = coverage(first, USUAL[i].text);
        if (covered && names_ends(first, USUAL[i].text)) {
            if (covered > 1 || !coverage(next_line(first), " ")) {
                return USUAL[i].text;
            }
        } else if (covered > most) {
            best = USUAL[i].text;
            most = covered;
        }
    }
    int spaced = coverage(first, " ");
    if (coverage(first, "::") > 2 * MAX(most, spaced)) {
        return "::";
    }
    /* Names hold spaces far more often than tabs, and now and then a comma. */
    return *best == '\t' || 3 * most > 2 * spaced ? best : " ";
}

/* Excel reads a first line such as "sep=;" as naming the delimiter. */
static const char *take_excel_hint(table_layout *layout) {
    const char *line = layout->first + (*layout->first == '"');
    for (size_t i = 0; i < FIRM && starts_with(line, "sep="); i++) {
        if (line[4] == *USUAL[i].text && ends_line(line[5 + (line[5] == '"')])) {
            layout->first = next_content(next_line(line));
            return USUAL[i].text;
        }
    }
    return NULL;
}

void find_delimiter(const reader *in, table_layout *layout) {
    const char *marked = has_csv_mark(in->text) ? "," : "\t";
    const char *hint = layout->marked ? marked : take_excel_hint(layout);
    if (*in->options.delimiter && !layout->marked) {
        layout->delimiter = delimiter_named(in->options.delimiter);
    } else {
        layout->delimiter = hint ? hint : likeliest_delimiter(layout->first);
    }
}

bool split_as_header(const char *line, row *names) {
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        split_row(line, USUAL[i].text, names);
        if (find_named_pair(names).strength >= PAIRED) {
            return true;
        }
    }
    return false;
}

field find_odd_delimiter(const char *line) {
    static const char PUNCTUATION[] = "!$&*+-/:<=>?@^~";
    field best = field_of(line, 0);
    int most = 0;
    const char *end = line + MIN(rest_of_line(line).length, 256);
    for (const char *at = line + 1; at < end; at++) {
        char run[8] = "";
        size_t length = strspn(at, PUNCTUATION);
        memcpy(run, at, length < sizeof run ? length : 0);
        int covered = *run && at + length < end ? coverage(line, run) : 0;
        if (covered > most || (covered && covered == most && length > best.length)) {
            best = field_of(at, length);
            most = covered;
        }
        at += length;
    }
    return best;
}

static bool opens_bracket(field value) {
    return !value.quoted && ((value.text[0] == '(' && !field_holds(value, ")")) ||
                             (value.text[0] == '[' && !field_holds(value, "]")));
}

static bool check_notation(reader *in, const table_layout *layout) {
    row cells = {.next = layout->first};
    if (!next_row(layout->delimiter, &cells)) {
        return true;
    }
    field line = rest_of_line(cells.start);
    field arrow = row_field(&cells, 1);
    bool has_arrow = cells.width > 2 && !arrow.quoted && field_is(arrow, "->|-->|--|=>|<->|<-|-|:");
    if (has_arrow && cells.width == 3 && !field_holds(line, ";,:")) {
        const char *turn = field_is(arrow, "<-") ? " --reverse" : "";
        return reader_refuse(in, cells.start,
                             "'%.*s' is written with arrows; pass --source 1 --target 3%s",
                             SHOWN(line), field_is(arrow, "--|<->|-") ? " --undirected" : turn);
    }
    return !(has_arrow || opens_bracket(cells.fields[0])) ||
           reader_refuse(in, cells.start,
                         "'%.*s' has brackets or arrows; write an edge as two names, or pass "
                         "--input-format edges if these are names",
                         SHOWN(line));
}

static bool check_numbers(reader *in, const table_layout *layout) {
    row cells = {.next = layout->first};
    for (int i = 0; i < HEAD_ROWS && next_row(layout->delimiter, &cells); i++) {
        for (int end = 0; end < 2; end++) {
            field name = row_field(&cells, layout->ends[end]);
            uint64_t number = 0;
            if (!name.quoted && is_several_numbers(name) &&
                field_whole(row_field(&cells, layout->ends[!end]), &number)) {
                char between[] = {name.text[strcspn(name.text, " \t,;|")], '\0'};
                return reader_refuse(in, cells.start,
                                     "'%.*s' looks like several numbers, not one name; pass "
                                     "--split %s if each is a vertex, or --split none",
                                     SHOWN(name), delimiter_name(between));
            }
        }
    }
    return true;
}

bool check_delimiter(reader *in, const table_layout *layout) {
    const bugge_options *options = &in->options;
    return layout->names.width || layout->told ||
           ((*options->delimiter || *options->split || check_numbers(in, layout)) &&
            (options->input_format != INPUT_AUTO || check_notation(in, layout)));
}
