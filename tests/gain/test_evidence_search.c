/* Whole extractions under --objective evidence: what they find, and what the options promise. */
#include "base/random.h"
#include "model/model.h"
#include "support/clumps.h"
#include "support/shapes.h"
#include "support/support.h"

#include <string.h>

static bugge_graph *made(const bugge_graph *like, const char *kind, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(like ? bugge_graph_null(like, kind, options, &graph, &error)
                   : bugge_graph_synth(kind, options, &graph, &error),
              &error);
    bugge_options_free(options);
    return graph;
}

static bugge_graph *shaped(const char *name, uint32_t edges) {
    bugge_graph *graph = NULL;
    assert_ok(shape_draw(name, edges, 1, &graph, NULL), NULL);
    return graph;
}

/* Frees the edges. */
static bugge_graph *graph_of(uint32_t vertices, edge_array edges) {
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_from_edges(vertices, edges.items, edges.count, NULL, &graph, NULL), NULL);
    free(edges.items);
    return graph;
}

static void join(edge_array *edges, uint64_t source, uint64_t target) {
    assert_true(ARRAY_PUSH(*edges, (bugge_edge){(uint32_t)source, (uint32_t)target}));
}

static bugge_model *searched(const bugge_graph *graph, const char *settings) {
    char all[200];
    (void)snprintf(all, sizeof all, "objective=evidence %s", settings);
    return extracted(graph, all);
}

static const bugge_evidence *evidence_of(const bugge_model *model) {
    const bugge_evidence *evidence = NULL;
    assert_ok(bugge_model_evidence(model, NULL, NULL, &evidence, NULL), NULL);
    return evidence;
}

static uint32_t top_rule(const bugge_model *model) {
    const double *shares = evidence_of(model)->shares;
    uint32_t top = 0;
    assert_true(model->keys.count > 0);
    for (uint32_t id = 1; id < model->keys.count; id++) {
        top = shares[id] > shares[top] ? id : top;
    }
    return top;
}

static size_t uses_of(const bugge_model *model, uint32_t rule) {
    size_t uses = 0;
    for (size_t i = 0; i < model->steps.count; i++) {
        uses += model->steps.items[i].rule == rule;
    }
    return uses;
}

static void assert_sound(const bugge_model *model, const bugge_graph *graph) {
    bugge_graph *decoded = NULL;
    bugge_error error;
    assert_ok(bugge_model_decode(model, &decoded, &error), &error);
    assert_same_graph(decoded, graph);
    assert_same_labels(decoded, graph);
    bugge_graph_free(decoded);
    double bits = evidence_of(model)->bits;
    assert_true(model->steps.count ? bits > 0 : bits == 0);
}

/* Frees both. */
static void assert_same_model(bugge_model *one, bugge_model *other) {
    bugge_model *models[] = {one, other};
    char *bytes[2];
    size_t sizes[2];
    for (unsigned i = 0; i < 2; i++) {
        FILE *stream = open_memstream(&bytes[i], &sizes[i]);
        assert_ok(bugge_model_write(models[i], stream, NULL), NULL);
        assert_int_equal(fclose(stream), 0);
        bugge_model_free(models[i]);
    }
    assert_int_equal(sizes[0], sizes[1]);
    assert_memory_equal(bytes[0], bytes[1], sizes[0]);
    free(bytes[0]);
    free(bytes[1]);
}

static void every_option_decodes_and_gains(void **state) {
    static const struct {
        const char *settings;
        unsigned kmin, kmax;
    } WAYS[] = {{"kmax=8", 2, 8},
                {"kmax=2", 2, 2},
                {"kmin=4 kmax=6", 4, 6},
                {"kmax=4 batch=1", 2, 4},
                {"kmax=3 shortcut=none", 2, 3}};
    (void)state;
    size_t steps[COUNT_OF(WAYS)] = {0};
    for (uint64_t seed = 0; seed < 8 * COUNT_OF(WAYS); seed++) {
        size_t way = seed / 8;
        bugge_graph *graph = clumpy_graph(
            (clump_recipe){seed, 150, seed & 1 ? 2 : 0, seed & 2 ? 2 : 0, (seed & 4) != 0});
        bugge_model *model = searched(graph, WAYS[way].settings);
        assert_sound(model, graph);
        for (size_t id = 0; id < model->keys.count; id++) {
            assert_in_range(model->keys.items[id].size, WAYS[way].kmin, WAYS[way].kmax);
        }
        steps[way] += model->steps.count;
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
    for (size_t way = 0; way < COUNT_OF(WAYS); way++) {
        assert_true(steps[way] > 0);
    }
}

static void threads_change_nothing(void **state) {
    static const char *const SHAPES[] = {"molecules", "circuit", "twins",
                                         "labelled-undirected-twins"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        bugge_graph *graph = shaped(SHAPES[i], 6000);
        bugge_model *model = searched(graph, "kmax=6 threads=1");
        assert_true(model->steps.count > 50);
        assert_sound(model, graph);
        assert_same_model(model, searched(graph, i % 2 ? "kmax=6 threads=2" : "kmax=6 threads=5"));
        bugge_graph_free(graph);
    }
}

static void rewired_graphs_show_nothing(void **state) {
    static const char *const SHAPES[] = {"molecules", "circuit", "lattice", "taxonomy", "sparse"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        bugge_graph *graph = shaped(SHAPES[i], 4000);
        bugge_graph *null = made(graph, "swap", "seed=2");
        bugge_model *model = searched(null, "kmax=8");
        assert_sound(model, null);
        assert_true(evidence_of(model)->bits <= 20);
        bugge_model_free(model);
        bugge_graph_free(null);
        bugge_graph_free(graph);
    }
}

/* A rewired set of molecules has such components by chance, beside one large one. */
static void small_trees_are_no_evidence(void **state) {
    enum { TANGLE = 3000, STARS = 300 };
    (void)state;
    random_source source = random_seeded(1);
    edge_array edges = {0};
    for (unsigned i = 0; i < 2 * TANGLE; i++) {
        join(&edges, i / 2, random_below(&source, TANGLE));
    }
    for (unsigned leaf = 0; leaf < 3 * STARS; leaf++) {
        join(&edges, TANGLE + leaf / 3, TANGLE + STARS + leaf);
    }
    bugge_graph *graph = graph_of(TANGLE + 4 * STARS, edges);
    bugge_model *model = searched(graph, "kmax=4");
    assert_int_equal(model->steps.count, 0);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static void a_planted_grammar_is_found_whole(void **state) {
    static const char *const PLANTED[] = {"vertices=2000 rule-size=4 rule-edges=4 seed=1",
                                          "vertices=2000 rule-size=6 rule-edges=8 seed=2",
                                          "vertices=2000 rule-size=6 rule-edges=6 seed=3"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(PLANTED); i++) {
        bugge_graph *graph = made(NULL, "planted", PLANTED[i]);
        const char *settings = i ? "kmax=6" : "kmax=4";
        bugge_model *known = extracted(graph, settings);
        bugge_model *model = searched(graph, settings);
        assert_sound(model, graph);
        assert_true(evidence_of(model)->bits >= evidence_of(known)->bits - 1);
        assert_true(
            rule_equal(model->keys.items[top_rule(model)], known->keys.items[top_rule(known)]));
        bugge_model_free(known);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

/* Every vertex of a ring has other edges, so no ring is a cheap set. */
static void rings_are_found_among_random_edges(void **state) {
    enum { VERTICES = 6000, RINGS = 300, RING = 5 };
    (void)state;
    random_source source = random_seeded(1);
    edge_array edges = {0};
    for (unsigned vertex = 0; vertex < VERTICES; vertex++) {
        join(&edges, vertex, random_below(&source, VERTICES));
        join(&edges, vertex,
             vertex < RINGS * RING ? vertex - vertex % RING + (vertex + 1) % RING
                                   : random_below(&source, VERTICES));
    }
    bugge_graph *graph = graph_of(VERTICES, edges);
    bugge_model *model = searched(graph, "kmax=5");
    size_t rings = 0;
    for (uint32_t id = 0; id < model->keys.count; id++) {
        rule_key key = model->keys.items[id];
        rings +=
            key.size == RING && __builtin_popcountll(key.edges) == RING ? uses_of(model, id) : 0;
    }
    assert_int_equal(model->keys.items[top_rule(model)].size, RING);
    assert_in_range(rings, RINGS * 2 / 3, RINGS);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

/* Vertex 2i + 1 cites 2i, and two thirds of what that cites. */
static void near_twins_are_found_among_random_edges(void **state) {
    enum { VERTICES = 2000, PAIRS = 100, CITED = 9 };
    (void)state;
    random_source source = random_seeded(1);
    edge_array edges = {0};
    for (unsigned i = 0; i < VERTICES * CITED; i++) {
        unsigned vertex = i / CITED;
        bool copies = vertex < 2 * PAIRS && vertex % 2;
        join(&edges, vertex,
             !copies || i % CITED > 6 ? random_below(&source, VERTICES)
             : i % CITED              ? edges.items[i - CITED].target
                                      : vertex - 1);
    }
    bugge_graph *graph = graph_of(VERTICES, edges);
    bugge_model *model = searched(graph, "kmax=6");
    uint32_t top = top_rule(model);
    assert_int_equal(model->keys.items[top].size, 2);
    assert_int_equal(model->keys.items[top].out, 3);
    assert_in_range(model->steps.count, PAIRS * 9 / 10, PAIRS + 5);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

/* Each leg gains two bits, and only once a good share of them have been taken. The random edges
 * beside them make the rival search give up. */
static void a_rule_too_common_to_try_whole_is_found(void **state) {
    enum { LEGS = 30000, TANGLE = 4000 };
    (void)state;
    random_source source = random_seeded(1);
    edge_array edges = {0};
    for (unsigned leg = 0; leg < LEGS; leg++) {
        join(&edges, 0, TANGLE + 2 * leg);
        join(&edges, TANGLE + 2 * leg, TANGLE + 2 * leg + 1);
    }
    for (unsigned i = 0; i < 4 * TANGLE; i++) {
        join(&edges, 1 + random_below(&source, TANGLE - 1), 1 + random_below(&source, TANGLE - 1));
    }
    bugge_graph *graph = graph_of(TANGLE + 2 * LEGS, edges);
    bugge_model *model = searched(graph, "kmax=2");
    assert_true(uses_of(model, top_rule(model)) >= LEGS);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static void stop_best_keeps_every_step_and_a_batch_bounds_a_round(void **state) {
    (void)state;
    bugge_graph *graph = shaped("twins", 4000);
    bugge_model *whole = searched(graph, "kmax=4");
    bugge_model *best = searched(graph, "kmax=4 stop=best");
    bugge_model *single = searched(graph, "kmax=4 batch=1");
    assert_int_equal(best->steps.count, whole->steps.count);
    assert_true(evidence_of(best)->bits == evidence_of(whole)->bits);
    assert_true(single->run.rounds > single->steps.count / 2);
    assert_true(single->run.rounds > whole->run.rounds);
    bugge_model_free(whole);
    bugge_model_free(best);
    bugge_model_free(single);
    bugge_graph_free(graph);
}

static bool stop_at_once(const bugge_progress *progress, void *context) {
    (void)context;
    return strcmp(progress->task, "extract") != 0;
}

static void a_stopped_run_decodes_and_gains(void **state) {
    static const char *const LIMITS[] = {"objective=evidence", "objective=evidence memory-limit=1M",
                                         "objective=evidence time-limit=0.05 shortcut=none kmax=8",
                                         "objective=evidence time-limit=0.2 batch=1"};
    (void)state;
    bugge_graph *graph = shaped("twins", 60000);
    for (size_t i = 0; i < COUNT_OF(LIMITS); i++) {
        bugge_options *options = options_from(LIMITS[i]);
        bugge_options_on_progress(options, i == 0 ? stop_at_once : NULL, NULL);
        bugge_model *model = NULL;
        bugge_status status = bugge_extract(graph, options, &model, NULL);
        /* The last may finish in time. */
        assert_true(status == BUGGE_STOPPED || (status == BUGGE_OK && i + 1 == COUNT_OF(LIMITS)));
        assert_int_equal(model->info.complete, status == BUGGE_OK);
        assert_sound(model, graph);
        bugge_model_free(model);
        bugge_options_free(options);
    }
    bugge_graph_free(graph);
}

typedef struct {
    bugge_graph *graph;
    bugge_options *options;
} fallible_job;

static bugge_status extract_some_steps(void *context, bugge_error *error) {
    const fallible_job *job = context;
    bugge_model *model = NULL;
    bugge_status status = bugge_extract(job->graph, job->options, &model, error);
    assert_int_equal(model != NULL, status == BUGGE_OK);
    assert_true(!model || model->steps.count);
    bugge_model_free(model);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    fallible_job jobs[] = {
        {made(NULL, "lattice", "vertices=64 degree=6"),
         options_from("objective=evidence threads=1 kmax=3")},
        {made(NULL, "planted", "vertices=120 rule-size=4 rule-edges=6"),
         options_from("objective=evidence threads=1 kmax=4")},
        {shaped("labelled-twins", 1500), options_from("objective=evidence threads=3 kmax=3")}};
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        size_t total = 0;
        size_t made_now = 0;
        size_t failures = 0;
        (void)fail_one_allocation(extract_some_steps, &jobs[i], SIZE_MAX, &total);
        /* The last has too many to try them all. */
        for (size_t number = 0; number < total; number += i < 2 ? 1 : 1 + total / 100) {
            failures += fail_one_allocation(extract_some_steps, &jobs[i], number, &made_now);
        }
        assert_true(failures > 80);
        bugge_graph_free(jobs[i].graph);
        bugge_options_free(jobs[i].options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_decodes_and_gains),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(rewired_graphs_show_nothing),
        cmocka_unit_test(small_trees_are_no_evidence),
        cmocka_unit_test(a_planted_grammar_is_found_whole),
        cmocka_unit_test(rings_are_found_among_random_edges),
        cmocka_unit_test(near_twins_are_found_among_random_edges),
        cmocka_unit_test(a_rule_too_common_to_try_whole_is_found),
        cmocka_unit_test(stop_best_keeps_every_step_and_a_batch_bounds_a_round),
        cmocka_unit_test(a_stopped_run_decodes_and_gains),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
