/* In a table that --graph made a collection of, a row may name a vertex as GRAPH:ID, or by its
 * graph and its id in two columns. An id alone stands for its vertex in every graph, as a person
 * does in each window of time. */
#include "read/table/vertex_table.h"

#include "read/attributes.h"
#include "read/members.h"
#include "read/numeric_labels.h"
#include "read/spelling.h"
#include "read/table/columns.h"
#include "read/table/keyed_table.h"

static bool goes_by_id(const keyed_table *table) {
    return table->names != &table->in->names;
}

static uint32_t add_vertex(keyed_table *table, const row *cells, field name) {
    reader *in = table->in;
    if (name.length > NAME_MAX_LENGTH || table->names->starts.count >= GRAPH_MAX_VERTICES) {
        reader_refuse(table->side, cells->start,
                      "a name is past the limit of %u bytes or %u vertices", NAME_MAX_LENGTH,
                      GRAPH_MAX_VERTICES);
        return NO_NAME;
    }
    uint32_t vertex = spell_name(&in->scratch, '\0', &name) && ARRAY_PUSH(table->listed, false)
                          ? name_index_intern(&table->index, table->names, name.text, name.length)
                          : NO_NAME;
    if (vertex == NO_NAME) {
        reader_no_memory(in);
    }
    return vertex;
}

/* The row's graph, which is added if it is new. */
static uint32_t graph_in_row(keyed_table *table, const row *cells) {
    char digits[WHOLE_DIGITS];
    field name = row_field(cells, table->graph);
    if (!name.length || name.length > NAME_MAX_LENGTH) {
        reader_refuse(table->side, cells->start, "the row names no graph");
        return NO_NAME;
    }
    uint32_t graph = reader_find_graph(table->in, name, false);
    return graph != NO_NAME ? graph
                            : reader_find_graph(table->in, respell_whole(name, digits), true);
}

static uint32_t vertex_in_row(keyed_table *table, const row *cells) {
    reader *in = table->in;
    field name = row_field(cells, table->key);
    if (table->graph == NO_COLUMN) {
        uint32_t vertex = keyed_find(table, name);
        return vertex == NO_NAME ? add_vertex(table, cells, name) : vertex;
    }
    char digits[WHOLE_DIGITS];
    uint32_t graph = graph_in_row(table, cells);
    uint32_t vertex = graph == NO_NAME
                          ? NO_NAME
                          : reader_graph_vertex(in, table->side, cells->start, &table->index, graph,
                                                respell_whole(name, digits));
    if (vertex == table->listed.count && !ARRAY_PUSH(table->listed, false)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    return vertex;
}

static bool read_row(keyed_table *table, const row *cells) {
    reader *in = table->in;
    field name = row_field(cells, table->key);
    uint32_t vertex = keyed_check_row(table, cells) ? vertex_in_row(table, cells) : NO_NAME;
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
                "'%.*s' has another label in an earlier row, and a vertex can have only one%s",
                SHOWN(name),
                goes_by_id(table)
                    ? "; if it differs from graph to graph, head the column of graphs 'graph'"
                    : ""));
}

/* Shows where the names and the labels came from, by the first row. */
static void note_first_row(const keyed_table *table, const row *cells) {
    const row *names = &table->layout.names;
    reader_note(table->side,
                "vertices are named in %s and labelled in %s, the first '%.*s' with '%.*s'",
                column_title(names, table->key).text, column_title(names, table->label).text,
                SHOWN(row_field(cells, table->key)), SHOWN(row_field(cells, table->label)));
}

static bool read_rows(keyed_table *table) {
    reader *in = table->in;
    const name_list *names = table->names;
    size_t vertices = names->starts.count;
    bool shown = !reader_has_labels(in, OF_VERTICES);
    for (row cells = {.next = table->layout.first}; keyed_next_row(table, &cells); shown = true) {
        if (!read_row(table, &cells) || !reader_poll(table->side, cells.start)) {
            return false;
        }
        if (!shown) {
            note_first_row(table, &cells);
        }
    }
    size_t unlisted = 0;
    for (size_t vertex = 0; vertex < vertices; vertex++) {
        unlisted += !table->listed.items[vertex];
    }
    if (vertices && unlisted == vertices) {
        return reader_refuse(table->side, NULL,
                             "names none of the graph's vertices, such as '%.*s'",
                             SHOWN(name_field(names, 0)));
    }
    if (!reader_has_labels(in, OF_VERTICES)) {
        reader_note(table->side, "has no column of labels");
    } else if (unlisted) {
        reader_note(table->side, "vertices that it lacks have the missing label: %zu", unlisted);
    }
    if (names->starts.count > vertices) {
        reader_note(table->side, "rows that no edge names are %s: %zu, the first '%.*s'",
                    goes_by_id(table) ? "in no graph, and set aside" : "lone vertices",
                    names->starts.count - vertices, SHOWN(name_field(names, (uint32_t)vertices)));
    }
    return true;
}

/* Lists the distinct ids, and sets the id of each vertex. */
static bool list_ids(reader *in, label_column *ids) {
    for (uint32_t v = 0; v < in->names.starts.count; v++) {
        size_t stem = names_length(&in->graphs.texts, in->graphs.codes.items[v]) + 1;
        field name = name_field(&in->names, v);
        if (!column_set(ids, column_intern(ids, name.text + stem, name.length - stem), v, v + 1)) {
            return reader_no_memory(in);
        }
    }
    return true;
}

/* Labels and numbers meet ids by chance, and a time of day may meet a whole name. */
static bool has_whole_names(const keyed_table *table, const label_column *ids) {
    int whole_rows = 0;
    int id_rows = 0;
    row cells = {.next = table->layout.first};
    for (int place = 0; place < HEAD_ROWS && next_row(table->layout.delimiter, &cells); place++) {
        bool whole = false;
        bool id = false;
        for (const field *cell = cells.fields; cell < cells.fields + MIN(cells.width, ROW_FIELDS);
             cell++) {
            whole |= keyed_find(table, *cell) != NO_NAME;
            id |= name_index_find(&ids->index, &ids->texts, cell->text, cell->length) != NO_NAME;
        }
        whole_rows += whole;
        id_rows += id;
    }
    return whole_rows && 2 * whole_rows >= id_rows;
}

/* Turns the labels of ids into those of their vertices. */
static bool spread_labels(reader *in, label_column *ids) {
    label_column *labels = &in->labels[OF_VERTICES];
    if (!column_pad(labels, ids->texts.starts.count)) {
        return reader_no_memory(in);
    }
    for (size_t v = 0; v < ids->codes.count; v++) {
        ids->codes.items[v] = labels->codes.items[ids->codes.items[v]];
    }
    label_column by_id = *labels;
    labels->codes = ids->codes;
    ids->codes = by_id.codes;
    return true;
}

static bool read_table_of_vertices(keyed_table *table, label_column *ids) {
    reader *in = table->in;
    if (*in->options.graph && !table->layout.marked &&
        !(list_ids(in, ids) &&
          (has_whole_names(table, ids) || keyed_use_names(table, &ids->texts)))) {
        return false;
    }
    if (!keyed_find_layout(table) ||
        (table->graph != NO_COLUMN && !keyed_use_names(table, &in->names)) ||
        (table->label < table->width &&
         !attribute_adopt(in, OF_VERTICES, row_field(&table->layout.names, table->label))) ||
        !read_rows(table)) {
        return false;
    }
    if (!goes_by_id(table)) {
        return reader_place_strangers(in, table->side);
    }
    return !reader_has_labels(in, OF_VERTICES) || spread_labels(in, ids);
}

bool read_vertex_table(reader *in) {
    reader side;
    label_column ids = {0};
    keyed_table table = {.in = in, .side = &side, .names = &in->names};
    (void)(keyed_open(&table, in->options.vertex_table) && read_table_of_vertices(&table, &ids));
    column_free(&ids);
    return keyed_close(&table);
}
