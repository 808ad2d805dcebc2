#include "fuzz.h"

#include "read/reader.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void broken(const char *promise, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: not so: %s\n", file, line, promise);
    abort();
}

const char *file_name(size_t pick) {
    static const char *const NAMES[] = {"x",     "x.csv", "x.adjlist", "x.mtx", "x.graph",
                                        "x.gml", "x.sif", "x.edges",   "x.xml", "x.dot"};
    return NAMES[pick % COUNT_OF(NAMES)];
}

bugge_options *some_options(const char *format, size_t pick) {
    /* As many as a prime, so that the pick says nothing of the file's name. */
    static const char *const SETTINGS[][4] = {{NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {"header", "yes"},
                                              {"header", "no"},
                                              {"delimiter", "tab"},
                                              {"delimiter", "space"},
                                              {"delimiter", " ->"},
                                              {"directed", "true"},
                                              {"undirected", "true"},
                                              {"reverse", "true"},
                                              {"source", "3", "target", "1"},
                                              {"source", "a", "target", "b"},
                                              {"target", "2"},
                                              {"bipartite", "true"},
                                              {"missing", "0"},
                                              {"split", ";"},
                                              {"nonzero", "3"},
                                              {"split", "space", "bipartite", "true"}};
    const char *const *setting = SETTINGS[pick % COUNT_OF(SETTINGS)];
    bugge_options *options = NULL;
    REQUIRE(bugge_options_new(&options, NULL) == BUGGE_OK);
    REQUIRE(bugge_options_set(options, "input-format", format, NULL) == BUGGE_OK);
    options->threads = 1;
    for (size_t i = 0; i < 4 && setting[i]; i += 2) {
        REQUIRE(bugge_options_set(options, setting[i], setting[i + 1], NULL) == BUGGE_OK);
    }
    return options;
}

static bugge_graph *read_within(read_limits limits, const void *bytes, size_t size,
                                const char *name, const bugge_options *options,
                                bugge_error *error) {
    int file = memfd_create("input", 0);
    REQUIRE(file >= 0 && pwrite(file, bytes, size, 0) == (ssize_t)size);
    bugge_graph *graph = NULL;
    *error = (bugge_error){""};
    bugge_status status = read_descriptor(file, name, options, limits, &graph, NULL, error);
    REQUIRE(close(file) == 0);
    REQUIRE(graph ? status == BUGGE_OK : status == BUGGE_BAD_DATA && error->message[0]);
    return graph;
}

bugge_graph *read_bytes(const void *bytes, size_t size, const char *name,
                        const bugge_options *options, bugge_error *error) {
    read_limits low = {.text_bytes = 1 << 15,
                       .line_bytes = 1 << 11,
                       .inflated_bytes = 1 << 12,
                       .unlisted_vertices = 100,
                       .task_bytes = 8,
                       .task_seconds = 0};
    return read_within(low, bytes, size, name, options, error);
}

static bool has_edge(const bugge_graph *graph, uint32_t source, uint32_t target) {
    uint64_t at = graph->offsets[source];
    while (at < graph->offsets[source + 1] && graph->targets[at] != target) {
        at++;
    }
    return at < graph->offsets[source + 1];
}

/* The two may number their vertices differently. */
static void check_same(const bugge_graph *graph, const bugge_graph *again) {
    REQUIRE(again->info.vertices == graph->info.vertices);
    REQUIRE(again->info.edges == graph->info.edges);
    REQUIRE(again->info.self_loops == graph->info.self_loops);
    name_list names = {0};
    name_index index = {0};
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        const char *name = bugge_graph_name(graph, v);
        REQUIRE(utf8_valid_prefix(name, strlen(name)) == names_length(&graph->names, v));
        REQUIRE(name_index_intern(&index, &names, name, strlen(name)) == v);
    }
    uint32_t *original = array_alloc(graph->info.vertices, sizeof *original);
    REQUIRE(original);
    for (uint32_t v = 0; v < again->info.vertices; v++) {
        const char *name = bugge_graph_name(again, v);
        original[v] = name_index_find(&index, &names, name, strlen(name));
        REQUIRE(original[v] != NO_NAME);
    }
    for (uint32_t v = 0; v < again->info.vertices; v++) {
        for (uint64_t at = again->offsets[v]; at < again->offsets[v + 1]; at++) {
            REQUIRE(has_edge(graph, original[v], original[again->targets[at]]));
        }
    }
    free(original);
    name_index_free(&index);
    names_free(&names);
}

void check_round_trip(const bugge_graph *graph, const char *name) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream && bugge_graph_write(graph, stream, NULL) == BUGGE_OK && fclose(stream) == 0);
    bugge_error error;
    bugge_graph *again = read_within(READ_LIMITS, text, size, name, NULL, &error);
    REQUIRE(again);
    check_same(graph, again);
    bugge_graph_free(again);
    free(text);
}
