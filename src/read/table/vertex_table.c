/* The graph's own names tell which column has the vertices, and whether the first row is one. */
#include "read/table/vertex_table.h"

#include "read/attributes.h"
#include "read/side_file.h"
#include "read/table/delimiter.h"
#include "read/table/header.h"
#include "read/table/preamble.h"
#include "read/table/values.h"
#include "read/table/words.h"
#include "read/written.h"

#include <string.h>

#define KEY_NAMES "id|name|node|vertex|nodeid|vertexid"

typedef struct {
    reader *in, *side;
    table_layout layout;
    name_index index; /* of the graph's names */
    size_t key, label, width;
    ARRAY(bool) listed; /* by vertex */
} vertex_table;

static bool index_names(vertex_table *table) {
    reader *in = table->in;
    name_list names = {0};
    bool fine = true;
    for (uint32_t vertex = 0; fine && vertex < in->names.starts.count; vertex++) {
        field name = name_field(&in->names, vertex);
        fine = name_index_intern(&table->index, &names, name.text, name.length) != NO_NAME &&
               ARRAY_PUSH(table->listed, false);
    }
    names_free(&names);
    return fine || reader_no_memory(in);
}

/* NO_NAME if the graph has none of this name, or memory has run out. */
static uint32_t find_vertex(const vertex_table *table, field name) {
    reader *in = table->in;
    if (!spell_name(&in->scratch, '\0', &name)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    uint32_t vertex = name_index_find(&table->index, &in->names, name.text, name.length);
    if (vertex != NO_NAME || table->layout.marked) {
        return vertex;
    }
    char digits[WHOLE_DIGITS];
    name = respell_whole(name, digits);
    return name_index_find(&table->index, &in->names, name.text, name.length);
}

static bool is_number_text(const char *text) {
    uint64_t number = 0;
    return field_whole(field_of_text(text), &number);
}

/* Whether the row has the name that the user gives, or one that is usual for vertices. */
static bool reads_as_heading(const vertex_table *table, const row *cells) {
    const char *wanted = table->in->options.vertex_label;
    if (*wanted && !is_number_text(wanted) && column_meant(cells, wanted) != NO_COLUMN) {
        return true;
    }
    field first = row_field(cells, cells->width > 1 && !cells->fields[0].length);
    return is_called(first, KEY_NAMES) || is_vertex_name(first);
}

/* Whether a later row has one of this row's values in its column. */
static bool shares_value(const vertex_table *table, const row *first) {
    row cells = {.next = first->next};
    while (next_row(table->layout.delimiter, &cells)) {
        for (size_t at = 0; at < MIN(first->width, ROW_FIELDS); at++) {
            if (first->fields[at].length &&
                field_equals(first->fields[at], row_field(&cells, at))) {
                return true;
            }
        }
    }
    return false;
}

static bool names_vertex(const vertex_table *table, const row *cells) {
    return find_vertex(table, cells->fields[0]) != NO_NAME;
}

/* Moves `cells` down to a row that reads as a heading, past any that name no vertex. */
static bool find_heading_row(const vertex_table *table, row *cells) {
    for (int place = 0; place < TITLE_ROWS; place++) {
        bool heading = cells->filled >= MIN(cells->cut.taken, 2) && reads_as_heading(table, cells);
        if (names_vertex(table, cells)) {
            return !place && is_called(cells->fields[0], KEY_NAMES);
        }
        /* Below the first row, a mere word for vertices may be a value. */
        if (heading && (!place || !shares_value(table, cells))) {
            return true;
        }
        if (!next_row(table->layout.delimiter, cells)) {
            break;
        }
    }
    return false;
}

static void find_heading(vertex_table *table) {
    table_layout *layout = &table->layout;
    row first = {.next = layout->first};
    bool has_rows = next_row(layout->delimiter, &first);
    if (layout->last_comment) {
        split_row(layout->last_comment, layout->delimiter, &layout->names);
        bool fits = !is_spaced(layout->delimiter) || layout->names.width == first.width;
        if (fits && layout->names.width >= MIN(first.width, 2) &&
            reads_as_heading(table, &layout->names)) {
            return;
        }
    }
    layout->names = (row){0};
    if (!has_rows || layout->marked) {
        return;
    }
    row heading = first;
    bool found = find_heading_row(table, &heading);
    if (found && heading.start != first.start) {
        reader_note(table->side, "set aside a title: '%.*s'", SHOWN(rest_of_line(first.start)));
    } else if (!found) {
        if (names_vertex(table, &first) || shares_value(table, &first)) {
            return;
        }
        heading = first;
        reader_note(table->side, "took '%.*s' for a header, since the graph has no such vertex",
                    SHOWN(rest_of_line(first.start)));
    }
    layout->names = heading;
    layout->header = heading.start;
    layout->first = heading.next;
}

/* The key is the column that names most vertices, but one that is called so need only name some. */
static void find_key(vertex_table *table) {
    const table_layout *layout = &table->layout;
    int scores[ROW_FIELDS] = {0};
    row cells = {.next = layout->first};
    table->width = MIN(layout->names.width, ROW_FIELDS);
    for (int place = 0; place < HEAD_ROWS && next_row(layout->delimiter, &cells); place++) {
        table->width = MAX(table->width, MIN(cells.width, ROW_FIELDS));
        for (size_t at = 0; at < MIN(cells.width, ROW_FIELDS); at++) {
            scores[at] += find_vertex(table, cells.fields[at]) != NO_NAME;
        }
    }
    int best = 0;
    for (size_t at = 0; layout->header && at < table->width; at++) {
        field name = row_field(&layout->names, at);
        int score = scores[at] && is_called(name, KEY_NAMES) ? HEAD_ROWS + scores[at] : scores[at];
        /* An index with no name meets numbered vertices by chance. */
        score = name.length ? 2 * score : score > 0;
        if (at != table->label && score > best) {
            best = score;
            table->key = at;
        }
    }
}

static bool find_columns(vertex_table *table) {
    const char *wanted = table->in->options.vertex_label;
    table->label = column_meant(&table->layout.names, wanted);
    find_key(table);
    if (!*wanted) {
        table->label =
            table->key && table->key + 1 == table->width ? table->key - 1 : table->key + 1;
    } else if (table->label >= table->width) {
        return refuse_column(table->side, &table->layout, "vertex-label", wanted, table->width);
    }
    return table->label >= table->width ||
           attribute_adopt(table->in, OF_VERTICES, row_field(&table->layout.names, table->label));
}

static uint32_t add_vertex(vertex_table *table, const row *cells, field name) {
    reader *in = table->in;
    if (name.length > NAME_MAX_LENGTH || in->names.starts.count >= GRAPH_MAX_VERTICES) {
        reader_refuse(table->side, cells->start,
                      "a name is past the limit of %u bytes or %u vertices", NAME_MAX_LENGTH,
                      GRAPH_MAX_VERTICES);
        return NO_NAME;
    }
    uint32_t vertex = spell_name(&in->scratch, '\0', &name) && ARRAY_PUSH(table->listed, false)
                          ? name_index_intern(&table->index, &in->names, name.text, name.length)
                          : NO_NAME;
    if (vertex == NO_NAME) {
        reader_no_memory(in);
    }
    return vertex;
}

static bool check_row(const vertex_table *table, const row *cells) {
    const table_layout *layout = &table->layout;
    field name = row_field(cells, table->key);
    const char *fault = NULL;
    if (cells->cut.bad_quote) {
        fault = BAD_QUOTE;
    } else if (!name.length && !name.quoted) {
        fault = "the row names no vertex";
    } else if (layout->header && is_called(name, TOTAL_NAMES) &&
               find_vertex(table, name) == NO_NAME) {
        fault = "this looks like a row of totals; remove it";
    } else if (layout->names.width ? cells->width > layout->names.cut.taken
                                   : is_spaced(layout->delimiter) && cells->width > 2 &&
                                         !*table->in->options.vertex_label) {
        fault = "the row has too many fields; quote those that hold the delimiter, or give each "
                "column a name in a header";
    }
    return !fault || reader_refuse(table->side, cells->start, "%s", fault);
}

static bool read_row(vertex_table *table, const row *cells) {
    reader *in = table->in;
    field name = row_field(cells, table->key);
    if (!check_row(table, cells)) {
        return false;
    }
    uint32_t vertex = find_vertex(table, name);
    vertex = vertex == NO_NAME ? add_vertex(table, cells, name) : vertex;
    if (vertex == NO_NAME) {
        return false;
    }
    bool again = table->listed.items[vertex];
    table->listed.items[vertex] = true;
    if (!reader_has_labels(in, OF_VERTICES)) {
        return true;
    }
    const label_column *labels = &in->labels[OF_VERTICES];
    uint32_t before = again ? labels->codes.items[vertex] : NO_NAME;
    return reader_label(in, OF_VERTICES, NULL, row_field(cells, table->label), vertex,
                        vertex + 1) &&
           (!again || labels->codes.items[vertex] == before ||
            reader_refuse(
                table->side, cells->start,
                "'%.*s' has another label in an earlier row, and a vertex can have only one",
                SHOWN(name)));
}

/* Below a header, a line that starts with # and a vertex is a row. */
static bool is_row(const vertex_table *table, const row *cells) {
    field name = row_field(cells, table->key);
    if (is_comment(cells->start)) {
        return table->layout.header && find_vertex(table, name) != NO_NAME;
    }
    return cells->filled || name.quoted;
}

static bool read_rows(vertex_table *table) {
    reader *in = table->in;
    size_t vertices = in->names.starts.count;
    for (row cells = {.next = table->layout.first}; *cells.next;) {
        const char *line = cells.next;
        split_row(line, table->layout.delimiter, &cells);
        if (!is_row(table, &cells)) {
            cells.next = next_line(line);
        } else if (!read_row(table, &cells) || !reader_poll(table->side, line)) {
            return false;
        }
    }
    size_t unlisted = 0;
    for (size_t vertex = 0; vertex < vertices; vertex++) {
        unlisted += !table->listed.items[vertex];
    }
    if (vertices && unlisted == vertices) {
        return reader_refuse(table->side, NULL,
                             "names none of the graph's vertices, such as '%.*s'",
                             SHOWN(name_field(&in->names, 0)));
    }
    if (!reader_has_labels(in, OF_VERTICES)) {
        reader_note(table->side, "has no column of labels");
    } else if (unlisted) {
        reader_note(table->side, "vertices that it lacks have the missing label: %zu", unlisted);
    }
    if (in->names.starts.count > vertices) {
        reader_note(table->side, "rows that no edge names are lone vertices: %zu, the first '%.*s'",
                    in->names.starts.count - vertices,
                    SHOWN(name_field(&in->names, (uint32_t)vertices)));
    }
    return true;
}

/* A heading shows the delimiter best, since it has no odd names. */
static void find_separator(reader *side, table_layout *layout) {
    static const char *const FIRM[] = {"\t", ",", ";"};
    read_preamble(side, layout);
    layout->marked = starts_with(side->text, WRITTEN_VERTICES_MARK);
    find_delimiter(side, layout);
    if (layout->last_comment && field_holds(rest_of_line(layout->last_comment), "\t")) {
        layout->delimiter = "\t";
        return;
    }
    for (size_t i = 0; i < COUNT_OF(FIRM) && !layout->marked; i++) {
        row heading;
        split_row(layout->first, FIRM[i], &heading);
        if (!heading.cut.bad_quote && field_is(row_field(&heading, 0), KEY_NAMES)) {
            layout->delimiter = FIRM[i];
            return;
        }
    }
}

bool read_vertex_table(reader *in) {
    reader side;
    vertex_table table = {.in = in, .side = &side};
    if (side_open(in, in->options.vertex_table, &side) && index_names(&table)) {
        find_separator(&side, &table.layout);
        find_heading(&table);
        (void)(find_columns(&table) && read_rows(&table));
    }
    name_index_free(&table.index);
    free(table.listed.items);
    return side_close(in, &side);
}
