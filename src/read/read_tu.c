/* TU Dortmund folders. NAME_A.txt has the edges of all the graphs, whose vertices are numbered from
 * 1 through all of them, and each other file has a line for each vertex, edge or graph. */
#include "read/read_folders.h"

#include "read/attributes.h"
#include "read/members.h"
#include "read/readme.h"
#include "read/side_file.h"

#include <inttypes.h>

#define TU_CLASSES "graph_labels"

static int compare_numbers(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static bool read_indicator(folder *set, reader *side, void *context) {
    (void)context;
    reader *in = set->in;
    const char *end = end_of_lines(side);
    for (const char *line = side->text; line < end; line = next_line(line)) {
        uint64_t graph = 0;
        size_t number = in->names.starts.count + 1;
        if (!take_wholes(line, &graph, 1)) {
            return reader_refuse(side, line, "'%.*s' is not the number of a graph",
                                 SHOWN(rest_of_line(line)));
        }
        if (!reader_check_vertices(side, line, number) || !reader_poll(side, line)) {
            return false;
        }
        if (!names_add_number(&in->names, number) || !ARRAY_PUSH(set->graph_of, graph)) {
            return reader_no_memory(in);
        }
    }
    return true;
}

typedef ARRAY(uint64_t) number_list;

/* Ascending. A graph's vertices need not stand together. */
static bool list_numbers(const folder *set, number_list *numbers) {
    const uint64_t *graph_of = set->graph_of.items;
    for (size_t v = 0; v < set->graph_of.count; v++) {
        if ((!v || graph_of[v] != graph_of[v - 1]) && !ARRAY_PUSH(*numbers, graph_of[v])) {
            return reader_no_memory(set->in);
        }
    }
    size_t runs = numbers->count;
    if (runs > 1) {
        qsort(numbers->items, runs, sizeof *numbers->items, compare_numbers);
        numbers->count = 1;
    }
    for (size_t i = 1; i < runs; i++) {
        if (numbers->items[i] != numbers->items[numbers->count - 1]) {
            numbers->items[numbers->count++] = numbers->items[i];
        }
    }
    return true;
}

/* Sets the graphs, and the graph of each vertex. */
static bool name_graphs(folder *set, const number_list *numbers) {
    reader *in = set->in;
    names_free(&in->graphs.texts);
    for (size_t i = 0; i < numbers->count; i++) {
        if (!reader_add_numbered_graph(in, numbers->items[i])) {
            return false;
        }
    }
    uint32_t graph = 0;
    for (size_t v = 0; numbers->count && v < set->graph_of.count; v++) {
        if (numbers->items[graph] != set->graph_of.items[v]) {
            const uint64_t *found = bsearch(&set->graph_of.items[v], numbers->items, numbers->count,
                                            sizeof *found, compare_numbers);
            graph = (uint32_t)(found - numbers->items);
        }
        if (!column_set(&in->graphs, graph, v, v + 1)) {
            return reader_no_memory(in);
        }
    }
    return true;
}

/* Line i of the classes is graph i's. Some data sets have graphs without vertices, which the
 * indicator skips. They are restored if the last line is the last graph's, so that no class can be
 * taken for its neighbour's. */
static bool read_graphs(folder *set) {
    reader *in = set->in;
    number_list numbers = {0};
    bool fine = list_numbers(set, &numbers) && name_graphs(set, &numbers) &&
                folder_read_classes(set, TU_CLASSES);
    size_t lines = in->classes.codes.count;
    if (fine && numbers.count && lines > numbers.count && numbers.items[0] > 0 &&
        numbers.items[numbers.count - 1] == lines) {
        numbers.count = 0;
        for (uint64_t number = 1; fine && number <= lines; number++) {
            fine = ARRAY_PUSH(numbers, number) || reader_no_memory(in);
        }
        fine = fine && name_graphs(set, &numbers);
    }
    free(numbers.items);
    if (fine) {
        reader_note_joined(in, "a vertex is named by its number");
        folder_settle_classes(set, TU_CLASSES);
    }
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
    if (!folder_read(set, TU_GRAPHS, read_indicator, NULL) || !read_graphs(set) ||
        !folder_read(set, "A", read_pairs, NULL) || !read_kind(set, OF_VERTICES) ||
        !read_kind(set, OF_EDGES)) {
        return false;
    }
    if (folder_has(set, "graph_attributes")) {
        reader_note(set->in, "set aside the attributes of whole graphs");
    }
    return true;
}
