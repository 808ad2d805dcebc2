/* Decides whether a list has a header, and a title above it. */
#include "read/table/list.h"

#include <string.h>

typedef enum { DATA, LIKELY_DATA, UNSURE, HEADER } verdict;

static bool is_edge_of_field(char c, char delimiter) {
    return c == delimiter || c == '"' || ends_line(c) || (delimiter == ' ' && c == '\t');
}

/* Whether the name stands as a field again, other than in a copy of its own row. A column's name
 * seldom does, and a vertex's mostly does. */
static bool recurs(const reader *in, const row *cells, size_t column) {
    field name = row_field(cells, column);
    char delimiter = cells->cut.delimiter;
    size_t offset = (size_t)(name.text - cells->start);
    size_t compared = MIN(rest_of_line(cells->start).length, 256);
    const char *at = cells->next;
    while (name.length && (at = memmem(at, (size_t)(in->end - at), name.text, name.length))) {
        const char *after = at + name.length;
        bool alone = (is_edge_of_field(at[-1], delimiter) ||
                      (at[-1] == ' ' && is_edge_of_field(at[-2], delimiter))) &&
                     is_edge_of_field(after[*after == ' ' && delimiter != ' '], delimiter);
        if (alone && strncmp(at - offset, cells->start, compared) != 0) {
            return true;
        }
        at = after;
    }
    return false;
}

static bool has_recurring_end(const reader *in, const row *cells, size_t first) {
    return recurs(in, cells, first) || recurs(in, cells, first + 1);
}

static bool is_numeric(const list_sample *below, size_t column) {
    return below->numbers[column] && !below->words[column];
}

/* pandas numbers the columns that have no names, and leaves its index column's empty. */
static bool is_pandas_numbering(const row *cells, const list_sample *below) {
    size_t index = !cells->fields[0].length;
    for (size_t column = index; column < MIN(cells->width, ROW_FIELDS); column++) {
        uint64_t number = 0;
        if (!field_whole(cells->fields[column], &number) || number != column - index) {
            return false;
        }
    }
    bool over_words = cells->cut.delimiter == ',' && below->rows && !below->numbers[0];
    return index ? below->numbers[0] > 0 : over_words;
}

/* Whether the next row has a name such as node3 where this one has node1. */
static bool continues_series(const row *cells, size_t column) {
    row next = {.next = cells->next};
    field name = row_field(cells, column);
    if (name.length < 2 || !next_row(cells->cut.delimiter, &next)) {
        return false;
    }
    field below = row_field(&next, column);
    return below.length >= name.length && memcmp(below.text, name.text, name.length - 1) == 0;
}

/* For a row that does not name a source and a target outright. */
static verdict weigh_evidence(const reader *in, const row *cells, const list_sample *below) {
    bool sure = false;
    bool over_numbers = false;
    bool attribute = false;
    for (size_t column = 0; column < MIN(cells->width, ROW_FIELDS); column++) {
        field name = cells->fields[column];
        if (field_is_number(name)) {
            return is_pandas_numbering(cells, below) ? HEADER : DATA;
        }
        if (name.length && is_numeric(below, column) && !is_called(name, "na|nan|null|none|inf")) {
            sure |= column < 2 ? below->rows >= TITLE_ROWS : is_attribute_name(name);
            over_numbers = true;
        }
        attribute |= name.length > 1 && is_attribute_name(name);
    }
    size_t first = !cells->fields[0].length;
    if (sure) {
        return HEADER;
    }
    if (has_recurring_end(in, cells, first) || continues_series(cells, first)) {
        return DATA;
    }
    field source = row_field(cells, first);
    field target = row_field(cells, first + 1);
    size_t column = 0;
    bool spreadsheet = !is_blank(cells->cut.delimiter);
    bool known = (is_vertex_name(source) && (attribute || is_vertex_name(target))) ||
                 (attribute && cells->width > 2) || find_named_ends(cells, &column, &column) ||
                 (are_paired_names(source, target) && (spreadsheet || source.quoted));
    if (known || (first && below->counting) ||
        (over_numbers && (below->rows > 2 || spreadsheet || cells->width > 2))) {
        return HEADER;
    }
    /* The row is a header, or an edge that touches no other. Are such edges rare here? */
    row next = {.next = cells->next};
    bool rare = spreadsheet;
    for (int i = 0; rare && i < MIN(5, below->rows / 2) && next_row(cells->cut.delimiter, &next);
         i++) {
        rare = has_recurring_end(in, &next, first);
    }
    if (below->rows <= 2) {
        return DATA;
    }
    return rare ? UNSURE : LIKELY_DATA;
}

/* Finds a row near the top that names a source and a target. */
static verdict find_named_header(const reader *in, const list_layout *layout, row *cells) {
    bool set_off = true; /* the rows above cannot be edges, or stand apart */
    size_t width_above = 0;
    cells->next = layout->first;
    for (int place = 0; place < TITLE_ROWS; place++) {
        const char *expected = cells->next;
        size_t source = 0;
        size_t target = 0;
        if (!next_row(layout->delimiter, cells)) {
            break;
        }
        if (find_named_ends(cells, &source, &target) == 2) {
            bool again = recurs(in, cells, source) && recurs(in, cells, target);
            if (set_off) {
                return again && is_blank(layout->delimiter) && cells->width == 2 ? UNSURE : HEADER;
            }
            if (again || recurs(in, cells, source) || recurs(in, cells, target)) {
                return DATA;
            }
            bool apart = cells->start != expected || width_above != cells->filled;
            return apart ? HEADER : UNSURE;
        }
        set_off &= cells->filled < 2;
        width_above = cells->filled;
    }
    return DATA;
}

/* Whether the names along the top come again down the side. */
static bool is_matrix(const row *header) {
    row below = {.next = header->next};
    bool same = header->width > 3 && !field_is_number(header->fields[0]);
    for (size_t column = 1; same && column < 4; column++) {
        same = next_row(header->cut.delimiter, &below) &&
               field_equals(below.fields[0], header->fields[column]) &&
               field_is_number(row_field(&below, column));
    }
    return same;
}

/* Judges the first row that has two fields. */
static verdict find_unnamed_header(reader *in, const list_layout *layout, row *cells) {
    cells->next = layout->first;
    for (int place = 0; place < TITLE_ROWS && next_row(layout->delimiter, cells); place++) {
        if (cells->filled < 2) {
            continue;
        }
        if (in->options.header == HEADER_YES) {
            return HEADER;
        }
        if (is_matrix(cells)) {
            reader_refuse(in, cells->start, IS_MATRIX);
            break;
        }
        list_sample below = sample_rows(cells->next, layout->delimiter);
        verdict found = cells->cut.dictionary ? DATA : weigh_evidence(in, cells, &below);
        if (found == LIKELY_DATA) {
            reader_note(in, "line %zu was read as an edge; pass --header yes if it names columns",
                        reader_line(in, cells->start));
            break;
        }
        return found;
    }
    return DATA;
}

bool find_header(reader *in, list_layout *layout) {
    row cells;
    verdict found = DATA;
    bool declared = layout->konect || layout->networkx;
    if (in->options.header == HEADER_YES || (in->options.header == HEADER_AUTO && !declared)) {
        found = find_named_header(in, layout, &cells);
        found = found == DATA ? find_unnamed_header(in, layout, &cells) : found;
    }
    if (found == UNSURE && in->options.header == HEADER_AUTO) {
        return reader_refuse(in, cells.start,
                             "cannot tell whether '%.*s' names the columns or is an edge; pass "
                             "--header yes or --header no",
                             SHOWN(rest_of_line(cells.start)));
    }
    if (found != DATA) {
        return adopt_header(in, layout, &cells);
    }
    adopt_no_header(in, layout);
    return in->status == BUGGE_OK;
}
