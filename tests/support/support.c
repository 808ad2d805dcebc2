#include "support/support.h"

#include "graph/graph.h"

#include <ftw.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

void check_ok(bugge_status status, const bugge_error *error, const char *file, int line) {
    if (status != BUGGE_OK) {
        print_error("status %d: %s\n", status, error ? error->message : "");
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in \"%s\"\n", part, text);
        _fail(file, line);
    }
}

bugge_options *options_from(const char *settings) {
    bugge_options *options = NULL;
    bugge_error error;
    assert_ok(bugge_options_new(&options, &error), &error);
    char name[64];
    char value[64];
    for (int used = 0; sscanf(settings, " %63[^=]=%63s%n", name, value, &used) == 2;) {
        assert_ok(bugge_options_set(options, name, value, &error), &error);
        settings += used;
    }
    assert_int_equal(strspn(settings, " "), strlen(settings));
    return options;
}

static void assert_same_numbers(const uint32_t *a, const uint32_t *b, size_t count) {
    assert_int_equal(a != NULL, b != NULL);
    if (a && b) {
        assert_memory_equal(a, b, count * sizeof *a);
    }
}

static void assert_same_texts(const name_list *a, const name_list *b) {
    assert_int_equal(a->starts.count, b->starts.count);
    for (uint32_t i = 0; i < a->starts.count; i++) {
        assert_string_equal(names_get(a, i), names_get(b, i));
    }
}

void assert_same_labels(const bugge_graph *a, const bugge_graph *b) {
    assert_int_equal(a->info.undirected, b->info.undirected);
    assert_same_texts(&a->labels.vertex_texts, &b->labels.vertex_texts);
    assert_same_texts(&a->labels.edge_texts, &b->labels.edge_texts);
    assert_int_equal(a->labels.set_members.count, b->labels.set_members.count);
    for (size_t i = 0; i < a->labels.set_members.count; i++) {
        assert_int_equal(a->labels.set_members.items[i], b->labels.set_members.items[i]);
    }
    assert_same_numbers(a->vertex_labels, b->vertex_labels, a->info.vertices);
    assert_same_numbers(a->edge_labels, b->edge_labels, a->info.edges);
    assert_same_numbers(a->loop_labels, b->loop_labels, a->info.self_loops);
}

void assert_same_graph(const bugge_graph *a, const bugge_graph *b) {
    assert_int_equal(a->info.vertices, b->info.vertices);
    assert_int_equal(a->info.edges, b->info.edges);
    assert_int_equal(a->info.self_loops, b->info.self_loops);
    for (uint32_t v = 0; v < a->info.vertices; v++) {
        assert_string_equal(names_get(&a->names, v), names_get(&b->names, v));
        assert_int_equal(a->offsets[v + 1], b->offsets[v + 1]);
    }
    assert_memory_equal(a->targets, b->targets, a->info.edges * sizeof *a->targets);
    assert_memory_equal(a->self_loops, b->self_loops, a->info.self_loops * sizeof *a->self_loops);
}

bugge_graph *synthetic(const char *kind, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_synth(kind, options, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

bugge_model *extracted(const bugge_graph *graph, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_model *model = NULL;
    bugge_error error;
    assert_ok(bugge_extract(graph, options, &model, &error), &error);
    bugge_options_free(options);
    return model;
}

static char folder[PATH_MAX / 2];

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name) {
    static char paths[8][PATH_MAX];
    static size_t calls;
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/bugge-test-XXXXXX", parent ? parent : P_tmpdir);
        assert_non_null(mkdtemp(folder));
        atexit(remove_folder);
    }
    char *path = paths[calls++ % COUNT_OF(paths)];
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

const char *scratch_file(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(size == 0 || fwrite(bytes, size, 1, file) == 1);
    assert_int_equal(fclose(file), 0);
    return path;
}

char *file_contents(const char *path, size_t *size) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    size_t length = (size_t)status.st_size;
    char *bytes = calloc(length + 1, 1);
    FILE *file = fopen(path, "rb");
    assert_true(bytes && file);
    assert_int_equal(fread(bytes, 1, length, file), length);
    fclose(file);
    if (size) {
        *size = length;
    }
    return bytes;
}
