/* Stopping the work around an extraction. Nothing here is timed: the progress callback asks for the
 * stop, or the limit has passed before the work starts. */
#include "base/array.h"
#include "base/chore.h"
#include "base/machine.h"
#include "model/undo.h"
#include "support/shapes.h"
#include "support/support.h"

#include <string.h>

/* Refuses one report of a task. A large chore reports as it starts. */
typedef struct {
    const char *task;
    unsigned allowed; /* reports of that task before the one that is refused */
    bool refused, reported_since;
} veto;

static bool heed_veto(const bugge_progress *progress, void *context) {
    veto *caller = context;
    caller->reported_since |= caller->refused;
    caller->refused |= strcmp(progress->task, caller->task) == 0 && caller->allowed-- == 0;
    return !caller->refused;
}

static void assert_heeded(const veto *caller, bugge_status status, const bugge_error *error) {
    assert_int_equal(status, BUGGE_STOPPED);
    assert_contains(error->message, "on request");
    assert_true(caller->refused);
    assert_false(caller->reported_since);
}

/* Large enough for all the chores on it to report. */
typedef struct {
    bugge_graph *graph;
    bugge_model *model;
} subject;

static int make_subject(void **state) {
    static subject large;
    assert_ok(shape_draw("lattice", 400000, 1, &large.graph, NULL), NULL);
    large.model = extracted(large.graph, "kmax=2");
    *state = &large;
    return 0;
}

static int free_subject(void **state) {
    subject *large = *state;
    bugge_model_free(large->model);
    bugge_graph_free(large->graph);
    return 0;
}

enum { TASKS = 100, TASK_WORK = 1 << 12 };

static bool count_task(void *context, size_t index, unsigned thread) {
    (void)index;
    (void)thread;
    ++*(unsigned *)context;
    return true;
}

static bool count_tasks(chore *chore, void *context) {
    return chore_for(chore, count_task, context, TASKS, chore->plan.work);
}

static void only_a_series_skips_the_tasks_that_remain(void **state) {
    (void)state;
    chore_plan plan = {"work", NULL, (uint64_t)TASKS * TASK_WORK};
    veto caller = {.task = "work"};
    bugge_options *options = options_from("");
    bugge_options_on_progress(options, heed_veto, &caller);
    unsigned done = 0;
    assert_true(chore_run(options, plan, count_tasks, &done));
    assert_true(caller.refused);
    assert_int_equal(done, TASKS);

    caller = (veto){.task = "work"};
    done = 0;
    chore_series series;
    chore_series_begin(&series, options, machine_seconds());
    assert_false(chore_run(&series.options, plan, count_tasks, &done));
    assert_false(chore_run(&series.options, plan, count_tasks, &done));
    assert_true(done <= 1);
    bugge_error error;
    assert_heeded(&caller, chore_series_end(&series, BUGGE_NO_MEMORY, &error), &error);
    bugge_options_free(options);
}

static void a_series_counts_the_time_before_it(void **state) {
    (void)state;
    bugge_options *options = options_from("time-limit=100000");
    for (int late = 0; late <= 1; late++) {
        chore_series series;
        chore_series_begin(&series, options, machine_seconds() - late * 200000);
        unsigned done = 0;
        chore_plan plan = {"work", NULL, TASKS};
        assert_int_equal(chore_run(&series.options, plan, count_tasks, &done), !late);
        assert_int_equal(chore_series_end(&series, BUGGE_BAD_DATA, NULL),
                         late ? BUGGE_STOPPED : BUGGE_BAD_DATA);
    }
    bugge_options_free(options);
}

typedef struct {
    replay state;
    uint64_t done; /* the chore's count when the replay returned */
} undoing;

static bool undo(chore *chore, void *context) {
    undoing *job = context;
    bugge_status status = replay_undo(&job->state, chore);
    job->done = chore->done;
    return status == BUGGE_OK;
}

/* It is not enough to return the right status after doing all the work. */
static void a_stopped_replay_does_no_more_work(void **state) {
    const subject *large = *state;
    bugge_options *options = options_from("time-limit=1e-9");
    undoing job = {.state = {.model = large->model}};
    chore_plan plan = {"decode", NULL, replay_work(large->model)};
    assert_int_equal(chore_attempt(options, plan, undo, &job, NULL), BUGGE_STOPPED);
    assert_true(job.done < plan.work / 100);
    replay_free(&job.state);
    bugge_options_free(options);
}

/* Under an undirected grammar, the first graph to be built is the copy. */
static void the_callback_stops_the_building_of_a_null_graph(void **state) {
    const subject *large = *state;
    for (unsigned i = 0; i < 3; i++) {
        veto caller = {.task = "build", .allowed = i == 2};
        bugge_options *options = options_from(i ? "grammar=undirected" : "");
        bugge_options_on_progress(options, heed_veto, &caller);
        bugge_graph *graph = NULL;
        bugge_error error;
        assert_heeded(&caller, bugge_graph_null(large->graph, "cl", options, &graph, &error),
                      &error);
        assert_null(graph);
        bugge_options_free(options);
    }
}

static void assert_no_samples(FILE *stream, const char *path) {
    assert_int_equal(fclose(stream), 0);
    char *text = file_contents(path, NULL);
    assert_contains(text, "stopped too early");
    free(text);
}

static void the_callback_stops_each_stage_before_the_samples(void **state) {
    const subject *large = *state;
    static const char *const TASK_NAMES[] = {"decode", "build", "evidence"};
    for (size_t i = 0; i < COUNT_OF(TASK_NAMES); i++) {
        veto caller = {.task = TASK_NAMES[i]};
        bugge_options *options = options_from("");
        bugge_options_on_progress(options, heed_veto, &caller);
        const char *path = scratch_path("ranking");
        FILE *stream = fopen(path, "w");
        bugge_error error;
        assert_heeded(&caller, bugge_model_significance(large->model, options, stream, &error),
                      &error);
        assert_no_samples(stream, path);
        bugge_options_free(options);
    }
}

static void the_callback_stops_the_reading_of_another_model(void **state) {
    const subject *large = *state;
    const char *other = scratch_path("other");
    FILE *stream = fopen(other, "w");
    assert_ok(bugge_model_write(large->model, stream, NULL), NULL);
    assert_int_equal(fclose(stream), 0);
    static const char *const TASK_NAMES[] = {"unpack", "check"};
    for (size_t i = 0; i < COUNT_OF(TASK_NAMES); i++) {
        veto caller = {.task = TASK_NAMES[i]};
        bugge_options *options = options_from("no-evidence=true");
        bugge_options_on_progress(options, heed_veto, &caller);
        const char *path = scratch_path("ranking");
        stream = fopen(path, "w");
        bugge_error error;
        assert_heeded(&caller,
                      bugge_model_interesting(large->model, &other, 1, options, stream, &error),
                      &error);
        assert_no_samples(stream, path);
        bugge_options_free(options);
    }
}

/* A model needs the undirected copy and the check, so no stop may end those. */
static void a_stopped_extraction_from_a_copy_still_decodes(void **state) {
    const subject *large = *state;
    veto caller = {.task = "build"};
    bugge_options *options = options_from("grammar=undirected");
    bugge_options_on_progress(options, heed_veto, &caller);
    bugge_model *model = NULL;
    assert_int_equal(bugge_extract(large->graph, options, &model, NULL), BUGGE_STOPPED);
    bugge_graph *copy = NULL;
    bugge_graph *decoded = NULL;
    assert_ok(graph_undirected_copy(NULL, large->graph, &copy, NULL), NULL);
    assert_ok(bugge_model_decode_with(model, options, &decoded, NULL), NULL);
    assert_same_graph(copy, decoded);
    bugge_graph_free(decoded);
    bugge_graph_free(copy);
    bugge_model_free(model);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_series_skips_the_tasks_that_remain),
        cmocka_unit_test(a_series_counts_the_time_before_it),
        cmocka_unit_test(a_stopped_replay_does_no_more_work),
        cmocka_unit_test(the_callback_stops_the_building_of_a_null_graph),
        cmocka_unit_test(the_callback_stops_each_stage_before_the_samples),
        cmocka_unit_test(the_callback_stops_the_reading_of_another_model),
        cmocka_unit_test(a_stopped_extraction_from_a_copy_still_decodes),
    };
    return cmocka_run_group_tests(tests, make_subject, free_subject);
}
