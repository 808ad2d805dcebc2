/* Several of the caller's threads use the library at once, sharing the handles that they may. */
#include "support/support.h"

#include <pthread.h>
#include <stdlib.h>

enum { CALLERS = 2 };

typedef struct {
    const bugge_graph *graph;
    const bugge_options *options;
    bugge_status status;
    bugge_error error;
    bugge_graph *decoded;
    char *file;
    size_t size;
} job;

static void *extract_and_save(void *context) {
    job *work = context;
    bugge_model *model = NULL;
    FILE *stream = open_memstream(&work->file, &work->size);
    work->status = bugge_extract(work->graph, work->options, &model, &work->error);
    if (work->status == BUGGE_OK) {
        work->status = bugge_model_write(model, stream, &work->error);
    }
    if (work->status == BUGGE_OK) {
        work->status = bugge_model_decode(model, &work->decoded, &work->error);
    }
    fclose(stream);
    bugge_model_free(model);
    return NULL;
}

static void two_extractions_at_once_give_what_one_does(void **state) {
    (void)state;
    bugge_options *options = options_from("vertices=2000 rewire=0.1 kmax=5 threads=2");
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_synth("lattice", options, &graph, NULL), NULL);
    job jobs[CALLERS + 1];
    pthread_t threads[CALLERS];
    for (size_t i = 0; i <= CALLERS; i++) {
        jobs[i] = (job){.graph = graph, .options = options};
    }
    for (size_t i = 0; i < CALLERS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, extract_and_save, &jobs[i]), 0);
    }
    for (size_t i = 0; i < CALLERS; i++) {
        pthread_join(threads[i], NULL);
    }
    const job *alone = &jobs[CALLERS];
    extract_and_save(&jobs[CALLERS]);
    for (size_t i = 0; i <= CALLERS; i++) {
        assert_ok(jobs[i].status, &jobs[i].error);
        assert_same_graph(jobs[i].decoded, graph);
        assert_int_equal(jobs[i].size, alone->size);
        assert_memory_equal(jobs[i].file, alone->file, alone->size);
        bugge_graph_free(jobs[i].decoded);
        free(jobs[i].file);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_extractions_at_once_give_what_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
