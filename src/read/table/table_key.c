#include "read/table/table_key.h"

#include "read/spelling.h"
#include "read/table/columns.h"

#include <inttypes.h>

uint32_t keyed_find(const keyed_table *table, field name) {
    reader *in = table->in;
    if (!spell_name(&in->scratch, '\0', &name)) {
        reader_no_memory(in);
        return NO_NAME;
    }
    uint32_t vertex = name_index_find(&table->index, table->names, name.text, name.length);
    if (vertex != NO_NAME || table->layout.marked) {
        return vertex;
    }
    char digits[WHOLE_DIGITS];
    field whole = respell_whole(name, digits);
    return whole.text == name.text
               ? NO_NAME
               : name_index_find(&table->index, table->names, whole.text, whole.length);
}

bool is_graph_heading(const keyed_table *table, field name) {
    const char *heading = table->in->graphs.attribute;
    return is_called(name, "graph") ||
           (heading && *heading &&
            (strchr(heading, '|') ? field_equals(name, field_of_text(heading))
                                  : field_is(name, heading)));
}

/* What the header says of a column. Without a header, the first column counts as a key by name. */
typedef enum { UNNAMED_INDEX, ANY_NAME, KEY_BY_NAME } standing;

typedef struct {
    standing standing;
    size_t items; /* that it names */
    bool repeats; /* it names one of them twice, as a column of classes or of parents does */
} candidate;

static standing standing_of(const keyed_table *table, size_t column) {
    const row *names = &table->layout.names;
    field name = row_field(names, column);
    if (!names->width) {
        return column ? ANY_NAME : KEY_BY_NAME;
    }
    /* The vertices of GML and GraphML go by their labels. */
    if (table->of_graphs ? is_called(name, KEY_NAMES) || is_graph_heading(table, name)
                         : is_called(name, KEY_NAMES "|label") ||
                               (is_vertex_name(name) && !mentions_role(name))) {
        return KEY_BY_NAME;
    }
    return name.length ? ANY_NAME : UNNAMED_INDEX;
}

static bool count_named(const keyed_table *table, candidate *columns, size_t width) {
    size_t stride = table->names->starts.count / 8 + 1;
    uint8_t *seen = pages_sparse(width, stride); /* a bit for each column and vertex */
    if (!seen) {
        return reader_no_memory(table->in);
    }
    row cells = {.next = table->layout.first};
    while (next_row(table->layout.delimiter, &cells) && reader_poll(table->side, cells.start)) {
        for (size_t at = 0; at < MIN(cells.width, width); at++) {
            uint32_t vertex = at == table->label || at == table->graph
                                  ? NO_NAME
                                  : keyed_find(table, cells.fields[at]);
            if (vertex != NO_NAME) {
                uint8_t *byte = &seen[at * stride + vertex / 8];
                bool again = *byte >> vertex % 8 & 1;
                *byte |= 1 << vertex % 8;
                columns[at].items += !again;
                columns[at].repeats |= again;
            }
        }
    }
    free(seen);
    return table->in->status == BUGGE_OK && table->side->status == BUGGE_OK;
}

static bool is_likelier(candidate one, candidate other) {
    if (one.items != other.items) {
        return one.items > other.items;
    }
    return one.repeats != other.repeats ? other.repeats : one.standing > other.standing;
}

/* Whether the likeliest column leaves no doubt about another. Numbers meet the names of numbered
 * vertices by chance, so to name a few more is not enough. */
static bool wins_plainly(candidate best, candidate rival, size_t items) {
    if (!rival.items || (rival.repeats && !best.repeats)) {
        return true;
    }
    bool far_ahead = best.items >= 2 * rival.items;
    bool alone_in_naming_all = best.items == items && rival.items < items;
    if (best.standing == rival.standing) {
        return far_ahead || alone_in_naming_all;
    }
    if (best.standing > rival.standing) {
        return best.standing == KEY_BY_NAME || best.items > rival.items;
    }
    return far_ahead && (alone_in_naming_all || rival.standing != KEY_BY_NAME);
}

/* Finds a row in which the two columns name different vertices. */
static bool find_difference(const keyed_table *table, size_t one, size_t other, row *cells) {
    cells->next = table->layout.first;
    while (next_row(table->layout.delimiter, cells)) {
        if (keyed_find(table, row_field(cells, one)) !=
            keyed_find(table, row_field(cells, other))) {
            return true;
        }
    }
    return false;
}

static bool refuse_rivals(const keyed_table *table, size_t rival, const row *differing) {
    const row *shown = table->layout.names.width ? &table->layout.names : differing;
    return reader_refuse(
        table->side, shown->start,
        "cannot tell which column names the %s; pass --%s %zu for %s, or --%s %zu for %s",
        table->of_graphs ? "graphs" : "vertices", key_flag(table), table->key + 1,
        column_title(shown, table->key).text, key_flag(table), rival + 1,
        column_title(shown, rival).text);
}

/* Whether the keys would name every vertex if each were `shift` more. */
static bool fits_shifted(const keyed_table *table, int shift) {
    size_t named = 0;
    /* A first row with the key 0 passes for a header if the graph's own file counts from 1. */
    const table_layout *layout = &table->layout;
    bool from_header = layout->header && shift > 0 &&
                       field_is(row_field(&layout->names, table->key), "0") &&
                       count_content(layout->header) == table->names->starts.count;
    row cells = {.next = from_header ? layout->header : layout->first};
    while (next_row(layout->delimiter, &cells)) {
        char digits[WHOLE_DIGITS];
        uint64_t number = 0;
        if (!field_whole(respell_whole(row_field(&cells, table->key), digits), &number)) {
            return false;
        }
        (void)snprintf(digits, sizeof digits, "%" PRId64, (int64_t)number + shift);
        if (keyed_find(table, field_of_text(digits)) == NO_NAME) {
            return false;
        }
        named++;
    }
    return named == table->names->starts.count;
}

/* One file may count from 0 and the other from 1. All but one of the keys then name a vertex, and
 * each the wrong one. */
static bool check_shift(const keyed_table *table, candidate key) {
    if (key.repeats || !key.items || key.items == table->names->starts.count) {
        return true;
    }
    int shift = fits_shifted(table, 1) ? 1 : fits_shifted(table, -1) ? -1 : 0;
    return !shift ||
           reader_refuse(table->side, NULL,
                         "the numbers in column %zu are each one %s than the %s; renumber them, or "
                         "pass --%s %zu to take them as they are",
                         table->key + 1, shift > 0 ? "less" : "more",
                         table->of_graphs ? "graphs' names" : "graph's names for its vertices",
                         key_flag(table), table->key + 1);
}

bool choose_key(keyed_table *table) {
    candidate columns[ROW_FIELDS] = {0};
    size_t width = MIN(table->width, ROW_FIELDS);
    if (!count_named(table, columns, width)) {
        return false;
    }
    table->key = 0;
    for (size_t at = 0; at < width; at++) {
        columns[at].standing = standing_of(table, at);
        if (columns[at].items && is_likelier(columns[at], columns[table->key])) {
            table->key = at;
        }
    }
    for (size_t at = 0; at < width; at++) {
        row differing;
        if (at != table->key &&
            !wins_plainly(columns[table->key], columns[at], table->names->starts.count) &&
            find_difference(table, table->key, at, &differing)) {
            return refuse_rivals(table, at, &differing);
        }
    }
    return check_shift(table, columns[table->key]);
}
