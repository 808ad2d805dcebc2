#include "read/table/vertex_key.h"

#include "read/spelling.h"
#include "read/table/columns.h"

#include <inttypes.h>

uint32_t find_vertex(const vertex_table *table, field name) {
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
    field whole = respell_whole(name, digits);
    return whole.text == name.text
               ? NO_NAME
               : name_index_find(&table->index, &in->names, whole.text, whole.length);
}

/* What the header says of a column. Without a header, the first column counts as a key by name. */
typedef enum { UNNAMED_INDEX, ANY_NAME, KEY_BY_NAME } standing;

typedef struct {
    standing standing;
    size_t vertices; /* that it names */
    bool repeats;    /* it names one of them twice, as a column of classes or of parents does */
} candidate;

static standing standing_of(const row *names, size_t column) {
    field name = row_field(names, column);
    if (!names->width) {
        return column ? ANY_NAME : KEY_BY_NAME;
    }
    /* The vertices of GML and GraphML go by their labels. */
    if (is_called(name, KEY_NAMES "|label") || (is_vertex_name(name) && !mentions_role(name))) {
        return KEY_BY_NAME;
    }
    return name.length ? ANY_NAME : UNNAMED_INDEX;
}

static bool count_named(const vertex_table *table, candidate *columns, size_t width) {
    size_t stride = table->in->names.starts.count / 8 + 1;
    uint8_t *seen = pages_sparse(width, stride); /* a bit for each column and vertex */
    if (!seen) {
        return reader_no_memory(table->in);
    }
    row cells = {.next = table->layout.first};
    while (next_row(table->layout.delimiter, &cells) && reader_poll(table->side, cells.start)) {
        for (size_t at = 0; at < MIN(cells.width, width); at++) {
            uint32_t vertex = at == table->label ? NO_NAME : find_vertex(table, cells.fields[at]);
            if (vertex != NO_NAME) {
                uint8_t *byte = &seen[at * stride + vertex / 8];
                bool again = *byte >> vertex % 8 & 1;
                *byte |= 1 << vertex % 8;
                columns[at].vertices += !again;
                columns[at].repeats |= again;
            }
        }
    }
    free(seen);
    return table->in->status == BUGGE_OK && table->side->status == BUGGE_OK;
}

static bool is_likelier(candidate one, candidate other) {
    if (one.vertices != other.vertices) {
        return one.vertices > other.vertices;
    }
    return one.repeats != other.repeats ? other.repeats : one.standing > other.standing;
}

/* Whether the likeliest column leaves no doubt about another. Numbers meet the names of numbered
 * vertices by chance, so to name a few more is not enough. */
static bool wins_plainly(candidate best, candidate rival, size_t vertices) {
    if (!rival.vertices || (rival.repeats && !best.repeats)) {
        return true;
    }
    bool far_ahead = best.vertices >= 2 * rival.vertices;
    bool alone_in_naming_all = best.vertices == vertices && rival.vertices < vertices;
    if (best.standing == rival.standing) {
        return far_ahead || alone_in_naming_all;
    }
    if (best.standing > rival.standing) {
        return best.standing == KEY_BY_NAME || best.vertices > rival.vertices;
    }
    return far_ahead && (alone_in_naming_all || rival.standing != KEY_BY_NAME);
}

/* Finds a row in which the two columns name different vertices. */
static bool find_difference(const vertex_table *table, size_t one, size_t other, row *cells) {
    cells->next = table->layout.first;
    while (next_row(table->layout.delimiter, cells)) {
        if (find_vertex(table, row_field(cells, one)) !=
            find_vertex(table, row_field(cells, other))) {
            return true;
        }
    }
    return false;
}

static bool refuse_rivals(const vertex_table *table, size_t rival, const row *differing) {
    const row *shown = table->layout.names.width ? &table->layout.names : differing;
    return reader_refuse(table->side, shown->start,
                         "cannot tell which column names the vertices; pass --vertex-key %zu for "
                         "%s, or --vertex-key %zu for %s",
                         table->key + 1, column_title(shown, table->key).text, rival + 1,
                         column_title(shown, rival).text);
}

/* Whether the keys would name every vertex if each were `shift` more. */
static bool fits_shifted(const vertex_table *table, int shift) {
    size_t named = 0;
    row cells = {.next = table->layout.first};
    while (next_row(table->layout.delimiter, &cells)) {
        char digits[WHOLE_DIGITS];
        uint64_t number = 0;
        if (!field_whole(respell_whole(row_field(&cells, table->key), digits), &number)) {
            return false;
        }
        (void)snprintf(digits, sizeof digits, "%" PRId64, (int64_t)number + shift);
        if (find_vertex(table, field_of_text(digits)) == NO_NAME) {
            return false;
        }
        named++;
    }
    return named == table->in->names.starts.count;
}

/* One file may count from 0 and the other from 1. All but one of the keys then name a vertex, and
 * each the wrong one. */
static bool check_shift(const vertex_table *table, candidate key) {
    if (key.repeats || !key.vertices || key.vertices == table->in->names.starts.count) {
        return true;
    }
    int shift = fits_shifted(table, 1) ? 1 : fits_shifted(table, -1) ? -1 : 0;
    return !shift || reader_refuse(table->side, NULL,
                                   "the numbers in column %zu are each one %s than the graph's "
                                   "names for its vertices; renumber them, or pass --vertex-key "
                                   "%zu to take them as they are",
                                   table->key + 1, shift > 0 ? "less" : "more", table->key + 1);
}

bool choose_key(vertex_table *table) {
    candidate columns[ROW_FIELDS] = {0};
    size_t width = MIN(table->width, ROW_FIELDS);
    if (!count_named(table, columns, width)) {
        return false;
    }
    table->key = 0;
    for (size_t at = 0; at < width; at++) {
        columns[at].standing = standing_of(&table->layout.names, at);
        if (columns[at].vertices && is_likelier(columns[at], columns[table->key])) {
            table->key = at;
        }
    }
    for (size_t at = 0; at < width; at++) {
        row differing;
        if (at != table->key &&
            !wins_plainly(columns[table->key], columns[at], table->in->names.starts.count) &&
            find_difference(table, table->key, at, &differing)) {
            return refuse_rivals(table, at, &differing);
        }
    }
    return check_shift(table, columns[table->key]);
}
