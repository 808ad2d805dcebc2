#include "read/table/graph_column.h"

#include "graph/bins.h"
#include "read/members.h"
#include "read/spelling.h"
#include "read/table/columns.h"

static bool is_time(field cell) {
    double value = 0;
    return cell.length <= BINS_LONGEST_NUMBER &&
           ((field_is_number(cell) && !field_holds(cell, ",")) ||
            bins_date(cell.text, cell.length, &value));
}

bool graph_column_enter(reader *in, const table_layout *layout, const row *cells) {
    graph_column *column = layout->graphs;
    field cell = row_field(cells, layout->graph);
    if (cell.length && cell.quoted == column->last_cell.quoted &&
        field_equals(cell, column->last_cell)) {
        return true;
    }
    column->last_cell = cell;
    bool blank = !cell.length && !(cell.quoted && layout->marked);
    if (blank || (!layout->marked && marker_in(cell) == SURE_MARKER)) {
        return reader_refuse(
            in, cells->start, "'%.*s' names no graph in %s; complete or remove the row",
            SHOWN(rest_of_line(cells->start)), column_title(&layout->names, layout->graph).text);
    }
    if (*in->options.graph_bins && !is_time(cell)) {
        return reader_refuse(in, cells->start,
                             "--graph-bins needs numbers such as -1.5, or dates such as 2024-01-31 "
                             "or 2024-01-31 09:30:00 in one time zone, but this row has '%.*s'",
                             SHOWN(cell));
    }
    char digits[WHOLE_DIGITS];
    cell = layout->marked ? cell : respell_whole(cell, digits);
    if (!spell_name(&in->scratch, '\0', &cell)) {
        return reader_no_memory(in);
    }
    if (cell.length > NAME_MAX_LENGTH || column->cells.texts.starts.count >= GRAPH_MAX_VERTICES) {
        return reader_refuse(in, cells->start, "a name is past the limit of %u bytes or %u graphs",
                             NAME_MAX_LENGTH, GRAPH_MAX_VERTICES);
    }
    column->graph = column_intern(&column->cells, cell.text, cell.length);
    return column->graph != NO_NAME || reader_no_memory(in);
}

bool graph_column_take_edges(reader *in, graph_column *column) {
    return column_set(&column->cells, column->graph, column->cells.codes.count, in->edges.count) ||
           reader_no_memory(in);
}

bool graph_column_take_vertex(reader *in, graph_column *column, uint32_t vertex) {
    return ARRAY_PUSH(column->lone, (lone_mention){vertex, column->graph, in->edges.count}) ||
           reader_no_memory(in);
}

/* Lone vertices count towards the quantiles as edges do, so their codes go after the edges'. */
static bool cut_into_windows(reader *in, graph_column *column) {
    label_column *cells = &column->cells;
    size_t edges = cells->codes.count;
    bool fine = column_name(cells, "", 0);
    for (size_t i = 0; fine && i < column->lone.count; i++) {
        fine = ARRAY_PUSH(cells->codes, column->lone.items[i].graph);
    }
    if (!fine) {
        return reader_no_memory(in);
    }
    in->status = bins_apply("graph", in->options.graph_bins, cells, in->error);
    for (size_t i = 0; i < column->lone.count; i++) {
        column->lone.items[i].graph = cells->codes.items[edges + i];
    }
    /* The windows ascend, and after them comes the missing label, which no row has. */
    name_list *windows = &cells->texts;
    if (in->status == BUGGE_OK) {
        windows->starts.count--;
        windows->text.count--;
    }
    return in->status == BUGGE_OK;
}

/* The vertex that an id last became. Most tables have each graph's rows together, so this saves
 * most look-ups by name. */
typedef struct {
    uint32_t graph_after; /* one more than its graph, or 0 */
    uint32_t vertex;
} recent_vertex;

typedef struct {
    reader *in;
    name_list ids;
    recent_vertex *recent; /* by id */
} splitting;

/* Replaces an id by its vertex in the graph. */
static bool place(splitting *job, uint32_t graph, uint32_t *id) {
    recent_vertex *recent = &job->recent[*id];
    if (recent->graph_after != graph + 1) {
        *recent =
            (recent_vertex){graph + 1, reader_graph_vertex(job->in, job->in, NULL, &job->in->index,
                                                           graph, name_field(&job->ids, *id))};
    }
    *id = recent->vertex;
    return recent->vertex != NO_NAME;
}

/* In the order of the rows, so that vertices are numbered as they appear. */
static bool place_all(splitting *job, graph_column *column, size_t edge_count) {
    reader *in = job->in;
    size_t next_lone = 0;
    for (size_t i = 0; i <= edge_count; i++) {
        for (; next_lone < column->lone.count && column->lone.items[next_lone].edges_before == i;
             next_lone++) {
            lone_mention *lone = &column->lone.items[next_lone];
            if (!place(job, lone->graph, &lone->vertex)) {
                return false;
            }
        }
        if (i < edge_count &&
            !(place(job, column->cells.codes.items[i], &in->edges.items[i].source) &&
              place(job, column->cells.codes.items[i], &in->edges.items[i].target))) {
            return false;
        }
        if (i % POLL_BYTES == 0 && !reader_report(in)) {
            return false;
        }
    }
    return true;
}

static void note_graphs(reader *in, const table_layout *layout) {
    const char *bins = in->options.graph_bins;
    char naming[256];
    (void)snprintf(naming, sizeof naming, "%s %s, the first '%.*s', and a vertex is named GRAPH:ID",
                   *bins ? "graphs are quantiles of" : "graphs are named in",
                   column_title(&layout->names, layout->graph).text,
                   SHOWN(name_field(&in->graphs.texts, 0)));
    reader_note_joined(in, naming);
    for (uint32_t graph = 0; !layout->marked && graph < reader_graph_count(in); graph++) {
        field name = name_field(&in->graphs.texts, graph);
        if (marker_in(name)) {
            reader_note(in, "'%.*s' was read as the name of a graph", SHOWN(name));
            break;
        }
    }
    uint64_t wanted = 0;
    if (field_whole(field_of_text(bins), &wanted) && reader_graph_count(in) < wanted) {
        reader_note(in, "equal numbers share a graph, so there are fewer than --graph-bins %s",
                    bins);
    } else if (!*bins && in->edges.count >= TITLE_ROWS &&
               4 * (uint64_t)reader_graph_count(in) >= 3 * in->edges.count) {
        reader_note(in, "nearly every edge is a graph of its own; if that column holds times, pass "
                        "--graph-bins N for N windows");
    }
}

bool graph_column_split(reader *in, const table_layout *layout) {
    graph_column *column = layout->graphs;
    if (!column) {
        return true;
    }
    if (*in->options.graph_bins && !cut_into_windows(in, column)) {
        return false;
    }
    in->graphs.texts = column->cells.texts;
    column->cells.texts = (name_list){0};
    splitting job = {in, in->names, array_zeroed(in->names.starts.count, sizeof *job.recent)};
    in->names = (name_list){0};
    size_t edge_count = in->edges.count;
    field heading = row_field(&layout->names, layout->graph);
    bool fine = job.recent && column_name(&in->graphs, heading.text, heading.length)
                    ? reader_begin_graph(in) && place_all(&job, column, edge_count)
                    : reader_no_memory(in);
    in->edges.count = edge_count;
    names_free(&job.ids);
    free(job.recent);
    if (fine && reader_graph_count(in)) {
        note_graphs(in, layout);
    }
    return fine;
}

void graph_column_free(graph_column *column) {
    column_free(&column->cells);
    free(column->lone.items);
}
