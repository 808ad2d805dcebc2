/* Chooses the columns that hold the ends of a list's edges. */
#include "read/table/list.h"

#include <string.h>

list_sample sample_rows(const char *first, char delimiter) {
    list_sample below = {.counting = true};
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
            below.zeros[column] += field_is(cells.fields[column], "0|0.0");
            below.words[column] += !is_number && cells.fields[column].length;
        }
    }
    return below;
}

/* Whether the columns share a name, and have too many different ones to be codes or ratings. */
static bool share_names(const list_layout *layout, size_t source, size_t target) {
    field names[2 * SAMPLE_ROWS];
    row cells = {.next = layout->first};
    int count = 0;
    while (count < 2 * SAMPLE_ROWS && next_row(layout->delimiter, &cells)) {
        names[count++] = row_field(&cells, source);
        names[count++] = row_field(&cells, target);
    }
    bool shared = false;
    int distinct = 0;
    for (int i = 0; i < count; i++) {
        int same = 0;
        while (!field_equals(names[same], names[i])) {
            same++;
        }
        distinct += same == i;
        shared |= same % 2 != i % 2;
    }
    return shared && distinct >= MIN(count / 4, 10);
}

/* Lists the columns that are neither an index nor an attribute, and returns how many. */
static size_t find_candidates(const row *header, bool counting, size_t *columns) {
    size_t count = 0;
    for (size_t column = 0; column < MIN(header->width, ROW_FIELDS); column++) {
        field name = header->fields[column];
        if (name.length &&
            (header->filled == 2 ? !is_called(name, "weight|label") : !is_attribute_name(name))) {
            columns[count++] = column;
        }
    }
    field first = header->fields[0];
    if (count > 2 && columns[0] == 0 && !are_paired_names(first, header->fields[columns[1]]) &&
        (counting || is_called(first, "id|index|unnamed0|no|row"))) {
        memmove(columns, columns + 1, --count * sizeof *columns);
    }
    return count;
}

/* Takes the first two candidates, if they are the only ones or plainly go together. `shift` is 1
 * where the rows have an index that the header has no name for. */
static bool choose_unnamed_ends(reader *in, list_layout *layout, const row *header,
                                const list_sample *below, size_t shift) {
    size_t ends[ROW_FIELDS];
    size_t count = find_candidates(header, below->counting && !shift, ends);
    if (count < 2) {
        ends[0] = 0;
        ends[1] = 1;
    }
    field one = row_field(header, ends[0]);
    field other = row_field(header, ends[1]);
    bool backwards =
        are_paired_names(other, one) || is_called(one, "target") || is_called(other, "source");
    layout->source = ends[backwards];
    layout->target = ends[!backwards];
    if (in->options.header == HEADER_YES) {
        return true;
    }
    if (is_called(header->fields[0], "id|name|node") &&
        is_called(row_field(header, 1), "label|name")) {
        return reader_refuse(in, header->start,
                             "this is a table of vertices; give the table of edges");
    }
    if (count > 3 && 3 * MIN(below->zeros[ends[0]], below->zeros[ends[1]]) > below->rows) {
        return reader_refuse(in, header->start, IS_MATRIX);
    }
    bool alone = count == 2 && (ends[0] == 0 || !is_called(header->fields[0], "id"));
    return alone ||
           (count >= 2 && (backwards || are_paired_names(one, other) ||
                           (count == 2 && is_vertex_name(one) && is_vertex_name(other)) ||
                           share_names(layout, ends[0] + shift, ends[1] + shift))) ||
           reader_refuse(in, header->start,
                         "cannot tell which columns are the source and the target; name them so, "
                         "or pass --header yes to take '%.*s' and '%.*s'",
                         SHOWN(one), SHOWN(other));
}

static void note_columns(reader *in, list_layout *layout, const row *header, size_t shift) {
    if (layout->header || layout->source != 0 || layout->target != 1) {
        reader_note(in, "edges run from the column '%.*s' to '%.*s'",
                    SHOWN(row_field(header, layout->source)),
                    SHOWN(row_field(header, layout->target)));
    }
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
static bool check_units(reader *in, const list_layout *layout, const list_sample *below) {
    row first = {.next = layout->first};
    bool odd = below->rows > 2 && next_row(layout->delimiter, &first);
    for (int end = 0; odd && end < 2; end++) {
        size_t column = end ? layout->target : layout->source;
        field name = row_field(&first, column);
        odd = column < ROW_FIELDS && name.length && !field_is_number(name) &&
              below->words[column] == 1;
    }
    return !odd || reader_refuse(in, first.start,
                                 "'%.*s' looks like units or a second header; remove it, or pass "
                                 "--header yes if it is an edge",
                                 SHOWN(rest_of_line(first.start)));
}

bool adopt_header(reader *in, list_layout *layout, const row *header) {
    if (header->start != layout->first) {
        reader_note(in, "set aside a title: '%.*s'", SHOWN(rest_of_line(layout->first)));
    }
    layout->first = header->next;
    list_sample below = sample_rows(layout->first, layout->delimiter);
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

void adopt_no_header(reader *in, list_layout *layout) {
    list_sample below = sample_rows(layout->first, layout->delimiter);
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
    size_t used[2] = {0};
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
