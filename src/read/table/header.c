#include "read/table/header.h"

#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/sample.h"
#include "read/table/values.h"
#include "read/table/words.h"

#include <string.h>

typedef enum { DATA, LIKELY_DATA, UNSURE, HEADER } verdict;

/* Whether the user names columns, and the row has them all. */
static bool has_users_names(const reader *in, const row *cells) {
    const char *const given[] = {in->options.source, in->options.target, in->options.graph};
    int found = 0;
    for (size_t i = 0; i < COUNT_OF(given); i++) {
        if (is_column_name(given[i])) {
            if (column_meant(cells, given[i]) == NO_COLUMN) {
                return false;
            }
            found++;
        }
    }
    return found > 0;
}

static bool is_edge_of_field(char c, char delimiter) {
    return c == delimiter || c == '"' || ends_line(c) || (delimiter == ' ' && c == '\t');
}

/* Whether the name stands as a field again, other than in a copy of its own row. A column's name
 * seldom does, and a vertex's mostly does. */
static bool recurs(const reader *in, const row *cells, size_t column) {
    field name = row_field(cells, column);
    char opening = cells->cut.delimiter[strlen(cells->cut.delimiter) - 1];
    char closing = cells->cut.delimiter[0];
    size_t offset = name.length ? (size_t)(name.text - cells->start) : 0;
    size_t compared = MIN(rest_of_line(cells->start).length, 256);
    const char *at = cells->next;
    while (name.length && (at = memmem(at, (size_t)(in->end - at), name.text, name.length))) {
        const char *after = at + name.length;
        bool alone = (is_edge_of_field(at[-1], opening) ||
                      (at[-1] == ' ' && is_edge_of_field(at[-2], opening))) &&
                     is_edge_of_field(after[*after == ' ' && closing != ' '], closing);
        if (alone && strncmp(at - offset, cells->start, compared) != 0) {
            return true;
        }
        at = after;
    }
    return false;
}

/* Whether the row has the name of the labels' column, which a label would have again. */
static bool names_label(const reader *in, const row *cells) {
    size_t column = column_meant(cells, in->options.edge_label);
    return column != NO_COLUMN && cells->width > 2 && is_column_name(in->options.edge_label) &&
           !recurs(in, cells, column);
}

static bool has_recurring_end(const reader *in, const row *cells, const size_t *ends) {
    return recurs(in, cells, ends[SOURCE]) || recurs(in, cells, ends[TARGET]);
}

/* Whether the next row has a name such as node3 where this one has node1, or c where it has a. */
static bool continues_series(const row *cells, size_t column) {
    row next = {.next = cells->next};
    field name = row_field(cells, column);
    if (!name.length || !next_row(cells->cut.delimiter, &next)) {
        return false;
    }
    field below = row_field(&next, column);
    return name.length > 1 && below.length >= name.length &&
           memcmp(below.text, name.text, name.length - 1) == 0;
}

/* What a row's cells are, beside the columns below them. */
typedef struct {
    bool figures;      /* some are numbers or dates */
    bool over_numbers; /* some are words above numbers */
    bool sure;         /* and could be no odd vertex or value */
    bool attribute;
} contrast;

static contrast find_contrast(const row *cells, const table_sample *below) {
    contrast found = {0};
    for (size_t column = 0; column < MIN(cells->width, ROW_FIELDS); column++) {
        field name = cells->fields[column];
        const column_profile *profile = sample_column(below, column);
        if (field_is_number(name) || is_date(name)) {
            found.figures = true;
        } else if (name.length && profile->filled && !profile->words && !marker_in(name) &&
                   !is_called(name, "na|nan|null|none|inf")) {
            found.sure |= column < 2 ? below->rows >= TITLE_ROWS : is_attribute_name(name);
            found.over_numbers = true;
        }
        found.attribute |= name.length > 1 && is_attribute_name(name);
    }
    return found;
}

/* The chance that a row like those below has nothing but new values, which is about the share of
 * each column's values that it has only once. 1 if a value of this row is not new. */
static double chance_of_new_values(const row *cells, const table_sample *below) {
    double chance = 1;
    for (size_t at = 0; at < MIN(cells->width, below->width); at++) {
        const column_profile *column = sample_column(below, at);
        for (int place = 0; place < below->rows; place++) {
            uint32_t value = sample_cell(below, at, place);
            if (value != NO_NAME &&
                field_equals(name_field(&below->values, value), cells->fields[at])) {
                return 1;
            }
        }
        chance *= column->words ? (column->singles + 1.0) / (column->filled + 1.0) : 1;
    }
    return below->ragged ? 1 : chance;
}

/* The row is a header, or an edge that touches no other. Are such edges rare here? */
static verdict weigh_isolation(const reader *in, const row *cells, const table_sample *below,
                               const size_t *ends) {
    if (below->rows <= 2) {
        return DATA;
    }
    double chance = chance_of_new_values(cells, below);
    if (cells->width > 2 && chance < 0.05) {
        return chance < 0.005 ? HEADER : UNSURE;
    }
    row next = {.next = cells->next};
    bool rare = !is_blank(*cells->cut.delimiter);
    for (int i = 0; rare && i < MIN(5, below->rows / 2) && next_row(cells->cut.delimiter, &next);
         i++) {
        rare = has_recurring_end(in, &next, ends);
    }
    return rare ? UNSURE : LIKELY_DATA;
}

/* For a row that has numbers in it. pandas numbers the columns that have no names, and leaves its
 * index column's empty. */
static verdict weigh_figures(const reader *in, const row *cells, const table_sample *below,
                             const size_t *ends) {
    const column_profile *first = sample_column(below, 0);
    if (!is_numbering(cells) || !field_is(row_field(cells, !cells->fields[0].length), "0")) {
        column_pair pair = find_named_pair(cells);
        return pair.strength >= PAIRED && holds_numbers(sample_column(below, pair.source)) &&
                       holds_numbers(sample_column(below, pair.target))
                   ? HEADER
                   : DATA;
    }
    if (!cells->fields[0].length) {
        return first->wholes ? HEADER : DATA;
    }
    if (*cells->cut.delimiter != ',') {
        return DATA;
    }
    if (below->rows && !first->wholes && !first->fractions) {
        return HEADER;
    }
    return has_recurring_end(in, cells, ends) ? DATA : weigh_isolation(in, cells, below, ends);
}

static bool has_known_names(const row *cells, const size_t *ends, contrast seen) {
    field source = row_field(cells, ends[SOURCE]);
    field target = row_field(cells, ends[TARGET]);
    column_pair pair = find_named_pair(cells);
    bool spreadsheet = !is_blank(*cells->cut.delimiter) || source.quoted ||
                       (cells->width > 2 && is_numbering(cells));
    /* Single letters are vertices' names in many a small example. */
    bool letters = row_field(cells, pair.source).length == 1 && cells->width == 2;
    bool loose = pair.strength == LOOSELY_PAIRED;
    return (is_vertex_name(source) && (seen.attribute || is_vertex_name(target))) ||
           (seen.attribute && cells->width > 2) || (pair.strength >= PAIRED && !letters) ||
           (spreadsheet && is_letter(*source.text) &&
            (is_numbering(cells) || (loose && !letters && pair.source == ends[SOURCE])));
}

/* For a row that does not name a source and a target outright. */
static verdict weigh_row(const reader *in, const row *cells, const table_sample *below) {
    size_t first = !cells->fields[0].length;
    size_t ends[] = {first, first + 1};
    contrast seen = find_contrast(cells, below);
    if (seen.figures) {
        return weigh_figures(in, cells, below, ends);
    }
    if (seen.sure) {
        return HEADER;
    }
    if (has_recurring_end(in, cells, ends) || continues_series(cells, first)) {
        return DATA;
    }
    bool spreadsheet = !is_blank(*cells->cut.delimiter);
    if (has_known_names(cells, ends, seen) || (first && sample_column(below, 0)->counts) ||
        (seen.over_numbers && (below->rows > 2 || spreadsheet || cells->width > 2))) {
        return HEADER;
    }
    return weigh_isolation(in, cells, below, ends);
}

/* Finds a row near the top that names a source and a target. */
static verdict find_named_header(const reader *in, const table_layout *layout, row *cells) {
    bool set_off = true; /* the rows above cannot be edges, or stand apart */
    size_t width_above = 0;
    cells->next = layout->first;
    for (int place = 0; place < TITLE_ROWS; place++) {
        const char *expected = cells->next;
        if (!next_row(layout->delimiter, cells)) {
            break;
        }
        column_pair pair = find_named_pair(cells);
        size_t ends[] = {pair.source, pair.target};
        if (pair.strength == NAMED_ENDS && set_off) {
            bool again = is_blank(*layout->delimiter) && cells->width == 2 &&
                         recurs(in, cells, pair.source) && recurs(in, cells, pair.target);
            return again ? UNSURE : HEADER;
        }
        if (pair.strength == NAMED_ENDS) {
            bool apart = cells->start != expected || width_above != cells->filled;
            return has_recurring_end(in, cells, ends) ? DATA : apart ? HEADER : UNSURE;
        }
        set_off &= cells->filled < 2;
        width_above = cells->filled;
    }
    return DATA;
}

/* Whether the names along the top come again down the side. */
static bool is_matrix(const row *header, const table_sample *below) {
    row next = {.next = header->next};
    bool same = header->width > 3 && !field_is_number(header->fields[0]) &&
                (!is_numbering(header) || (size_t)below->rows == MIN(header->width - 1, HEAD_ROWS));
    for (size_t column = 1; same && column < 4; column++) {
        same = next_row(header->cut.delimiter, &next) &&
               field_equals(next.fields[0], header->fields[column]) &&
               field_is_number(row_field(&next, column));
    }
    return same;
}

/* Judges the first row that has two fields. */
static verdict find_unnamed_header(reader *in, const table_layout *layout, row *cells) {
    *cells = (row){.next = layout->first};
    for (int place = 0; cells->filled < 2; place++) {
        if (place == TITLE_ROWS || !next_row(layout->delimiter, cells)) {
            return DATA;
        }
    }
    if (in->options.header == HEADER_YES || names_label(in, cells)) {
        return HEADER;
    }
    if (field_is_number(cells->fields[0]) && field_is_number(cells->fields[1]) &&
        !is_numbering(cells)) {
        return DATA;
    }
    table_sample below;
    verdict found = DATA;
    if (sample_take(in, cells->next, layout->delimiter, cells->width, false, &below)) {
        if (!layout->told && is_matrix(cells, &below)) {
            reader_refuse(in, cells->start, IS_MATRIX);
        } else if (!cells->cut.dictionary) {
            found = weigh_row(in, cells, &below);
        }
    }
    sample_free(&below);
    if (found == LIKELY_DATA) {
        reader_note(in, "line %zu was read as an edge; pass --header yes if it names columns",
                    reader_line(in, cells->start));
    }
    return found == LIKELY_DATA ? DATA : found;
}

static bool find_users_header(const reader *in, const table_layout *layout, row *cells) {
    cells->next = layout->first;
    for (int place = 0; place < TITLE_ROWS && next_row(layout->delimiter, cells); place++) {
        if (has_users_names(in, cells)) {
            return true;
        }
    }
    return false;
}

/* Whether the first line is a header only under another delimiter than that of its rows. */
static bool find_retyped_header(const table_layout *layout, row *cells) {
    row next = {.next = next_line(layout->first)};
    split_row(layout->first, layout->delimiter, cells);
    return cells->cut.taken == 1 && !cells->fields[0].quoted &&
           split_as_header(layout->first, cells) && next_row(layout->delimiter, &next) &&
           next.width == cells->width;
}

/* R's write.table gives its row names no column name. */
static bool has_row_names(const row *header, const table_sample *below) {
    const column_profile *first = sample_column(below, 0);
    if (below->first_width != header->cut.taken + 1 || header->cut.taken >= ROW_FIELDS) {
        return false;
    }
    if (header->fields[0].quoted || below->ragged || first->distinct < below->rows) {
        return header->fields[0].quoted;
    }
    bool unshifted = sample_linked(below, 0, 1);
    bool shifted = sample_linked(below, 1, 2);
    bool numbered = first->rises && (first->counts || !holds_numbers(sample_column(below, 1)));
    return below->rows > 1 && (numbered ? shifted || !unshifted : shifted && !unshifted);
}

void name_row_names(row *names) {
    memmove(names->fields + 1, names->fields, names->cut.taken * sizeof(field));
    names->fields[0] = field_of("", 0);
    names->cut.taken++;
    names->width++;
}

static void note_title(reader *in, const char *line) {
    reader_note(in, "set aside a title: '%.*s'", SHOWN(rest_of_line(line)));
}

static bool adopt_header(reader *in, table_layout *layout, const row *header) {
    if (header->start != layout->first) {
        note_title(in, layout->first);
    }
    layout->first = header->next;
    table_sample below;
    bool sampled = sample_take(in, layout->first, layout->delimiter, 3, false, &below);
    bool known = find_named_pair(header).strength >= PAIRED || has_users_names(in, header);
    bool spaced = is_spaced(layout->delimiter);
    bool shift =
        sampled && (known || !spaced || header->fields[0].quoted) && has_row_names(header, &below);
    if (!known && !shift && spaced && below.rows && below.first_width != header->width) {
        note_title(in, header->start);
    } else {
        row *names = &layout->names;
        *names = *header;
        layout->header = header->start;
        if (shift) {
            name_row_names(names);
        }
    }
    sample_free(&below);
    return sampled;
}

/* Takes the last comment for the columns' names, if it fits the rows and reads like them. */
static bool adopt_comment(const reader *in, table_layout *layout) {
    row first = {.next = layout->first};
    row *names = &layout->names;
    if (!layout->last_comment || !next_row(layout->delimiter, &first)) {
        return false;
    }
    split_row(layout->last_comment, layout->delimiter, names);
    bool known = find_named_pair(names).strength >= PAIRED || names_label(in, names);
    for (size_t column = 0; !is_spaced(layout->delimiter) && column < MIN(names->width, ROW_FIELDS);
         column++) {
        known |= is_attribute_name(names->fields[column]) || is_vertex_name(names->fields[column]);
    }
    bool fits = names->width == first.width || names->cut.taken == first.cut.taken;
    if (!has_users_names(in, names) && !(known && fits)) {
        names->width = names->cut.taken = 0;
    }
    return names->width > 0;
}

void adopt_written_heading(table_layout *layout) {
    if (*layout->delimiter == ',') {
        split_row(layout->first, ",", &layout->names);
        layout->first = layout->names.next;
    } else if (layout->last_comment && field_holds(rest_of_line(layout->last_comment), "\t")) {
        split_row(layout->last_comment, "\t", &layout->names);
    }
}

bool find_header(reader *in, table_layout *layout) {
    uint64_t said = in->options.header;
    row cells;
    verdict found = DATA;
    if (said == HEADER_NO) {
        return true;
    }
    if (find_users_header(in, layout, &cells) || find_retyped_header(layout, &cells)) {
        found = HEADER;
    } else if (said == HEADER_YES || !(layout->konect || layout->networkx)) {
        found = find_named_header(in, layout, &cells);
        found = found == DATA ? find_unnamed_header(in, layout, &cells) : found;
    }
    if (found == UNSURE && said == HEADER_AUTO) {
        return adopt_comment(in, layout) ||
               reader_refuse(in, cells.start,
                             "cannot tell whether '%.*s' names the columns or is an edge; pass "
                             "--header yes or --header no",
                             SHOWN(rest_of_line(cells.start)));
    }
    if (found != DATA) {
        return adopt_header(in, layout, &cells);
    }
    adopt_comment(in, layout);
    return in->status == BUGGE_OK;
}
