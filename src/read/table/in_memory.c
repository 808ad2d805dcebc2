/* The ends of a table that the caller holds, such as a data frame. Its cells are spelled as a CSV
 * text, so that they are weighed by the very code that weighs a file's. */
#include "base/status.h"
#include "read/molecules.h"
#include "read/table/delimiter.h"
#include "read/table/ends.h"

#include <string.h>

/* Anything that would end the field, or make a comment or {attributes} of it, goes in quotes. */
static bool add_cell(byte_array *text, const char *cell, char ending) {
    bool quoted = strpbrk(cell, ",\"\r\n") || (*cell && strchr("#%/{", *skip_blanks(cell)));
    bool fine = !quoted || ARRAY_PUSH(*text, '"');
    for (; fine && *cell; cell++) {
        fine = ARRAY_PUSH(*text, *cell) && (*cell != '"' || ARRAY_PUSH(*text, '"'));
    }
    return fine && (!quoted || ARRAY_PUSH(*text, '"')) && ARRAY_PUSH(*text, ending);
}

static bool spell_table(reader *in, const char *const *cells, size_t columns, size_t rows) {
    bool fine = true;
    for (size_t i = 0; fine && i < columns * (rows + 1); i++) {
        fine = add_cell(&in->bytes, cells[i] ? cells[i] : "", (i + 1) % columns ? ',' : '\n');
    }
    if (!fine || !ARRAY_RESERVE(in->bytes, in->bytes.count + TEXT_PADDING)) {
        return reader_no_memory(in);
    }
    memset(in->bytes.items + in->bytes.count, 0, TEXT_PADDING);
    in->text = in->bytes.items;
    in->end = in->text + in->bytes.count;
    return true;
}

static bool weigh_table(reader *in, table_layout *layout) {
    if (!*in->options.source && !*in->options.target && lists_molecules(in->text, in->end) &&
        !split_as_header(in->text, &layout->names)) {
        return reader_refuse(in, NULL, "this is a list of molecules, not of edges");
    }
    layout->header = in->text;
    split_row(in->text, layout->delimiter, &layout->names);
    layout->first = layout->names.next;
    table_sample sample = {0};
    bool fine =
        sample_take(in, layout->first, layout->delimiter, ROW_FIELDS, true, &sample) &&
        find_column(in, &sample, layout, "edge-label", in->options.edge_label, &layout->label) &&
        find_column(in, &sample, layout, "graph", in->options.graph, &layout->graph) &&
        choose_ends(in, &sample, layout);
    sample_free(&sample);
    return fine;
}

bugge_status bugge_table_ends(const char *const *cells, size_t columns, size_t rows,
                              const bugge_options *options, size_t ends[2], bool *plain,
                              bugge_error *error) {
    ends[SOURCE] = ends[TARGET] = 0;
    *plain = false;
    if (!cells || columns < 2) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "a table of edges needs two columns");
    }
    reader in = {.label = "the table", .limits = READ_LIMITS, .error = error};
    table_layout layout = {.delimiter = ",", .graph = NO_COLUMN, .plain_win = true};
    in.status = options_resolve(options, &in.options, error);
    if (in.status == BUGGE_OK && spell_table(&in, cells, columns, rows) &&
        weigh_table(&in, &layout)) {
        memcpy(ends, layout.ends, sizeof layout.ends);
        /* Columns past those that a row keeps were not weighed. */
        *plain = layout.plain_win &&
                 (columns <= ROW_FIELDS || (*in.options.source && *in.options.target));
    }
    reader_free(&in);
    return in.status;
}
