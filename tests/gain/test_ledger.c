/* The ledger, which follows the strict count step by step, against counting from scratch. */
#include "base/random.h"
#include "contract/relabel.h"
#include "gain/enter.h"
#include "support/clumps.h"
#include "support/engines.h"
#include "support/strict_twin.h"
#include "support/support.h"

#include <string.h>

enum { VERTICES = 40, STEPS_IN_A_BATCH = 6 };

/* What a team's body leaves for the test to check. */
static struct {
    bugge_graph *graph;
    bugge_model *model;
    double evidence;
    uint64_t rounds;
} at_hand;

static bugge_graph *graph_for(uint64_t seed, uint32_t vertices) {
    return clumpy_graph(
        (clump_recipe){seed, vertices, seed & 1 ? 2 : 0, seed & 2 ? 2 : 0, (seed & 4) != 0});
}

/* Frees the engine, whose last batch has been applied, and keeps its model. */
static void finish(trial *run, engine *engine, double evidence) {
    bugge_model *model = at_hand.model = engine->brief.model;
    at_hand.evidence = evidence;
    engine_stop(engine);
    EXPECT(run, network_list_edges(&engine->net, &model->remainder) &&
                    relabel_remainder(model, &engine->net) &&
                    model_finish(model, NULL) == BUGGE_OK);
    engine_free(engine);
}

/* Frees the model, and returns its steps. */
static size_t check_against_twin(void) {
    size_t steps = at_hand.model->steps.count;
    double wanted = strict_twin_bits(at_hand.model, at_hand.graph, 0) -
                    strict_twin_bits(at_hand.model, at_hand.graph, steps);
    if (!(fabs(at_hand.evidence - wanted) < 1e-3)) {
        fail_msg("the ledger has %f bits, not %f", at_hand.evidence, wanted);
    }
    bugge_model_free(at_hand.model);
    return steps;
}

/* A connected set of vertices that the batch has not taken, by a random walk. */
static unsigned draw_set(const engine *engine, const ledger *book, random_source *source,
                         uint32_t *members) {
    const network *net = &engine->net;
    unsigned wanted = 2 + (unsigned)random_below(source, 4);
    unsigned size = 0;
    uint32_t next = (uint32_t)random_below(source, net->vertex_count);
    for (unsigned tries = 0; tries < 20 && size < wanted; tries++) {
        bool is_new = network_alive(net, next) && !enter_is_taken(book, next);
        for (unsigned i = 0; i < size; i++) {
            is_new &= members[i] != next;
        }
        members[size] = next;
        size += is_new;
        const network_vertex *from =
            size ? &net->vertices[members[random_below(source, size)]] : NULL;
        if (from && from->count) {
            uint32_t link = from->links[random_below(source, from->count)];
            next = link_is_live(net, from, link) ? link_vertex(link) : members[0];
        } else if (from) {
            break;
        }
    }
    return size;
}

/* Adds a step with any masks to the model, in normal form. */
static counted_rule add_step(engine *engine, random_source *source, const uint32_t *members,
                             unsigned size) {
    const network *net = &engine->net;
    bugge_model *model = engine->brief.model;
    rule_key key = {0, (uint8_t)size, (uint8_t)random_below(source, 1U << size), 0};
    key.out = net->undirected || random_below(source, 2)
                  ? key.in
                  : (uint8_t)random_below(source, 1U << size);
    for (unsigned pair = 0; pair < size * size; pair++) {
        uint64_t sides = pair / size == pair % size
                             ? 0
                             : network_sides(net, members[pair / size], members[pair % size]);
        key.edges |= (sides >> OUT & 1) * rule_edge_bit(pair / size, pair % size);
    }
    rule_labels labels;
    uint8_t order[RULE_MAX_SIZE];
    enter_read_labels(net, key, members, &labels);
    key = rule_labelled_normal_form(key, &labels, order);
    uint32_t id = 0;
    while (
        id < model->keys.count &&
        !(rule_equal(model->keys.items[id], key) &&
          (!net->labels.graph || !rule_compare_labels(&model->rule_labels.items[id], &labels)))) {
        id++;
    }
    if (id == model->keys.count &&
        (!ARRAY_PUSH(model->keys, key) ||
         (net->labels.graph && !ARRAY_PUSH(model->rule_labels, labels)))) {
        abort();
    }
    unsigned into =
        rule_keeps(key) ? (unsigned)__builtin_ctz(key.in) : (unsigned)random_below(source, size);
    model->steps.items[model->steps.count++] = (model_step){
        .rule = id, .into = into, .keeps = rule_keeps(key), .first_member = model->members.count};
    for (unsigned i = 0; i < size; i++) {
        model->members.items[model->members.count++] = members[order[i]];
    }
    return (counted_rule){mix64(id + 1), key, labels.vertex[rule_head(key, labels.vertex)],
                          symmetry_of(key, &labels)};
}

/* Each step is entered in a trial, then in the main ledger, undone there, and entered again. */
static void enter_batch(trial *run, engine *engine, ledger *book, random_source *source) {
    const bugge_model *model = engine->brief.model;
    size_t first = model->steps.count;
    double before = book->bits;
    pattern_map outside = {0};
    ledger other = {0};
    for (unsigned i = 0; i < STEPS_IN_A_BATCH; i++) {
        uint32_t drawn[RULE_MAX_SIZE];
        unsigned size = draw_set(engine, book, source, drawn);
        if (size < 2) {
            continue;
        }
        counted_rule rule = add_step(engine, source, drawn, size);
        const uint32_t *members = model->members.items + model->members.count - size;
        ledger_mark mark = ledger_now(book);
        ledger_start_trial(&other, book);
        (void)enter_step(&other, &engine->net, &outside, &rule, members);
        (void)enter_step(book, &engine->net, &outside, &rule, members);
        ledger_undo(book, mark);
        (void)enter_step(book, &engine->net, &outside, &rule, members);
        EXPECT(run, fabs(book->bits - before - other.bits) < 1e-6);
        before = book->bits;
    }
    contract_open(&engine->maker, first, 0);
    for (uint32_t index = (uint32_t)first; index < model->steps.count; index++) {
        const model_step *step = &model->steps.items[index];
        if (!step->keeps) {
            enter_survivor(book, index, model->keys.items[step->rule],
                           model->members.items + step->first_member, step->into);
        }
        EXPECT(run, contract_claim(&engine->maker, index, 1));
    }
    contract_plan(&engine->maker, false, NULL);
    if (other.main) {
        ledger_free(&other);
    }
    patterns_free(&outside);
}

static void enter_random_steps(team *team, void *context) {
    trial *run = context;
    engine *engine = trial_engine(run, team, at_hand.graph);
    random_source source = random_seeded(run->seed);
    ledger book;
    EXPECT(run, ledger_init(&book, at_hand.graph, model_costs(engine->brief.model)) &&
                    terms_start(&book, &engine->net, team));
    for (uint64_t round = 0; trial_start_round(engine) && round <= run->seed % 5; round++) {
        enter_batch(run, engine, &book, &source);
    }
    finish(run, engine, -book.bits);
    ledger_free(&book);
}

/* Most of these lose bits. They have empty and wide masks, negative edges and relabellings, and
 * often change the edges of a later step in their batch. */
static void any_steps_are_counted_exactly(void **state) {
    (void)state;
    size_t steps = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        at_hand.graph = graph_for(seed, VERTICES);
        (void)run_trial(enter_random_steps, "kmax=2 threads=1", seed);
        steps += check_against_twin();
        bugge_graph_free(at_hand.graph);
    }
    assert_true(steps > 2000);
}

static void search_some_rounds(team *team, void *context) {
    trial *run = context;
    engine *engine = trial_engine(run, team, at_hand.graph);
    for (uint64_t round = 0; trial_start_round(engine) && round < at_hand.rounds; round++) {
        trial_finish_round(engine);
    }
    finish(run, engine, gain_evidence(engine->gains));
}

static void every_batch_of_a_search_gains_what_it_says(void **state) {
    (void)state;
    unsigned batches = 0;
    for (uint64_t seed = 0; seed < 16; seed++) {
        at_hand.graph = graph_for(seed, 150);
        size_t steps = 0;
        double evidence = 0;
        for (at_hand.rounds = 1; at_hand.rounds <= 8; at_hand.rounds *= 2) {
            (void)run_trial(search_some_rounds, "kmax=5 objective=evidence threads=2", seed);
            size_t now = check_against_twin();
            assert_true(now > steps ? at_hand.evidence > evidence : now == steps);
            batches += now > steps;
            steps = now;
            evidence = at_hand.evidence;
        }
        bugge_graph_free(at_hand.graph);
    }
    assert_true(batches > 16);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_steps_are_counted_exactly),
        cmocka_unit_test(every_batch_of_a_search_gains_what_it_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
