/* TU Dortmund folders. NAME_A.txt has the edges of all the graphs, whose vertices are numbered from
 * 1 through all of them, and each other file has a line for each vertex, edge or graph. */
#include "read/read_folders.h"

#include "read/attributes.h"
#include "read/readme.h"
#include "read/side_file.h"

#include <inttypes.h>

static int compare_numbers(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* A graph's vertices need not stand together. `runs` lists the graph of each stretch that does. */
static uint64_t count_graphs(uint64_t *runs, size_t count) {
    uint64_t graphs = count > 0;
    if (count > 1) {
        qsort(runs, count, sizeof *runs, compare_numbers);
    }
    for (size_t i = 1; i < count; i++) {
        graphs += runs[i] != runs[i - 1];
    }
    return graphs;
}

static bool read_indicator(folder *set, reader *side, void *graphs) {
    reader *in = set->in;
    ARRAY(uint64_t) runs = {0};
    const char *end = end_of_lines(side);
    bool fine = true;
    for (const char *line = side->text; fine && line < end; line = next_line(line)) {
        uint64_t graph = 0;
        size_t number = in->names.starts.count + 1;
        fine = (take_wholes(line, &graph, 1) ||
                reader_refuse(side, line, "'%.*s' is not the number of a graph",
                              SHOWN(rest_of_line(line)))) &&
               reader_check_vertices(side, line, number) && reader_poll(side, line);
        bool same = runs.count && runs.items[runs.count - 1] == graph;
        if (fine && !(names_add_number(&in->names, number) && ARRAY_PUSH(set->graph_of, graph) &&
                      (same || ARRAY_PUSH(runs, graph)))) {
            fine = reader_no_memory(in);
        }
    }
    *(uint64_t *)graphs = count_graphs(runs.items, runs.count);
    free(runs.items);
    return fine;
}

#define NUMBER_THROUGH "the vertices must be numbered through all the graphs, not from 1 in each"

/* If no graph is larger than the first, ids that start again put every edge into that one. */
static bool check_later_graphs(const folder *set, reader *side) {
    reader *in = set->in;
    const uint64_t *graph_of = set->graph_of.items;
    for (size_t i = 0; i < in->edges.count; i++) {
        if (graph_of[in->edges.items[i].source] != graph_of[0]) {
            return true;
        }
    }
    return graph_of[set->graph_of.count - 1] == graph_of[0] || !repeats_an_edge(in) ||
           reader_refuse(side, NULL,
                         "has repeated edges, all in the first of the graph indicator's "
                         "graphs; " NUMBER_THROUGH);
}

static bool read_pairs(folder *set, reader *side, void *context) {
    (void)context;
    reader *in = set->in;
    const uint64_t *graph_of = set->graph_of.items;
    size_t vertices = set->graph_of.count;
    for (const char *line = next_content(side->text); *line; line = next_content(next_line(line))) {
        uint64_t ends[2];
        if (!take_pair(line, ends) || !ends[SOURCE] || !ends[TARGET] ||
            MAX(ends[SOURCE], ends[TARGET]) > vertices) {
            return reader_refuse(side, line,
                                 "'%.*s' is not two of the vertices 1 to %zu, which the graph "
                                 "indicator lists",
                                 SHOWN(rest_of_line(line)), vertices);
        }
        bugge_edge edge = {(uint32_t)ends[SOURCE] - 1, (uint32_t)ends[TARGET] - 1};
        if (graph_of[edge.source] != graph_of[edge.target]) {
            return reader_refuse(side, line,
                                 "'%.*s' joins the graph indicator's graphs %" PRIu64
                                 " and %" PRIu64 "; " NUMBER_THROUGH,
                                 SHOWN(rest_of_line(line)), graph_of[edge.source],
                                 graph_of[edge.target]);
        }
        if (!reader_link(in, edge.source, edge.target, false) || !reader_poll(side, line)) {
            return false;
        }
    }
    return in->edges.count ? check_later_graphs(set, side)
                           : reader_refuse(side, NULL, "is empty; " FETCH_AGAIN);
}

/* Notes the README, if there is one that has names for the labels. */
static bool offer_names(folder *set, int kind) {
    reader *in = set->in;
    if (*(kind == OF_EDGES ? in->options.edge_label_names : in->options.vertex_label_names)) {
        return true;
    }
    if (!folder_has(set, "label_readme")) {
        const char *slash = strrchr(set->stem, '/');
        (void)snprintf(set->path, sizeof set->path, "%.*sREADME.txt",
                       slash ? (int)(slash + 1 - set->stem) : 0, set->stem);
    }
    reader side;
    if (side_open(in, set->path, &side) && readme_find_map(side.text, kind)) {
        reader_note(in, "--%s-label-names %s gives the %s labels their names", kind_word(kind),
                    set->path, kind_word(kind));
    }
    return side_close_optional(in, &side);
}

static bool read_kind(folder *set, int kind) {
    const char *labels = kind == OF_EDGES ? "edge_labels" : "node_labels";
    const char *attributes = kind == OF_EDGES ? "edge_attributes" : "node_attributes";
    bool own = folder_has(set, labels) && attribute_offer_own(set->in, kind);
    if (folder_has(set, attributes) &&
        attribute_offer(set->in, kind, field_of_text("attributes"))) {
        return folder_read_labels(set, attributes, kind, 0);
    }
    return !own || (folder_read_labels(set, labels, kind, 0) && offer_names(set, kind));
}

bool read_tu(folder *set) {
    uint64_t graphs = 0;
    if (!folder_read(set, TU_GRAPHS, read_indicator, &graphs)) {
        return false;
    }
    reader_note_joined(set->in, graphs, "a vertex is named by its number");
    if (!folder_read(set, "A", read_pairs, NULL) || !read_kind(set, OF_VERTICES) ||
        !read_kind(set, OF_EDGES)) {
        return false;
    }
    if (folder_has(set, "graph_labels") || folder_has(set, "graph_attributes")) {
        reader_note(set->in, "set aside the labels of whole graphs");
    }
    return true;
}
