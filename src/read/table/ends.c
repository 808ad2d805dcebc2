#include "read/table/ends.h"

#include "read/table/columns.h"
#include "read/table/weigh.h"

#include <string.h>

/* Whether each row has a source of its own, and nothing but its place makes the target more than
 * one of several properties. */
static bool describes_sources(const table_sample *sample, const row *names, const weighing *best) {
    const column_profile *source = sample_column(sample, best->ends[SOURCE]);
    int unexplained = 0;
    for (size_t at = 0; at < MIN(names->width, ROW_FIELDS); at++) {
        unexplained += names->fields[at].length && !is_attribute_name(names->fields[at]);
    }
    bool keyed = is_index_name(row_field(names, best->ends[SOURCE]));
    bool related = best->names || mentions_role(row_field(names, best->ends[TARGET])) ||
                   (best->linked && (source->words || !keyed));
    return (unexplained > 2 || (keyed && names->width > 3)) && !related && !is_numbering(names) &&
           sample->rows >= 8 && source->distinct == sample->rows && (keyed || !sample->partial);
}

/* Refuses the tables of vertices and the matrices that have a header. */
static bool check_shape(reader *in, const table_sample *sample, const row *names,
                        const weighing *best) {
    if (!names->width || best->names >= PAIRED || in->options.header == HEADER_YES) {
        return true;
    }
    if (is_called(names->fields[0], "id|name|node") &&
        is_called(row_field(names, 1), "label|name") && !(best->linked && names->width > 2)) {
        return reader_refuse(in, names->start,
                             "this is a table of vertices; give the table of edges");
    }
    if (describes_sources(sample, names, best)) {
        return reader_refuse(
            in, names->start,
            "this looks like a table of vertices; give the table of edges, or pass "
            "--source %zu --target %zu if this is it",
            best->ends[SOURCE] + 1, best->ends[TARGET] + 1);
    }
    int sparse = 0;
    bool sparse_end = false;
    for (size_t at = 0; at < sample->width; at++) {
        bool zeros = 3 * sample_column(sample, at)->zeros > sample->rows;
        sparse += zeros;
        sparse_end |= zeros && (at == best->ends[SOURCE] || at == best->ends[TARGET]);
    }
    return sparse < 3 || !sparse_end || reader_refuse(in, names->start, IS_MATRIX);
}

bool find_column(reader *in, const table_sample *sample, const table_layout *layout,
                 const char *flag, const char *given, size_t *column) {
    const row *names = &layout->names;
    size_t width = MAX(sample->width, MAX(sample->first_width, names->width));
    *column = column_meant(names, given);
    if (!*given || *column < width || (*column != NO_COLUMN && !sample->rows)) {
        return true;
    }
    return refuse_column(in, layout, flag, given, width);
}

/* Whether the format or its name says which columns of a table without a header are the ends. A
 * triple's relation is the second or third column, whichever has fewer values. */
static bool follow_format(const reader *in, const table_sample *sample, table_layout *layout) {
    uint64_t format = in->options.input_format;
    bool sif = format == INPUT_AUTO && reader_named(in, "sif");
    if (sample->width > 2 && layout->label > 2 && (sif || format == INPUT_TRIPLES)) {
        bool last = sample_column(sample, 2)->distinct < sample_column(sample, 1)->distinct;
        layout->ends[TARGET] = last && !sif ? 1 : 2;
        return true;
    }
    memcpy(layout->ends, layout->leading, sizeof layout->ends);
    return format == INPUT_EDGES || (layout->label <= 2 && (sif || format == INPUT_TRIPLES)) ||
           layout->konect || layout->count_line;
}

static bool decide(reader *in, const table_sample *sample, const size_t *given,
                   table_layout *layout) {
    if (given[SOURCE] != NO_COLUMN && given[TARGET] != NO_COLUMN) {
        memcpy(layout->ends, given, sizeof layout->ends);
        return given[SOURCE] != given[TARGET] ||
               reader_refuse(in, NULL, "--source and --target are both column %zu",
                             given[SOURCE] + 1);
    }
    weighing best = weigh_columns(sample, layout, given, in->options.header == HEADER_YES);
    memcpy(layout->leading, best.leading, sizeof layout->leading);
    /* A comment such as "# node, neighbours" leaves open what ragged rows are. */
    layout->named = reader_has_columns(in) || layout->header ||
                    (layout->names.width && (!sample->ragged || best.names == NAMED_ENDS));
    if (!layout->named && follow_format(in, sample, layout)) {
        layout->named = true;
        return true;
    }
    layout->named |= layout->label != NO_COLUMN || layout->graph != NO_COLUMN;
    memcpy(layout->ends, best.ends, sizeof layout->ends);
    memcpy(layout->rivals, best.rivals, sizeof layout->rivals);
    layout->plain_win = best.plain_win;
    return reader_has_columns(in) || layout->graph != NO_COLUMN ||
           check_shape(in, sample, &layout->names, &best);
}

bool choose_ends(reader *in, const table_sample *sample, table_layout *layout) {
    size_t given[2];
    if (!find_column(in, sample, layout, "source", in->options.source, &given[SOURCE]) ||
        !find_column(in, sample, layout, "target", in->options.target, &given[TARGET]) ||
        !decide(in, sample, given, layout)) {
        return false;
    }
    bool apart = !layout->names.width && layout->ends[SOURCE] == 0 && layout->ends[TARGET] == 2;
    if (sample->width == 3 && layout->graph == NO_COLUMN &&
        (apart || in->options.input_format == INPUT_TRIPLES)) {
        layout->relation = 3 - layout->ends[SOURCE] - layout->ends[TARGET];
    }
    return true;
}

static void advise(const row *shown, const size_t *ends, char *text, size_t size) {
    (void)snprintf(text, size, "--source %zu --target %zu for '%.*s' to '%.*s'", ends[SOURCE] + 1,
                   ends[TARGET] + 1, SHOWN(row_field(shown, ends[SOURCE])),
                   SHOWN(row_field(shown, ends[TARGET])));
}

bool refuse_ends(reader *in, const table_layout *layout, const char *or_else) {
    row first = {.next = layout->first};
    bool by_row = !layout->names.width && next_row(layout->delimiter, &first);
    const row *shown = by_row ? &first : &layout->names;
    char likeliest[200];
    char next[200] = "";
    advise(shown, layout->ends, likeliest, sizeof likeliest);
    if (memcmp(layout->ends, layout->rivals, sizeof layout->ends) != 0) {
        advise(shown, layout->rivals, next, sizeof next);
    }
    return reader_refuse(in, shown->start,
                         "cannot tell which columns are the source and the target; pass %s%s%s%s",
                         likeliest, *next ? ", or " : "", next, or_else);
}
