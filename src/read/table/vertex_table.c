/* The graph's own names tell which column has the vertices, and whether the first row is one. */
#include "read/table/vertex_table.h"

#include "read/attributes.h"
#include "read/numeric_labels.h"
#include "read/side_file.h"
#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/header.h"
#include "read/table/preamble.h"
#include "read/table/vertex_key.h"
#include "read/table/words.h"
#include "read/written.h"

#include <string.h>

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

static bool has_column(const row *cells, const char *given) {
    return is_column_name(given) && column_meant(cells, given) != NO_COLUMN;
}

/* Whether the row has a name that the user gives, or one that is usual for vertices. */
static bool reads_as_heading(const vertex_table *table, const row *cells) {
    const bugge_options *options = &table->in->options;
    field first = row_field(cells, cells->width > 1 && !cells->fields[0].length);
    return has_column(cells, options->vertex_label) || has_column(cells, options->vertex_key) ||
           is_called(first, KEY_NAMES) || is_vertex_name(first);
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

/* Until the header is known, `key` is the column that the user gives by number, or else the first
 * that names any vertex near the top. */
static void guess_key(vertex_table *table) {
    const char *given = table->in->options.vertex_key;
    size_t key = column_meant(&(row){0}, given);
    row cells = {.next = table->layout.first};
    bool by_number = key != NO_COLUMN;
    for (int place = 0;
         !by_number && place < HEAD_ROWS && next_row(table->layout.delimiter, &cells); place++) {
        for (size_t at = 0; at < MIN(key, MIN(cells.width, ROW_FIELDS)); at++) {
            key = find_vertex(table, cells.fields[at]) != NO_NAME ? at : key;
        }
    }
    table->key = key == NO_COLUMN ? 0 : key;
}

static bool names_vertex(const vertex_table *table, const row *cells) {
    return find_vertex(table, row_field(cells, table->key)) != NO_NAME;
}

/* Moves `cells` down to a row that reads as a heading, past any that name no vertex. */
static bool find_heading_row(const vertex_table *table, row *cells) {
    for (int place = 0; place < TITLE_ROWS; place++) {
        bool heading = cells->filled >= MIN(cells->cut.taken, 2) && reads_as_heading(table, cells);
        if (names_vertex(table, cells)) {
            return !place && (is_called(cells->fields[0], KEY_NAMES) ||
                              has_column(cells, table->in->options.vertex_key));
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

static void count_columns(vertex_table *table) {
    table_layout *layout = &table->layout;
    row cells = {.next = layout->first};
    size_t narrowest = SIZE_MAX;
    for (int place = 0; place < HEAD_ROWS && next_row(layout->delimiter, &cells); place++) {
        table->width = MAX(table->width, cells.width);
        narrowest = MIN(narrowest, cells.width);
    }
    /* R puts its header in quotes, and gives the names of the rows none. */
    if (layout->header && layout->names.fields[0].quoted && narrowest < ROW_FIELDS &&
        narrowest == layout->names.cut.taken + 1) {
        name_row_names(&layout->names);
    }
    table->width = MAX(table->width, layout->names.width);
}

/* Sets `column` to the one that the value of the option `flag` means, if it has a value. */
static bool find_given(vertex_table *table, const char *flag, const char *given, size_t *column) {
    *column = column_meant(&table->layout.names, given);
    return !*given || *column < table->width ||
           refuse_column(table->side, &table->layout, flag, given, table->width);
}

static bool find_columns(vertex_table *table) {
    const bugge_options *options = &table->in->options;
    count_columns(table);
    if (!find_given(table, "vertex-label", options->vertex_label, &table->label) ||
        !find_given(table, "vertex-key", options->vertex_key, &table->key)) {
        return false;
    }
    if (table->key == NO_COLUMN && table->layout.marked) {
        table->key = 0;
    } else if (table->key == NO_COLUMN && !choose_key(table)) {
        return false;
    }
    if (table->label == NO_COLUMN) {
        table->label =
            table->key && table->key + 1 == table->width ? table->key - 1 : table->key + 1;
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
    field label = row_field(cells, table->label);
    return check_bins(in, table->side, OF_VERTICES, cells->start, label) &&
           reader_label(in, OF_VERTICES, NULL, label, vertex, vertex + 1) &&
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

/* Shows where the names and the labels came from, by the first row. */
static void note_first_row(const vertex_table *table, const row *cells) {
    const row *names = &table->layout.names;
    reader_note(table->side,
                "vertices are named in %s and labelled in %s, the first '%.*s' with '%.*s'",
                column_title(names, table->key).text, column_title(names, table->label).text,
                SHOWN(row_field(cells, table->key)), SHOWN(row_field(cells, table->label)));
}

static bool read_rows(vertex_table *table) {
    reader *in = table->in;
    size_t vertices = in->names.starts.count;
    bool shown = !reader_has_labels(in, OF_VERTICES);
    for (row cells = {.next = table->layout.first}; *cells.next;) {
        const char *line = cells.next;
        split_row(line, table->layout.delimiter, &cells);
        if (!is_row(table, &cells)) {
            cells.next = next_line(line);
        } else if (!read_row(table, &cells) || !reader_poll(table->side, line)) {
            return false;
        } else if (!shown) {
            note_first_row(table, &cells);
            shown = true;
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
        guess_key(&table);
        find_heading(&table);
        (void)(find_columns(&table) && read_rows(&table));
    }
    name_index_free(&table.index);
    free(table.listed.items);
    return side_close(in, &side);
}
