/* After every step of an exhaustive run: the incremental table against a fresh look at all subsets
 * and all masks, and the chosen rule against a naive PCR. */
#include "support/engines.h"
#include "support/support.h"

#include <string.h>

typedef struct {
    whole_rule rule; /* in normal form */
    int64_t cost;
    uint32_t set;
} sighting;

typedef ARRAY(sighting) sightings;

static matrix graph;

static bool same_rule(whole_rule a, whole_rule b) {
    return compare_whole_rules(&a, &b) == 0;
}

static int compare_sightings(const void *a, const void *b) {
    const sighting *left = a;
    const sighting *right = b;
    int order = compare_whole_rules(&left->rule, &right->rule);
    order = order ? order : (left->cost > right->cost) - (left->cost < right->cost);
    return order ? order : (left->set > right->set) - (left->set < right->set);
}

static void sort_distinct(sightings *list) {
    if (list->count) {
        qsort(list->items, list->count, sizeof *list->items, compare_sightings);
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        list->items[kept] = list->items[i];
        kept += kept == 0 || compare_sightings(&list->items[kept - 1], &list->items[i]) != 0;
    }
    list->count = kept;
}

static void look_at_set(trial *run, uint32_t set, sightings *found) {
    uint32_t members[RULE_MAX_SIZE];
    unsigned size = oracle_members(&graph, set, members);
    if (size < run->options->model.kmin || size > run->options->model.kmax) {
        return;
    }
    int64_t costs[SIDES][1 << RULE_MAX_SIZE];
    int64_t lowest[SIDES] = {INT32_MAX, INT32_MAX};
    for (unsigned i = 0; i < (unsigned)SIDES << size; i++) {
        costs[i % SIDES][i / SIDES] =
            oracle_side(&graph, members, size, i % SIDES, i / SIDES).edits;
        lowest[i % SIDES] = MIN(lowest[i % SIDES], costs[i % SIDES][i / SIDES]);
    }
    for (unsigned masks = 0; masks < 1U << 2 * size; masks++) {
        uint8_t in = (uint8_t)(masks >> size);
        uint8_t out = (uint8_t)(masks % (1U << size));
        if (costs[IN][in] == lowest[IN] && costs[OUT][out] == lowest[OUT] &&
            (in == out || !(graph.style & STYLE_UNDIRECTED))) {
            whole_rule rule = {{oracle_fragment(&graph, members, size), (uint8_t)size, in, out},
                               oracle_labels(&graph, members, size)};
            EXPECT(run, ARRAY_PUSH(*found,
                                   (sighting){normal_whole_rule(rule),
                                              oracle_once(&graph, lowest[IN] + lowest[OUT]), set}));
        }
    }
}

/* Returns how many rules have an occurrence. */
static size_t look_at_table(trial *run, engine *engine, sightings *found) {
    stored_occurrences table = list_stored(run, engine);
    size_t rules = 0;
    for (size_t i = 0; i < table.count; i++) {
        stored_occurrence next = table.items[i];
        rule_key key = next.rule.key;
        whole_rule induced = {key, oracle_labels(&graph, next.members, key.size)};
        whole_rule normal = normal_whole_rule(next.rule);
        induced.key.edges = oracle_fragment(&graph, next.members, key.size);
        EXPECT(run, same_rule(induced, next.rule));
        EXPECT(run,
               oracle_once(&graph,
                           oracle_side(&graph, next.members, key.size, IN, key.in).edits +
                               oracle_side(&graph, next.members, key.size, OUT, key.out).edits) ==
                   next.bucket->price);
        EXPECT(run, same_rule(normal, normal_whole_rule(whole_rule_of(next.bucket->rule->key,
                                                                      next.bucket->rule->labels))));
        EXPECT(run, ARRAY_PUSH(*found, (sighting){normal, next.bucket->price, stored_set(&next)}));
        rules += i == 0 || table.items[i - 1].bucket->rule != next.bucket->rule;
    }
    free(table.items);
    return rules;
}

typedef struct {
    whole_rule rule;
    int64_t cheapest;
    int64_t covered, bits;
} prediction;

/* The PCR of the rule whose sightings start at `*next`, which it moves past them. */
static prediction predict(const bugge_model *model, const sightings *all, size_t *next) {
    prediction best = {all->items[*next].rule, all->items[*next].cost, 0, 1};
    int64_t k = best.rule.key.size;
    int64_t width = bits_to_index(graph.count);
    int64_t lg = bits_to_index((uint64_t)k);
    int64_t covered = 0;
    bool undirected = graph.style & STYLE_UNDIRECTED;
    int64_t a = (model->vertex_label_count > 1) + (model->vertex_label_count > 2);
    int64_t b = (model->edge_label_count > 1) + (model->edge_label_count > 2);
    int64_t shape = undirected ? k * (lg + 1) + k * (k - 1) / 2 : k * (lg + 2) + k * (k - 1);
    int64_t edges = oracle_once(&graph, __builtin_popcountll(best.rule.key.edges));
    int64_t bits = width + shape + 1 + k * a + edges * b + width;
    for (size_t id = 0; id < model->keys.count; id++) {
        if (same_rule(whole_rule_in(model, id), best.rule)) {
            bits = model->steps.items[model->steps.count - 1].rule == id ? 0 : width;
        }
    }
    while (*next < all->count && same_rule(all->items[*next].rule, best.rule)) {
        int64_t cost = all->items[*next].cost;
        uint32_t vertices = 0;
        for (; *next < all->count && same_rule(all->items[*next].rule, best.rule) &&
               all->items[*next].cost == cost;
             ++*next) {
            vertices |= all->items[*next].set;
        }
        int64_t step = model->settings.encoding == ENCODING_APPENDIX
                           ? 2 + width + cost * (lg + width + 1)
                           : 1 + width + cost * (lg + width + 2);
        step += cost * (b - undirected);
        covered += __builtin_popcount(vertices);
        bits += (__builtin_popcount(vertices) + k - 1) / k * step;
        if (covered * best.bits > best.covered * bits) {
            best.covered = covered;
            best.bits = bits;
        }
    }
    return best;
}

/* Above 0 if the paper prefers the first. */
static int64_t preference(prediction a, prediction b) {
    int64_t order = a.covered * b.bits - b.covered * a.bits;
    order = order ? order
                  : __builtin_popcountll(a.rule.key.edges) - __builtin_popcountll(b.rule.key.edges);
    return order ? order
                 : __builtin_popcount(b.rule.key.in << 8 | b.rule.key.out) -
                       __builtin_popcount(a.rule.key.in << 8 | a.rule.key.out);
}

static void check_round(trial *run, engine *engine) {
    const bugge_model *model = engine->brief.model;
    sightings fresh = {0};
    sightings stored = {0};
    ARRAY(prediction) predictions = {0};
    matrix_of_network(&graph, &engine->net);
    for (uint32_t set = 1; set < 1U << graph.count; set++) {
        look_at_set(run, set, &fresh);
    }
    size_t rules = look_at_table(run, engine, &stored);
    sort_distinct(&fresh);
    sort_distinct(&stored);
    EXPECT(run, fresh.count == stored.count);
    for (size_t i = 0; i < MIN(fresh.count, stored.count); i++) {
        EXPECT(run, compare_sightings(&fresh.items[i], &stored.items[i]) == 0);
    }
    for (size_t next = 0; next < fresh.count;) {
        prediction made = predict(model, &fresh, &next);
        EXPECT(run, ARRAY_PUSH(predictions, made));
    }
    EXPECT(run, rules == predictions.count);

    size_t steps = model->steps.count;
    engine_batch(engine);
    EXPECT(run, model->steps.count == steps + 1);
    const model_step *taken = &model->steps.items[model->steps.count - 1];
    prediction chosen = {.cheapest = -1, .bits = 1};
    for (size_t i = 0; i < predictions.count; i++) {
        chosen = same_rule(predictions.items[i].rule, whole_rule_in(model, taken->rule))
                     ? predictions.items[i]
                     : chosen;
    }
    EXPECT(run, taken->edit_count == chosen.cheapest);
    for (size_t i = 0; i < predictions.count; i++) {
        EXPECT(run, preference(chosen, predictions.items[i]) >= 0);
    }
    free(fresh.items);
    free(stored.items);
    free(predictions.items);
}

static void draw_graph(uint64_t seed) {
    matrix_draw(&graph, seed, 10);
    /* Refinement cannot order the vertices of a cycle, so its rules take bliss to merge. */
    if (seed % 8 == 7 && !graph.style) {
        static const uint32_t CYCLES[] = {0, 2, 1, 3, 0, 4, 5, 6, 7, 4};
        memset(graph.edge, 0, sizeof graph.edge);
        for (size_t i = 0; i + 1 < COUNT_OF(CYCLES); i++) {
            graph.edge[CYCLES[i]][CYCLES[i + 1]] = graph.edge[CYCLES[i + 1]][CYCLES[i]] = i != 4;
        }
        graph.edge[8][0] = graph.edge[8][1] = graph.edge[8][2] = graph.edge[8][3] = seed % 16 == 7;
    }
}

static void follow_a_run(team *team, void *context) {
    trial *run = context;
    draw_graph(run->seed);
    bugge_graph *input = matrix_to_graph(&graph);
    engine *engine = trial_engine(run, team, input);
    while (!run->fault && engine_prepare(engine)) {
        check_round(run, engine);
    }
    sightings left = {0};
    matrix_of_network(&graph, &engine->net);
    for (uint32_t set = 1; set < 1U << graph.count; set++) {
        look_at_set(run, set, &left);
    }
    EXPECT(run, left.count == 0);
    free(left.items);
    uint64_t forms = trial_engine_free(engine).canonical_forms;
    run->checked = forms;
    bugge_graph_free(input);
}

static void the_table_and_the_choice_are_right_after_every_step(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {
        "shortcut=none batch=1 threads=1 kmax=2",
        "shortcut=none batch=1 threads=3 kmax=3 encoding=appendix",
        "shortcut=none batch=1 threads=2 kmax=4",
        "shortcut=none batch=1 threads=1 kmax=5 kmin=3",
    };
    uint64_t orders_merged = 0;
    for (uint64_t seed = 0; seed < 16 * COUNT_OF(SETTINGS); seed++) {
        orders_merged += run_trial(follow_a_run, SETTINGS[seed / 16], seed);
        (void)run_trial(follow_a_run, SETTINGS[seed / 16], variously_styled(seed));
    }
    orders_merged += run_trial(follow_a_run, "shortcut=none batch=1 threads=2 kmax=8", 1);
    assert_true(orders_merged > 0);
}

static void follow_a_large_run(team *team, void *context) {
    trial *run = context;
    bugge_graph *input = NULL;
    EXPECT(run, bugge_graph_synth(run->seed ? "skewed" : "tree", run->options, &input, NULL) ==
                    BUGGE_OK);
    engine *engine = trial_engine(run, team, input);
    for (unsigned round = 0; round < 24 && engine_prepare(engine); round++) {
        stored_occurrences table = list_stored(run, engine);
        run->checked += table.count;
        free(table.items);
        engine_batch(engine);
    }
    (void)trial_engine_free(engine);
    bugge_graph_free(input);
}

/* These have buckets that are too large to count in every round. */
static void counts_stay_near_the_truth_in_large_buckets(void **state) {
    (void)state;
    assert_true(run_trial(follow_a_large_run, "vertices=9000 children=8999 kmax=2 threads=2", 0) >
                90000);
    assert_true(run_trial(follow_a_large_run, "vertices=4000 degree=5 kmax=5 threads=3", 1) >
                20000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_and_the_choice_are_right_after_every_step),
        cmocka_unit_test(counts_stay_near_the_truth_in_large_buckets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
