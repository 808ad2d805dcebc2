#include "read/table/class_table.h"

#include "read/members.h"
#include "read/spelling.h"
#include "read/table/columns.h"
#include "read/table/keyed_table.h"

/* Among numbers, NA is no class and 1.0 is 1. Among words, NA may be North America. */
static bool has_only_numbers(const keyed_table *table) {
    for (row cells = {.next = table->layout.first}; keyed_next_row(table, &cells);) {
        field class = row_field(&cells, table->label);
        if (class.length && !field_is_number(class) && !marker_in(class)) {
            return false;
        }
    }
    return true;
}

static bool classify(keyed_table *table, const row *cells, uint32_t graph, bool numbers) {
    reader *in = table->in;
    char digits[WHOLE_DIGITS];
    field class = row_field(cells, table->label);
    if (!table->layout.marked && !class.quoted) {
        marker missing = marker_in(class);
        class = numbers ? respell_whole(class, digits) : class;
        class.length = missing == SURE_MARKER || (missing && numbers) ? 0 : class.length;
    }
    uint32_t before = table->listed.items[graph] ? in->classes.codes.items[graph] : NO_NAME;
    table->listed.items[graph] = true;
    return reader_classify(in, table->side, cells->start, graph, class) &&
           (before == NO_NAME || in->classes.codes.items[graph] == before ||
            reader_refuse(
                table->side, cells->start,
                "'%.*s' has another class in an earlier row, and a graph can have only one",
                SHOWN(row_field(cells, table->key))));
}

static void note_first_row(const keyed_table *table, const row *cells) {
    const row *names = &table->layout.names;
    bool chosen = table->width == 2 || *table->given_label;
    reader_note(table->side,
                "graphs are named in %s and classes in %s, the first '%.*s' with '%.*s'%s",
                column_title(names, table->key).text, column_title(names, table->label).text,
                SHOWN(row_field(cells, table->key)), SHOWN(row_field(cells, table->label)),
                chosen ? "" : "; --class-label chooses another column");
}

static bool read_rows(keyed_table *table) {
    bool numbers = has_only_numbers(table);
    size_t named = 0;
    size_t strangers = 0;
    field first_stranger = {0};
    for (row cells = {.next = table->layout.first}; keyed_next_row(table, &cells);) {
        field name = row_field(&cells, table->key);
        if (!keyed_check_row(table, &cells) || !reader_poll(table->side, cells.start)) {
            return false;
        }
        uint32_t graph = keyed_find(table, name);
        if (graph == NO_NAME) {
            first_stranger = strangers++ ? first_stranger : name;
        } else if (!classify(table, &cells, graph, numbers)) {
            return false;
        } else if (!named++) {
            note_first_row(table, &cells);
        }
    }
    if (!named) {
        return table->in->status == BUGGE_OK &&
               reader_refuse(table->side, NULL, "names none of the graphs, such as '%.*s'",
                             SHOWN(name_field(table->names, 0)));
    }
    if (strangers) {
        reader_note(table->side, "set aside the rows that name no graph: %zu, the first '%.*s'",
                    strangers, SHOWN(first_stranger));
    }
    return true;
}

bool read_class_table(reader *in) {
    if (!reader_graph_count(in)) {
        return reader_refuse(in, NULL,
                             "is one graph, and --classes needs a collection; --graph names the "
                             "column that says which graph a row is in");
    }
    column_free(&in->classes);
    reader side;
    keyed_table table = {.in = in, .side = &side, .names = &in->graphs.texts, .of_graphs = true};
    if (keyed_open(&table, in->options.classes) && keyed_find_layout(&table)) {
        (void)(table.label < table.width && table.label != table.key
                   ? read_rows(&table)
                   : reader_refuse(
                         &side, NULL,
                         "needs two columns: each graph's name, such as '%.*s', and its class",
                         SHOWN(name_field(table.names, 0))));
    }
    return keyed_close(&table);
}
