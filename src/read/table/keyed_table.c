#include "read/table/keyed_table.h"

#include "read/side_file.h"
#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/header.h"
#include "read/table/preamble.h"
#include "read/table/words.h"
#include "read/written.h"

#include <string.h>

/* A heading shows the delimiter best, since it has no odd names. */
static void find_separator(reader *side, table_layout *layout, const char *mark) {
    static const char *const FIRM[] = {"\t", ",", ";"};
    if (starts_with(side->text, WRITTEN_CSV_CLASSES_MARK "\n")) {
        split_row(side->text, ",", &layout->names);
        layout->delimiter = ",";
        layout->marked = true;
        layout->header = side->text;
        layout->first = layout->names.next;
        return;
    }
    read_preamble(side, layout);
    layout->marked = starts_with(side->text, mark);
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

bool keyed_open(keyed_table *table, const char *path) {
    const bugge_options *options = &table->in->options;
    table->given_key = table->of_graphs ? options->class_key : options->vertex_key;
    table->given_label = table->of_graphs ? options->class_label : options->vertex_label;
    table->graph = NO_COLUMN;
    if (!side_open(table->in, path, table->side)) {
        return false;
    }
    find_separator(table->side, &table->layout,
                   table->of_graphs ? WRITTEN_CLASSES_MARK : WRITTEN_VERTICES_MARK);
    return keyed_use_names(table, table->names);
}

bool keyed_use_names(keyed_table *table, name_list *names) {
    name_list copies = {0};
    name_index_clear(&table->index);
    table->names = names;
    table->listed.count = 0;
    bool fine = true;
    for (uint32_t item = 0; fine && item < names->starts.count; item++) {
        field name = name_field(names, item);
        fine = name_index_intern(&table->index, &copies, name.text, name.length) != NO_NAME &&
               ARRAY_PUSH(table->listed, false);
    }
    names_free(&copies);
    return fine || reader_no_memory(table->in);
}

static bool has_column(const row *cells, const char *given) {
    return is_column_name(given) && column_meant(cells, given) != NO_COLUMN;
}

/* Whether the row has a name that the user gives, or one that is usual for vertices. */
static bool reads_as_heading(const keyed_table *table, const row *cells) {
    field first = row_field(cells, cells->width > 1 && !cells->fields[0].length);
    return has_column(cells, table->given_label) || has_column(cells, table->given_key) ||
           is_called(first, KEY_NAMES) || is_vertex_name(first) ||
           (table->in->graphs.texts.starts.count && is_graph_heading(table, first));
}

/* Whether a later row has one of this row's values in its column. */
static bool shares_value(const keyed_table *table, const row *first) {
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
 * that names any item near the top. */
static void guess_key(keyed_table *table) {
    const char *given = table->given_key;
    size_t key = column_meant(&(row){0}, given);
    row cells = {.next = table->layout.first};
    bool by_number = key != NO_COLUMN;
    for (int place = 0;
         !by_number && place < HEAD_ROWS && next_row(table->layout.delimiter, &cells); place++) {
        for (size_t at = 0; at < MIN(key, MIN(cells.width, ROW_FIELDS)); at++) {
            key = keyed_find(table, cells.fields[at]) != NO_NAME ? at : key;
        }
    }
    table->key = key == NO_COLUMN ? 0 : key;
}

static bool names_item(const keyed_table *table, const row *cells) {
    return keyed_find(table, row_field(cells, table->key)) != NO_NAME;
}

/* Moves `cells` down to a row that reads as a heading, past any that name no item. */
static bool find_heading_row(const keyed_table *table, row *cells) {
    for (int place = 0; place < TITLE_ROWS; place++) {
        bool heading = cells->filled >= MIN(cells->cut.taken, 2) && reads_as_heading(table, cells);
        if (names_item(table, cells)) {
            return !place &&
                   (is_called(cells->fields[0], KEY_NAMES) || has_column(cells, table->given_key));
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

static void find_heading(keyed_table *table) {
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
        if (names_item(table, &first) || shares_value(table, &first)) {
            return;
        }
        heading = first;
        reader_note(table->side, "took '%.*s' for a header, since the %s has no such %s",
                    SHOWN(rest_of_line(first.start)), table->of_graphs ? "collection" : "graph",
                    item_word(table));
    }
    layout->names = heading;
    layout->header = heading.start;
    layout->first = heading.next;
}

static void count_columns(keyed_table *table) {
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
static bool find_given(keyed_table *table, const char *flag, const char *given, size_t *column) {
    *column = column_meant(&table->layout.names, given);
    return !*given || *column < table->width ||
           refuse_column(table->side, &table->layout, flag, given, table->width);
}

/* A table of vertices may say which graph each is in, as the table of edges did. */
static void find_graph_column(keyed_table *table) {
    const row *names = &table->layout.names;
    const reader *in = table->in;
    bool by_id = !table->of_graphs && table->names != &in->names && !*in->options.graph_bins;
    for (size_t at = MIN(names->width, ROW_FIELDS); by_id && at-- > 0;) {
        if (at != table->key && at != table->label && is_graph_heading(table, names->fields[at])) {
            table->graph = at;
        }
    }
}

/* The next column after the key, or else the last before it, that is not the graph's. */
static size_t usual_label(const keyed_table *table) {
    size_t after = table->key + 1 + (table->key + 1 == table->graph);
    size_t skipped = table->key && table->key - 1 == table->graph;
    return after >= table->width && table->key > skipped ? table->key - 1 - skipped : after;
}

bool keyed_find_layout(keyed_table *table) {
    guess_key(table);
    if (!table->layout.header) {
        find_heading(table);
    }
    count_columns(table);
    const char *label_flag = table->of_graphs ? "class-label" : "vertex-label";
    if (!find_given(table, label_flag, table->given_label, &table->label) ||
        !find_given(table, key_flag(table), table->given_key, &table->key)) {
        return false;
    }
    find_graph_column(table);
    if (table->key == NO_COLUMN && table->layout.marked) {
        table->key = 0;
    } else if (table->key == NO_COLUMN && !choose_key(table)) {
        return false;
    }
    if (table->label == NO_COLUMN) {
        table->label = usual_label(table);
    }
    return true;
}

/* Below a header, a line that starts with # and an item is a row. */
static bool is_row(const keyed_table *table, const row *cells) {
    field name = row_field(cells, table->key);
    if (is_comment(cells->start)) {
        return table->layout.header && keyed_find(table, name) != NO_NAME;
    }
    return cells->filled || name.quoted;
}

bool keyed_next_row(const keyed_table *table, row *cells) {
    while (*cells->next) {
        const char *line = cells->next;
        split_row(line, table->layout.delimiter, cells);
        if (is_row(table, cells)) {
            return true;
        }
        cells->next = next_line(line);
    }
    return false;
}

bool keyed_check_row(const keyed_table *table, const row *cells) {
    const table_layout *layout = &table->layout;
    field name = row_field(cells, table->key);
    const char *fault = NULL;
    if (cells->cut.bad_quote) {
        fault = BAD_QUOTE;
    } else if (!name.length && !name.quoted) {
        fault = table->of_graphs ? "the row names no graph" : "the row names no vertex";
    } else if (layout->header && is_called(name, TOTAL_NAMES) &&
               keyed_find(table, name) == NO_NAME) {
        fault = "this looks like a row of totals; remove it";
    } else if (layout->names.width
                   ? cells->width > layout->names.cut.taken
                   : is_spaced(layout->delimiter) && cells->width > 2 && !*table->given_label) {
        fault = "the row has too many fields; quote those that hold the delimiter, or give each "
                "column a name in a header";
    }
    return !fault || reader_refuse(table->side, cells->start, "%s", fault);
}

bool keyed_close(keyed_table *table) {
    name_index_free(&table->index);
    free(table->listed.items);
    return side_close(table->in, table->side);
}
