/* The search that users run: its table against all subsets, round after round, and the grammars
 * that it recovers. */
#include "generate/synth.h"
#include "rule/words.h"
#include "support/engines.h"
#include "support/support.h"

#include <string.h>

enum { VERTICES = 12 };

static matrix graph;

static int64_t lowest_edits(const uint32_t *members, unsigned size) {
    int64_t edits = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        /* An outside vertex with one edge pays for it unless its member is the whole mask, so most
         * masks need not be tried. */
        int64_t lowest = oracle_side(&graph, members, size, side, 0).edits;
        unsigned joined = 0;
        for (unsigned i = 0; i < size; i++) {
            int64_t alone = oracle_side(&graph, members, size, side, 1U << i).edits;
            joined |= (unsigned)(alone < oracle_side(&graph, members, size, side, 0).edits) << i;
            lowest = MIN(lowest, alone);
        }
        for (unsigned mask = joined; mask && lowest; mask = (mask - 1) & joined) {
            lowest = MIN(lowest, oracle_side(&graph, members, size, side, mask).edits);
        }
        edits += lowest;
    }
    return oracle_once(&graph, edits);
}

static bool are_twins(uint32_t a, uint32_t b) {
    bool alike = graph.vertex_label[a] == graph.vertex_label[b] &&
                 oracle_edge(&graph, a, b, OUT) == oracle_edge(&graph, a, b, IN);
    for (uint32_t x = 0; x < graph.count; x++) {
        alike &= x == a || x == b ||
                 (oracle_edge(&graph, a, x, OUT) == oracle_edge(&graph, b, x, OUT) &&
                  oracle_edge(&graph, a, x, IN) == oracle_edge(&graph, b, x, IN));
    }
    return alike;
}

/* The set that takes the lowest of each kind of twin instead. */
static uint32_t stand_in(uint32_t set) {
    for (uint32_t a = 0; a < graph.count; a++) {
        for (uint32_t b = a + 1; b < graph.count && !(set >> a & 1); b++) {
            set ^= set >> b & 1 && are_twins(a, b) ? 1U << a | 1U << b : 0;
        }
    }
    return set;
}

static bool is_waiting(const network *net, const uint32_t *members, unsigned size) {
    bool waiting = false;
    for (unsigned i = 0; i < size; i++) {
        waiting |= net->vertices[members[i]].changes > 0;
    }
    return waiting;
}

/* Labels tell twins apart, which can leave a vertex more kinds of neighbour than it combines. */
static bool has_many_kinds(const network *net, const uint32_t *members, unsigned size) {
    bool many = false;
    for (unsigned i = 0; net->labels.graph && size > 2 && i < size; i++) {
        many |= 1U << net->vertices[members[i]].count > FEW_COMBINATIONS;
    }
    return many;
}

static bool has_root(const engine *engine, const uint32_t *members, unsigned size) {
    bool found = false;
    for (unsigned i = 0; i < size; i++) {
        found |= engine->net.vertices[members[i]].root_round == engine->setting.round;
    }
    return found;
}

/* Marks the stored sets, which must be priced as the oracle prices them. */
static void check_stored(trial *run, engine *engine, bool *stored) {
    stored_occurrences table = list_stored(run, engine);
    for (size_t i = 0; i < table.count; i++) {
        stored_occurrence next = table.items[i];
        rule_key key = next.rule.key;
        stored[stand_in(stored_set(&next))] = true;
        int64_t edits = oracle_side(&graph, next.members, key.size, IN, key.in).edits +
                        oracle_side(&graph, next.members, key.size, OUT, key.out).edits;
        EXPECT(run, oracle_fragment(&graph, next.members, key.size) == key.edges);
        rule_labels labels = oracle_labels(&graph, next.members, key.size);
        EXPECT(run, !rule_compare_labels(&labels, &next.rule.labels));
        if (!engine->policy.by_bits) {
            EXPECT(run, oracle_once(&graph, edits) <= next.bucket->price);
            EXPECT(run, is_waiting(&engine->net, next.members, key.size) ||
                            next.bucket->price == lowest_edits(next.members, key.size));
        }
    }
    free(table.items);
}

static void check_round(trial *run, engine *engine) {
    static bool stored[1 << VERTICES];
    memset(stored, 0, sizeof stored);
    matrix_of_network(&graph, &engine->net);
    check_stored(run, engine, stored);
    int32_t level = engine->agenda.level;
    int64_t cheap = MIN(MIN(level, CHEAP_EDITS), select_lowest_level(&engine->table.ranks) + 1);
    for (uint32_t set = 1; set < 1U << graph.count; set++) {
        uint32_t members[RULE_MAX_SIZE];
        unsigned size = oracle_members(&graph, set, members);
        /* An older set may have lost its stand-in, which a pair never has. */
        if (size >= engine->policy.kmin && size <= engine->policy.kmax &&
            !is_waiting(&engine->net, members, size) &&
            !has_many_kinds(&engine->net, members, size) &&
            (size == 2 || has_root(engine, members, size)) &&
            lowest_edits(members, size) <= (size == 2 && !engine->policy.by_bits ? level : cheap)) {
            EXPECT(run, stored[stand_in(set)]);
            run->checked += size > 2;
        }
    }
}

static void follow_a_run(team *team, void *context) {
    trial *run = context;
    matrix_draw(&graph, run->seed, VERTICES);
    bugge_graph *input = matrix_to_graph(&graph);
    engine *engine = trial_engine(run, team, input);
    engine->agenda.level = (int32_t)(run->seed % (CHEAP_EDITS + 1));
    while (!run->fault && engine_prepare(engine)) {
        check_round(run, engine);
        engine_batch(engine);
    }
    (void)trial_engine_free(engine);
    bugge_graph_free(input);
}

static void every_pair_and_cheap_set_is_stored(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"kmax=8", "kmax=6 threads=2", "kmax=8 objective=bits",
                                           "kmax=4 batch=1", "kmax=7 kmin=4 shortcut=0"};
    uint64_t sets = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        sets += run_trial(follow_a_run, SETTINGS[seed % COUNT_OF(SETTINGS)], seed);
    }
    for (uint64_t seed = 0; seed < 105; seed++) {
        sets +=
            run_trial(follow_a_run, SETTINGS[seed % COUNT_OF(SETTINGS)], variously_styled(seed));
    }
    assert_true(sets > 5000);
}

/* The share of the planted steps that are found again, in hundredths. */
static uint64_t recovered(const char *planted, const rule_key *rule, const char *settings) {
    bugge_options *options = options_from(planted);
    if (rule) {
        assert_ok(bugge_options_set(options, "rule", rule_in_words(*rule).text, NULL), NULL);
    }
    bugge_graph *input = NULL;
    planting plant;
    assert_ok(synth_planted(options, &input, &plant, NULL), NULL);
    bugge_model *model = extracted(input, settings);
    uint64_t uses = 0;
    for (uint32_t id = 0; id < model->info.rules; id++) {
        uses += rule_equal(model->keys.items[id], plant.rule) ? model->rules[id].frequency : 0;
    }
    bugge_model_free(model);
    bugge_graph_free(input);
    bugge_options_free(options);
    return 100 * uses / plant.steps;
}

static void planted_rules_are_recovered(void **state) {
    (void)state;
    uint64_t total = 0;
    for (unsigned seed = 0; seed < 8; seed++) {
        char planted[96];
        (void)snprintf(planted, sizeof planted,
                       "vertices=1200 rule-size=%u rule-edges=%u strays=%u seed=%u", 7 + seed % 2,
                       12 + 2 * seed, seed / 4 * 6, seed);
        uint64_t share =
            recovered(planted, NULL, seed % 4 < 2 ? "kmax=8" : "kmax=8 objective=bits");
        assert_in_range(share, 75, 101);
        total += share;
    }
    assert_true(total >= 8 * 95);
    /* Every part of a ring is dear, and only its two masks together keep its edges. */
    rule_key ring = {.size = 8, .in = 1 | 1 << 3, .out = 1 << 5};
    for (unsigned i = 0; i < ring.size; i++) {
        ring.edges |= rule_edge_bit(i, (i + 1) % ring.size);
    }
    assert_in_range(recovered("vertices=1200", &ring, "kmax=8"), 90, 101);
}

static void a_clique_falls_into_full_sets(void **state) {
    (void)state;
    graph = (matrix){.count = 7 * 21 + 1};
    for (uint32_t u = 0; u < graph.count; u++) {
        for (uint32_t v = 0; v < graph.count; v++) {
            graph.edge[u][v] = u != v;
        }
    }
    bugge_graph *input = matrix_to_graph(&graph);
    bugge_model *model = extracted(input, "kmax=8");
    assert_int_equal(model->rules[0].size, 8);
    assert_in_range(model->rules[0].frequency, 20, 21);
    bugge_model_free(model);
    bugge_graph_free(input);
}

/* In a dense random graph, 0 and 1 are twins but not joined. Only the lightest vertex, 2, joins
 * them cheaply, and its pairs with them are no better than its others. */
static void twins_are_bridged_by_a_light_neighbour(void **state) {
    (void)state;
    random_source random = random_seeded(1);
    memset(&graph, 0, sizeof graph);
    graph.count = 60;
    for (uint32_t u = 3; u < graph.count; u++) {
        for (uint32_t v = 3; v < graph.count; v++) {
            graph.edge[u][v] = u != v && random_below(&random, 3) == 0;
        }
        graph.edge[0][u] = graph.edge[1][u] = u % 3 == 0;
        graph.edge[u][0] = graph.edge[u][1] = u % 3 == 1;
        graph.edge[2][u] = u % 9 == 2;
    }
    graph.edge[2][0] = graph.edge[2][1] = true;
    bugge_graph *input = matrix_to_graph(&graph);
    bugge_model *model = extracted(input, "kmax=8");
    assert_int_equal(model->rules[0].size, 3);
    assert_int_equal(model->members.items[0] + model->members.items[1] + model->members.items[2],
                     3);
    bugge_model_free(model);
    bugge_graph_free(input);
}

static void a_larger_kmin_costs_little_more(void **state) {
    (void)state;
    bugge_options *options = options_from("vertices=1500 degree=8");
    bugge_graph *input = NULL;
    assert_ok(bugge_graph_synth("skewed", options, &input, NULL), NULL);
    bugge_model *plain = extracted(input, "kmax=8");
    bugge_model *large = extracted(input, "kmin=6 kmax=8");
    assert_true(large->run.sets < 4 * plain->run.sets);
    assert_true(large->info.final_bits < plain->info.final_bits / 10 * 11);
    bugge_model_free(plain);
    bugge_model_free(large);
    bugge_graph_free(input);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_and_cheap_set_is_stored),
        cmocka_unit_test(planted_rules_are_recovered),
        cmocka_unit_test(a_clique_falls_into_full_sets),
        cmocka_unit_test(twins_are_bridged_by_a_light_neighbour),
        cmocka_unit_test(a_larger_kmin_costs_little_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
