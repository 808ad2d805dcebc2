#include "support/reading.h"

#include "graph/graph.h"

#include <string.h>

static void print_edge(FILE *stream, const bugge_graph *graph, const char *before, uint32_t source,
                       uint32_t target) {
    (void)fprintf(stream, "%s%s", before, bugge_graph_name(graph, target));
    const bugge_label_set *set = bugge_graph_edge_labels(graph, source, target);
    for (uint32_t i = 0; set && i < set->count; i++) {
        (void)fprintf(stream, "[%s]", set->labels[i]);
    }
}

char *graph_text(const bugge_graph *graph) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    assert_non_null(stream);
    uint64_t loop = 0;
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        const char *name = bugge_graph_name(graph, v);
        const char *before = ">";
        (void)fprintf(stream, "%s%s", v ? "|" : "", name);
        if (bugge_graph_label(graph, v)) {
            (void)fprintf(stream, "(%s)", bugge_graph_label(graph, v));
        }
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            print_edge(stream, graph, before, v, v);
            before = ",";
            loop++;
        }
        for (uint64_t i = graph->offsets[v]; i < graph->offsets[v + 1]; i++, before = ",") {
            print_edge(stream, graph, before, v, graph->targets[i]);
        }
    }
    assert_int_equal(fclose(stream), 0);
    return text;
}

typedef struct {
    const char *path;
    bugge_options *options;
} request;

static request prepare(const reading *sample) {
    char name[64];
    int length = (int)strcspn(sample->name, " ");
    (void)snprintf(name, sizeof name, "%.*s", length, sample->name);
    const char *settings = sample->name + length + (sample->name[length] != '\0');
    return (request){scratch_file(name, sample->bytes, sample->size), options_from(settings)};
}

void check_reading(const reading *sample) {
    request file = prepare(sample);
    bugge_graph *graph = NULL;
    bugge_error error = {""};
    bugge_status status = bugge_graph_read(file.path, file.options, &graph, &error);
    char *text = graph ? graph_text(graph) : NULL;
    bool right =
        sample->expected[0] == '!'
            ? status == BUGGE_BAD_DATA && !graph && strstr(error.message, sample->expected + 1)
            : text && strcmp(text, sample->expected) == 0 &&
                  (!sample->note || strstr(graph->info.notes, sample->note));
    if (!right) {
        fail_msg("%s holds:\n%.400s\nexpected: %s (%s)\nbut got:  %.400s\n%s", sample->name,
                 sample->bytes, sample->expected, sample->note ? sample->note : "",
                 text ? text : error.message, graph ? graph->info.notes : "");
    }
    free(text);
    bugge_graph_free(graph);
    bugge_options_free(file.options);
}

static bugge_status read_file(void *context, bugge_error *error) {
    const request *file = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_read(file->path, file->options, &graph, error);
    assert_true((status == BUGGE_OK) == (graph != NULL));
    bugge_graph_free(graph);
    return status;
}

void check_readings(const reading *samples, size_t count) {
    for (const reading *sample = samples; sample < samples + count; sample++) {
        check_reading(sample);
        if (sample->expected[0] != '!') {
            request file = prepare(sample);
            assert_true(fail_each_allocation(read_file, &file) > 0);
            bugge_options_free(file.options);
        }
    }
}
