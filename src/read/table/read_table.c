/* Reads a table as its layout says, and again as lists of neighbours if that is what it turns out
 * to be. Then says how it was read. */
#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/doubts.h"
#include "read/table/dynamic.h"
#include "read/table/edge_rows.h"
#include "read/table/ends.h"
#include "read/table/graph_column.h"
#include "read/table/layout.h"
#include "read/table/neighbours.h"
#include "read/table/twins.h"

#include <inttypes.h>
#include <string.h>

#define OR_ADJLIST ", or --input-format adjlist if each row is a vertex and its neighbours"

static void note_columns(reader *in, const table_layout *layout) {
    reader_note_first_edge(in, column_title(&layout->names, layout->ends[SOURCE]).text,
                           column_title(&layout->names, layout->ends[TARGET]).text);
    column_pair pair = pair_of_ends(layout);
    if (pair.strength && pair.source == TARGET && !reader_has_columns(in) && !in->options.reverse) {
        reader_note(in, "those names do not settle which way the edges run; --reverse turns them");
    }
}

static void note_extras(reader *in, const table_layout *layout, const table_tally *tally) {
    char remark[80] = "";
    size_t used =
        2 + (layout->label != NO_COLUMN) + (layout->graphs && layout->graph != layout->label);
    if (layout->relation != NO_COLUMN && layout->label == NO_COLUMN) {
        (void)snprintf(remark, sizeof remark,
                       " (the relations); --edge-label %zu keeps them as labels",
                       layout->relation + 1);
    }
    const char *usual =
        *in->options.edge_label ? "" : " (such as weights); --edge-label keeps one as a label";
    reader_set_aside(in, MAX(tally->widest, used) - used, "extra column", *remark ? remark : usual);
    size_t graph =
        layout->graphs || tally->widest <= used ? NO_COLUMN : column_meant(&layout->names, "graph");
    if (graph != NO_COLUMN && graph != layout->label && graph != layout->ends[SOURCE] &&
        graph != layout->ends[TARGET]) {
        reader_note(in, "all the rows are one graph; --graph %zu keeps those of 'graph' apart",
                    graph + 1);
    }
    if (tally->dictionaries && !layout->keyed) {
        reader_note(in, "set aside the edges' {attributes}%s", usual);
    }
}

static void note_tally(reader *in, const table_layout *layout, const table_tally *tally) {
    reader_note_two_way(in, tally->two_way_rows, tally->rows);
    if (tally->missing_cells) {
        reader_note(in, "ends such as '%.*s' are missing, and no vertices: %" PRIu64,
                    SHOWN(tally->first_missing), tally->missing_cells);
    }
    if (tally->respelled_cells) {
        reader_note(in, "ids such as '%.*s' were read as whole numbers: %" PRIu64,
                    SHOWN(tally->first_respelled), tally->respelled_cells);
    }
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
    note_extras(in, layout, tally);
    reader_set_aside(in, tally->zero_rows, "row", " with a zero, as --nonzero asks");
    reader_set_aside(in, tally->endless_rows, "row", " with no source and no target");
    reader_set_aside(in, tally->repeated_headers, "repeated header", "");
    reader_set_aside(in, tally->comments, "comment", " among the rows");
}

/* A list with no edge is more often a failed export or an unknown notation than a graph. */
static bool check_edgeless(reader *in, const table_layout *layout, const table_tally *tally) {
    if (tally->rows || layout->marked || (layout->graphs && tally->lone_rows) ||
        layout->count_line || in->options.input_format != INPUT_AUTO) {
        return true;
    }
    if (!tally->lone_rows) {
        return reader_refuse(in, NULL,
                             "is empty%s; --input-format edges reads it as an empty graph",
                             *skip_blanks(in->text) ? " but for blanks, comments or a header" : "");
    }
    bool plain = tally->lone_rows <= in->names.starts.count;
    for (size_t i = 0; i < in->names.text.count; i++) {
        char c = in->names.text.items[i];
        plain &= !c || is_digit(c) || is_letter(c) || c == '_';
    }
    char advice[64] = "put a tab, comma or space between them";
    field odd = find_odd_delimiter(tally->first_lone);
    if (odd.length) {
        (void)snprintf(advice, sizeof advice, "pass --delimiter='%.*s'", SHOWN(odd));
    }
    return plain || reader_refuse(in, tally->first_lone,
                                  "no row has two names; %s, or pass --input-format edges if all "
                                  "are lone vertices",
                                  advice);
}

/* Refuses a lone name that is more likely half a row, or the number of vertices or edges. */
static bool check_lone_rows(reader *in, const table_layout *layout, const table_tally *tally) {
    if (tally->lone_rows == 1 && tally->rows >= TITLE_ROWS && !layout->header &&
        !tally->missing_cells && !layout->marked && in->options.input_format == INPUT_AUTO &&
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
    if (count <= names && count + tally->lone_rows >= names) {
        return reader_refuse(in, layout->first,
                             "this looks like the graph's size, not a vertex; remove it, or pass "
                             "--header no to keep it as a lone vertex");
    }
    return tally->narrowest < 3 || count <= tally->rows ||
           reader_refuse(in, layout->first,
                         "this declares %" PRIu64 " rows, but only %" PRIu64 " follow, so the file "
                         "may be cut short; pass --header no if it is a lone vertex",
                         count, tally->rows);
}

/* Refuses a word that stands alone above rows of numbers. */
static bool check_title(reader *in, const table_layout *layout, const table_sample *sample,
                        const table_tally *tally) {
    const column_profile *column = sample_column(sample, 0);
    return tally->first_lone != layout->first || layout->header || layout->marked ||
           in->options.header == HEADER_NO || column->words != 1 || column->wholes < 5 ||
           is_digit(*skip_blanks(layout->first)) ||
           reader_refuse(in, layout->first,
                         "'%.*s' looks like a title, not a vertex; start it with #, or pass "
                         "--header no to keep it as a lone vertex",
                         SHOWN(rest_of_line(layout->first)));
}

static bool has_customary_ends(const table_layout *layout) {
    return layout->ends[SOURCE] == layout->leading[0] && layout->ends[TARGET] == layout->leading[1];
}

/* "a likes b c d" has several targets, as in SIF. */
static bool check_triples(reader *in, const table_layout *layout, const table_tally *tally) {
    size_t most = reader_named(in, "sif") ? 3 : SIZE_MAX;
    most = !layout->named && layout->ends[TARGET] == 2 ? tally->narrowest : most;
    return layout->told || layout->names.width || tally->widest <= most ||
           reader_refuse(in, tally->widest_row,
                         "this row has fields after its target; write one target a row if they are "
                         "targets (as in SIF), or pass --source %zu --target %zu to set them aside",
                         layout->ends[SOURCE] + 1, layout->ends[TARGET] + 1);
}

static bool finish_edges(reader *in, const table_layout *layout, const table_sample *sample,
                         const table_tally *tally) {
    note_columns(in, layout);
    if (!check_triples(in, layout, tally) || !doubt_markers(in, sample, layout) ||
        !doubt_edges(in, sample, layout) || !graph_column_split(in, layout) ||
        !doubt_pairs(in, sample, layout)) {
        return false;
    }
    if (!layout->plain_win) {
        return refuse_ends(in, layout, "");
    }
    note_tally(in, layout, tally);
    return check_edgeless(in, layout, tally) && check_lone_rows(in, layout, tally) &&
           check_title(in, layout, sample, tally) &&
           (!layout->count_line ||
            reader_check_count(in, layout->count_line, layout->declared_edges, tally->rows)) &&
           (!layout->dynamic || replay_events(in, layout));
}

/* A row that fails under doubtful ends is no news, and the doubt is. */
static bool read_rows(reader *in, const table_layout *layout, const table_layout *likeliest,
                      table_tally *tally) {
    return read_edge_rows(in, layout, tally) ||
           (in->status == BUGGE_BAD_DATA && !likeliest->plain_win && !layout->dictionaries &&
            refuse_ends(in, likeliest, ""));
}

/* Whether only the whole file can tell that the further fields are not vertices. */
static bool needs_survey(const table_layout *layout, const table_sample *sample) {
    if (layout->named || !layout->plain_win || has_customary_ends(layout)) {
        return !layout->named;
    }
    bool relations = layout->ends[SOURCE] == 0 && layout->ends[TARGET] == 2 &&
                     sample_column(sample, 1)->words && !sample_linked(sample, 0, 1) &&
                     !is_spaced(layout->delimiter);
    return (sample->ragged && !relations) || (layout->dictionaries && is_spaced(layout->delimiter));
}

/* The usual weighted list has even rows, a source that comes again, and numbers where it could have
 * further names. */
static bool is_weighted_list(const reader *in, const table_sample *sample,
                             const table_tally *tally) {
    const column_profile *first = sample_column(sample, 0);
    bool numbers = true;
    for (size_t column = 2; column < sample->width; column++) {
        numbers &= !sample_column(sample, column)->words;
    }
    return tally->narrowest == tally->widest && tally->widest != tally->rows &&
           (first->distinct < first->filled || tally->rows > in->names.starts.count) &&
           (numbers || (holds_wholes(first) && holds_wholes(sample_column(sample, 1))));
}

static bool refuse_extras(reader *in, const table_layout *layout, const table_tally *tally,
                          extra_fields verdict) {
    const char *at = tally->widest_row;
    if (verdict == SPACED_NAMES) {
        return reader_refuse(in, at,
                             "there are more than two words, as if names hold spaces; quote them, "
                             "or pass --source %zu --target %zu if each word is a field" OR_ADJLIST,
                             layout->ends[SOURCE] + 1, layout->ends[TARGET] + 1);
    }
    if (verdict == MATRIX) {
        return reader_refuse(in, at, IS_MATRIX ", or pass --input-format edges if it is one");
    }
    if (verdict == UNSURE && has_customary_ends(layout)) {
        return reader_refuse(in, at,
                             "cannot tell whether the fields after the second are neighbours or "
                             "attributes; pass --input-format adjlist or --input-format edges");
    }
    return refuse_ends(in, layout, verdict == UNSURE ? OR_ADJLIST : "");
}

static bool read_laid_out(reader *in, const table_layout *layout, const table_sample *sample,
                          uint64_t *format) {
    table_tally tally;
    if (layout->label == NO_COLUMN && !layout->graphs && says_adjacency(in, layout)) {
        *format = INPUT_ADJLIST;
        return read_adjacency(in, layout);
    }
    *format = layout->relation == NO_COLUMN ? INPUT_EDGES : INPUT_TRIPLES;
    if (layout->label != NO_COLUMN || !needs_survey(layout, sample)) {
        return read_rows(in, layout, layout, &tally) && finish_edges(in, layout, sample, &tally);
    }
    table_layout customary = *layout;
    memcpy(customary.ends, layout->leading, sizeof customary.ends);
    extra_fields verdict = ATTRIBUTES;
    if (!read_rows(in, &customary, layout, &tally) ||
        (tally.widest > 2 && !tally.dictionaries && !is_weighted_list(in, sample, &tally) &&
         !survey_extras(in, &customary, &tally, &verdict))) {
        return false;
    }
    if (verdict == NEIGHBOURS) {
        *format = INPUT_ADJLIST;
        return reader_begin_graph(in) && read_adjacency(in, layout);
    }
    if (verdict != ATTRIBUTES || !has_customary_ends(layout)) {
        return refuse_extras(in, layout, &tally, verdict);
    }
    return finish_edges(in, layout, sample, &tally);
}

bool read_table(reader *in, uint64_t *format) {
    table_layout layout;
    table_sample sample;
    bool fine = find_layout(in, &layout, &sample);
    graph_column graphs = {0};
    layout.graphs = layout.graph == NO_COLUMN ? NULL : &graphs;
    in->delimiter = delimiter_name(layout.delimiter);
    fine = fine && read_laid_out(in, &layout, &sample, format) && note_twins(in);
    sample_free(&sample);
    graph_column_free(&graphs);
    return fine;
}
