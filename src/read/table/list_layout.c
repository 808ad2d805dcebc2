/* What the top of a list says: its comments, its delimiter, and signs that it is something else. */
#include "read/table/list.h"

#include <string.h>

bool next_row(char delimiter, row *cells) {
    do {
        const char *line = next_content(cells->next);
        if (!*line) {
            return false;
        }
        split_row(line, delimiter, cells);
    } while (!cells->filled);
    return true;
}

/* "Undirected graph: ..." as SNAP has it, or a list of adjectives: "Unweighted, undirected". */
static bool says_undirected(const char *comment) {
    if (starts_with(comment, "undirected graph")) {
        return true;
    }
    bool said = false;
    for (field word = take_word(&comment); word.length; word = take_word(&comment)) {
        said |= is_called(word, "undirected");
        if (!is_called(word, "undirected|weighted|unweighted|signed|graph|network|and")) {
            return false;
        }
    }
    return said;
}

/* KONECT opens with "% sym unweighted", and then perhaps "% edges vertices vertices". Copies
 * of its files have "% directed unweighted". */
static void read_konect(reader *in, list_layout *layout, const char *line, const char *comment) {
    uint64_t sizes[3];
    const char *rest = comment;
    field kind = take_word(&rest);
    bool reworded = field_is(kind, "directed|undirected|bipartite") &&
                    field_is(take_word(&rest), "unweighted|weighted|positive|posweighted|signed");
    if (!layout->konect && (reworded || field_is(kind, "sym|asym|bip"))) {
        layout->konect = true;
        layout->bipartite = field_is(kind, "bip|bipartite");
        in->undirected = !field_is(kind, "asym|directed");
    } else if (layout->konect && !layout->count_line && take_wholes(comment, sizes, 3) == 3) {
        layout->count_line = line;
        layout->declared_edges = sizes[0];
        layout->declared_vertices = sizes[1] + (layout->bipartite ? sizes[2] : 0);
    }
}

/* SNAP has "# Nodes: 7115 Edges: 103689". */
static void read_snap(list_layout *layout, const char *line, const char *comment) {
    uint64_t vertices = 0;
    uint64_t edges = 0;
    if (field_is(take_word(&comment), "nodes:") && field_whole(take_word(&comment), &vertices) &&
        field_is(take_word(&comment), "edges:") && field_whole(take_word(&comment), &edges)) {
        layout->count_line = line;
        layout->declared_vertices = vertices;
        layout->declared_edges = edges;
    }
}

static void read_preamble(reader *in, list_layout *layout) {
    layout->first = next_content(in->text);
    layout->marked = starts_with(in->text, WRITTEN_MARK);
    for (const char *line = in->text; line < layout->first; line = next_line(line)) {
        const char *comment = line + strspn(line, "#%/ \t");
        if (ends_line(*comment)) {
            continue;
        }
        layout->last_comment = comment;
        if (*line == '%') {
            read_konect(in, layout, line, comment);
        }
        read_snap(layout, line, comment);
        in->undirected |= says_undirected(comment);
        /* NetworkX dates its adjacency lists, and not its edge lists. */
        layout->networkx |= starts_with(line, "# GMT ");
    }
}

static const struct {
    char character;
    const char *name;
} DELIMITERS[] = {[DELIMITER_SPACE] = {' ', "space"},
                  [DELIMITER_TAB] = {'\t', "tab"},
                  [DELIMITER_COMMA] = {',', "comma"},
                  [DELIMITER_SEMICOLON] = {';', "semicolon"},
                  [DELIMITER_PIPE] = {'|', "pipe"}};

const char *delimiter_name(char delimiter) {
    size_t place = DELIMITER_PIPE;
    while (place > DELIMITER_SPACE && DELIMITERS[place].character != delimiter) {
        place--;
    }
    return DELIMITERS[place].name;
}

/* Such as "2,3,4" or "1 2": what a wrong delimiter leaves in one field. */
static bool is_several_numbers(field value) {
    return !value.quoted && value.length && is_digit(value.text[0]) &&
           strspn(value.text, "0123456789. \t,;|") >= value.length && field_holds(value, " \t,;|");
}

static bool has_two_commas(field value) {
    const char *comma = memchr(value.text, ',', value.length);
    return !value.quoted && comma && memrchr(value.text, ',', value.length) != comma;
}

/* How many rows of the sample the delimiter splits soundly. */
static int coverage(const char *first, char delimiter) {
    row cells = {.next = first};
    int covered = 0;
    for (int i = 0; i < SAMPLE_ROWS && next_row(delimiter, &cells); i++) {
        bool in_a_cell = (delimiter == ';' || delimiter == '|') && has_two_commas(cells.fields[0]);
        covered += cells.cut.taken >= 2 && !cells.cut.bad_quote && !in_a_cell;
    }
    return covered;
}

static bool names_ends(const char *first, char delimiter) {
    row cells = {.next = first};
    size_t source = 0;
    size_t target = 0;
    for (int i = 0; i < TITLE_ROWS && next_row(delimiter, &cells); i++) {
        if (find_named_ends(&cells, &source, &target) == 2) {
            return true;
        }
    }
    return false;
}

/* Whether every row opens with two whole numbers, and some row has a space between them. */
static bool is_spaced_numbers(const char *first) {
    row cells = {.next = first};
    bool spaced = false;
    for (int i = 0; i < SAMPLE_ROWS && next_row(' ', &cells); i++) {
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
    size_t column = 0;
    if (!next_row(' ', &cells) || find_named_ends(&cells, &column, &column) != 2 ||
        field_holds(rest_of_line(cells.start), "\t;,|")) {
        return false;
    }
    size_t width = cells.width;
    return next_row(' ', &cells) && cells.width >= width && !field_holds(cells.fields[0], "\t;,|");
}

/* "a b {'x': 1, 'y': 2}" has commas, but they delimit nothing. */
static bool has_spaced_dictionary(const char *first) {
    row cells = {.next = first};
    if (!next_row(' ', &cells) || !cells.cut.dictionary) {
        return false;
    }
    const char *before = cells.cut.at - 1;
    return before[0] == ' ' && !strchr(",;|\t", before[-1]);
}

static char find_delimiter(const reader *in, const char *first) {
    static const char FIRM[] = "\t;,|";
    if (in->options.delimiter != DELIMITER_AUTO) {
        return DELIMITERS[in->options.delimiter].character;
    }
    if (is_spaced_numbers(first) || has_spaced_header(first) || has_spaced_dictionary(first)) {
        return ' ';
    }
    char best = ' ';
    int most = 0;
    for (const char *delimiter = FIRM; *delimiter; delimiter++) {
        int covered = coverage(first, *delimiter);
        if (covered && names_ends(first, *delimiter)) {
            return *delimiter;
        }
        if (covered > most) {
            best = *delimiter;
            most = covered;
        }
    }
    /* Names hold spaces far more often than tabs, and now and then a comma. */
    return (char)(best == '\t' || 3 * most > 2 * coverage(first, ' ') ? best : ' ');
}

static bool opens_bracket(field value) {
    return !value.quoted && ((value.text[0] == '(' && !field_holds(value, ")")) ||
                             (value.text[0] == '[' && !field_holds(value, "]")));
}

static bool check_first_row(reader *in, const list_layout *layout) {
    row cells = {.next = layout->first};
    if (!next_row(layout->delimiter, &cells)) {
        return true;
    }
    field second = row_field(&cells, 1);
    if (opens_bracket(cells.fields[0]) ||
        (cells.width > 2 && !second.quoted && field_is(second, "->|-->|--|=>|<->|-|:"))) {
        return reader_refuse(in, cells.start,
                             "'%.*s' has brackets or arrows; write an edge as two names, or pass "
                             "--input-format edges if these are names",
                             SHOWN(rest_of_line(cells.start)));
    }
    return true;
}

static bool check_delimiter(reader *in, const list_layout *layout) {
    row cells = {.next = layout->first};
    for (int i = 0; i < SAMPLE_ROWS && next_row(layout->delimiter, &cells); i++) {
        field ends[] = {row_field(&cells, layout->source), row_field(&cells, layout->target)};
        uint64_t number = 0;
        for (int end = 0; end < 2; end++) {
            if (is_several_numbers(ends[end]) && field_whole(ends[!end], &number)) {
                return reader_refuse(in, cells.start,
                                     "'%.*s' looks like several numbers, not one name; use one "
                                     "delimiter throughout, or pass --delimiter %s",
                                     SHOWN(ends[end]), delimiter_name(layout->delimiter));
            }
        }
    }
    return true;
}

/* Excel reads a first line such as "sep=;" as naming the delimiter. */
static char take_excel_hint(list_layout *layout) {
    const char *line = layout->first + (*layout->first == '"');
    if (!starts_with(line, "sep=") || !line[4] || !strchr("\t;,|", line[4]) ||
        !ends_line(line[5 + (line[5] == '"')])) {
        return '\0';
    }
    layout->first = next_content(next_line(line));
    return line[4];
}

bool find_layout(reader *in, list_layout *layout) {
    *layout = (list_layout){.delimiter = '\t', .target = 1, .type = NO_COLUMN};
    read_preamble(in, layout);
    if (layout->marked) {
        return true;
    }
    bool guess = in->options.delimiter == DELIMITER_AUTO;
    layout->delimiter = take_excel_hint(layout);
    if (!layout->delimiter || !guess) {
        layout->delimiter = find_delimiter(in, layout->first);
    }
    if (in->options.input_format == INPUT_ADJLIST && in->options.header != HEADER_YES) {
        return true;
    }
    return find_header(in, layout) && (!guess || layout->named || check_delimiter(in, layout)) &&
           (in->options.input_format != INPUT_AUTO || layout->named || check_first_row(in, layout));
}
