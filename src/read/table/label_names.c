/* A row has a label and its name, in either order. A row about no label of the graph, such as a
 * header, says nothing. */
#include "read/table/label_names.h"

#include "read/attributes.h"
#include "read/lists.h"
#include "read/readme.h"
#include "read/side_file.h"
#include "read/table/delimiter.h"
#include "read/table/values.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    reader *side;
    label_column *column;
    table_layout layout;
    field *names;     /* by code; without text until a row gives one */
    name_list joined; /* the names that a README gives, which `names` then points to */
} naming;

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
    while (next_row(table->layout.delimiter, &cells)) {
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

/* The rows of a README's map, found by their component and number. */
typedef struct {
    name_list keys;
    name_index index;
    ARRAY(field) names;
} label_map;

enum { KEY_BYTES = 48 };

static field map_key(uint64_t component, field number, char key[KEY_BYTES]) {
    (void)snprintf(key, KEY_BYTES, "%" PRIu64 " %.*s", component, (int)MIN(number.length, 20),
                   number.text);
    return field_of_text(key);
}

static bool load_map(reader *side, const char *first, label_map *map) {
    for (map_row entry = {.next = first}; first && readme_next_row(&entry);) {
        char room[KEY_BYTES];
        field key = map_key(entry.component, entry.number, room);
        uint32_t place = name_index_intern(&map->index, &map->keys, key.text, key.length);
        if (place == NO_NAME ||
            (place == map->names.count && !ARRAY_PUSH(map->names, entry.name))) {
            return reader_no_memory(side);
        }
        if (!field_equals(map->names.items[place], entry.name)) {
            return reader_refuse(side, entry.line, "the label '%.*s' has a name already",
                                 SHOWN(entry.number));
        }
    }
    return true;
}

/* Names "0, 1" as "head, blue". Adds "" if a component has no name, or the whole is too long. */
static bool join_components(naming *table, const label_map *map, field label) {
    byte_array *text = &table->side->scratch;
    uint64_t component = 0;
    text->count = 0;
    for (field number; take_listed(&label, ",", &number); component++) {
        char room[KEY_BYTES];
        field key = map_key(component, number, room);
        uint32_t place = name_index_find(&map->index, &map->keys, key.text, key.length);
        if (place >= map->names.count ||
            text->count + map->names.items[place].length + 2 > NAME_MAX_LENGTH) {
            return names_add(&table->joined, "", 0);
        }
        field name = map->names.items[place];
        if (!ARRAY_RESERVE(*text, text->count + name.length + 3)) {
            return false;
        }
        text->count += (size_t)snprintf(text->items + text->count, name.length + 3, "%s%.*s",
                                        component ? ", " : "", (int)name.length, name.text);
    }
    return names_add(&table->joined, text->count ? text->items : "", text->count);
}

/* As take_names, from the map that starts at `first`, if there is one. */
static bool take_map(naming *table, const char *first, size_t *named) {
    const name_list *labels = &table->column->texts;
    label_map map = {0};
    bool fine = load_map(table->side, first, &map);
    for (uint32_t code = 0; fine && code < labels->starts.count; code++) {
        fine =
            join_components(table, &map, name_field(labels, code)) || reader_no_memory(table->side);
    }
    for (uint32_t code = 0; fine && code < labels->starts.count; code++) {
        if (names_length(&table->joined, code)) {
            table->names[code] = name_field(&table->joined, code);
            ++*named;
        }
    }
    names_free(&map.keys);
    name_index_free(&map.index);
    free(map.names.items);
    return fine;
}

/* False when memory runs out. */
static bool rename_labels(naming *table) {
    label_column *column = table->column;
    size_t count = column->texts.starts.count;
    name_list spelled = {0};
    bool fine = true;
    for (uint32_t code = 0; fine && code < count; code++) {
        field name =
            table->names[code].text ? table->names[code] : name_field(&column->texts, code);
        fine = spell_name(&table->side->scratch, '\0', &name) &&
               names_add(&spelled, name.text, name.length);
    }
    fine = fine && column_rename(column, &spelled);
    names_free(&spelled);
    return fine;
}

static bool apply_names(naming *table, int kind) {
    const name_list *texts = &table->column->texts;
    size_t named = 0;
    const char *text = table->side->text;
    const char *map = readme_find_map(text, kind);
    bool readme = map || readme_find_map(text, !kind) || starts_with(text, "README for");
    if (readme ? !take_map(table, map, &named)
               : !take_names(table, 0, &named) || (!named && !take_names(table, 1, &named))) {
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
        find_delimiter(&side, &table.layout);
        table.names = array_zeroed(column->texts.starts.count, sizeof *table.names);
        (void)(table.names ? apply_names(&table, kind) : reader_no_memory(&side));
    }
    free(table.names);
    names_free(&table.joined);
    return side_close(in, &side);
}
