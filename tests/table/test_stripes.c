/* Pairs that are split into stripes, against the same pairs in one entry each. Only a very large
 * graph has stripes, so the engine is told that its input was one. */
#include "support/engines.h"
#include "support/shapes.h"
#include "support/support.h"

enum { EDGES = 20000, LEVEL = 6 };

static const bugge_graph *graph;

typedef struct {
    uint64_t occurrences, pair_entries;
    uint64_t checksum; /* of each occurrence's rule, price and members, in any order */
} census;

static census take_census(trial *run, engine *engine) {
    stored_occurrences stored = list_stored(run, engine);
    census found = {.occurrences = stored.count};
    for (size_t i = 0; i < stored.count; i++) {
        rule_key key = normal_whole_rule(stored.items[i].rule).key;
        uint64_t hash = mix64(key.edges ^ mix64((uint64_t)key.in << 8 | key.out)) +
                        (uint64_t)stored.items[i].price;
        for (unsigned member = 0; member < key.size; member++) {
            hash += mix64(stored.items[i].members[member] + 1);
        }
        found.checksum += mix64(hash);
    }
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        const rule_index *rules = &engine->table.rules[shard];
        for (size_t i = 0; i < rules->rules.count; i++) {
            found.pair_entries += rules->rules.items[i]->key.size == 2;
        }
    }
    free(stored.items);
    return found;
}

/* Returns the table of the first round. */
static census derive(trial *run, team *team, bool striped) {
    engine *engine = trial_engine(run, team, graph);
    engine->steer.first_size *= striped ? 1000 : 1;
    trial_set_level(engine, LEVEL);
    EXPECT(run, trial_start_round(engine));
    census first = take_census(run, engine);
    do {
        trial_finish_round(engine);
    } while (trial_start_round(engine));
    EXPECT(run, engine->net.edges == 0);
    const bugge_model *model = engine->brief.model;
    for (size_t i = 0; i < model->keys.count; i++) {
        for (size_t j = 0; j < i; j++) {
            EXPECT(run, !rule_equal(model->keys.items[i], model->keys.items[j]));
        }
    }
    (void)trial_engine_free(engine);
    return first;
}

static void compare(team *team, void *context) {
    trial *run = context;
    census whole = derive(run, team, false);
    census striped = derive(run, team, true);
    EXPECT(run, striped.pair_entries > whole.pair_entries);
    EXPECT(run, striped.occurrences == whole.occurrences);
    EXPECT(run, striped.checksum == whole.checksum);
    run->checked = whole.occurrences;
}

static void stripes_hold_the_same_occurrences_and_make_one_rule(void **state) {
    (void)state;
    bugge_graph *drawn = NULL;
    bugge_error error;
    assert_ok(shape_draw("circuit", EDGES, 1, &drawn, &error), &error);
    graph = drawn;
    assert_true(run_trial(compare, "kmax=3 threads=2", 1) > EDGES / 2);
    assert_true(run_trial(compare, "kmax=4 threads=3 objective=bits", 1) > EDGES / 2);
    bugge_graph_free(drawn);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stripes_hold_the_same_occurrences_and_make_one_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
