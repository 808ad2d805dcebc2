/* Edges or vertices as TSV or CSV. A cell is quoted only where it must be, and keeps its bytes. */
#include "read/written.h"
#include "write/edge_list.h"
#include "write/listing.h"
#include "write/marking.h"

#include <string.h>

void listing_put_cell(FILE *stream, const char *text, bool quoted, char after) {
    if (quoted) {
        putc_unlocked('"', stream);
        for (; *text; text++) {
            if (*text == '"') {
                putc_unlocked('"', stream);
            }
            putc_unlocked(*text, stream);
        }
        text = "\"";
    }
    fputs_unlocked(text, stream);
    putc_unlocked(after, stream);
}

static uint8_t quoting(char separator) {
    return separator == '\t' ? WRITTEN_QUOTED : WRITTEN_QUOTED_ALONE | WRITTEN_LIKE_MISSING;
}

/* Unlike a name, a value may be missing. */
static void put_value(FILE *stream, const char *text, char separator, bool last) {
    listing_put_cell(stream, text,
                     *text && (written_name_needs(text, strlen(text)) & quoting(separator)),
                     last ? '\n' : separator);
}

static void put_name(const listing *list, uint32_t vertex, char separator, bool last) {
    listing_put_cell(list->stream, names_get(list->names, vertex),
                     list->name_needs[vertex] & quoting(separator), last ? '\n' : separator);
}

static void tsv_head(const listing *list) {
    edge_list_mark(list->graph, list->stream);
    fputs_unlocked("# source\ttarget\t", list->stream);
    put_value(list->stream, listing_attribute(list->graph->info.edge_attribute, "source|target"),
              '\t', true);
}

static void tsv_edge(const listing *list, bugge_edge edge, const char *label) {
    put_name(list, edge.source, '\t', false);
    put_name(list, edge.target, '\t', false);
    put_value(list->stream, label, '\t', true);
}

static void tsv_lone_vertex(const listing *list, uint32_t vertex) {
    listing_put_cell(list->stream, names_get(list->names, vertex),
                     list->name_needs[vertex] & WRITTEN_QUOTED_ALONE, '\n');
}

const listing_syntax LISTING_TSV = {tsv_head,        NULL, tsv_edge,
                                    tsv_lone_vertex, NULL, written_name_needs};

static bool ends_at_target(const listing *list) {
    return !list->graph->info.edge_attribute && !list->graph->info.undirected;
}

/* What follows the target. The column "type" is how Gephi marks an undirected edge. */
static void csv_rest(const listing *list, const char *label, const char *type) {
    const bugge_graph_info *info = &list->graph->info;
    if (info->edge_attribute) {
        put_value(list->stream, label, ',', !info->undirected);
    }
    if (info->undirected) {
        put_value(list->stream, type, ',', true);
    }
}

/* Below a header, a row with no target could be one of totals, and a row that starts with "source"
 * could be the header again. */
static bool is_plain_csv(const listing *list) {
    uint8_t needs = 0;
    for (uint32_t v = 0; v < list->names->starts.count; v++) {
        if (!list->linked[v] || strcmp(names_get(list->names, v), "source") == 0) {
            return false;
        }
        needs |= list->name_needs[v];
    }
    return is_plain_list(list->graph, needs);
}

static void csv_head(const listing *list) {
    const bugge_graph_info *info = &list->graph->info;
    const char *ends = is_plain_csv(list) ? WRITTEN_CSV_HEADER : WRITTEN_CSV_MARK;
    const char *taken = info->undirected ? "source|target|type" : "source|target";
    listing_put_cell(list->stream, ends, false, ends_at_target(list) ? '\n' : ',');
    csv_rest(list, info->edge_attribute ? listing_attribute(info->edge_attribute, taken) : "",
             "type");
}

static void csv_edge(const listing *list, bugge_edge edge, const char *label) {
    put_name(list, edge.source, ',', false);
    put_name(list, edge.target, ',', ends_at_target(list));
    csv_rest(list, label, "Undirected");
}

static void csv_lone_vertex(const listing *list, uint32_t vertex) {
    put_name(list, vertex, ',', false);
    put_value(list->stream, "", ',', ends_at_target(list));
    csv_rest(list, "", "");
}

const listing_syntax LISTING_CSV = {csv_head,        NULL, csv_edge,
                                    csv_lone_vertex, NULL, written_name_needs};

static void put_headings(const listing *list, char separator) {
    put_value(list->stream, "name", separator, !list->column_count);
    for (size_t i = 0; i < list->column_count; i++) {
        put_value(list->stream, listing_attribute(list->columns[i].name, "name"), separator,
                  i + 1 == list->column_count);
    }
}

static void put_vertex(const listing *list, uint32_t vertex, char separator) {
    if (list->column_count) {
        put_name(list, vertex, separator, false);
    } else {
        tsv_lone_vertex(list, vertex);
    }
    for (size_t i = 0; i < list->column_count; i++) {
        number_text room;
        put_value(list->stream, listing_value(&list->columns[i], vertex, &room), separator,
                  i + 1 == list->column_count);
    }
}

static void tsv_vertices_head(const listing *list) {
    fputs_unlocked(WRITTEN_VERTICES_MARK "\n# ", list->stream);
    put_headings(list, '\t');
}

static void tsv_vertex(const listing *list, uint32_t vertex) {
    put_vertex(list, vertex, '\t');
}

static void csv_vertices_head(const listing *list) {
    put_headings(list, ',');
}

static void csv_vertex(const listing *list, uint32_t vertex) {
    put_vertex(list, vertex, ',');
}

const listing_syntax LISTING_TSV_VERTICES = {
    .head = tsv_vertices_head, .vertex = tsv_vertex, .name_needs = written_name_needs};
const listing_syntax LISTING_CSV_VERTICES = {
    .head = csv_vertices_head, .vertex = csv_vertex, .name_needs = written_name_needs};
