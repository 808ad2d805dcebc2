/* Drawing, building and writing graphs that are large enough to be shared among threads, each
 * against the obvious way. */
#include "graph/scatter.h"
#include "read/written.h"
#include "support/support.h"

#include <string.h>

static const char *const THREADS[] = {"threads=1", "threads=2", "threads=5"};

enum { VERTICES = 40000, EDGES = 150000 };

static int compare_edges(const void *a, const void *b) {
    const bugge_edge *left = a;
    const bugge_edge *right = b;
    if (left->source != right->source) {
        return left->source < right->source ? -1 : 1;
    }
    return (left->target > right->target) - (left->target < right->target);
}

/* With hubs, self-loops, repeats, vertices that are only targets and vertices that are alone. */
static bugge_edge *messy_edges(uint64_t seed, uint32_t vertices, size_t count) {
    random_source source = random_seeded(seed);
    bugge_edge *edges = array_alloc(count, sizeof *edges);
    assert_non_null(edges);
    for (size_t i = 0; i < count; i++) {
        uint32_t from = (uint32_t)random_below(&source, i % 4 ? vertices : 3) / 2 * 2;
        uint32_t to = (uint32_t)random_below(&source, vertices) / 3 * 3;
        edges[i] = (bugge_edge){from, i % 50 ? to : from};
    }
    return edges;
}

/* Mostly numbers, with long ones and ones that need quotes. */
static name_list mixed_names(uint32_t vertices) {
    static const char *const PREFIXES[] = {"a b", "a\"", "rather_long", "#much \"longer\" name "};
    name_list names = {0};
    for (uint32_t v = 0; v < vertices; v++) {
        char name[64];
        int length = snprintf(name, sizeof name, "%s%u", v % 11 < 7 ? "" : PREFIXES[v % 11 - 7], v);
        assert_true(names_add(&names, name, (size_t)length));
    }
    return names;
}

static bugge_graph *built(const char *settings, uint32_t vertices, const bugge_edge *edges,
                          size_t count) {
    bugge_options *options = options_from(settings);
    name_list names = mixed_names(vertices);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(graph_build_with(options, &names, edges, count, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

static void check_against_sorted(const bugge_graph *graph, const bugge_edge *sorted, size_t count) {
    bugge_graph_info seen = {0};
    for (const bugge_edge *edge = sorted; edge < sorted + count; edge++) {
        if (edge > sorted && compare_edges(edge - 1, edge) == 0) {
            seen.repeated++;
        } else if (edge->source == edge->target) {
            assert_int_equal(graph->self_loops[seen.self_loops++], edge->source);
        } else {
            assert_true(graph->offsets[edge->source] <= seen.edges &&
                        seen.edges < graph->offsets[edge->source + 1]);
            assert_int_equal(graph->targets[seen.edges++], edge->target);
        }
    }
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        assert_true(graph->offsets[v] <= graph->offsets[v + 1]);
    }
    assert_int_equal(graph->offsets[0], 0);
    assert_int_equal(graph->offsets[graph->info.vertices], seen.edges);
    assert_int_equal(graph->info.edges, seen.edges);
    assert_int_equal(graph->info.self_loops, seen.self_loops);
    assert_int_equal(graph->info.repeated, seen.repeated);
}

static void building_is_sorting(void **state) {
    (void)state;
    static const uint32_t SIZES[][2] = {
        {VERTICES, EDGES}, {3, EDGES}, {1 << 15, EDGES}, {200000, 90}, {70000, 0}};
    for (size_t i = 0; i < COUNT_OF(SIZES) * COUNT_OF(THREADS); i++) {
        uint32_t vertices = SIZES[i / COUNT_OF(THREADS)][0];
        size_t count = SIZES[i / COUNT_OF(THREADS)][1];
        const char *threads = THREADS[i % COUNT_OF(THREADS)];
        bugge_edge *edges = messy_edges(i, vertices, count);
        bugge_graph *from_any_order = built(threads, vertices, edges, count);
        qsort(edges, count, sizeof *edges, compare_edges);
        bugge_graph *from_sorted = built(threads, vertices, edges, count);
        check_against_sorted(from_any_order, edges, count);
        check_against_sorted(from_sorted, edges, count);
        bugge_graph_free(from_any_order);
        bugge_graph_free(from_sorted);
        free(edges);
    }
}

/* Each half is in order, and they meet where one thread's slice of the input ends. */
static void two_sorted_halves_are_not_taken_for_sorted(void **state) {
    (void)state;
    enum { HALF = 50000 };
    static bugge_edge edges[2 * HALF];
    for (uint32_t i = 0; i < 2 * HALF; i++) {
        edges[i] = (bugge_edge){i % HALF, HALF + i / HALF};
    }
    bugge_graph *graph = built("threads=2", HALF + 2, edges, COUNT_OF(edges));
    qsort(edges, COUNT_OF(edges), sizeof *edges, compare_edges);
    check_against_sorted(graph, edges, COUNT_OF(edges));
    bugge_graph_free(graph);
}

static void print_name(FILE *stream, const char *name, uint8_t quote_if, char after) {
    const char *quote = written_name_needs(name, strlen(name)) & quote_if ? "\"" : "";
    (void)fputs(quote, stream);
    for (; *name; name++) {
        (void)fprintf(stream, *name == '"' ? "\"%c" : "%c", *name);
    }
    (void)fprintf(stream, "%s%c", quote, after);
}

static void print_edge(FILE *stream, const bugge_graph *graph, bugge_edge edge, bool *used) {
    print_name(stream, bugge_graph_name(graph, edge.source), WRITTEN_QUOTED, '\t');
    print_name(stream, bugge_graph_name(graph, edge.target), WRITTEN_QUOTED, '\n');
    used[edge.source] = used[edge.target] = true;
}

static char *printed_rows(const bugge_graph *graph) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    static bool used[VERTICES];
    memset(used, 0, sizeof used);
    for (uint32_t v = 0, loop = 0; v < VERTICES; v++) {
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            print_edge(stream, graph, (bugge_edge){v, graph->self_loops[loop++]}, used);
        }
        for (uint64_t i = graph->offsets[v]; i < graph->offsets[v + 1]; i++) {
            print_edge(stream, graph, (bugge_edge){v, graph->targets[i]}, used);
        }
    }
    for (uint32_t v = 0; v < VERTICES; v++) {
        if (!used[v]) {
            print_name(stream, bugge_graph_name(graph, v), WRITTEN_QUOTED_ALONE, '\n');
        }
    }
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void writing_is_printing_row_by_row(void **state) {
    (void)state;
    static const size_t COUNTS[] = {2 * EDGES, 300};
    for (size_t c = 0; c < COUNT_OF(COUNTS); c++) {
        bugge_edge *edges = messy_edges(c, VERTICES, COUNTS[c]);
        bugge_graph *graph = built("", VERTICES, edges, COUNTS[c]);
        char *expected = printed_rows(graph);
        for (size_t i = 0; i < COUNT_OF(THREADS); i++) {
            char *text = NULL;
            size_t size = 0;
            FILE *stream = open_memstream(&text, &size);
            bugge_options *options = options_from(THREADS[i]);
            assert_int_equal(bugge_graph_write_with(graph, options, stream, NULL), BUGGE_OK);
            assert_int_equal(fclose(stream), 0);
            const char *rows = text + (*text == '#' ? strlen(WRITTEN_MARK "\n") : 0);
            assert_true(strcmp(rows, expected) == 0);
            bugge_options_free(options);
            free(text);
        }
        free(expected);
        bugge_graph_free(graph);
        free(edges);
    }
}

enum { SIDE = 60, DRAWN = 1700 };

typedef struct {
    random_source source;
    bugge_edge edges[DRAWN];
    uint32_t items[DRAWN];
} draws;

static bool draw_in_batches(chore *chore, void *context) {
    draws *made = context;
    scatter_shuffle(chore, made->items, DRAWN, &made->source);
    return scatter_edges(chore, made->edges, 0, DRAWN, SIDE, SCATTER_UNIFORM, &made->source);
}

static void batches_draw_what_single_draws_do(void **state) {
    (void)state;
    static draws slow;
    static draws quick;
    static bool taken[SIDE][SIDE];
    slow.source = random_seeded(3);
    for (uint32_t i = 0; i < DRAWN; i++) {
        slow.items[i] = i;
    }
    quick = slow;
    random_shuffle(&slow.source, slow.items, DRAWN);
    for (size_t placed = 0; placed < DRAWN;) {
        uint32_t from = (uint32_t)random_below(&slow.source, SIDE);
        uint32_t to = (uint32_t)random_below(&slow.source, SIDE);
        if (from != to && !taken[from][to]) {
            taken[from][to] = true;
            slow.edges[placed++] = (bugge_edge){from, to};
        }
    }
    assert_true(chore_run(NULL, (chore_plan){.task = "test"}, draw_in_batches, &quick));
    assert_memory_equal(&quick, &slow, sizeof slow);
}

typedef struct {
    char tasks[64];
    bool beyond_total;
} reports;

static bool note_and_refuse(const bugge_progress *progress, void *context) {
    reports *seen = context;
    if (!strstr(seen->tasks, progress->task)) {
        size_t used = strlen(seen->tasks);
        (void)snprintf(seen->tasks + used, sizeof seen->tasks - used, "%s ", progress->task);
    }
    seen->beyond_total |= progress->done > progress->total;
    return false;
}

typedef struct {
    bugge_options *options;
    FILE *stream;
} pipeline;

static bugge_status synthesise_and_write(void *context, bugge_error *error) {
    const pipeline *run = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_synth("skewed", run->options, &graph, error);
    if (status == BUGGE_OK) {
        status = bugge_graph_write_with(graph, run->options, run->stream, error);
    }
    bugge_graph_free(graph);
    return status;
}

static void large_work_reports_progress_and_is_not_stopped(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"vertices=60000 threads=3 time-limit=1e-6", "draw build write "}, {"vertices=500", ""}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        pipeline run = {options_from(CASES[i][0]), fopen("/dev/null", "w")};
        reports seen = {0};
        bugge_options_on_progress(run.options, note_and_refuse, &seen);
        assert_int_equal(synthesise_and_write(&run, NULL), BUGGE_OK);
        assert_string_equal(seen.tasks, CASES[i][1]);
        assert_false(seen.beyond_total);
        (void)fclose(run.stream);
        bugge_options_free(run.options);
    }
}

static ssize_t fill_up(void *room, const char *bytes, size_t size) {
    (void)bytes;
    size_t taken = MIN(size, *(size_t *)room);
    *(size_t *)room -= taken;
    return (ssize_t)taken;
}

static void failures_give_a_status(void **state) {
    (void)state;
    size_t room = 500000;
    pipeline run = {options_from("vertices=60000 threads=2"),
                    fopencookie(&room, "w", (cookie_io_functions_t){.write = fill_up})};
    assert_int_equal(synthesise_and_write(&run, NULL), BUGGE_IO_ERROR);
    assert_int_equal(room, 0);
    room = SIZE_MAX;
    clearerr(run.stream);
    size_t made = 0;
    assert_false(fail_one_allocation(synthesise_and_write, &run, SIZE_MAX, &made));
    size_t failed = 0;
    for (size_t number = 0, all = made; number < all; number += 1 + number / 8) {
        failed += fail_one_allocation(synthesise_and_write, &run, number, &made);
    }
    assert_true(failed > 20);
    (void)fclose(run.stream);
    bugge_options_free(run.options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(building_is_sorting),
        cmocka_unit_test(two_sorted_halves_are_not_taken_for_sorted),
        cmocka_unit_test(writing_is_printing_row_by_row),
        cmocka_unit_test(batches_draw_what_single_draws_do),
        cmocka_unit_test(large_work_reports_progress_and_is_not_stopped),
        cmocka_unit_test(failures_give_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
