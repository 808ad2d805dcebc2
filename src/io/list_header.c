/* Decides whether a list has a header or a title, and which columns hold the ends of its edges. */
#include "io/list.h"

#include <string.h>

typedef enum { DATA, HEADER, UNSURE } verdict;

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

/* What the rows below a candidate header hold. */
typedef struct {
    int rows;
    size_t width; /* of the first */
    int numbers[ROW_FIELDS], words[ROW_FIELDS];
    bool counting; /* the first column numbers the rows */
} body;

static body sample_body(const char *first, char delimiter) {
    body below = {.counting = true};
    row cells = {.next = first};
    for (uint64_t previous = 0; below.rows < SAMPLE_ROWS && next_row(delimiter, &cells);) {
        uint64_t number = 0;
        below.counting &=
            field_whole(cells.fields[0], &number) && (!below.rows || number == previous + 1);
        previous = number;
        below.width = below.rows++ ? below.width : cells.width;
        for (size_t column = 0; column < MIN(cells.width, ROW_FIELDS); column++) {
            bool is_number = field_is_number(cells.fields[column]);
            below.numbers[column] += is_number;
            below.words[column] += !is_number && cells.fields[column].length;
        }
    }
    return below;
}

static bool is_numeric(const body *below, size_t column) {
    return below->numbers[column] && !below->words[column];
}

/* pandas numbers the columns that have no names, and leaves its index column's empty. */
static bool is_pandas_numbering(const row *cells, const body *below) {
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
static verdict weigh_evidence(const reader *in, const row *cells, const body *below) {
    bool over_numbers = false;
    bool attribute = false;
    for (size_t column = 0; column < MIN(cells->width, ROW_FIELDS); column++) {
        field name = cells->fields[column];
        if (field_is_number(name)) {
            return is_pandas_numbering(cells, below) ? HEADER : DATA;
        }
        if (name.length && is_numeric(below, column) && !is_called(name, "na|nan|null|none|inf")) {
            if (column >= 2 && is_attribute_name(name)) {
                return HEADER;
            }
            over_numbers = true;
        }
        attribute |= name.length > 1 && is_attribute_name(name);
    }
    size_t first = !cells->fields[0].length;
    if (recurs(in, cells, first) || recurs(in, cells, first + 1) ||
        continues_series(cells, first)) {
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
    row next = {.next = cells->next};
    bool odd_one_out = below->rows > 2 && next_row(cells->cut.delimiter, &next) &&
                       (recurs(in, &next, first) || recurs(in, &next, first + 1));
    return odd_one_out ? UNSURE : DATA;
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

static bool is_matrix(const row *header) {
    row below = {.next = header->next};
    size_t first = header->width > 3;
    for (size_t column = first; first && column < 4; column++) {
        if (!next_row(header->cut.delimiter, &below) ||
            !field_equals(below.fields[0], header->fields[column]) ||
            !field_is_number(row_field(&below, column))) {
            return false;
        }
    }
    return first;
}

/* Whether some name of the sample is in both columns. */
static bool share_names(const list_layout *layout, size_t source, size_t target) {
    field sources[SAMPLE_ROWS];
    field targets[SAMPLE_ROWS];
    row cells = {.next = layout->first};
    for (int count = 0; count < SAMPLE_ROWS && next_row(layout->delimiter, &cells); count++) {
        sources[count] = row_field(&cells, source);
        targets[count] = row_field(&cells, target);
        for (int i = 0; i < count; i++) {
            if (field_equals(sources[i], targets[count]) ||
                field_equals(targets[i], sources[count])) {
                return true;
            }
        }
    }
    return false;
}

/* Takes the first two columns that are not an index or an attribute, if they are the only ones or
 * plainly go together. */
static bool choose_unnamed_ends(reader *in, list_layout *layout, const row *header,
                                const body *below, size_t shift) {
    size_t columns[ROW_FIELDS];
    size_t count = 0;
    for (size_t column = 0; column < MIN(header->width, ROW_FIELDS); column++) {
        field name = header->fields[column];
        if (name.length &&
            (header->filled == 2 ? !is_called(name, "weight|label") : !is_attribute_name(name))) {
            columns[count++] = column;
        }
    }
    field first = header->fields[0];
    bool index = count > 2 && columns[0] == 0 && !shift &&
                 !are_paired_names(first, header->fields[columns[1]]) &&
                 (below->counting || is_called(first, "id|index|unnamed0|no|row"));
    const size_t *ends = columns + index;
    count -= index;
    bool forced = in->options.header == HEADER_YES;
    if (!forced && is_called(first, "id|name|node") &&
        is_called(row_field(header, 1), "label|name")) {
        return reader_refuse(in, header->start,
                             "this is a table of vertices; give the table of edges");
    }
    if (count >= 2 && (count == 2 || forced ||
                       are_paired_names(header->fields[ends[0]], header->fields[ends[1]]) ||
                       are_paired_names(header->fields[ends[1]], header->fields[ends[0]]) ||
                       share_names(layout, ends[0] + shift, ends[1] + shift))) {
        bool backwards = are_paired_names(header->fields[ends[1]], header->fields[ends[0]]) ||
                         is_called(header->fields[ends[0]], "target") ||
                         is_called(header->fields[ends[1]], "source");
        layout->source = ends[backwards];
        layout->target = ends[!backwards];
        return true;
    }
    return forced || reader_refuse(in, header->start,
                                   "cannot tell which columns are the source and the target; "
                                   "name them so, or pass --header yes to take the first two");
}

static void note_columns(reader *in, list_layout *layout, const row *header, size_t shift) {
    reader_note(in, "edges run from the column '%.*s' to '%.*s'",
                SHOWN(row_field(header, layout->source)), SHOWN(row_field(header, layout->target)));
    for (size_t column = 0; column < MIN(header->width, ROW_FIELDS); column++) {
        if (layout->type == NO_COLUMN && is_called(header->fields[column], "type|edgetype")) {
            layout->type = column + shift;
        }
    }
    layout->source += shift;
    layout->target += shift;
    layout->named = true;
}

/* Refuses a row of words between the header and columns of numbers. */
static bool check_units(reader *in, const list_layout *layout, const body *below) {
    row first = {.next = layout->first};
    bool odd = below->rows > 2 && next_row(layout->delimiter, &first);
    for (int end = 0; odd && end < 2; end++) {
        size_t column = end ? layout->target : layout->source;
        field name = row_field(&first, column);
        odd = name.length && !field_is_number(name) && below->words[column] == 1;
    }
    return !odd || reader_refuse(in, first.start,
                                 "'%.*s' looks like units or a second header; remove it, or pass "
                                 "--header yes if it is an edge",
                                 SHOWN(rest_of_line(first.start)));
}

static bool adopt_header(reader *in, list_layout *layout, const row *header) {
    if (header->start != layout->first) {
        reader_note(in, "set aside a title: '%.*s'", SHOWN(rest_of_line(layout->first)));
    }
    layout->first = header->next;
    body below = sample_body(layout->first, layout->delimiter);
    bool named = find_named_ends(header, &layout->source, &layout->target);
    /* R's write.table gives its row names no column name. */
    size_t shift = below.width == header->cut.taken + 1 && header->fields[0].quoted;
    if (!named && !shift && layout->delimiter == ' ' && below.rows &&
        below.width != header->width) {
        reader_note(in, "set aside a title: '%.*s'", SHOWN(rest_of_line(header->start)));
        return true;
    }
    if (!named && !choose_unnamed_ends(in, layout, header, &below, shift)) {
        return false;
    }
    layout->header = header->start;
    layout->header_width = header->cut.taken + shift;
    note_columns(in, layout, header, shift);
    return in->options.header == HEADER_YES || check_units(in, layout, &below);
}

/* With no header, the ends are the first two columns in use, unless a comment names them. */
static void adopt_no_header(reader *in, list_layout *layout) {
    body below = sample_body(layout->first, layout->delimiter);
    if (layout->last_comment && in->options.header == HEADER_AUTO) {
        row names;
        split_row(layout->last_comment, layout->delimiter, &names);
        size_t source = 0;
        size_t target = 0;
        if (names.width == below.width && find_named_ends(&names, &source, &target) == 2) {
            layout->source = source;
            layout->target = target;
            note_columns(in, layout, &names, 0);
            return;
        }
    }
    size_t used[2];
    size_t count = 0;
    for (size_t column = 0; column < ROW_FIELDS && count < 2; column++) {
        used[count] = column;
        count += below.numbers[column] || below.words[column];
    }
    if (count == 2) {
        layout->source = used[0];
        layout->target = used[1];
    }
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
            reader_refuse(in, cells->start,
                          "this is an adjacency matrix; give its edges as a list");
            break;
        }
        body below = sample_body(cells->next, layout->delimiter);
        verdict found = cells->cut.dictionary ? DATA : weigh_evidence(in, cells, &below);
        if (found == UNSURE && is_blank(layout->delimiter)) {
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
