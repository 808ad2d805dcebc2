/* Reads a list as edges, and again as lists of neighbours if that is what it turns out to be. */
#include "read/table/list.h"

#include <inttypes.h>
#include <string.h>

static bool is_colon_list(const list_layout *layout) {
    row cells = {.next = layout->first};
    int rows = 0;
    for (; rows < SAMPLE_ROWS && layout->delimiter == ' ' && next_row(' ', &cells); rows++) {
        field head = cells.fields[0];
        if (head.quoted || head.length < 2 || head.text[head.length - 1] != ':') {
            return false;
        }
    }
    return rows > 1;
}

static bool read_neighbours(reader *in, cutter *cut, bool colons) {
    const char *line = cut->at;
    uint32_t source = NO_NAME;
    for (field name; take_field(cut, &name);) {
        if (!name.length) {
            continue;
        }
        name.length -= colons && source == NO_NAME && name.text[name.length - 1] == ':';
        uint32_t vertex = reader_vertex(in, line, name);
        if (vertex == NO_NAME || (source != NO_NAME && !reader_link(in, source, vertex, false)) ||
            !reader_poll(in, cut->at)) {
            return false;
        }
        source = source == NO_NAME ? vertex : source;
    }
    if (cut->dictionary) {
        return reader_refuse(in, line,
                             "an adjacency list has no {attributes}; write an edge list "
                             "with NetworkX's write_edgelist");
    }
    return !cut->bad_quote || reader_refuse(in, line, BAD_QUOTE);
}

static bool read_adjacency(reader *in, const list_layout *layout, uint64_t *format) {
    bool colons = is_colon_list(layout);
    *format = INPUT_ADJLIST;
    uint64_t rows = 0;
    uint64_t comments = 0;
    for (const char *line = layout->first; *line;) {
        cutter cut = {.at = line, .delimiter = layout->delimiter};
        if (is_comment(line)) {
            comments++;
        } else if (!read_neighbours(in, &cut, colons)) {
            return false;
        }
        rows += cut.taken && !ends_line(*skip_blanks(line));
        line = next_line(cut.at);
    }
    reader_set_aside(in, comments, "comment", " among the rows");
    size_t vertices = in->names.starts.count;
    return !layout->networkx || in->options.input_format != INPUT_AUTO ||
           (rows <= vertices && vertices <= rows + comments) ||
           reader_refuse(in, layout->first,
                         "NetworkX writes a row for each vertex, but %" PRIu64
                         " rows name %zu, so the file is cut short or names hold the delimiter; "
                         "--input-format adjlist reads it as it is",
                         rows, vertices);
}

/* A first line of "n m" or "n n m" gives sizes if exactly m rows follow. For the former, m must
 * also be above n, since it could otherwise be an edge. */
static void take_size_line(reader *in, list_layout *layout) {
    uint64_t sizes[3];
    size_t count = take_wholes(layout->first, sizes, 3);
    if (count < 2 || layout->marked || layout->header || layout->count_line || layout->konect ||
        in->options.header == HEADER_NO) {
        return;
    }
    const char *rest = next_content(next_line(layout->first));
    uint64_t second[3];
    bool fits = count == 3 ? sizes[0] == sizes[1] && sizes[0] > 1
                           : layout->delimiter == ' ' && sizes[1] > sizes[0] && sizes[1] >= 10;
    uint64_t edges = sizes[count - 1];
    /* Among rows of three numbers, a small one could be a weighted self-loop. */
    if (!fits || (edges < 10 && take_wholes(rest, second, 3) == 3) ||
        edges > (uint64_t)(in->end - rest) / 3) {
        return;
    }
    uint64_t rows = 0;
    for (const char *line = rest; *line; line = next_content(next_line(line)), rows++) {
        const char *at = line;
        if (rows == edges || !field_whole(take_word(&at), &second[0]) ||
            !field_whole(take_word(&at), &second[1]) || MAX(second[0], second[1]) > sizes[0]) {
            return;
        }
    }
    if (rows == edges && rows) {
        reader_note(in,
                    "set aside line %zu, which gives the graph's size; --header no reads it as "
                    "an edge",
                    reader_line(in, layout->first));
        layout->first = rest;
        layout->declared_vertices = sizes[0];
    }
}

/* The name without what tools add unseen: outer spaces, no-break spaces, and the ".0" that pandas
 * gives to a column of numbers with a gap in it. `buffer` is as long as the name. */
static field tidied(field name, char *buffer) {
    size_t length = 0;
    for (size_t i = 0; i < name.length; i++) {
        bool no_break = name.text[i] == '\xC2' && name.text[i + 1] == '\xA0';
        buffer[length] = (char)(no_break ? ' ' : name.text[i]);
        length += length || buffer[length] != ' ';
        i += no_break;
    }
    while (length && buffer[length - 1] == ' ') {
        length--;
    }
    bool decimal = length > 2 && buffer[length - 2] == '.' && buffer[length - 1] == '0';
    return field_of(buffer, decimal ? length - 2 : length);
}

static void note_twins(reader *in) {
    char buffer[256];
    /* Names that are plain numbers have no untidy form. */
    for (uint32_t vertex = 0; in->index.count && vertex < in->names.starts.count; vertex++) {
        field name = field_of(names_get(&in->names, vertex), names_length(&in->names, vertex));
        field tidy = name.length <= sizeof buffer ? tidied(name, buffer) : name;
        if (tidy.length < name.length && reader_find(in, tidy) != NO_NAME) {
            reader_note(in, "ids are names, so '%.*s' and '%.*s' are different vertices",
                        SHOWN(tidy), SHOWN(name));
            return;
        }
    }
}

static void note_tally(reader *in, const list_layout *layout, const list_tally *tally) {
    if (layout->bipartite) {
        reader_note(in, "bipartite: the first column's ids are named L1, L2, ... and the "
                        "second's R1, R2, ...");
    }
    reader_note_two_way(in, tally->two_way_rows, tally->rows);
    if (tally->lone_rows) {
        reader_note(in, "rows with one name are lone vertices: %" PRIu64 ", the first on line %zu",
                    tally->lone_rows, reader_line(in, tally->first_lone));
    }
    if (tally->multiline_rows) {
        reader_note(in, "rows with a line break in quotes: %" PRIu64, tally->multiline_rows);
    }
    if (layout->declared_vertices > in->names.starts.count) {
        reader_note(in, "the header declares %" PRIu64 " vertices, but the rows name only %zu",
                    layout->declared_vertices, in->names.starts.count);
    }
    note_twins(in);
    reader_set_aside(in, MAX(tally->widest, 2) - 2, "extra column", " (such as weights)");
    if (tally->dictionaries) {
        reader_note(in, "set aside the edges' {attributes} (such as weights)");
    }
    reader_set_aside(in, tally->endless_rows, "row", " with no source and no target");
    reader_set_aside(in, tally->repeated_headers, "repeated header", "");
    reader_set_aside(in, tally->comments, "comment", " among the rows");
}

/* A list with no edge is more often a failed export or an unknown notation than a graph. */
static bool check_edgeless(reader *in, const list_layout *layout, const list_tally *tally) {
    if (tally->rows || layout->marked || layout->count_line ||
        in->options.input_format != INPUT_AUTO) {
        return true;
    }
    if (!tally->lone_rows) {
        return reader_refuse(in, NULL,
                             "is empty%s; --input-format edges reads it as an empty graph",
                             *skip_blanks(in->text) ? " but for blanks, comments or a header" : "");
    }
    for (const char *c = in->names.text.items; c < in->names.text.items + in->names.text.count;
         c++) {
        if (tally->lone_rows > in->names.starts.count ||
            (*c && !is_digit(*c) && !is_letter(*c) && *c != '_')) {
            return reader_refuse(in, tally->first_lone,
                                 "no row has two names; put a tab, comma or space between them, "
                                 "or pass --input-format edges if all are lone vertices");
        }
    }
    return true;
}

/* Refuses a lone name that is more likely half a row, or the number of vertices or edges. */
static bool check_lone_rows(reader *in, const list_layout *layout, const list_tally *tally) {
    if (tally->lone_rows == 1 && tally->rows >= TITLE_ROWS &&
        in->options.input_format == INPUT_AUTO &&
        tally->first_lone + rest_of_line(tally->first_lone).length == in->end) {
        return reader_refuse(in, tally->first_lone,
                             "the file ends after one name, so it may be cut short; --input-format "
                             "edges reads it as it is");
    }
    uint64_t count = 0;
    if (tally->first_lone != layout->first || tally->lone_rows > 2 || tally->rows < 5 ||
        in->options.header == HEADER_NO || !take_wholes(layout->first, &count, 1)) {
        return true;
    }
    size_t names = in->names.starts.count;
    return (count != tally->rows && (count > names || count + tally->lone_rows < names)) ||
           reader_refuse(in, layout->first,
                         "this looks like the graph's size, not a vertex; remove it, or pass "
                         "--header no to keep it as a lone vertex");
}

static bool says_adjacency(const reader *in, const list_layout *layout) {
    if (in->options.input_format != INPUT_AUTO || layout->marked || layout->header) {
        return in->options.input_format == INPUT_ADJLIST;
    }
    return layout->networkx || is_colon_list(layout) ||
           (layout->delimiter != '\t' && reader_named(in, "adjlist|adj|adjacency"));
}

bool read_list(reader *in, uint64_t *format) {
    list_layout layout;
    list_tally tally;
    if (!find_layout(in, &layout)) {
        return false;
    }
    in->delimiter = delimiter_name(layout.delimiter);
    if (says_adjacency(in, &layout)) {
        return read_adjacency(in, &layout, format);
    }
    *format = INPUT_EDGES;
    take_size_line(in, &layout);
    if (!read_edge_rows(in, &layout, &tally)) {
        return false;
    }
    bool settled = in->options.input_format == INPUT_EDGES || layout.named || layout.konect ||
                   layout.count_line || tally.dictionaries;
    if (tally.widest > 2 && !settled) {
        bool adjacency = reader_named(in, "adjlist|adj|adjacency");
        if (!adjacency && !survey_wide_rows(in, &layout, &tally, &adjacency)) {
            return false;
        }
        if (adjacency) {
            return reader_begin_graph(in) && read_adjacency(in, &layout, format);
        }
    }
    note_tally(in, &layout, &tally);
    return check_edgeless(in, &layout, &tally) && check_lone_rows(in, &layout, &tally) &&
           (!layout.count_line ||
            reader_check_count(in, layout.count_line, layout.declared_edges, tally.rows));
}
