/* The search that users run: its table against all subsets, round after round, and the grammars
 * that it recovers. */
#include "generate/synth.h"
#include "rule/words.h"
#include "support/engines.h"
#include "support/shapes.h"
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
    for (uint32_t x = 0; alike && x < graph.count; x++) {
        alike &= x == a || x == b ||
                 (oracle_edge(&graph, a, x, OUT) == oracle_edge(&graph, b, x, OUT) &&
                  oracle_edge(&graph, a, x, IN) == oracle_edge(&graph, b, x, IN));
    }
    return alike;
}

/* One round's table, beside what it should hold. */
typedef struct {
    trial *run;
    search_promise promise;
    uint8_t first_twin[MATRIX_MAX]; /* the lowest twin of each vertex, which may be itself */
    ARRAY(uint64_t) stored;         /* the signatures of the stored sets, ascending */
} audit;

static int compare_signatures(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Sets that differ only in which twins they take have one signature, and any of them may stand in
 * for the others. It has a byte for each member, in ascending order. */
static uint64_t signature(const audit *round, const uint32_t *members, unsigned size) {
    uint64_t bytes[RULE_MAX_SIZE];
    for (unsigned i = 0; i < size; i++) {
        bytes[i] = round->first_twin[members[i]] + 1U;
    }
    qsort(bytes, size, sizeof *bytes, compare_signatures);
    uint64_t packed = 0;
    for (unsigned i = 0; i < size; i++) {
        packed = packed << 8 | bytes[i];
    }
    return packed;
}

static bool any_member(const bool *by_vertex, const uint32_t *members, unsigned size) {
    bool any = false;
    for (unsigned i = 0; i < size; i++) {
        any |= by_vertex[members[i]];
    }
    return any;
}

/* It must be what the oracle sees, at the oracle's price. */
static void check_occurrence(const audit *round, const stored_occurrence *stored) {
    rule_key key = stored->rule.key;
    const uint32_t *members = stored->members;
    EXPECT(round->run, oracle_fragment(&graph, members, key.size) == key.edges);
    rule_labels labels = oracle_labels(&graph, members, key.size);
    EXPECT(round->run, !rule_compare_labels(&labels, &stored->rule.labels));
    if (round->promise.prices_are_edits) {
        int64_t edits = oracle_side(&graph, members, key.size, IN, key.in).edits +
                        oracle_side(&graph, members, key.size, OUT, key.out).edits;
        EXPECT(round->run, oracle_once(&graph, edits) <= stored->price);
        EXPECT(round->run, any_member(round->promise.waiting, members, key.size) ||
                               stored->price == lowest_edits(members, key.size));
    }
}

/* Checks all that is stored. The caller frees `stored.items`. */
static audit start_audit(trial *run, engine *engine) {
    audit round = {.run = run, .promise = trial_promise(engine, &graph)};
    for (uint32_t v = 0; v < graph.count; v++) {
        while (round.first_twin[v] < v && !are_twins(round.first_twin[v], v)) {
            round.first_twin[v]++;
        }
    }
    stored_occurrences table = list_stored(run, engine);
    for (size_t i = 0; i < table.count; i++) {
        const stored_occurrence *next = &table.items[i];
        check_occurrence(&round, next);
        EXPECT(run,
               ARRAY_PUSH(round.stored, signature(&round, next->members, next->rule.key.size)));
    }
    free(table.items);
    if (round.stored.count) {
        qsort(round.stored.items, round.stored.count, sizeof(uint64_t), compare_signatures);
    }
    return round;
}

/* If the search has promised this connected set, expects it in the table and returns true. */
static bool check_promised(const audit *round, const uint32_t *members, unsigned size) {
    const search_promise *promise = &round->promise;
    /* An older set may have lost its stand-in, which a pair never has. */
    if (size < promise->kmin || size > promise->kmax ||
        any_member(promise->waiting, members, size) ||
        (size > 2 && (any_member(promise->crowded, members, size) ||
                      !any_member(promise->root, members, size))) ||
        lowest_edits(members, size) > (size == 2 ? promise->pair_edits : promise->set_edits)) {
        return false;
    }
    uint64_t wanted = signature(round, members, size);
    bool is_stored =
        round->stored.count && bsearch(&wanted, round->stored.items, round->stored.count,
                                       sizeof wanted, compare_signatures);
    EXPECT(round->run, is_stored);
    return true;
}

static void check_every_subset(const audit *round) {
    for (uint32_t set = 1; set < 1U << graph.count; set++) {
        uint32_t members[RULE_MAX_SIZE];
        unsigned size = oracle_members(&graph, set, members);
        round->run->checked += check_promised(round, members, size) && size > 2;
    }
}

static bool are_joined(uint32_t a, uint32_t b) {
    return graph.edge[a][b] || graph.edge[b][a];
}

/* A larger graph has too many subsets. This takes every pair, and every third vertex beside a pair
 * of twins. It counts the sets with a long list. */
static void check_pairs_and_twins(const audit *round) {
    for (uint32_t a = 0; a < graph.count; a++) {
        for (uint32_t b = a + 1; b < graph.count; b++) {
            uint32_t members[] = {a, b, 0};
            bool is_long = round->promise.long_list[a] && round->promise.long_list[b];
            round->run->checked += are_joined(a, b) && check_promised(round, members, 2) && is_long;
            for (uint32_t c = 0; round->first_twin[b] == a && c < graph.count; c++) {
                members[2] = c;
                round->run->checked += c != a && c != b && are_joined(a, c) &&
                                       check_promised(round, members, 3) && is_long;
            }
        }
    }
}

/* A sparse graph has few enough connected sets to try them all, though one root meets more vertices
 * than its vicinity holds, and their sketches collide. */
enum { SPARSE_VERTICES = 128 };

__extension__ typedef unsigned __int128 vertex_bits;

typedef struct {
    const audit *round;
    vertex_bits joined[SPARSE_VERTICES][SIDES];
    uint32_t members[RULE_MAX_SIZE];
} census;

static int count_bits(vertex_bits bits) {
    return __builtin_popcountll((uint64_t)bits) + __builtin_popcountll((uint64_t)(bits >> 64));
}

/* An outside vertex takes an edit unless it is joined to the whole mask, and so to its first
 * member. */
static bool might_be_cheap(const census *all, vertex_bits set, unsigned size) {
    int edits = 0;
    for (unsigned side = 0; side < SIDES; side++) {
        vertex_bits outside = 0;
        int kept = 0;
        for (unsigned i = 0; i < size; i++) {
            outside |= all->joined[all->members[i]][side] & ~set;
            kept = MAX(kept, count_bits(all->joined[all->members[i]][side] & ~set));
        }
        edits += count_bits(outside) - kept;
    }
    return oracle_once(&graph, edits) <= CHEAP_EDITS;
}

/* Every connected set that adds `vertex` to this one, and then none of the `barred`. */
static void check_extensions(census *all, vertex_bits set, unsigned size, uint32_t vertex,
                             vertex_bits beside, vertex_bits barred) {
    all->members[size++] = vertex;
    set |= (vertex_bits)1 << vertex;
    beside |= all->joined[vertex][OUT] | all->joined[vertex][IN];
    if (might_be_cheap(all, set, size)) {
        all->round->run->checked += check_promised(all->round, all->members, size) && size > 4;
    }
    for (vertex_bits left = beside & ~set & ~barred; left && size < all->round->promise.kmax;
         left &= left - 1) {
        check_extensions(all, set, size, (uint32_t)count_bits((left & -left) - 1), beside, barred);
        barred |= left & -left;
    }
}

static void check_connected_sets(const audit *round) {
    census all = {.round = round};
    for (uint32_t u = 0; u < graph.count; u++) {
        for (uint32_t v = 0; v < graph.count; v++) {
            all.joined[u][OUT] |= (vertex_bits)graph.edge[u][v] << v;
            all.joined[u][IN] |= (vertex_bits)graph.edge[v][u] << v;
        }
    }
    for (uint32_t lowest = 0; lowest < graph.count; lowest++) {
        check_extensions(&all, 0, 0, lowest, 0, ((vertex_bits)1 << lowest) - 1);
    }
}

/* Frees the input. */
static void follow(team *team, trial *run, bugge_graph *input, unsigned rounds,
                   void (*check)(const audit *round)) {
    engine *engine = trial_engine(run, team, input);
    trial_set_level(engine, (int32_t)(run->seed % (CHEAP_EDITS + 1)));
    for (; rounds && !run->fault && trial_start_round(engine); rounds--) {
        audit round = start_audit(run, engine);
        check(&round);
        free(round.stored.items);
        trial_finish_round(engine);
    }
    (void)trial_engine_free(engine);
    bugge_graph_free(input);
}

static void follow_a_run(team *team, void *context) {
    trial *run = context;
    matrix_draw(&graph, run->seed, VERTICES);
    follow(team, run, matrix_to_graph(&graph), VERTICES, check_every_subset);
}

/* After these rounds, the families of twins have gone. */
enum { DENSE_ROUNDS = 12 };

static void follow_a_dense_run(team *team, void *context) {
    static const char *const SHAPES[] = {"twins", "labelled-twins", "undirected-twins",
                                         "labelled-undirected-twins"};
    trial *run = context;
    bugge_graph *input = NULL;
    /* Asking for one edge gives one community, which fits a matrix. */
    EXPECT(run, shape_draw(SHAPES[run->seed % COUNT_OF(SHAPES)], 1, run->seed, &input, NULL) ==
                    BUGGE_OK);
    if (input) {
        follow(team, run, input, DENSE_ROUNDS, check_pairs_and_twins);
    }
}

/* Most edges are short, which makes triangles, squares and near twins. */
static void follow_a_sparse_run(team *team, void *context) {
    trial *run = context;
    random_source random = random_seeded(run->seed);
    graph = (matrix){.count = SPARSE_VERTICES, .style = run->seed >> 32};
    for (unsigned edge = 0; edge < SPARSE_VERTICES * (5 + run->seed % 3) / 4; edge++) {
        uint32_t u = (uint32_t)random_below(&random, graph.count);
        uint32_t v =
            (u + 1 + (uint32_t)random_below(&random, edge % 3 ? 4 : graph.count - 1)) % graph.count;
        bool forward = random_below(&random, 3);
        graph.edge[u][v] |= forward || graph.style;
        graph.edge[v][u] |= !forward || graph.style;
    }
    follow(team, run, matrix_to_graph(&graph), 3, check_connected_sets);
}

static void cheap_sets_are_stored_in_sparse_graphs(void **state) {
    (void)state;
    uint64_t sets = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        sets += run_trial(follow_a_sparse_run, seed < 9 ? "kmax=8" : "kmax=6",
                          styled(seed, seed % 4 == 1));
    }
    assert_in_range(sets, 500, 100000);
}

static const char *const SETTINGS[] = {"kmax=8", "kmax=6 threads=2", "kmax=8 objective=bits",
                                       "kmax=4 batch=1", "kmax=7 kmin=4 shortcut=0"};

static void every_pair_and_cheap_set_is_stored(void **state) {
    (void)state;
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

static void twins_with_long_lists_are_stored(void **state) {
    (void)state;
    uint64_t sets = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        sets += run_trial(follow_a_dense_run, SETTINGS[seed % COUNT_OF(SETTINGS)], seed);
    }
    assert_true(sets > 1000);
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
        cmocka_unit_test(twins_with_long_lists_are_stored),
        cmocka_unit_test(cheap_sets_are_stored_in_sparse_graphs),
        cmocka_unit_test(planted_rules_are_recovered),
        cmocka_unit_test(a_clique_falls_into_full_sets),
        cmocka_unit_test(twins_are_bridged_by_a_light_neighbour),
        cmocka_unit_test(a_larger_kmin_costs_little_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
