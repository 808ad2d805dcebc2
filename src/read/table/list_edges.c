/* Reads each row of a list as an edge or a lone vertex, and refuses a row that is neither. */
#include "read/table/list.h"

#include <string.h>

typedef struct {
    reader *in;
    const list_layout *layout;
    list_tally *tally;
    row header, cells;
} edge_rows;

static bool is_given(const edge_rows *rows, field name) {
    return name.length || (name.quoted && rows->layout->marked);
}

static uint32_t vertex_at(edge_rows *rows, field name, char side) {
    rows->tally->hash_names |= name.text[0] == '#' && !name.quoted;
    if (!rows->tally->spaced_names) {
        rows->tally->spaced_names = memchr(name.text, ' ', name.length);
    }
    return reader_side_vertex(rows->in, rows->cells.start, rows->layout->bipartite ? side : '\0',
                              name);
}

static bool read_lone_vertex(edge_rows *rows, field name, bool is_source) {
    const row *cells = &rows->cells;
    const list_layout *layout = rows->layout;
    list_tally *tally = rows->tally;
    const char *delimiter = delimiter_name(layout->delimiter);
    if (cells->filled > 1 || (layout->header && cells->cut.taken < layout->header_width) ||
        (layout->header && is_called(name, "total|totals|sum|grandtotal"))) {
        return reader_refuse(rows->in, cells->start, "'%.*s' has no %s; complete or remove the row",
                             SHOWN(rest_of_line(cells->start)), is_source ? "target" : "source");
    }
    bool sure = layout->marked || (name.quoted && cells->cut.taken == 1) ||
                rows->in->options.delimiter != DELIMITER_AUTO;
    if (!sure && (field_holds(name, "\t,;|") || (!tally->spaced_names && field_holds(name, " ")))) {
        return reader_refuse(rows->in, cells->start,
                             "'%.*s' is not two names with a %s between, like the other rows; mend "
                             "it, start it with #, or pass --delimiter %s if it is a lone vertex",
                             SHOWN(rest_of_line(cells->start)), delimiter, delimiter);
    }
    tally->first_lone = tally->lone_rows++ ? tally->first_lone : cells->start;
    return vertex_at(rows, name, is_source ? 'L' : 'R') != NO_NAME;
}

static bool check_row(edge_rows *rows, field source, field target) {
    const row *cells = &rows->cells;
    const list_layout *layout = rows->layout;
    const char *fault = NULL;
    if (cells->cut.bad_quote) {
        fault = BAD_QUOTE;
    } else if (cells->cut.dictionary && cells->cut.taken > 2 && !layout->named &&
               layout->delimiter == ' ') {
        fault = "more than two words come before the {attributes}, so names that hold spaces "
                "cannot be told apart; write the file with tabs, and pass --delimiter tab";
    } else if (cells->cut.dictionary && cells->cut.taken < 2) {
        fault = "one name comes before the {attributes}, as in NetworkX's multiline adjacency "
                "lists; write it with write_edgelist";
    } else if (layout->header && cells->width > layout->header_width &&
               MAX(layout->source, layout->target) + 1 == layout->header_width) {
        fault = "the row has more fields than the header; quote names that hold the delimiter, "
                "or pass --input-format adjlist --header yes for lists of neighbours";
    } else if (cells->cut.multiline && !layout->marked) {
        const char delimiter[] = {layout->delimiter, '\0'};
        for (int end = 0; end < 2; end++) {
            field name = end ? target : source;
            if (field_holds(name, "\r\n") && field_holds(name, delimiter)) {
                fault = "a quoted name runs over other rows; close its quote";
            }
        }
    }
    return !fault || reader_refuse(rows->in, cells->start, "%s", fault);
}

static bool repeats_header(const edge_rows *rows, field source, field target) {
    const list_layout *layout = rows->layout;
    return layout->header && !is_digit(source.text[0]) &&
           field_equals(source, row_field(&rows->header, layout->source)) &&
           field_equals(target, row_field(&rows->header, layout->target));
}

static bool read_row(edge_rows *rows) {
    const row *cells = &rows->cells;
    list_tally *tally = rows->tally;
    field source = row_field(cells, rows->layout->source);
    field target = row_field(cells, rows->layout->target);
    if (!check_row(rows, source, target)) {
        return false;
    }
    if (!is_given(rows, source) && !is_given(rows, target)) {
        tally->endless_rows += cells->filled > 0;
        return true;
    }
    if (!is_given(rows, source) || !is_given(rows, target)) {
        bool is_source = is_given(rows, source);
        return read_lone_vertex(rows, is_source ? source : target, is_source);
    }
    if (repeats_header(rows, source, target)) {
        tally->repeated_headers++;
        return true;
    }
    bool two_way = field_is(row_field(cells, rows->layout->type), "undirected|mutual");
    tally_row(tally, cells->start, MAX(cells->filled, 2));
    tally->two_way_rows += two_way;
    tally->multiline_rows += cells->cut.multiline;
    tally->dictionaries |= cells->cut.dictionary;
    uint32_t from = vertex_at(rows, source, 'L');
    return from != NO_NAME && reader_link(rows->in, from, vertex_at(rows, target, 'R'), two_way);
}

/* How many fields a comment would have as a row; 0 if it opens as no name does. */
static size_t fields_in_comment(const char *line, char delimiter) {
    if (is_blank(line[1]) || ends_line(line[1]) || line[1] == line[0]) {
        return 0;
    }
    size_t fields = 1;
    for (; !ends_line(*line); line++) {
        fields += *line == delimiter;
    }
    return fields;
}

/* Tables have no comments, and names such as hashtags do start with '#'. So below a header, or
 * among rows with {attributes}, a line that has the shape of a row is one. */
static bool skip_comment(const list_layout *layout, list_tally *tally, const char *line) {
    if (!is_comment(line)) {
        return false;
    }
    size_t fields = fields_in_comment(line, layout->delimiter);
    bool has_attributes =
        tally->dictionaries && fields > 2 && line[rest_of_line(line).length - 1] == '}';
    if (has_attributes ||
        (layout->header && fields >= layout->header_width && layout->delimiter != ' ')) {
        return false;
    }
    if (fields >= 2 && *line == '#' && !tally->row_in_comment) {
        tally->row_in_comment = line;
    }
    tally->comments += line >= layout->first;
    return true;
}

/* Makes room for an edge on every line, so that the array is not copied as it grows. */
static void expect_edges(reader *in, const char *first) {
    size_t size = (size_t)(in->end - first);
    size_t sampled = 0;
    size_t lines = 0;
    for (size_t at = 0; at < size; at += 4096) {
        for (size_t i = at; i < MIN(at + 128, size); i++, sampled++) {
            lines += first[i] == '\n';
        }
    }
    size_t expected = (size_t)(1.05 * (double)lines / (double)MAX(sampled, 1) * (double)size);
    (void)PAGES_RESERVE(in->edges, MIN(expected, size / 4));
}

bool read_edge_rows(reader *in, const list_layout *layout, list_tally *tally) {
    edge_rows rows = {.in = in, .layout = layout, .tally = tally};
    *tally = (list_tally){.narrowest = SIZE_MAX};
    if (layout->header) {
        split_row(layout->header, layout->delimiter, &rows.header);
    }
    bool plain = layout->source == 0 && layout->target == 1 && !layout->bipartite;
    for (const char *line = in->text; !layout->named && line < layout->first;
         line = next_line(line)) {
        skip_comment(layout, tally, line);
    }
    expect_edges(in, layout->first);
    for (const char *line = layout->first; *line;) {
        const char *next = plain ? read_number_rows(in, line, layout, tally) : line;
        if (next == line && skip_comment(layout, tally, line)) {
            next = next_line(line);
        } else if (next == line) {
            split_row(line, layout->delimiter, &rows.cells);
            next = read_row(&rows) ? rows.cells.next : NULL;
        }
        if (!next || !reader_poll(in, next)) {
            return false;
        }
        line = next;
    }
    return !tally->hash_names || !tally->row_in_comment || layout->marked ||
           in->options.input_format != INPUT_AUTO ||
           reader_refuse(in, tally->row_in_comment,
                         "some names start with #, so this may be an edge and not a comment; put "
                         "such names in quotes, or pass --input-format edges to skip the line");
}
