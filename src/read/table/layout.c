#include "read/table/layout.h"

#include "read/attributes.h"
#include "read/table/columns.h"
#include "read/table/delimiter.h"
#include "read/table/ends.h"
#include "read/table/header.h"
#include "read/table/preamble.h"
#include "read/table/size_line.h"
#include "read/table/values.h"
#include "read/table/weigh.h"

#include <string.h>

#define RELATION_NAMES "relation|predicate"

/* A database may export its vertices and then its edges as one table, with an id for the former. */
static bool declares_vertices(const table_sample *sample, const table_layout *layout,
                              size_t column) {
    int declared = 0;
    for (int place = 0; place < sample->rows; place++) {
        bool has_id = sample_cell(sample, column, place) != NO_NAME;
        bool has_end = sample_cell(sample, layout->ends[SOURCE], place) != NO_NAME ||
                       sample_cell(sample, layout->ends[TARGET], place) != NO_NAME;
        if (has_id && has_end) {
            return false;
        }
        declared += has_id;
    }
    return declared > 0;
}

static void find_other_columns(const table_sample *sample, table_layout *layout) {
    for (size_t column = MIN(layout->names.width, ROW_FIELDS); column-- > 0;) {
        field name = layout->names.fields[column];
        if (column == layout->label || column == layout->graph) {
            continue;
        }
        if (is_called(name, "type|edgetype")) {
            layout->type = column;
        } else if (is_called(name, "id") && declares_vertices(sample, layout, column)) {
            layout->lone = column;
        }
    }
}

static void find_styles(const table_sample *sample, table_layout *layout) {
    for (int end = 0; end < 2; end++) {
        const column_profile *column = sample_column(sample, layout->ends[end]);
        const column_profile *other = sample_column(sample, layout->ends[!end]);
        column = column->filled ? column : other;
        /* 2.0 is a name of its own among versions such as 2.1. */
        layout->styles[end].wholes = holds_wholes(column) && !other->fractions;
        layout->styles[end].quoted = column->filled && column->quoted == column->filled;
    }
}

static bool follow_options(reader *in, const table_sample *sample, table_layout *layout) {
    const bugge_options *options = &in->options;
    if (*options->split && strcmp(options->split, "none") != 0) {
        layout->split = delimiter_named(options->split);
    }
    return strcmp(options->nonzero, "none") == 0 ||
           find_column(in, sample, layout, "nonzero", options->nonzero, &layout->nonzero);
}

/* Finds the columns of labels and of graphs, before the ends are chosen. A word that is no column
 * may yet mean something else. */
static bool find_label(reader *in, const table_sample *sample, table_layout *layout) {
    const char *wanted = in->options.edge_label;
    bool other = strcmp(wanted, COUNT_ATTRIBUTE) == 0 || layout->dictionaries ||
                 (!layout->names.width && field_is(field_of_text(wanted), RELATION_NAMES));
    return find_column(in, sample, layout, "graph", in->options.graph, &layout->graph) &&
           ((other && column_meant(&layout->names, wanted) == NO_COLUMN) ||
            find_column(in, sample, layout, "edge-label", wanted, &layout->label));
}

/* After they are. */
static bool settle_label(reader *in, const table_sample *sample, table_layout *layout) {
    const char *wanted = in->options.edge_label;
    if (layout->graph == layout->ends[SOURCE] || layout->graph == layout->ends[TARGET]) {
        return reader_refuse(in, NULL,
                             "column %zu cannot be both the graph and an end of each edge",
                             layout->graph + 1);
    }
    if (layout->label == NO_COLUMN) {
        layout->keyed = *wanted && layout->dictionaries;
        if (!*wanted || layout->keyed || strcmp(wanted, COUNT_ATTRIBUTE) == 0) {
            return true;
        }
        /* Triples may go on with a date or a score. */
        if (!layout->names.width && layout->ends[SOURCE] == 0 && layout->ends[TARGET] == 2 &&
            layout->graph != 1) {
            layout->relation = 1;
        }
        if (layout->relation == NO_COLUMN) {
            return refuse_column(in, layout, "edge-label", wanted, count_columns(sample, layout));
        }
        layout->label = layout->relation;
    }
    if (layout->label == layout->ends[SOURCE] || layout->label == layout->ends[TARGET]) {
        return reader_refuse(in, NULL,
                             "column %zu cannot be both the label and an end of each edge",
                             layout->label + 1);
    }
    field name = row_field(&layout->names, layout->label);
    bool relation = !name.length && layout->label == layout->relation;
    return attribute_adopt(in, OF_EDGES, relation ? field_of_text("relation") : name);
}

/* Refuses a row of words between the header and columns of numbers. */
static bool check_units(reader *in, const table_sample *sample, const table_layout *layout) {
    row first = {.next = layout->first};
    bool odd = layout->header && in->options.header != HEADER_YES && sample->rows > 2 &&
               next_row(layout->delimiter, &first);
    for (int end = 0; odd && end < 2; end++) {
        field name = row_field(&first, layout->ends[end]);
        odd = name.length && !field_is_number(name) && !marker_in(name) &&
              sample_column(sample, layout->ends[end])->words == 1;
    }
    return !odd || reader_refuse(in, first.start,
                                 "'%.*s' looks like units or a second header; remove it, or pass "
                                 "--header yes if it is an edge",
                                 SHOWN(rest_of_line(first.start)));
}

static bool find_marked_layout(reader *in, table_layout *layout, table_sample *sample) {
    adopt_written_heading(layout);
    if (!sample_take(in, layout->first, layout->delimiter, ROW_FIELDS, false, sample) ||
        !find_label(in, sample, layout) ||
        (reader_has_columns(in) && !choose_ends(in, sample, layout)) ||
        !settle_label(in, sample, layout)) {
        return false;
    }
    if (*layout->delimiter == ',') {
        find_other_columns(sample, layout);
    }
    return follow_options(in, sample, layout);
}

/* Past its first rows, a file with tabs may yet turn out to list neighbours. */
static bool find_plain_layout(reader *in, table_layout *layout, table_sample *sample) {
    layout->plain = true;
    layout->named = *layout->delimiter == ',';
    layout->header = layout->named ? layout->first : NULL;
    adopt_written_heading(layout);
    if (!sample_take(in, layout->first, layout->delimiter, 2, false, sample)) {
        return false;
    }
    find_styles(sample, layout);
    return find_label(in, sample, layout) && settle_label(in, sample, layout) &&
           follow_options(in, sample, layout);
}

bool find_layout(reader *in, table_layout *layout, table_sample *sample) {
    const bugge_options *options = &in->options;
    *sample = (table_sample){0};
    *layout = (table_layout){
        .ends = {0, 1}, .leading = {0, 1}, .rivals = {0, 1}, .named = true, .plain_win = true};
    layout->relation = layout->label = layout->type = layout->nonzero = layout->lone = NO_COLUMN;
    layout->graph = NO_COLUMN;
    read_preamble(in, layout);
    layout->delimiter = reader_plain_delimiter(in);
    if (layout->delimiter) {
        return find_plain_layout(in, layout, sample);
    }
    find_delimiter(in, layout);
    layout->told = *options->source && *options->target;
    if (layout->marked) {
        return find_marked_layout(in, layout, sample);
    }
    if (options->input_format == INPUT_ADJLIST) {
        return options->header != HEADER_YES || find_header(in, layout);
    }
    if (!find_header(in, layout)) {
        return false;
    }
    skip_size_line(in, layout);
    /* Only a name or the user can point to a column far to the right. */
    bool pointed = layout->names.width || reader_has_columns(in) || *options->nonzero ||
                   *options->edge_label || *options->graph;
    if (!sample_take(in, layout->first, layout->delimiter, pointed ? ROW_FIELDS : MOST_CONSIDERED,
                     true, sample)) {
        return false;
    }
    layout->dictionaries = sample->dictionaries;
    layout->told |= options->input_format == INPUT_EDGES && !layout->names.width;
    if (!find_label(in, sample, layout) || !choose_ends(in, sample, layout) ||
        !settle_label(in, sample, layout) || !follow_options(in, sample, layout)) {
        return false;
    }
    find_styles(sample, layout);
    find_other_columns(sample, layout);
    return check_delimiter(in, layout) && check_units(in, sample, layout);
}
