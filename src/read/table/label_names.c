/* A row has a label and its name, in either order. A row about no label of the graph, such as a
 * header, says nothing. */
#include "read/table/label_names.h"

#include "read/attributes.h"
#include "read/side_file.h"
#include "read/table/delimiter.h"
#include "read/table/values.h"

#include <string.h>

typedef struct {
    reader *side;
    label_column *column;
    table_layout layout;
    const char *end;
    field *names; /* by code; without text until a row gives one */
} naming;

/* The README of a TU Dortmund folder has such a table under a line like "Node labels:". */
static void find_section(naming *table, int kind) {
    const char *line = table->side->text;
    if (!starts_with(line, "README for")) {
        return;
    }
    while (*line && !starts_with(line, kind == OF_EDGES ? "edge labels" : "node labels")) {
        line = next_line(line);
    }
    for (line = next_line(line); ends_line(*skip_blanks(line)) || starts_with(line, "component");) {
        if (!*line) {
            break;
        }
        line = next_line(line);
    }
    table->layout.first = line;
    while (is_digit(*skip_blanks(line))) {
        line = next_line(line);
    }
    table->end = line;
    table->layout.delimiter = " ";
}

/* Between spaces, a name after its label runs to the end of the line. */
static field name_in(const naming *table, const row *cells, size_t key) {
    field name = row_field(cells, !key);
    bool runs_on = !key && is_spaced(table->layout.delimiter) && cells->width > 2 && !name.quoted;
    return runs_on ? field_trimmed(rest_of_line(name.text)) : name;
}

/* A spreadsheet may have turned 2 into 2.0. */
static uint32_t find_label(const label_column *column, field label) {
    char digits[WHOLE_DIGITS];
    field whole = respell_whole(label, digits);
    uint32_t code = name_index_find(&column->index, &column->texts, label.text, label.length);
    return code != NO_NAME
               ? code
               : name_index_find(&column->index, &column->texts, whole.text, whole.length);
}

/* Takes the names for the labels in column `key`, and counts the labels that get one. */
static bool take_names(naming *table, size_t key, size_t *named) {
    row cells = {.next = table->layout.first};
    while (next_row(table->layout.delimiter, &cells) && cells.start < table->end) {
        field label = row_field(&cells, key);
        field name = name_in(table, &cells, key);
        if (!spell_name(&table->side->scratch, '\0', &label)) {
            return reader_no_memory(table->side);
        }
        uint32_t code = find_label(table->column, label);
        if (cells.cut.bad_quote) {
            return reader_refuse(table->side, cells.start, BAD_QUOTE);
        }
        if (code == NO_NAME || !name.length) {
            continue;
        }
        if (name.length > NAME_MAX_LENGTH) {
            return reader_refuse(table->side, cells.start,
                                 "a name is longer than the limit of %u bytes", NAME_MAX_LENGTH);
        }
        if (table->names[code].text && !field_equals(table->names[code], name)) {
            return reader_refuse(table->side, cells.start, "the label '%.*s' has a name already",
                                 SHOWN(label));
        }
        *named += !table->names[code].text;
        table->names[code] = name;
    }
    return true;
}

/* False when memory runs out. */
static bool rename_labels(naming *table) {
    label_column *column = table->column;
    size_t count = column->texts.starts.count;
    name_list spelled = {0};
    const char **texts = (const char **)array_alloc(count, sizeof *texts);
    bool fine = texts;
    for (uint32_t code = 0; fine && code < count; code++) {
        field name =
            table->names[code].text ? table->names[code] : name_field(&column->texts, code);
        fine = spell_name(&table->side->scratch, '\0', &name) &&
               names_add(&spelled, name.text, name.length);
    }
    for (uint32_t code = 0; fine && code < count; code++) {
        texts[code] = names_get(&spelled, code);
    }
    fine = fine && column_retext(column, texts, count);
    names_free(&spelled);
    free((void *)texts);
    return fine;
}

static bool apply_names(naming *table, int kind) {
    const name_list *texts = &table->column->texts;
    size_t named = 0;
    if (!take_names(table, 0, &named) || (!named && !take_names(table, 1, &named))) {
        return false;
    }
    size_t unnamed = 0;
    field example = {0};
    for (uint32_t code = (uint32_t)texts->starts.count; code-- > 0;) {
        if (!table->names[code].text && names_length(texts, code)) {
            unnamed++;
            example = name_field(texts, code);
        }
    }
    if (unnamed && !named) {
        return reader_refuse(
            table->side, NULL,
            "names none of the %s labels, such as '%.*s'; each row needs a label and "
            "its name",
            kind_word(kind), SHOWN(example));
    }
    if (unnamed) {
        reader_note(table->side,
                    "%s labels that it does not name stay as they are: %zu, such as '%.*s'",
                    kind_word(kind), unnamed, SHOWN(example));
    }
    return rename_labels(table) || reader_no_memory(table->side);
}

bool read_label_names(reader *in, int kind, const char *path, label_column *column) {
    if (!column->attribute) {
        return reader_refuse(in, NULL,
                             "--%s-label-names needs %s labels, and there are none; see --%s-label",
                             kind_word(kind), kind_word(kind), kind_word(kind));
    }
    reader side;
    naming table = {.side = &side, .column = column};
    if (side_open(in, path, &side)) {
        table.layout.first = next_content(side.text);
        table.end = side.end;
        find_delimiter(&side, &table.layout);
        find_section(&table, kind);
        table.names = array_zeroed(column->texts.starts.count, sizeof *table.names);
        (void)(table.names ? apply_names(&table, kind) : reader_no_memory(&side));
    }
    free(table.names);
    return side_close(in, &side);
}
