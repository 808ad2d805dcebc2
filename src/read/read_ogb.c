/* The raw files of the Open Graph Benchmark. num-node-list.csv and num-edge-list.csv have a line
 * for each graph. edge.csv has the edges of one graph after another, and each graph numbers its
 * vertices from 0. Nothing in the files says whether the edges have a direction. */
#include "read/read_folders.h"

#include "read/attributes.h"
#include "read/members.h"

#include <inttypes.h>

typedef ARRAY(uint64_t) count_list;

/* By graph. */
typedef struct {
    count_list vertices, edges;
} graph_sizes;

static bool read_counts(folder *set, reader *side, void *context) {
    count_list *counts = context;
    const char *end = end_of_lines(side);
    for (const char *line = side->text; line < end; line = next_line(line)) {
        uint64_t count = 0;
        if (!take_wholes(line, &count, 1)) {
            return reader_refuse(side, line, "'%.*s' is not the size of a graph",
                                 SHOWN(rest_of_line(line)));
        }
        if (!ARRAY_PUSH(*counts, count)) {
            return reader_no_memory(set->in);
        }
    }
    return counts->count || reader_refuse(side, NULL, "is empty; " FETCH_AGAIN);
}

/* `side` has the edges, whose size bounds the vertices that may be declared. */
static bool add_vertices(folder *set, reader *side, const count_list *sizes) {
    reader *in = set->in;
    for (uint64_t graph = 0; graph < sizes->count; graph++) {
        if (!reader_check_vertices(side, NULL, in->names.starts.count + sizes->items[graph])) {
            return false;
        }
        char name[48];
        int stem = sizes->count > 1 ? snprintf(name, sizeof name, "%" PRIu64 ":", graph) : 0;
        for (uint64_t id = 0; id < sizes->items[graph]; id++) {
            int length = stem + snprintf(name + stem, sizeof name - (size_t)stem, "%" PRIu64, id);
            if (!names_add(&in->names, name, (size_t)length)) {
                return reader_no_memory(in);
            }
        }
        if (!reader_add_numbered_graph(in, graph) || !reader_place_vertices(in, (uint32_t)graph)) {
            return false;
        }
    }
    reader_note_joined(in, sizes->count > 1 ? "a vertex is named GRAPH:ID"
                                            : "a vertex is named by its id");
    return true;
}

static bool read_edges(folder *set, reader *side, void *context) {
    const graph_sizes *sizes = context;
    if (!add_vertices(set, side, &sizes->vertices)) {
        return false;
    }
    const char *line = next_content(side->text);
    uint64_t first = 0; /* the graph's vertex 0 */
    for (size_t graph = 0; graph < sizes->edges.count; first += sizes->vertices.items[graph++]) {
        uint64_t vertices = sizes->vertices.items[graph];
        for (uint64_t i = 0; i < sizes->edges.items[graph]; i++) {
            uint64_t ends[2];
            if (!*line) {
                return reader_refuse(side, NULL,
                                     "has fewer edges than num-edge-list counts, so it may be cut "
                                     "short; fetch it again");
            }
            if (!take_pair(line, ends) || MAX(ends[SOURCE], ends[TARGET]) >= vertices) {
                return reader_refuse(side, line,
                                     "'%.*s' is not two of the %" PRIu64
                                     " vertices that " OGB_GRAPHS
                                     " gives graph %zu, counted from 0",
                                     SHOWN(rest_of_line(line)), vertices, graph);
            }
            if (!reader_link(set->in, (uint32_t)(first + ends[SOURCE]),
                             (uint32_t)(first + ends[TARGET]), false) ||
                !reader_poll(side, line)) {
                return false;
            }
            line = next_content(next_line(line));
        }
    }
    return !*line || reader_refuse(side, line, "has more edges than num-edge-list counts");
}

static bool read_structure(folder *set, graph_sizes *sizes) {
    if (!folder_read(set, OGB_GRAPHS, read_counts, &sizes->vertices) ||
        !folder_read(set, "num-edge-list", read_counts, &sizes->edges)) {
        return false;
    }
    size_t graphs = sizes->vertices.count;
    if (sizes->edges.count != graphs) {
        return reader_refuse(set->in, NULL, OGB_GRAPHS " has %zu graphs, but num-edge-list has %zu",
                             graphs, sizes->edges.count);
    }
    return folder_read(set, "edge", read_edges, sizes);
}

/* The first part has the features, of which the user may choose one by its number. */
static bool read_kind(folder *set, int kind) {
    static const char *const PARTS[][2] = {
        [OF_VERTICES] = {"node-feat", "node-label"}, [OF_EDGES] = {"edge-feat", "edge_reltype"}};
    reader *in = set->in;
    uint64_t column = 0;
    column = field_whole(field_of_text(attribute_wanted(in, kind)), &column) ? column : 0;
    for (size_t i = 0; i < COUNT_OF(*PARTS); i++) {
        const char *part = PARTS[kind][i];
        if (!folder_has(set, part)) {
            continue;
        }
        bool wanted = attribute_offer(in, kind, field_of_text(part)) ||
                      (i == 0 && column && attribute_adopt(in, kind, field_of_text(part)));
        if (wanted && !folder_read_labels(set, part, kind, column)) {
            return false;
        }
    }
    return in->status == BUGGE_OK;
}

bool read_ogb(folder *set) {
    graph_sizes sizes = {0};
    bool fine =
        read_structure(set, &sizes) && read_kind(set, OF_VERTICES) && read_kind(set, OF_EDGES);
    free(sizes.vertices.items);
    free(sizes.edges.items);
    const bugge_options *options = &set->in->options;
    if (fine && !options->undirected && !options->directed) {
        reader_note(set->in, "each edge was read as written; for molecules and other undirected "
                             "graphs, pass --grammar undirected");
    }
    fine = fine && folder_read_classes(set, "graph-label");
    folder_settle_classes(set, "graph-label");
    return fine;
}
