/* Sampling null graphs in parallel. The figures themselves are checked in tests/cli. */
#include "base/array.h"
#include "interesting/section.h"
#include "support/strict_twin.h"
#include "support/support.h"

#include <pthread.h>
#include <string.h>

static bugge_graph *noisy_tree(const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_synth("tree", options, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

/* Frees the options, and returns the output for the caller to free. */
static char *ranking(const bugge_graph *graph, bugge_options *options, bugge_status expected) {
    const char *path = scratch_path("ranking");
    FILE *stream = fopen(path, "w");
    bugge_error error;
    assert_int_equal(bugge_graph_interesting(graph, options, stream, &error), expected);
    assert_int_equal(fclose(stream), 0);
    bugge_options_free(options);
    return file_contents(path, NULL);
}

/* Returns the path of the model of the cl graph of that seed. */
static const char *save_null_model(const bugge_graph *like, unsigned seed, const char *settings) {
    char name[32];
    (void)snprintf(name, sizeof name, "seed=%u", seed);
    bugge_options *options = options_from(name);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_null(like, "cl", options, &graph, &error), &error);
    bugge_model *model = extracted(graph, settings);
    const char *path = scratch_path(name);
    FILE *stream = fopen(path, "w");
    assert_ok(bugge_model_write(model, stream, &error), &error);
    assert_int_equal(fclose(stream), 0);
    bugge_model_free(model);
    bugge_graph_free(graph);
    bugge_options_free(options);
    return path;
}

/* 64 threads are too many for four samples, which then run in turn. */
static void any_team_agrees_with_models_saved_one_by_one(void **state) {
    (void)state;
    bugge_graph *graph = noisy_tree("vertices=200 rewire=0.2");
    bugge_model *model = extracted(graph, "kmax=4");
    const char *paths[4];
    for (unsigned i = 0; i < COUNT_OF(paths); i++) {
        paths[i] = save_null_model(graph, 10 - i, "kmax=4");
    }
    const char *path = scratch_path("against");
    FILE *stream = fopen(path, "w");
    bugge_options *json = options_from("format=json reorderings=0");
    bugge_error error;
    assert_ok(bugge_model_interesting(model, paths, 4, json, stream, &error), &error);
    assert_int_equal(bugge_model_interesting(model, paths, 0, json, stream, &error),
                     BUGGE_BAD_ARGUMENT);
    assert_int_equal(fclose(stream), 0);
    char *expected = file_contents(path, NULL);
    assert_contains(expected, "\"samples\": 4, \"complete\": true");
    /* Only saved models have this key. */
    char *noise = strstr(expected, "\"noise\"");
    const char *rules = strstr(expected, "\"rules\"");
    assert_true(noise && rules);
    memmove(noise, rules, strlen(rules) + 1);

    static const char *const THREADS[] = {"1", "2", "3", "8", "64"};
    for (size_t i = 0; i < COUNT_OF(THREADS); i++) {
        bugge_options *options = options_from("kmax=4 null=cl samples=4 seed=7 format=json");
        assert_ok(bugge_options_set(options, "threads", THREADS[i], &error), &error);
        char *found = ranking(graph, options, BUGGE_OK);
        assert_string_equal(strchr(found, ':'), strchr(expected, ':'));
        free(found);
    }
    free(expected);
    bugge_options_free(json);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

typedef struct {
    pthread_t caller;
    uint64_t stop_at, done, total;
    _Atomic bool misbehaved;
} watcher;

static bool watch(const bugge_progress *progress, void *context) {
    watcher *seen = context;
    if (!pthread_equal(pthread_self(), seen->caller)) {
        seen->misbehaved = true;
        return false;
    }
    if (strcmp(progress->task, "sample") != 0) {
        return true;
    }
    if (progress->done < seen->done || (seen->total && seen->done >= seen->stop_at)) {
        seen->misbehaved = true; /* it went backwards, or was called after it said to stop */
    }
    seen->done = progress->done;
    seen->total = progress->total;
    return progress->done < seen->stop_at;
}

static void the_callback_stays_on_the_calling_thread_and_can_stop_the_work(void **state) {
    (void)state;
    bugge_graph *graph = noisy_tree("vertices=100");
    for (uint64_t stop_at = 0; stop_at <= 20; stop_at += 20) {
        watcher seen = {.caller = pthread_self(), .stop_at = stop_at};
        bugge_options *options = options_from("kmax=3 samples=1000000000 threads=4");
        bugge_options_on_progress(options, watch, &seen);
        char *text = ranking(graph, options, BUGGE_STOPPED);
        assert_false(seen.misbehaved);
        assert_int_equal(seen.total, 2000000000);
        assert_contains(text, "Against only ");
        assert_contains(text, stop_at ? "mean KL divergence" : "stopped too early");
        free(text);
    }
    bugge_graph_free(graph);
}

static void dot_is_refused(void **state) {
    (void)state;
    bugge_graph *graph = noisy_tree("vertices=5");
    char *text = ranking(graph, options_from("format=dot"), BUGGE_BAD_ARGUMENT);
    assert_string_equal(text, "");
    free(text);
    bugge_graph_free(graph);
}

typedef struct {
    bugge_graph *graph;
    bugge_model *model;
    const char *path;
    bugge_options *options;
    FILE *stream;
} inputs;

static bugge_status rank_both_ways(void *context, bugge_error *error) {
    const inputs *in = context;
    bugge_status status = bugge_graph_interesting(in->graph, in->options, in->stream, error);
    if (status == BUGGE_OK) {
        status = bugge_model_interesting(in->model, &in->path, 1, in->options, in->stream, error);
    }
    forget_evidence(in->model);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    inputs in = {.graph = noisy_tree("vertices=6"),
                 .options = options_from("kmax=2 threads=2 reorderings=1"),
                 .stream = fopen("/dev/null", "w")};
    in.model = extracted(in.graph, "kmax=2");
    in.path = save_null_model(in.graph, 1, "kmax=2");
    assert_true(fail_each_allocation(rank_both_ways, &in) > 50);
    assert_int_equal(fclose(in.stream), 0);
    bugge_options_free(in.options);
    bugge_model_free(in.model);
    bugge_graph_free(in.graph);
}

/* A tree with two labels on its vertices and on its edges. */
static bugge_model *labelled_model(uint32_t vertices, const char *settings) {
    bugge_edge *edges = array_alloc(vertices, sizeof *edges);
    uint32_t *codes = array_alloc(vertices, sizeof *codes);
    for (uint32_t v = 0; v < vertices; v++) {
        edges[v] = (bugge_edge){v / 2, v};
        codes[v] = v % 3 == 0;
    }
    bugge_label_column column = {NULL, 2, (const char *[]){"x", "y"}, codes};
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(vertices, edges, vertices, NULL, &column, &column,
                                              NULL, &graph, &error),
              &error);
    bugge_model *model = extracted(graph, settings);
    bugge_graph_free(graph);
    free(edges);
    free(codes);
    return model;
}

static bugge_status test_model(void *context, bugge_error *error) {
    const inputs *in = context;
    bugge_status status = bugge_model_significance(in->model, in->options, in->stream, error);
    forget_evidence(in->model);
    return status;
}

static void any_allocation_may_fail_with_labels(void **state) {
    (void)state;
    inputs in = {.model = labelled_model(6, "kmax=2 grammar=undirected"),
                 .options = options_from("null=er,swap format=json threads=1"),
                 .stream = fopen("/dev/null", "w")};
    assert_true(fail_each_allocation(test_model, &in) > 50);
    assert_int_equal(fclose(in.stream), 0);
    bugge_options_free(in.options);
    bugge_model_free(in.model);
}

static void the_report_s_section_says_how_many_samples_it_has(void **state) {
    (void)state;
    bugge_model *model = labelled_model(60, "kmax=3");
    for (int stopped = 0; stopped <= 1; stopped++) {
        watcher seen = {.caller = pthread_self(), .stop_at = stopped ? 3 : UINT64_MAX};
        bugge_options *options = options_from("null=swap samples=9 threads=1");
        bugge_options_on_progress(options, watch, &seen);
        const char *path = scratch_path("section");
        FILE *stream = fopen(path, "w");
        assert_int_equal(interesting_write_section(model, options, stream, NULL),
                         stopped ? BUGGE_STOPPED : BUGGE_OK);
        assert_int_equal(fclose(stream), 0);
        char *text = file_contents(path, NULL);
        assert_contains(text, stopped ? "Against only 3 of 9 rewired" : "Against 9 rewired");
        assert_contains(text, stopped ? "below 0.25." : "below 0.1.");
        assert_contains(text, " literal, contribution ");
        free(text);
        bugge_options_free(options);
    }
    bugge_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_team_agrees_with_models_saved_one_by_one),
        cmocka_unit_test(the_callback_stays_on_the_calling_thread_and_can_stop_the_work),
        cmocka_unit_test(dot_is_refused),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(any_allocation_may_fail_with_labels),
        cmocka_unit_test(the_report_s_section_says_how_many_samples_it_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
