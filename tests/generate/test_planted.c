/* Graphs with a planted rule, against applying the rule to an adjacency matrix. */
#include "support/support.h"

#include "base/random.h"
#include "generate/synth.h"
#include "graph/graph.h"
#include "rule/words.h"

#include <string.h>

enum { MOST = 60 };

typedef struct {
    bool edge[MOST][MOST];
} grid;

static void apply(grid *graph, rule_key rule, uint32_t old, uint32_t vertices) {
    const grid before = *graph;
    for (unsigned i = 0; i < rule.size; i++) {
        uint32_t member = i ? vertices + i - 1 : old;
        for (uint32_t other = 0; other < vertices; other++) {
            graph->edge[other][member] = rule.in >> i & 1 && before.edge[other][old];
            graph->edge[member][other] = rule.out >> i & 1 && before.edge[old][other];
        }
    }
    for (unsigned i = 0; i < rule.size; i++) {
        for (unsigned j = 0; j < rule.size; j++) {
            graph->edge[i ? vertices + i - 1 : old][j ? vertices + j - 1 : old] =
                rule_has_edge(rule, i, j);
        }
    }
}

static bugge_graph *grow(const char *settings, const char *rule, planting *plant) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    if (rule) {
        assert_ok(bugge_options_set(options, "rule", rule, &error), &error);
    }
    assert_ok(synth_planted(options, &graph, plant, &error), &error);
    bugge_options_free(options);
    return graph;
}

static void edges_are_those_of_applying_each_step(void **state) {
    (void)state;
    random_source random = random_seeded(1);
    for (unsigned seed = 0; seed < 500; seed++) {
        unsigned size = 2 + seed % 7;
        unsigned wanted = size - 1 + random_below(&random, (size - 1) * (size - 1) + 1);
        char settings[80];
        (void)snprintf(settings, sizeof settings, "vertices=%d rule-size=%u rule-edges=%u seed=%u",
                       MOST, size, wanted, seed);
        planting plant;
        bugge_graph_free(grow(settings, NULL, &plant));
        assert_true(rule_is_valid(plant.rule));
        assert_true(rule_equal(plant.rule, rule_normal_form(plant.rule, NULL)));
        assert_int_equal(__builtin_popcountll(plant.rule.edges), wanted);
        assert_in_range(planted_vertices(&plant), MOST - size + 2, MOST);
        plant.rule.in |= seed % 3 ? random_below(&random, 1U << size) : 0;
        plant.rule.out |= seed % 2 ? random_below(&random, 1U << size) : 0;

        grid slow = {0};
        for (uint32_t step = 0; step < plant.steps; step++) {
            apply(&slow, plant.rule, planted_site(&plant, step), 1 + step * (size - 1));
        }
        bugge_edge edges[MOST * MOST];
        uint64_t counted = 0;
        uint64_t count = 0;
        assert_true(planted_edges(&plant, NULL, &counted) && planted_edges(&plant, edges, &count));
        assert_int_equal(counted, count);
        grid fast = {0};
        for (uint64_t i = 0; i < count; i++) {
            assert_false(fast.edge[edges[i].source][edges[i].target]);
            fast.edge[edges[i].source][edges[i].target] = true;
        }
        assert_memory_equal(&fast, &slow, sizeof slow);
    }
}

static void any_vertex_is_as_likely_a_site(void **state) {
    (void)state;
    unsigned seen[7] = {0};
    for (uint64_t seed = 0; seed < 7000; seed++) {
        seen[planted_site(&(planting){.rule.size = 4, .seed = seed}, 2)]++;
    }
    for (size_t v = 0; v < COUNT_OF(seen); v++) {
        assert_in_range(seen[v], 880, 1120);
    }
}

static void the_rule_as_text_gives_the_same_graph(void **state) {
    (void)state;
    planting drawn;
    planting given;
    bugge_graph *first = grow("vertices=500 strays=9 seed=4 rule-size=8", NULL, &drawn);
    rule_words words = rule_in_words(drawn.rule);
    bugge_graph *again = grow("vertices=500 strays=9 seed=4", words.text, &given);
    assert_same_graph(first, again);
    assert_true(rule_equal(drawn.rule, given.rule));
    assert_int_equal(given.steps, 71);
    assert_int_equal(again->info.edges, 71 * 8 + 9);
    assert_contains(again->info.notes, words.text);
    bugge_graph_free(first);
    bugge_graph_free(again);
}

static bugge_status grow_and_free(void *context, bugge_error *error) {
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_synth("planted", context, &graph, error);
    assert_true((status == BUGGE_OK) == (graph != NULL));
    bugge_graph_free(graph);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    bugge_options *options = options_from("vertices=30 strays=3");
    assert_true(fail_each_allocation(grow_and_free, options) > 5);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_are_those_of_applying_each_step),
        cmocka_unit_test(any_vertex_is_as_likely_a_site),
        cmocka_unit_test(the_rule_as_text_gives_the_same_graph),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
