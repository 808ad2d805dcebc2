/* gSpan and SUBDUE files. A line is a vertex, "v id label", an edge, "e id id label", or the
 * heading of another graph, in which the ids start again. */
#include "read/attributes.h"
#include "read/members.h"
#include "read/same_value.h"

#include <inttypes.h>
#include <string.h>

#define SUBDUE_HEADINGS "XP|XN|PS"

typedef struct {
    reader *in;
    bool gspan;
    bool headed;     /* names then start with the graph's number */
    uint64_t number; /* of the present graph */
    uint64_t edges, two_way_edges, long_lines;
    bool unlisted; /* the present graph is not among the reader's, until it has a vertex */
    byte_array name;
    value_table values[2]; /* by OF_VERTICES and OF_EDGES */
} records;

/* SUBDUE's comments start with %, and those of its heir GBAD with //. */
static bool ends_subdue_line(const char *at) {
    at = skip_blanks(at);
    return ends_line(*at) || starts_with(at, "%|//");
}

/* GBAD goes on with "# 1", which only counts the graphs. */
static bool is_subdue_heading(const char *line) {
    line = skip_blanks(line);
    if (!starts_with(line, SUBDUE_HEADINGS)) {
        return false;
    }
    line = skip_blanks(line + 2);
    return ends_subdue_line(*line == '#' ? line + strspn(line, "# \t0123456789") : line);
}

uint64_t detect_records(const char *text) {
    const char *line = next_statement(text);
    const char *at = line;
    field first = take_word(&at);
    field second = take_word(&at);
    bool gspan = field_is(first, "t") && (*second.text == '#' || is_digit(*second.text));
    bool subdue = is_subdue_heading(line);
    line = gspan || subdue ? next_statement(next_line(line)) : line;
    at = line;
    take_word(&at);
    field id = take_word(&at);
    if (!is_record(line, "v", 1) || !take_word(&at).length) {
        return INPUT_AUTO;
    }
    if (subdue || (gspan && *second.text == '#')) {
        return subdue ? INPUT_SUBDUE : INPUT_GSPAN;
    }
    /* A table may have a vertex that is called v. SUBDUE's ids start at 1. */
    if (!field_is(id, "0|1") || !is_record(next_statement(next_line(line)), "v|d|e|u", 1)) {
        return INPUT_AUTO;
    }
    return gspan || field_is(id, "0") ? INPUT_GSPAN : INPUT_SUBDUE;
}

/* A label may be in quotes, and in SUBDUE a % starts a comment anywhere else. */
static bool take_token(const records *file, const char **at, field *token) {
    const char *start = skip_blanks(*at);
    if (*start == '"') {
        *token = field_of(start + 1, strcspn(start + 1, "\"\r\n"));
        *at = token->text + token->length + 1;
        return (*at)[-1] == '"' || reader_refuse(file->in, start, "a quote is not closed");
    }
    *token = field_of(start, strcspn(start, file->gspan ? " \t\r\n" : " \t\r\n%"));
    *at = start + token->length;
    return true;
}

static bool has_more(const records *file, const char *at) {
    return file->gspan ? !ends_line(*skip_blanks(at)) : !ends_subdue_line(at);
}

/* Takes an id, and gives the name of its vertex. */
static bool take_name(records *file, const char *line, const char **at, field *name) {
    enum { NAME_BYTES = 48 };
    field word;
    uint64_t id = 0;
    if (!take_token(file, at, &word)) {
        return false;
    }
    if (!field_whole(word, &id)) {
        return reader_refuse(file->in, line, "'%.*s' lacks a whole number for a vertex's id",
                             SHOWN(rest_of_line(line)));
    }
    if (!ARRAY_RESERVE(file->name, NAME_BYTES)) {
        return reader_no_memory(file->in);
    }
    char *text = file->name.items;
    int length = file->headed ? snprintf(text, NAME_BYTES, "%" PRIu64 ":%" PRIu64, file->number, id)
                              : snprintf(text, NAME_BYTES, "%" PRIu64, id);
    *name = field_of(text, (size_t)length);
    return true;
}

static bool take_label(records *file, const char *line, const char *at, int kind, size_t first,
                       size_t end) {
    reader *in = file->in;
    field label;
    /* SUBDUE compares bare numbers by their value. */
    value_type type = file->gspan || *skip_blanks(at) == '"' ? VALUE_TEXT : VALUE_NUMBER;
    if (!take_token(file, &at, &label)) {
        return false;
    }
    /* Some of gSpan's heirs put a degree or a weight there. */
    for (field word; has_more(file, at);) {
        word = take_word(&at);
        if (!file->gspan || !field_is_number(word)) {
            return reader_refuse(in, line,
                                 "'%.*s' has more than one label; put a label that holds spaces in "
                                 "quotes",
                                 SHOWN(rest_of_line(line)));
        }
        file->long_lines += !has_more(file, at);
    }
    return !label.length || !attribute_offer_own(in, kind) ||
           label_by_value(in, &file->values[kind], type, kind, line, label, first, end);
}

static bool read_vertex(records *file, const char *line, const char *at) {
    reader *in = file->in;
    field name = {0};
    size_t known = in->names.starts.count;
    uint32_t vertex = take_name(file, line, &at, &name) ? reader_vertex(in, line, name) : NO_NAME;
    if (vertex == NO_NAME) {
        return false;
    }
    if (vertex < known) {
        return reader_refuse(in, line, "'%.*s' repeats an id; start each graph with a line '%s'",
                             SHOWN(rest_of_line(line)), file->gspan ? "t # N" : "XP");
    }
    if (file->unlisted && !reader_add_numbered_graph(in, file->number)) {
        return false;
    }
    file->unlisted = false;
    return (!file->headed || reader_place_vertices(in, reader_graph_count(in) - 1)) &&
           take_label(file, line, at, OF_VERTICES, vertex, vertex + 1);
}

static bool read_edge(records *file, const char *line, const char *at, bool two_way) {
    reader *in = file->in;
    uint32_t ends[2];
    for (int end = 0; end < 2; end++) {
        field name = {0};
        if (!take_name(file, line, &at, &name)) {
            return false;
        }
        ends[end] = reader_find(in, name);
        if (ends[end] == NO_NAME) {
            return reader_refuse(in, line, "'%.*s' names a vertex that its graph has not declared",
                                 SHOWN(rest_of_line(line)));
        }
    }
    size_t first = in->edges.count;
    file->edges++;
    file->two_way_edges += two_way;
    return reader_link(in, ends[SOURCE], ends[TARGET], two_way) &&
           take_label(file, line, at, OF_EDGES, first, in->edges.count);
}

/* Vertices may precede the first heading. In SUBDUE they are a positive example. */
static bool list_unheaded(records *file) {
    reader *in = file->in;
    return file->headed || !in->names.starts.count ||
           (reader_add_graph(in, field_of_text("first")) && reader_place_vertices(in, 0) &&
            (file->gspan || reader_classify(in, in, NULL, 0, field_of_text("XP"))));
}

/* What gSpan writes after the number, "* 12", is a pattern's support. SUBDUE's PS is no example. */
static field class_in_heading(const records *file, const char *line, const char *after_number) {
    if (file->gspan) {
        field word = take_word(&after_number);
        return word.length && *word.text == '*' ? field_of("", 0) : word;
    }
    line = skip_blanks(line);
    return field_of_text(starts_with(line, "XP") ? "XP" : starts_with(line, "XN") ? "XN" : "");
}

/* A graph keeps the number in gSpan's "t # 7", unless an earlier one may have it. "t # -1" ends
 * many such files. */
static bool start_graph(records *file, const char *line, const char *at) {
    reader *in = file->in;
    if (!list_unheaded(file)) {
        return false;
    }
    uint64_t next = file->headed ? file->number + 1 : !file->gspan;
    uint64_t written = 0;
    at = skip_blanks(at);
    bool marked = file->gspan && *at == '#';
    at += marked;
    field number = take_word(&at);
    file->number = marked && field_whole(number, &written) ? MAX(written, next) : next;
    file->headed = true;
    file->unlisted = file->gspan && field_is(number, "-1");
    field class = class_in_heading(file, line, marked ? at : "");
    return file->unlisted ||
           (reader_add_numbered_graph(in, file->number) &&
            (!class.length || reader_classify(in, in, line, reader_graph_count(in) - 1, class)));
}

static bool read_line(records *file, const char *line) {
    const char *at = line;
    field key;
    if (!take_token(file, &at, &key)) {
        return false;
    }
    if (field_is(key, "v")) {
        return read_vertex(file, line, at);
    }
    if (field_is(key, "e|d|u")) {
        return read_edge(file, line, at, field_is(key, file->gspan ? "e|u" : "u"));
    }
    if (file->gspan ? field_is(key, "t") : is_subdue_heading(line)) {
        return start_graph(file, line, at);
    }
    return reader_refuse(file->in, line, "'%.*s' is no line of a %s file, which start with %s",
                         SHOWN(rest_of_line(line)), file->gspan ? "gSpan" : "SUBDUE",
                         file->gspan ? "t, v or e" : "XP, XN, v, d, u or e");
}

static bool read_records(reader *in, bool gspan) {
    records file = {.in = in, .gspan = gspan};
    const char *line = next_statement(in->text);
    while (*line && read_line(&file, line) && reader_poll(in, line)) {
        line = next_statement(next_line(line));
    }
    free(file.name.items);
    values_free(&file.values[OF_VERTICES]);
    values_free(&file.values[OF_EDGES]);
    if (*line) {
        return false;
    }
    if (file.headed) {
        reader_note_joined(in, "a vertex is named GRAPH:ID");
    }
    if (gspan && in->classes.codes.count) {
        reader_note(in, "a graph's class is the word after its number, in 't # NUMBER CLASS'");
    }
    if (file.long_lines) {
        reader_note(in, "set aside the numbers after the label on %" PRIu64 " lines",
                    file.long_lines);
    }
    reader_note_two_way(in, file.two_way_edges, file.edges);
    return true;
}

bool read_gspan(reader *in) {
    return read_records(in, true);
}

bool read_subdue(reader *in) {
    return read_records(in, false);
}
