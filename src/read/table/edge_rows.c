#include "read/table/edge_rows.h"

#include "read/lists.h"
#include "read/table/delimiter.h"
#include "read/table/dictionary.h"
#include "read/table/graph_column.h"
#include "read/table/number_rows.h"
#include "read/table/values.h"
#include "read/table/words.h"

#include <string.h>

static uint32_t vertex_at(stretch *part, const row *cells, int end, field name) {
    table_tally *tally = &part->tally;
    tally->hash_names |= name.text[0] == '#' && !name.quoted;
    if (!tally->spaced_names) {
        tally->spaced_names = memchr(name.text, ' ', name.length);
    }
    char digits[WHOLE_DIGITS];
    field spelled = part->layout->styles[end].wholes ? respell_whole(name, digits) : name;
    if (spelled.text != name.text && !tally->respelled_cells++) {
        tally->first_respelled = name;
    }
    return stretch_vertex(part, cells->start, reader_side(part->in, end), spelled);
}

/* Adds the cell's vertex or vertices, with an edge from `source` unless that is NO_NAME. */
static bool add_cell(stretch *part, const row *cells, int end, field cell, uint32_t source,
                     bool two_way) {
    const char *split = part->layout->split;
    for (field name = cell; !split || take_listed(&cell, split, &name);) {
        uint32_t vertex = vertex_at(part, cells, end, name);
        if (vertex == NO_NAME ||
            (source != NO_NAME && !stretch_link(part, source, vertex, two_way))) {
            return false;
        }
        graph_column *graphs = part->layout->graphs;
        if (graphs && source == NO_NAME && !graph_column_take_vertex(part->in, graphs, vertex)) {
            return false;
        }
        if (!split) {
            break;
        }
    }
    return true;
}

static bool add_lone(stretch *part, const row *cells, int end, field cell) {
    table_tally *tally = &part->tally;
    tally->first_lone = tally->lone_rows++ ? tally->first_lone : cells->start;
    return add_cell(part, cells, end, cell, NO_NAME, false);
}

static bool holds_text(field name, const char *text) {
    return memmem(name.text, name.length, text, strlen(text));
}

/* For a row whose other end is blank or absent. */
static bool check_lone(stretch *part, const row *cells, int end, field name) {
    const table_layout *layout = part->layout;
    const bugge_options *options = &part->in->options;
    field line = rest_of_line(cells->start);
    size_t width = layout->header ? layout->names.cut.taken : MAX(layout->ends[!end] + 1, 2);
    bool whole_row = cells->cut.taken >= width;
    if ((!whole_row && (layout->header || cells->filled > 1)) ||
        (layout->header && is_called(name, TOTAL_NAMES))) {
        return STRETCH_REFUSE(part, cells->start, "'%.*s' has no %s; complete or remove the row",
                              SHOWN(line), end == SOURCE ? "target" : "source");
    }
    /* A spreadsheet's merged cells leave all but their first row blank. */
    if (end == TARGET && cells->filled > 1 && !*options->missing) {
        return STRETCH_REFUSE(part, cells->start,
                              "'%.*s' has no source; complete the row, or pass --missing blank to "
                              "read its target as a lone vertex",
                              SHOWN(line));
    }
    const char *delimiter = delimiter_name(layout->delimiter);
    bool set_apart = name.quoted && (cells->cut.taken == 1 ||
                                     (layout->header && !holds_text(name, layout->delimiter)));
    bool sure =
        layout->marked || set_apart || *options->delimiter || (layout->header && cells->filled > 1);
    return sure ||
           !(field_holds(name, "\t,;|") || (!part->tally.spaced_names && field_holds(name, " "))) ||
           STRETCH_REFUSE(part, cells->start,
                          "'%.*s' is not two names with a %s between, like the other rows; mend "
                          "it, start it with #, or pass --delimiter %s if it is a lone vertex",
                          SHOWN(line), delimiter, delimiter);
}

static bool runs_over_rows(field name, const char *delimiter) {
    return field_holds(name, "\r\n") && holds_text(name, delimiter);
}

static bool check_row(stretch *part, const row *cells, const field *ends) {
    const table_layout *layout = part->layout;
    size_t width = layout->names.cut.taken;
    const char *fault = NULL;
    if (cells->cut.bad_quote) {
        fault = BAD_QUOTE;
    } else if (cells->cut.dictionary && cells->cut.taken > 2 && !width &&
               !reader_has_columns(part->in) && is_spaced(layout->delimiter)) {
        fault = "more than two words come before the {attributes}, so names that hold spaces "
                "cannot be told apart; write the file with tabs, and pass --delimiter tab";
    } else if (cells->cut.dictionary && cells->cut.taken < 2) {
        fault = "one name comes before the {attributes}, as in NetworkX's multiline adjacency "
                "lists; write it with write_edgelist";
    } else if (layout->header && !layout->told && cells->width > width &&
               MAX(layout->ends[SOURCE], layout->ends[TARGET]) + 1 == width) {
        fault = "the row has more fields than the header; quote names that hold the delimiter, "
                "or pass --input-format adjlist --header yes for lists of neighbours";
    } else if (layout->header && cells->width > width && layout->label == width - 1) {
        fault = "the row has more fields than the header; quote labels that hold the delimiter";
    } else if (cells->cut.multiline && !layout->marked &&
               (runs_over_rows(ends[SOURCE], layout->delimiter) ||
                runs_over_rows(ends[TARGET], layout->delimiter))) {
        fault = "a quoted name runs over other rows; close its quote";
    }
    return !fault || STRETCH_REFUSE(part, cells->start, "%s", fault);
}

static bool repeats_header(const table_layout *layout, const row *cells, const field *ends) {
    if (!layout->header || is_digit(ends[SOURCE].text[0])) {
        return false;
    }
    return (field_equals(ends[SOURCE], row_field(&layout->names, layout->ends[SOURCE])) &&
            field_equals(ends[TARGET], row_field(&layout->names, layout->ends[TARGET]))) ||
           (cells->cut.taken < layout->names.cut.taken &&
            field_equals(rest_of_line(cells->start), rest_of_line(layout->header)));
}

/* A whole row with a graph and no ends declares that graph, which may have no vertices. */
static bool check_graph_alone(stretch *part, const row *cells) {
    const table_layout *layout = part->layout;
    bool whole = cells->cut.taken > MAX(layout->ends[SOURCE], layout->ends[TARGET]);
    return layout->marked || (whole && !is_called(row_field(cells, layout->graph), TOTAL_NAMES)) ||
           STRETCH_REFUSE(part, cells->start,
                          "'%.*s' has no source and no target; complete or remove the row",
                          SHOWN(rest_of_line(cells->start)));
}

static bool read_half_row(stretch *part, const row *cells, const field *ends, const bool *missing) {
    table_tally *tally = &part->tally;
    for (int end = 0; end < 2; end++) {
        if (missing[end] && ends[end].length && !tally->missing_cells++) {
            tally->first_missing = ends[end];
        }
    }
    if (!missing[SOURCE] || !missing[TARGET]) {
        int end = missing[SOURCE] ? TARGET : SOURCE;
        return (ends[!end].length || check_lone(part, cells, end, ends[end])) &&
               add_lone(part, cells, end, ends[end]);
    }
    /* Among triples too, a lone vertex stands by itself. */
    size_t column = cells->cut.taken == 1 && !part->layout->header && !part->layout->graphs
                        ? 0
                        : part->layout->lone;
    field lone = row_field(cells, column);
    if (!is_missing(part->in, part->layout, SOURCE, lone)) {
        return (cells->cut.taken > 1 || check_lone(part, cells, SOURCE, lone)) &&
               add_lone(part, cells, SOURCE, lone);
    }
    if (part->layout->graphs && cells->filled) {
        return check_graph_alone(part, cells);
    }
    tally->endless_rows += cells->filled > 0;
    return true;
}

static bool link_ends(stretch *part, const row *cells, field *ends, bool two_way) {
    const char *split = part->layout->split;
    if (!split) {
        uint32_t source = vertex_at(part, cells, SOURCE, ends[SOURCE]);
        return source != NO_NAME &&
               stretch_link(part, source, vertex_at(part, cells, TARGET, ends[TARGET]), two_way);
    }
    for (field name; take_listed(&ends[SOURCE], split, &name);) {
        uint32_t source = vertex_at(part, cells, SOURCE, name);
        graph_column *graphs = part->layout->graphs;
        if (source == NO_NAME || (graphs && !graph_column_take_vertex(part->in, graphs, source)) ||
            !add_cell(part, cells, TARGET, ends[TARGET], source, two_way)) {
            return false;
        }
    }
    /* The list of sources may have been empty. */
    return add_cell(part, cells, TARGET, ends[TARGET], NO_NAME, false);
}

/* Labels the edges from `first` on. */
static bool label_row(stretch *part, const row *cells, size_t first) {
    const table_layout *layout = part->layout;
    if (layout->keyed && cells->cut.dictionary) {
        return label_from_dictionary(part->in, cells->cut.at, first);
    }
    return layout->label == NO_COLUMN ||
           stretch_label(part, cells->start, row_field(cells, layout->label), first);
}

static bool read_row(stretch *part, const row *cells) {
    const table_layout *layout = part->layout;
    table_tally *tally = &part->tally;
    field ends[] = {row_field(cells, layout->ends[SOURCE]), row_field(cells, layout->ends[TARGET])};
    if (!check_row(part, cells, ends)) {
        return false;
    }
    if (repeats_header(layout, cells, ends)) {
        tally->repeated_headers++;
        return true;
    }
    if (layout->graphs && (cells->filled || row_field(cells, layout->graph).quoted) &&
        !graph_column_enter(part->in, layout, cells)) {
        return false;
    }
    bool missing[] = {is_missing(part->in, layout, SOURCE, ends[SOURCE]),
                      is_missing(part->in, layout, TARGET, ends[TARGET])};
    if (missing[SOURCE] || missing[TARGET]) {
        return read_half_row(part, cells, ends, missing);
    }
    tally_row(tally, cells->start, MAX(cells->filled, 2));
    tally->multiline_rows += cells->cut.multiline;
    tally->dictionaries |= cells->cut.dictionary;
    if (layout->nonzero != NO_COLUMN && is_zero(row_field(cells, layout->nonzero))) {
        tally->zero_rows++;
        return add_cell(part, cells, SOURCE, ends[SOURCE], NO_NAME, false) &&
               add_cell(part, cells, TARGET, ends[TARGET], NO_NAME, false);
    }
    bool two_way =
        layout->type != NO_COLUMN && field_is(row_field(cells, layout->type), "undirected|mutual");
    tally->two_way_rows += two_way;
    size_t first = part->edges->count;
    return link_ends(part, cells, ends, two_way) && label_row(part, cells, first) &&
           (!layout->graphs || graph_column_take_edges(part->in, layout->graphs));
}

/* How many fields a comment would have as a row; 0 if it opens as no name does. */
static size_t fields_in_comment(const char *line, const char *delimiter) {
    if (is_blank(line[1]) || ends_line(line[1]) || line[1] == line[0]) {
        return 0;
    }
    size_t fields = 1;
    for (; !ends_line(*line); line++) {
        fields += *line == *delimiter;
    }
    return fields;
}

/* Tables have no comments, and names such as hashtags do start with '#'. So below a header, or
 * among rows with {attributes}, a line that has the shape of a row is one. */
static bool skip_comment(const table_layout *layout, table_tally *tally, const char *line) {
    if (!is_comment(line)) {
        return false;
    }
    size_t fields = fields_in_comment(line, layout->delimiter);
    bool has_attributes =
        layout->dictionaries && fields > 2 && line[rest_of_line(line).length - 1] == '}';
    if (has_attributes ||
        (layout->header && fields >= layout->names.cut.taken && !is_spaced(layout->delimiter))) {
        return false;
    }
    if (fields >= 2 && *line == '#' && !tally->row_in_comment) {
        tally->row_in_comment = line;
    }
    tally->comments += line >= layout->first;
    return true;
}

static const char *read_rows(stretch *part, const char *line, const char *stop) {
    const table_layout *layout = part->layout;
    bool numbers = has_number_rows(part->in, layout);
    while (line && line < stop) {
        const char *next = numbers ? read_number_rows(part, line, stop) : line;
        if (next == line && skip_comment(layout, &part->tally, line)) {
            next = next_line(line);
        } else if (next == line) {
            row cells;
            split_row(line, layout->delimiter, &cells);
            next = read_row(part, &cells) ? cells.next : NULL;
        }
        line = next;
    }
    return line;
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

bool read_edge_rows(reader *in, const table_layout *layout, table_tally *tally) {
    *tally = EMPTY_TALLY;
    for (const char *line = in->text; !layout->names.width && line < layout->first;
         line = next_line(line)) {
        skip_comment(layout, tally, line);
    }
    expect_edges(in, layout->first);
    if (!read_stretches(in, layout, read_rows, tally)) {
        return false;
    }
    return !tally->hash_names || !tally->row_in_comment || layout->marked ||
           in->options.input_format != INPUT_AUTO ||
           reader_refuse(in, tally->row_in_comment,
                         "some names start with #, so this may be an edge and not a comment; put "
                         "such names in quotes, or pass --input-format edges to skip the line");
}
