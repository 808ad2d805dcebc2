/* Pajek networks: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix. The
 * other objects of a project file, such as partitions and vectors, are skipped. */
#include "read/attributes.h"
#include "read/entities.h"
#include "read/roster.h"

#include <inttypes.h>
#include <string.h>

typedef enum { SKIPPED, VERTICES, PAIRS, LISTS, MATRIX } section_kind;

typedef struct {
    section_kind kind;
    bool two_way;
    const char *heading;
    field relation;    /* as in *Arcs :2 "likes" */
    uint64_t declared; /* the count that some writers put in the heading, or 0 */
    uint64_t found;    /* lines, or the cells of a matrix */
} section;

typedef struct {
    reader *in;
    section now;
    uint64_t vertices, first_mode; /* a two-mode network's first mode is not 0 */
    uint64_t base;                 /* the first id: 1, but 0 from some writers */
    field *labels;                 /* by vertex; NULL before *Vertices */
    uint64_t listed, skipped, edge_sections, other_objects, edges, two_way_edges;
    bool in_network;
} pajek;

static bool read_sizes(pajek *file, const char *line, const char *rest) {
    reader *in = file->in;
    if (file->labels) {
        return reader_refuse(in, line,
                             "a second network starts; give each a Pajek file of its own");
    }
    if (!field_whole(take_word(&rest), &file->vertices)) {
        return reader_refuse(in, line, "*Vertices must give their number");
    }
    if (!field_whole(take_word(&rest), &file->first_mode) || file->first_mode >= file->vertices) {
        file->first_mode = 0;
    }
    if (!reader_check_vertices(in, line, file->vertices)) {
        return false;
    }
    file->labels = array_zeroed(file->vertices, sizeof *file->labels);
    return file->labels || reader_no_memory(in);
}

/* A two-mode matrix has the first mode down its side and the second along its top. */
static uint64_t matrix_columns(const pajek *file) {
    return file->vertices - file->first_mode;
}

static uint64_t matrix_cells(const pajek *file) {
    return (file->first_mode ? file->first_mode : file->vertices) * matrix_columns(file);
}

static bool close_section(pajek *file) {
    const section *now = &file->now;
    if (now->kind == MATRIX && now->found != matrix_cells(file)) {
        return reader_refuse(file->in, now->heading,
                             "the matrix is cut short: it has %" PRIu64 " of %" PRIu64 " cells",
                             now->found, matrix_cells(file));
    }
    return now->kind != PAIRS || !now->declared ||
           reader_check_count(file->in, now->heading, now->declared, now->found);
}

/* Its name if it has one, and else its number. */
static field take_relation(const char *at) {
    at = skip_blanks(at);
    if (*at++ != ':') {
        return field_of("", 0);
    }
    field number = take_word(&at);
    at = skip_blanks(at);
    return *at == '"' ? field_of(at + 1, strcspn(at + 1, "\"\r\n")) : number;
}

static bool open_section(pajek *file, const char *line) {
    const char *rest = skip_blanks(line) + 1;
    field name = field_of(rest, 0);
    while (is_letter(*rest)) {
        name.length++;
        rest++;
    }
    section *now = &file->now;
    *now = (section){.heading = line, .two_way = field_is(name, "edges|edgeslist")};
    if (field_is(name, "network|description") || (!name.length && !file->labels)) {
        file->in_network = true;
        return true;
    }
    if (field_is(name, "partition|vector|permutation|cluster|hierarchy")) {
        file->in_network = false;
        file->other_objects++;
        return true;
    }
    if (field_is(name, "vertices")) {
        now->kind = file->in_network ? VERTICES : SKIPPED;
        return !file->in_network || read_sizes(file, line, rest);
    }
    if (!field_is(name, "arcs|edges|links|arcslist|edgeslist|matrix") || !file->labels) {
        return reader_refuse(file->in, line, "Pajek's '%.*s' is not read%s",
                             SHOWN(rest_of_line(line)), file->labels ? "" : " before *Vertices");
    }
    now->kind = field_is(name, "arcslist|edgeslist") ? LISTS : PAIRS;
    now->kind = field_is(name, "matrix") ? MATRIX : now->kind;
    now->two_way |= now->kind == MATRIX && file->first_mode;
    file->edge_sections++;
    now->relation = take_relation(rest);
    if (!take_wholes(rest, &now->declared, 1)) {
        now->declared = 0;
    }
    return true;
}

/* Lists may give an id a minus sign, to mark a negative tie. */
static uint32_t vertex_of(pajek *file, const char *line, field word) {
    uint64_t id = 0;
    size_t sign = file->now.kind == LISTS && *word.text == '-';
    if (field_whole(field_of(word.text + sign, word.length - sign), &id) && id >= file->base &&
        id - file->base < file->vertices) {
        return (uint32_t)(id - file->base);
    }
    reader_refuse(file->in, line, "expected the id of one of the %" PRIu64 " vertices, not '%.*s'",
                  file->vertices, SHOWN(word));
    return NO_NAME;
}

static bool read_vertex(pajek *file, const char *line) {
    const char *at = line;
    field id = take_word(&at);
    if (!file->listed && field_is(id, "0")) {
        file->base = 0;
    }
    uint32_t vertex = vertex_of(file, line, id);
    if (vertex == NO_NAME) {
        return false;
    }
    if (file->labels[vertex].text) {
        return reader_refuse(file->in, line, "vertex %.*s is listed twice", SHOWN(id));
    }
    at = skip_blanks(at);
    field label = *at == '"' ? field_of(at + 1, strcspn(at + 1, "\"\r\n")) : take_word(&at);
    while (label.length && is_blank(label.text[label.length - 1])) {
        label.length--;
    }
    file->labels[vertex] = label;
    file->listed++;
    return true;
}

static bool offer_label(reader *in, const char *attribute, field value, size_t first) {
    return !value.length || !attribute_offer(in, OF_EDGES, field_of_text(attribute)) ||
           reader_label_edges(in, value.text, value, first);
}

static bool add_edge(pajek *file, uint32_t source, uint32_t target, field weight, field relation) {
    reader *in = file->in;
    size_t first = in->edges.count;
    file->edges++;
    file->two_way_edges += file->now.two_way;
    return reader_link(in, source, target, file->now.two_way) &&
           offer_label(in, WEIGHT_ATTRIBUTE, weight, first) &&
           offer_label(in, "relation", relation, first);
}

static bool read_edges(pajek *file, const char *line) {
    const char *at = line;
    field word = take_word(&at);
    field relation = file->now.relation;
    if (file->now.kind == PAIRS && word.text[word.length - 1] == ':') {
        relation = field_of(word.text, word.length - 1);
        word = take_word(&at);
    }
    uint32_t source = vertex_of(file, line, word);
    if (source == NO_NAME) {
        return false;
    }
    file->now.found++;
    if (file->now.kind == PAIRS) {
        uint32_t target = vertex_of(file, line, take_word(&at));
        return add_edge(file, source, target, take_word(&at), relation);
    }
    for (word = take_word(&at); word.length; word = take_word(&at)) {
        if (!add_edge(file, source, vertex_of(file, line, word), field_of("", 0), relation)) {
            return false;
        }
    }
    return true;
}

static bool read_cells(pajek *file, const char *line) {
    const char *at = line;
    for (field word = take_word(&at); word.length; word = take_word(&at)) {
        uint64_t cell = file->now.found++;
        if (cell >= matrix_cells(file) || !field_is_number(word)) {
            return reader_refuse(file->in, line, "'%.*s' is no cell of the matrix", SHOWN(word));
        }
        field digits = field_of(word.text, strspn(word.text, "+-.,0123456789"));
        if (!field_holds(digits, "123456789")) {
            continue;
        }
        bool plain = field_is(word, "1") && !*attribute_wanted(file->in, OF_EDGES);
        if (!add_edge(file, (uint32_t)(cell / matrix_columns(file)),
                      (uint32_t)(file->first_mode + cell % matrix_columns(file)),
                      plain ? field_of("", 0) : word, file->now.relation)) {
            return false;
        }
    }
    return true;
}

static bool read_line(pajek *file, const char *line) {
    if (*skip_blanks(line) == '*') {
        return close_section(file) && open_section(file, line);
    }
    switch (file->now.kind) {
    case VERTICES:
        return read_vertex(file, line);
    case MATRIX:
        return read_cells(file, line);
    case SKIPPED:
        file->skipped += file->in_network;
        return true;
    default:
        return read_edges(file, line);
    }
}

static bool name_vertices(pajek *file) {
    reader *in = file->in;
    roster list = {0};
    byte_array buffer = {0};
    bool fine = true;
    for (uint32_t vertex = 0; fine && vertex < file->vertices; vertex++) {
        field label = file->labels[vertex];
        fine = (names_add_number(&in->names, file->base + vertex) || reader_no_memory(in)) &&
               expand_entities(in, ENTITIES_NUMERIC, &buffer, &label) &&
               roster_declare(in, &list, file->labels[vertex].text, vertex, label);
    }
    fine = fine && roster_settle(in, &list);
    roster_free(&list);
    free(buffer.items);
    return fine;
}

static bool finish(pajek *file) {
    reader *in = file->in;
    if (!file->labels) {
        return reader_refuse(in, NULL, "has no *Vertices line, so it is no Pajek network");
    }
    if (!file->edge_sections && in->options.header != HEADER_NO) {
        return reader_refuse(in, in->end,
                             "the file ends before any *Arcs or *Edges, so it may be cut short; "
                             "--header no reads it as it is");
    }
    reader_note_two_way(in, file->two_way_edges, file->edges);
    if (file->edge_sections > 1) {
        reader_note(in, "joined %" PRIu64 " sections of edges", file->edge_sections);
    }
    reader_set_aside(in, file->skipped, "line", " before *Vertices");
    reader_set_aside(in, file->other_objects, "other object", " of the project file");
    return name_vertices(file);
}

bool read_pajek(reader *in) {
    pajek file = {.in = in, .base = 1, .in_network = true};
    const char *line = next_content(in->text);
    while (*line && read_line(&file, line) && reader_poll(in, line)) {
        line = next_content(next_line(line));
    }
    bool fine = !*line && close_section(&file) && finish(&file);
    free(file.labels);
    return fine;
}
