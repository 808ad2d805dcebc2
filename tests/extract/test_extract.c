/* Whole extractions: known answers, exact decoding, and what the options promise. */
#include "base/random.h"
#include "support/engines.h"
#include "support/support.h"

#include <string.h>

static matrix drawn;

static bugge_graph *graph_of(uint32_t vertices, const bugge_edge *edges, size_t count) {
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_from_edges(vertices, edges, count, NULL, &graph, NULL), NULL);
    return graph;
}

static bugge_graph *synth(const char *kind, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_synth(kind, options, &graph, NULL), NULL);
    bugge_options_free(options);
    return graph;
}

/* Frees the graph, and gives it back with up to 16 labels of each kind at random. */
static bugge_graph *with_labels(bugge_graph *graph, uint32_t kinds, const char *settings) {
    static const char *const TEXTS[] = {"a", "b", "c", "d", "e", "f", "g", "h",
                                        "i", "j", "k", "l", "m", "n", "o", "p"};
    uint32_t count = graph->info.vertices;
    edge_array edges = {0};
    number_array codes = {0};
    for (uint32_t v = 0; v < count; v++) {
        for (uint64_t i = graph->offsets[v]; i < graph->offsets[v + 1]; i++) {
            assert_true(ARRAY_PUSH(edges, (bugge_edge){v, graph->targets[i]}));
        }
    }
    while (codes.count < count + edges.count) {
        assert_true(ARRAY_PUSH(codes, (uint32_t)(mix64(codes.count) % kinds)));
    }
    bugge_graph_free(graph);
    bugge_options *options = options_from(settings);
    assert_ok(bugge_graph_from_labelled_edges(
                  count, edges.items, edges.count, NULL,
                  &(bugge_label_column){NULL, kinds, TEXTS, codes.items},
                  &(bugge_label_column){NULL, kinds, TEXTS, codes.items + count}, options, &graph,
                  NULL),
              NULL);
    bugge_options_free(options);
    free(edges.items);
    free(codes.items);
    return graph;
}

static void assert_decodes(const bugge_model *model, const bugge_graph *graph) {
    bugge_graph *decoded = NULL;
    bugge_error error;
    assert_ok(bugge_model_decode(model, &decoded, &error), &error);
    assert_same_graph(decoded, graph);
    assert_same_labels(decoded, graph);
    bugge_graph_free(decoded);
}

static uint32_t leader_of(const uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) {
        vertex = parents[vertex];
    }
    return vertex;
}

static void assert_nothing_left(const bugge_model *model) {
    uint32_t *parents = calloc(2 * (size_t)model->info.vertices + 1, sizeof *parents);
    assert_non_null(parents);
    uint32_t *joined = parents + model->info.vertices;
    for (uint32_t v = 0; v < model->info.vertices; v++) {
        parents[v] = v;
    }
    for (size_t i = 0; i < model->remainder.count; i++) {
        uint32_t a = leader_of(parents, model->remainder.items[i].source);
        uint32_t b = leader_of(parents, model->remainder.items[i].target);
        parents[a] = b;
        joined[b] += a == b ? 0 : joined[a] + 1;
        assert_true(joined[b] + 1 < model->info.kmin);
    }
    free(parents);
}

/* Extracts, and checks all that holds of any finished model. */
static bugge_model *extract(const bugge_graph *graph, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_model *model = extracted(graph, settings);
    assert_true(model->info.complete);
    assert_decodes(model, graph);
    for (uint32_t id = 0; id < model->info.rules; id++) {
        assert_in_range(model->rules[id].size, options->model.kmin, options->model.kmax);
        assert_true(model->rules[id].frequency > 0);
        for (uint32_t other = 0; other < id; other++) {
            whole_rule pair[] = {whole_rule_in(model, id), whole_rule_in(model, other)};
            assert_int_not_equal(compare_whole_rules(&pair[0], &pair[1]), 0);
        }
    }
    if (options->model.stop == STOP_END) {
        assert_nothing_left(model);
    }
    bugge_options_free(options);
    return model;
}

static bugge_model_info summary_of(const bugge_graph *graph, const char *settings) {
    bugge_model *model = extract(graph, settings);
    bugge_model_info info = model->info;
    bugge_model_free(model);
    return info;
}

static void the_running_example_gives_the_papers_answer(void **state) {
    (void)state;
    static const bugge_edge EDGES[] = {{0, 1}, {1, 2}, {1, 3}, {2, 3}, {3, 5}, {4, 3}};
    bugge_graph *graph = graph_of(6, EDGES, COUNT_OF(EDGES));
    bugge_options *options = options_from("kmax=3");
    uint64_t sets[4];
    assert_ok(bugge_count_sets(graph, options, sets, COUNT_OF(sets), NULL), NULL);
    assert_int_equal(sets[2], 6);
    assert_int_equal(sets[3], 8);
    bugge_model *model = extract(graph, "kmax=2 shortcut=none batch=1");
    const bugge_rule *rule = bugge_model_rule(model, 0);
    assert_int_equal(model->info.rules, 1);
    assert_int_equal(rule->edge_count, 1);
    assert_int_equal(rule->in_mask, 1U << rule->edges[0].target);
    assert_int_equal(rule->out_mask, rule->in_mask);
    assert_int_equal(model->info.steps, 5);
    assert_int_equal(model->info.edits, 1);
    assert_int_equal(model->info.original_bits, 35);
    assert_int_equal(model->info.final_bits, 53);
    bugge_model_free(model);
    bugge_options_free(options);
    bugge_graph_free(graph);
}

static void synthetic_graphs_give_the_papers_answers(void **state) {
    (void)state;
    static const struct {
        const char *kind, *settings;
        uint64_t original, least, most;
        uint64_t main_steps; /* made by rules that are used a hundred times or more */
        unsigned main_rules;
    } ANSWERS[] = {
        {"tree", "kmax=7 shortcut=1", 42010, 6724, 6900, 495, 1},
        {"rings", "kmax=6 shortcut=2", 44610, 8050, 8250, 590, 2},
        {"lattice", "kmax=8 shortcut=2", 81023, 13050, 13400, 425, 1},
    };
    for (size_t i = 0; i < COUNT_OF(ANSWERS); i++) {
        bugge_graph *graph = synth(ANSWERS[i].kind, "vertices=3000");
        bugge_model *model = extract(graph, ANSWERS[i].settings);
        assert_int_equal(model->info.original_bits, ANSWERS[i].original);
        assert_in_range(model->info.final_bits, ANSWERS[i].least, ANSWERS[i].most);
        uint64_t steps = 0;
        unsigned rules = 0;
        for (const bugge_rule *rule = model->rules; rule < model->rules + model->info.rules;
             rule++) {
            steps += rule->frequency >= 100 ? rule->frequency : 0;
            rules += rule->frequency >= 100;
        }
        assert_in_range(steps, ANSWERS[i].main_steps, ANSWERS[i].main_steps + 10);
        assert_int_equal(rules, ANSWERS[i].main_rules);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

/* These are too small for a quota, so only the slow start's doubling takes steps in bulk. */
static void a_bucket_that_keeps_winning_is_taken_in_bulk(void **state) {
    (void)state;
    bugge_graph *graph = synth("tree", "vertices=3000");
    bugge_model *model = extract(graph, "kmax=7");
    assert_true(model->run.rounds < model->info.steps / 10);
    bugge_model_free(model);
    model = extract(graph, "kmax=7 batch=1");
    assert_true(model->run.rounds >= model->info.steps);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

/* A step takes one edit, and a start one more. One start is enough, however large the quota. */
static void a_large_lattice_is_started_seldom(void **state) {
    (void)state;
    bugge_graph *graph = synth("lattice", "vertices=6000");
    bugge_model_info info = summary_of(graph, "kmax=8");
    assert_in_range(info.edits, info.steps - 2, info.steps + 4);
    bugge_graph_free(graph);
}

static void graphs_without_edges_take_no_step(void **state) {
    (void)state;
    static const bugge_edge LOOPS[] = {{0, 0}, {2, 2}};
    bugge_graph *graphs[] = {graph_of(0, NULL, 0), graph_of(1, NULL, 0), graph_of(9, NULL, 0),
                             graph_of(1, LOOPS, 1), graph_of(3, LOOPS, 2)};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        bugge_model_info info = summary_of(graphs[i], i % 2 ? "objective=bits" : "stop=best");
        assert_int_equal(info.steps, 0);
        assert_int_equal(info.final_bits, info.original_bits);
        bugge_graph_free(graphs[i]);
    }
}

static void components_below_kmin_are_left_alone(void **state) {
    (void)state;
    /* Paths of 1 to 8 vertices, twenty of each. */
    edge_array edges = {0};
    uint32_t vertices = 0;
    for (uint32_t path = 0; path < 160; path++, vertices++) {
        for (uint32_t i = 0; i < path % 8; i++, vertices++) {
            assert_true(ARRAY_PUSH(edges, (bugge_edge){vertices, vertices + 1}));
        }
    }
    bugge_graph *graph = graph_of(vertices, edges.items, edges.count);
    bugge_model *model = extract(graph, "kmin=7 kmax=8");
    assert_int_equal(model->info.steps, 40);
    assert_in_range(model->remainder.count, 20 * 15, 20 * 16);
    assert_int_equal(summary_of(graph, "kmax=8").edits, 0);
    bugge_model_free(model);
    bugge_graph_free(graph);
    free(edges.items);
}

static void random_graphs_decode_under_every_option(void **state) {
    (void)state;
    static const char *const SHORTCUTS[] = {"0", "1", "3", "none"};
    static const char *const BATCHES[] = {"auto", "1", "7"};
    for (unsigned seed = 0; seed < 480; seed++) {
        bool exhaustive = seed % 4 == 3;
        unsigned kmax = 2 + seed % (exhaustive ? 3 : 7);
        char settings[128];
        (void)snprintf(settings, sizeof settings,
                       "threads=1 kmin=%u kmax=%u shortcut=%s batch=%s objective=%s encoding=%s",
                       seed % 5 ? 2 : MIN(kmax, 3 + seed % 6), kmax, SHORTCUTS[seed % 4],
                       BATCHES[seed / 4 % 3], seed / 12 % 2 ? "bits" : "pcr",
                       seed % 11 ? "figures" : "appendix");
        matrix_draw(&drawn, seed < 240 ? seed : variously_styled(seed),
                    exhaustive ? 16 : 2 + seed * 37 % 120);
        bugge_graph *graph = matrix_to_graph(&drawn);
        bugge_model_free(extract(graph, settings));
        bugge_graph_free(graph);
    }
}

static void stop_best_keeps_the_best_prefix_and_bits_never_loses(void **state) {
    (void)state;
    unsigned cut = 0;
    uint64_t saved = 0;
    for (unsigned seed = 0; seed < 44; seed++) {
        matrix_draw(&drawn, seed < 30 ? seed : variously_styled(seed), 100);
        bugge_graph *graph = matrix_to_graph(&drawn);
        bugge_model_info whole[] = {summary_of(graph, "threads=1"),
                                    summary_of(graph, "threads=1 objective=bits")};
        bugge_model_info best =
            summary_of(graph, seed % 2 ? "stop=best objective=bits" : "stop=best");
        assert_int_equal(best.final_bits, whole[seed % 2].best_bits);
        assert_int_equal(best.steps, whole[seed % 2].best_steps);
        assert_true(whole[1].best_bits <= whole[0].best_bits);
        cut += best.steps > 0 && best.steps < whole[seed % 2].steps;
        saved += whole[0].best_bits - whole[1].best_bits;
        bugge_graph_free(graph);
    }
    assert_true(cut > 3 && saved > 3000);
}

static char *saved_model(const bugge_graph *graph, const char *settings, const char *more,
                         size_t *size) {
    char all[128];
    (void)snprintf(all, sizeof all, "%s %s", settings, more);
    bugge_model *model = extract(graph, all);
    char *bytes = NULL;
    FILE *stream = open_memstream(&bytes, size);
    assert_ok(bugge_model_write(model, stream, NULL), NULL);
    assert_int_equal(fclose(stream), 0);
    bugge_model_free(model);
    return bytes;
}

static void threads_and_kernels_change_nothing(void **state) {
    (void)state;
    static const char *const WAYS[] = {"threads=2", "threads=5 stats=true",
                                       "threads=64 vector=portable"};
    matrix_draw(&drawn, 5, MATRIX_MAX);
    bugge_graph *graphs[] = {
        synth("skewed", "vertices=2500 degree=6"), matrix_to_graph(&drawn),
        with_labels(synth("skewed", "vertices=1500 degree=5"), 3, "grammar=undirected"),
        synth("tree", "vertices=17000 children=150 rewire=0.02"),
        with_labels(synth("tree", "vertices=9000 children=150 rewire=0.02"), 4, "")};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        const char *settings = i < 3 ? "kmax=5 objective=bits" : "kmax=4";
        size_t size = 0;
        char *expected = saved_model(graphs[i], settings, "threads=1", &size);
        for (size_t way = 0; way < COUNT_OF(WAYS); way++) {
            size_t other_size = 0;
            char *other = saved_model(graphs[i], settings, WAYS[way], &other_size);
            assert_int_equal(other_size, size);
            assert_memory_equal(other, expected, size);
            free(other);
        }
        free(expected);
        bugge_graph_free(graphs[i]);
    }
}

/* A star, two hubs that share their leaves, a wheel, and paths of two between two hubs. */
static uint64_t sets_for_shape(unsigned shape, uint32_t spokes) {
    edge_array edges = {0};
    for (uint32_t v = 2; v < spokes + 2; v++) {
        bugge_edge second[] = {{0, v}, {1, v}, {v, (v - 1) % spokes + 2}, {v, v + 1}};
        assert_true(
            ARRAY_PUSH(edges, shape == 3 && v % 2 ? (bugge_edge){v, 1} : (bugge_edge){0, v}));
        assert_true((shape == 3 && v % 2) || ARRAY_PUSH(edges, second[shape]));
    }
    bugge_graph *graph = graph_of(spokes + 2, edges.items, edges.count);
    bugge_model *model = extract(graph, "kmax=5 threads=1");
    uint64_t sets = bugge_model_run(model)->sets;
    assert_true(model->info.final_bits < model->info.original_bits / 2);
    bugge_model_free(model);
    bugge_graph_free(graph);
    free(edges.items);
    return sets;
}

static void hubs_cost_in_proportion_to_their_degree(void **state) {
    (void)state;
    for (unsigned shape = 0; shape < 4; shape++) {
        assert_true(sets_for_shape(shape, 3000) < 15 * sets_for_shape(shape, 300));
    }
}

/* Leaves that it points to, leaves that point to it, and mutual ones. */
static void a_star_of_three_kinds_is_taken_kind_by_kind(void **state) {
    (void)state;
    edge_array edges = {0};
    for (uint32_t v = 1; v < 3000; v++) {
        assert_true(v % 3 == 0 || ARRAY_PUSH(edges, (bugge_edge){0, v}));
        assert_true(v % 3 == 1 || ARRAY_PUSH(edges, (bugge_edge){v, 0}));
    }
    bugge_graph *graph = graph_of(3000, edges.items, edges.count);
    bugge_model_info info = summary_of(graph, "kmax=8");
    assert_true(info.best_bits < info.original_bits * 12 / 100);
    bugge_graph_free(graph);
    free(edges.items);
}

/* Nine kinds of leaf, each of which takes a rule of its own. No step gives the hub a leaf's label.
 */
static void a_labelled_star_is_taken_kind_by_kind(void **state) {
    (void)state;
    for (unsigned inward = 0; inward < 2; inward++) {
        edge_array edges = {0};
        for (uint32_t v = 1; v < 3000; v++) {
            assert_true(ARRAY_PUSH(edges, (bugge_edge){inward * v, !inward * v}));
        }
        bugge_graph *graph = with_labels(graph_of(3000, edges.items, edges.count), 3, "");
        bugge_model *model = extract(graph, "kmax=5");
        assert_true(model->info.best_bits < model->info.original_bits * 21 / 100);
        assert_true(model->run.rounds < 120 && model->run.sets < 40 * 3000);
        bugge_model_free(model);
        bugge_graph_free(graph);
        free(edges.items);
    }
}

/* A nitro group and a carboxyl group have one shape. They hang from every atom of a long ring. */
static void labels_tell_rules_of_one_shape_apart(void **state) {
    (void)state;
    enum { GROUPS = 200, ATOMS = 4 * GROUPS };
    static const char *const ELEMENTS[] = {"C", "N", "O"};
    static bugge_edge bonds[ATOMS];
    static uint32_t elements[ATOMS];
    for (uint32_t v = 0; v < ATOMS; v++) {
        uint32_t place = v % 4;
        bonds[v] = (bugge_edge){v, place ? v - 1 - place / 3 : (v + 4) % ATOMS};
        elements[v] = place > 1 ? 2 : place && mix64(v) % 2;
    }
    bugge_graph *graph = NULL;
    assert_ok(bugge_graph_from_labelled_edges(ATOMS, bonds, ATOMS, NULL,
                                              &(bugge_label_column){NULL, 3, ELEMENTS, elements},
                                              NULL, NULL, &graph, NULL),
              NULL);
    bugge_model *model = extracted(graph, "kmax=4 grammar=undirected");
    unsigned nitrogens = 0;
    for (const bugge_rule *rule = model->rules; rule < model->rules + 2; rule++) {
        assert_int_equal(rule->size, 4);
        assert_string_equal(rule->labels[rule->head], "C");
        for (unsigned i = 0; i < rule->size; i++) {
            nitrogens += strcmp(rule->labels[i], "N") == 0;
        }
    }
    assert_int_equal(nitrogens, 1);
    assert_int_equal(model->rules[0].literal + model->rules[1].literal, GROUPS);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static bool stop_at_once(const bugge_progress *progress, void *calls) {
    ++*(unsigned *)calls;
    return strcmp(progress->task, "extract") != 0;
}

static void a_stopped_run_still_decodes(void **state) {
    (void)state;
    static const char *const REASONS[] = {"on request", "time limit", "memory limit"};
    static const char *const LIMITS[] = {"objective=bits", "time-limit=0.05 shortcut=none kmax=8",
                                         "memory-limit=1M stop=best"};
    bugge_graph *graph = synth("tree", "vertices=2000 children=500");
    for (size_t i = 0; i < COUNT_OF(LIMITS); i++) {
        bugge_options *options = options_from(LIMITS[i]);
        unsigned calls = 0;
        bugge_options_on_progress(options, i == 0 ? stop_at_once : NULL, &calls);
        bugge_model *model = NULL;
        bugge_error error;
        assert_int_equal(bugge_extract(graph, options, &model, &error), BUGGE_STOPPED);
        assert_contains(error.message, REASONS[i]);
        assert_false(model->info.complete);
        assert_int_equal(calls, i == 0);
        assert_decodes(model, graph);
        bugge_model_free(model);
        bugge_options_free(options);
    }
    bugge_graph_free(graph);
}

typedef struct {
    bugge_graph *graph;
    bugge_options *options;
} fallible_job;

static bugge_status extract_and_count(void *context, bugge_error *error) {
    const fallible_job *job = context;
    bugge_model *model = NULL;
    uint64_t sets[RULE_MAX_SIZE + 1];
    bugge_status status = bugge_extract(job->graph, job->options, &model, error);
    assert_int_equal(model != NULL, status == BUGGE_OK);
    bugge_model_free(model);
    return status == BUGGE_OK
               ? bugge_count_sets(job->graph, job->options, sets, COUNT_OF(sets), error)
               : status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    matrix_draw(&drawn, 3, 16);
    fallible_job small = {matrix_to_graph(&drawn),
                          options_from("threads=1 kmax=3 objective=bits stop=best")};
    assert_true(fail_each_allocation(extract_and_count, &small) > 300);
    bugge_graph_free(small.graph);
    matrix_draw(&drawn, styled(3, STYLE_VERTEX_LABELS | STYLE_EDGE_LABELS), 12);
    small.graph = matrix_to_graph(&drawn);
    assert_ok(bugge_options_set(small.options, "grammar", "undirected", NULL), NULL);
    assert_true(fail_each_allocation(extract_and_count, &small) > 300);
    /* Long rings and other threads' failures need a larger graph, with too many to try them all. */
    fallible_job large = {synth("tree", "vertices=400 children=150 rewire=0.1"),
                          options_from("threads=3 kmax=3")};
    size_t made = 0;
    size_t total = 0;
    (void)fail_one_allocation(extract_and_count, &large, SIZE_MAX, &total);
    unsigned failures = 0;
    for (size_t number = 0; number < total; number += 1 + number / 24) {
        failures += fail_one_allocation(extract_and_count, &large, number, &made);
    }
    assert_true(failures > 50);
    bugge_graph_free(small.graph);
    bugge_graph_free(large.graph);
    bugge_options_free(small.options);
    bugge_options_free(large.options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_running_example_gives_the_papers_answer),
        cmocka_unit_test(synthetic_graphs_give_the_papers_answers),
        cmocka_unit_test(a_bucket_that_keeps_winning_is_taken_in_bulk),
        cmocka_unit_test(a_large_lattice_is_started_seldom),
        cmocka_unit_test(graphs_without_edges_take_no_step),
        cmocka_unit_test(components_below_kmin_are_left_alone),
        cmocka_unit_test(random_graphs_decode_under_every_option),
        cmocka_unit_test(stop_best_keeps_the_best_prefix_and_bits_never_loses),
        cmocka_unit_test(threads_and_kernels_change_nothing),
        cmocka_unit_test(hubs_cost_in_proportion_to_their_degree),
        cmocka_unit_test(a_star_of_three_kinds_is_taken_kind_by_kind),
        cmocka_unit_test(a_labelled_star_is_taken_kind_by_kind),
        cmocka_unit_test(labels_tell_rules_of_one_shape_apart),
        cmocka_unit_test(a_stopped_run_still_decodes),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
