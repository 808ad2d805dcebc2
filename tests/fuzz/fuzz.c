#include "fuzz.h"

#include "read/reader.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void broken(const char *promise, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: not so: %s\n", file, line, promise);
    abort();
}

const char *file_name(size_t pick) {
    static const char *const NAMES[] = {"x",       "x.csv", "x.adjlist", "x.mtx",
                                        "x.graph", "x.gml", "x.sif",     "x.edges",
                                        "x.xml",   "x.dot", "x.smi"};
    return NAMES[pick % COUNT_OF(NAMES)];
}

void set_option(bugge_options *options, const char *name, const char *value) {
    REQUIRE(bugge_options_set(options, name, value, NULL) == BUGGE_OK);
}

bugge_options *some_options(const char *format, size_t pick) {
    /* As many as a prime, so that the pick says nothing of the file's name. */
    static const char *const SETTINGS[][4] = {{NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {NULL},
                                              {"vertex-label", "label"},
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
                                              {"split", "space", "bipartite", "true"},
                                              {"edge-label", "3"},
                                              {"edge-label", "2", "grammar", "undirected"},
                                              {"edge-label", "weight"},
                                              {"edge-label", "relation"},
                                              {"edge-label", "count"},
                                              {"edge-label", "3", "split", ";"},
                                              {"edge-label", "3", "edge-bins", "3"},
                                              {"edge-label", "weight", "edge-bins", "sign"},
                                              {"vertex-label", "kind", "edge-label", "kind"},
                                              {"vertex-label", "kind"},
                                              {"vertex-label", "label", "edge-label", "label"},
                                              {"edge-label", "kind"},
                                              {"grammar", "undirected"},
                                              {"no-labels", "true"},
                                              {"graph", "3"},
                                              {"graph", "1", "split", ";"},
                                              {"graph", "weight", "grammar", "undirected"},
                                              {"graph", "3", "graph-bins", "2"}};
    const char *const *setting = SETTINGS[pick % COUNT_OF(SETTINGS)];
    bugge_options *options = NULL;
    REQUIRE(bugge_options_new(&options, NULL) == BUGGE_OK);
    set_option(options, "input-format", format);
    options->threads = 1;
    for (size_t i = 0; i < 4 && setting[i]; i += 2) {
        set_option(options, setting[i], setting[i + 1]);
    }
    return options;
}

bugge_graph *read_bytes(const void *bytes, size_t size, const char *name,
                        const bugge_options *options, bugge_error *error) {
    read_limits low = {.text_bytes = 1 << 15,
                       .line_bytes = 1 << 11,
                       .inflated_bytes = 1 << 12,
                       .unlisted_vertices = 100,
                       .task_bytes = 8,
                       .task_seconds = 0};
    int file = memfd_create("input", 0);
    REQUIRE(file >= 0 && pwrite(file, bytes, size, 0) == (ssize_t)size);
    bugge_graph *graph = NULL;
    *error = (bugge_error){""};
    bugge_status status = read_descriptor(file, name, options, low, &graph, NULL, error);
    REQUIRE(close(file) == 0);
    bool lacks_labels = status == BUGGE_BAD_ARGUMENT && *options->edge_bins;
    REQUIRE(graph ? status == BUGGE_OK
                  : (status == BUGGE_BAD_DATA || lacks_labels) && error->message[0]);
    return graph;
}

bugge_graph *read_file(const char *path, const bugge_options *options) {
    bugge_graph *graph = NULL;
    bugge_error error = {""};
    bugge_status status = bugge_graph_read(path, options, &graph, &error);
    REQUIRE(graph ? status == BUGGE_OK : status != BUGGE_NO_MEMORY && error.message[0]);
    return graph;
}

static char folder[PATH_MAX / 2];

static void remove_folder(void) {
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        (void)unlinkat(dirfd(listing), entry->d_name, 0);
    }
    REQUIRE(listing && closedir(listing) == 0 && rmdir(folder) == 0);
}

const char *place_file(const char *name, const void *bytes, size_t size) {
    static char path[PATH_MAX];
    if (!*folder) {
        const char *root = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/bugge-fuzz-XXXXXX", root ? root : "/tmp");
        REQUIRE(mkdtemp(folder) && atexit(remove_folder) == 0);
    }
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    (void)unlink(path);
    FILE *file = bytes ? fopen(path, "w") : NULL;
    REQUIRE(!bytes || (file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0));
    return path;
}

const char *place_part(const char *name, const uint8_t **bytes, size_t *size) {
    const uint8_t *start = *bytes;
    const uint8_t *end = *size ? memchr(start, '\f', *size) : NULL;
    size_t length = end ? (size_t)(end - start) : *size;
    *bytes += length + (end != NULL);
    *size -= length + (end != NULL);
    return place_file(name, length ? start : NULL, length);
}
