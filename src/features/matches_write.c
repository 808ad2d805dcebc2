/* Counts of copies as text, CSV, JSON and Matrix Market. Each marks its lower bounds. */
#include "base/status.h"
#include "features/columns.h"
#include "features/matches.h"
#include "render/json.h"

#include <inttypes.h>
#include <string.h>

enum { WIDEST_NAME = 32 }; /* a longer one pushes its row aside */

typedef struct {
    FILE *stream;
    const bugge_matches *matches;
    column_list columns;
    const collection *members;
    const name_list *vertices;
} count_view;

static const char *row_noun(const count_view *view) {
    return view->matches->per_vertex ? "vertex" : "graph";
}

static const char *row_name(const count_view *view, uint32_t row) {
    return view->matches->per_vertex ? names_get(view->vertices, row)
                                     : collection_name(view->members, row);
}

static uint32_t row_graph(const count_view *view, uint32_t row) {
    return view->matches->per_vertex ? collection_graph_of(view->members, row) : row;
}

/* Each column's words, written once because every row repeats them. `starts` is by column. NULL
 * when memory runs out. */
static char *describe_columns(const count_view *view, long *starts) {
    const bugge_matches *matches = view->matches;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (uint32_t column = 0; stream && column < matches->columns; column++) {
        starts[column] = ftell(stream);
        if (matches->same_as[column] == column) {
            column_write_shape(stream, &view->columns, column, TEXT_TERMINAL);
            column_write_others(stream, &view->columns, column);
        }
        fputc('\0', stream);
    }
    const bool failed = stream && ferror(stream);
    if (stream && (fclose(stream) != 0 || failed)) {
        free(text);
        return NULL;
    }
    return text;
}

static void write_padded(FILE *stream, const char *name, int width) {
    const int written = (int)text_write_bare_label(stream, name, TEXT_TERMINAL);
    fprintf(stream, "%*s", MAX(0, width - written), "");
}

static bugge_status write_text(const count_view *view, bugge_error *error) {
    const bugge_matches *matches = view->matches;
    long *starts = array_alloc(matches->columns, sizeof *starts);
    char *words = starts ? describe_columns(view, starts) : NULL;
    if (!words) {
        free(starts);
        return FAIL_NO_MEMORY(error);
    }
    int width = (int)strlen(row_noun(view)), digits = (int)strlen("copies");
    uint64_t most = 0;
    for (uint32_t row = 0; row < matches->rows; row++) {
        const size_t length = text_write_bare_label(NULL, row_name(view, row), TEXT_TERMINAL);
        width = MAX(width, (int)MIN(length, WIDEST_NAME));
    }
    for (uint64_t i = 0; i < matches->starts[matches->rows]; i++) {
        most = MAX(most, matches->copies[i]);
    }
    digits = MAX(digits, (int)strlen(text_count((int64_t)most).text));
    fprintf(view->stream, "%-*s   rule  %*s   fragment\n", width, row_noun(view), digits, "copies");
    for (uint32_t row = 0; row < matches->rows && !ferror(view->stream); row++) {
        for (uint64_t i = matches->starts[row]; i < matches->starts[row + 1]; i++) {
            const uint32_t column = matches->column[i];
            if (matches->same_as[column] == column) {
                write_padded(view->stream, row_name(view, row), width);
                fprintf(view->stream, " %6s  %*s%c  %s\n", column_tag(&view->columns, column).text,
                        digits, text_count((int64_t)matches->copies[i]).text,
                        matches->lower_bound[i] ? '+' : ' ', words + starts[column]);
            }
        }
        if (matches->starts[row] == matches->starts[row + 1]) {
            write_padded(view->stream, row_name(view, row), width);
            fprintf(view->stream, "    any  %*d\n", digits, 0);
        }
    }
    free(starts);
    free(words);
    return BUGGE_OK;
}

static void write_csv_heading(const count_view *view, const char *before, uint32_t column) {
    fprintf(view->stream, "%s%s_%" PRIu32, before, column_kind(&view->columns, column),
            column_id(&view->columns, column));
}

static void write_csv_row(const count_view *view, uint32_t row) {
    const bugge_matches *matches = view->matches;
    FILE *stream = view->stream;
    if (matches->per_vertex) {
        text_write_csv(stream, row_name(view, row));
        fputc(',', stream);
    }
    text_write_csv(stream, collection_name(view->members, row_graph(view, row)));
    fputc(',', stream);
    const char *class = collection_class(view->members, row_graph(view, row));
    if (class) {
        text_write_csv(stream, class);
    }
    const uint64_t end = matches->starts[row + 1];
    uint64_t next = matches->starts[row];
    for (uint32_t column = 0; column < matches->columns; column++) {
        putc_unlocked(',', stream);
        if (next < end && matches->column[next] == column) {
            fprintf(stream, "%" PRIu64, matches->copies[next++]);
        } else {
            putc_unlocked('0', stream);
        }
    }
    fputc(',', stream);
    const char *gap = "";
    for (uint64_t i = matches->starts[row]; i < end; i++) {
        if (matches->lower_bound[i]) {
            write_csv_heading(view, gap, matches->column[i]);
            gap = " ";
        }
    }
    fputc('\n', stream);
}

/* The columns depend only on the model, so the tables of several inputs can be joined. */
static void write_csv(const count_view *view) {
    fputs(view->matches->per_vertex ? "vertex,graph,class" : "graph,class", view->stream);
    for (uint32_t column = 0; column < view->matches->columns; column++) {
        write_csv_heading(view, ",", column);
    }
    fputs(",lower_bounds\n", view->stream);
    for (uint32_t row = 0; row < view->matches->rows && !ferror(view->stream); row++) {
        write_csv_row(view, row);
    }
}

static void write_json_name(FILE *stream, uint32_t place, const char *name) {
    fputs(place ? ", " : "", stream);
    if (name) {
        json_write_string(stream, name);
    } else {
        fputs("null", stream);
    }
}

static void write_json_entries(const count_view *view, const char *key, bool rules, bool bounds) {
    const bugge_matches *matches = view->matches;
    fprintf(view->stream, ",\n \"%s\": [", key);
    const char *gap = "";
    for (uint32_t row = 0; row < matches->rows && !ferror(view->stream); row++) {
        for (uint64_t i = matches->starts[row]; i < matches->starts[row + 1]; i++) {
            if (column_is_rule(&view->columns, matches->column[i]) == rules &&
                (bounds ? matches->lower_bound[i] : matches->copies[i] > 0)) {
                fprintf(view->stream,
                        bounds ? "%s[%" PRIu32 ", %" PRIu32 "]"
                               : "%s[%" PRIu32 ", %" PRIu32 ", %" PRIu64 "]",
                        gap, row, column_id(&view->columns, matches->column[i]),
                        matches->copies[i]);
                gap = ", ";
            }
        }
        gap = *gap ? ",\n  " : gap;
    }
    fputc(']', view->stream);
}

static void write_json(const count_view *view) {
    const bugge_matches *matches = view->matches;
    FILE *stream = view->stream;
    const uint32_t graphs = matches->per_vertex ? collection_size(view->members) : matches->rows;
    fputs("{\"graphs\": [", stream);
    for (uint32_t graph = 0; graph < graphs; graph++) {
        write_json_name(stream, graph, collection_name(view->members, graph));
    }
    fputs("],\n \"classes\": [", stream);
    for (uint32_t graph = 0; graph < graphs; graph++) {
        write_json_name(stream, graph, collection_class(view->members, graph));
    }
    fputs(matches->per_vertex ? "],\n \"vertices\": [" : "", stream);
    for (uint32_t row = 0; matches->per_vertex && row < matches->rows; row++) {
        write_json_name(stream, row, row_name(view, row));
    }
    fputc(']', stream);
    write_json_entries(view, "counts", true, false);
    write_json_entries(view, "lower_bounds", true, true);
    if (matches->structures) {
        write_json_entries(view, "structure_counts", false, false);
        write_json_entries(view, "structure_lower_bounds", false, true);
    }
    fprintf(stream, ",\n \"complete\": %s}\n", matches->complete ? "true" : "false");
}

static void write_mtx(const count_view *view) {
    const bugge_matches *matches = view->matches;
    fprintf(view->stream,
            "%%%%MatrixMarket matrix coordinate integer general\n"
            "%% A row is a %s, and a column is a rule's id plus 1.\n%s",
            row_noun(view), matches->complete ? "" : "% The count was stopped before its end.\n");
    if (matches->structures) {
        fprintf(view->stream, "%% A structure's column is its id plus %" PRIu32 ".\n",
                view->columns.model->info.rules + 1);
    }
    uint64_t entries = 0;
    for (uint32_t row = 0; row < matches->rows; row++) {
        for (uint64_t i = matches->starts[row]; i < matches->starts[row + 1]; i++) {
            entries += matches->copies[i] > 0;
            if (matches->lower_bound[i]) {
                fprintf(view->stream, "%% lower bound %" PRIu32 " %" PRIu32 "\n", row + 1,
                        matches->column[i] + 1);
            }
        }
    }
    fprintf(view->stream, "%" PRIu32 " %" PRIu32 " %" PRIu64 "\n", matches->rows, matches->columns,
            entries);
    for (uint32_t row = 0; row < matches->rows && !ferror(view->stream); row++) {
        for (uint64_t i = matches->starts[row]; i < matches->starts[row + 1]; i++) {
            if (matches->copies[i]) {
                fprintf(view->stream, "%" PRIu32 " %" PRIu32 " %" PRIu64 "\n", row + 1,
                        matches->column[i] + 1, matches->copies[i]);
            }
        }
    }
}

static bugge_status write_format(const count_view *view, uint64_t format, bugge_error *error) {
    switch (format) {
    case FORMAT_TEXT:
        return write_text(view, error);
    case FORMAT_CSV:
        write_csv(view);
        return BUGGE_OK;
    case FORMAT_JSON:
        write_json(view);
        return BUGGE_OK;
    case FORMAT_MTX:
        write_mtx(view);
        return BUGGE_OK;
    default:
        return FAIL(error, BUGGE_BAD_ARGUMENT, "counts are written as text, csv, json or mtx");
    }
}

bugge_status bugge_matches_write(const bugge_matches *matches, const bugge_model *model,
                                 const bugge_graph *graph, const bugge_options *options,
                                 FILE *stream, bugge_error *error) {
    const count_view view = {stream,
                             matches,
                             {model, matches->structures, matches->same_as},
                             matched_collection(model, graph),
                             graph ? &graph->names : &model->names};
    const size_t rows =
        matches->per_vertex ? view.vertices->starts.count : collection_size(view.members);
    if (matches->columns != columns_count(&view.columns) || matches->rows > rows) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "these counts are of another model or graph");
    }
    flockfile(stream);
    const bugge_status status = write_format(&view, options ? options->format : FORMAT_TEXT, error);
    funlockfile(stream);
    return status == BUGGE_OK ? stream_status(stream, error) : status;
}
