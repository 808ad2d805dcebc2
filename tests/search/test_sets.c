/* Counts against all subsets, and costs and screening against a matrix. */
#include "base/random.h"
#include "model/model.h"
#include "network/build.h"
#include "network/changes.h"
#include "search/rematch.h"
#include "search/screen.h"
#include "support/oracle.h"
#include "support/support.h"

#include <string.h>

static matrix graph;

static void counts_match_all_subsets(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 28; seed++) {
        matrix_draw(&graph, seed, 12);
        uint64_t expected[RULE_MAX_SIZE + 1] = {0};
        for (uint32_t set = 1; set < 1U << graph.count; set++) {
            uint32_t members[RULE_MAX_SIZE];
            expected[oracle_members(&graph, set, members)]++;
        }
        bugge_options *options = options_from("threads=3");
        options->model.kmax = 2 + seed % 7;
        options->model.kmin = MIN(2 + seed % 3, options->model.kmax);
        bugge_graph *input = matrix_to_graph(&graph);
        uint64_t sets[RULE_MAX_SIZE + 1];
        assert_ok(bugge_count_sets(input, options, sets, COUNT_OF(sets), NULL), NULL);
        for (uint64_t size = 0; size <= RULE_MAX_SIZE; size++) {
            bool counted = size >= options->model.kmin && size <= options->model.kmax;
            assert_int_equal(sets[size], counted ? expected[size] : 0);
        }
        assert_int_equal(bugge_count_sets(input, options, sets, options->model.kmax, NULL),
                         BUGGE_BAD_ARGUMENT);
        bugge_graph_free(input);
        bugge_options_free(options);
    }
}

static void toggle(change_list *changes, uint32_t from, uint32_t to) {
    bool added = graph.edge[from][to] ^= true;
    unsigned sides = changes->net->undirected ? BOTH_SIDES : 1U << OUT;
    changes_send(changes, 0, (change){from, added, false, to << 2 | sides});
    changes_send(changes, 0, (change){to, added, false, from << 2 | sides_reversed(sides)});
    if (added && graph.style & STYLE_EDGE_LABELS) {
        graph.edge_label[from][to] = (from + to) % MATRIX_LABELS;
        if (!live_labels_edit(&changes->net->labels, (bugge_edge){from, to},
                              graph.edge_label[from][to])) {
            abort();
        }
    }
    if (changes->net->undirected) {
        graph.edge[to][from] = added;
        graph.edge_label[to][from] = graph.edge_label[from][to];
    }
}

/* Leaves dead links and links without sides behind, above all at the first few vertices. */
static void churn(change_list *changes, random_source *random) {
    network *net = changes->net;
    for (unsigned turn = 0; turn < 150; turn++) {
        uint32_t u = (uint32_t)random_below(random, turn % 2 ? 3 : graph.count);
        uint32_t v = (uint32_t)random_below(random, graph.count);
        if (u == v || !network_alive(net, u) || !network_alive(net, v)) {
            continue;
        }
        toggle(changes, turn % 3 ? u : v, turn % 3 ? v : u);
        for (uint32_t x = 0; turn % 32 == 0 && x < graph.count; x++) {
            if (graph.edge[u][x]) {
                toggle(changes, u, x);
            }
            if (graph.edge[x][u]) {
                toggle(changes, x, u);
            }
        }
        net->living[u / 64] ^= (uint64_t)(turn % 32 == 0) << u % 64;
    }
    for (unsigned shard = 0; shard < net->shards; shard++) {
        changes_apply(changes, shard, 0);
    }
    mail_delivered(&changes->mail);
}

static int64_t oracle_waste(const vertex_set *set, gain_weights weights, unsigned side,
                            unsigned mask) {
    oracle_cost cost = oracle_side(&graph, set->members, set->size, side, mask);
    return cost.edits * weights.per_edge - cost.dropped * weights.per_neighbour;
}

static void check_match(trial *run, const vertex_set *set, const policy *policy,
                        const set_match *match) {
    EXPECT(run, policy->traits.prices_in_bits ||
                    match->cost ==
                        oracle_once(&graph, match->sides[OUT].waste + match->sides[IN].waste));
    EXPECT(run, set_top(set)->edges == oracle_fragment(&graph, set->members, set->size));
    for (unsigned side = 0; side < SIDES; side++) {
        const side_match *found = &match->sides[side];
        unsigned best_masks = 0;
        for (unsigned mask = 0; mask < 1U << set->size; mask++) {
            int64_t waste = oracle_waste(set, policy->weights[set->size], side, mask);
            EXPECT(run, waste >= found->waste);
            best_masks += waste == found->waste;
            EXPECT(run, !found->boundary ||
                            (waste == found->waste) ==
                                (memchr(found->masks, (int)mask, found->mask_count) != NULL));
        }
        EXPECT(run, best_masks == (found->boundary ? found->mask_count : 1U << set->size));
        EXPECT(run, !found->exact ||
                        !oracle_side(&graph, set->members, set->size, side, found->exact).edits);
        run->checked += found->mask_count && has_several(found->masks[found->mask_count - 1]);
    }
}

/* A random neighbour of the set, with its pattern; vertex UINT32_MAX if there is none. */
static contact draw_joiner(const vertex_set *set, random_source *random) {
    contact chosen = {.vertex = UINT32_MAX};
    for (uint32_t x = 0, seen = 0; x < graph.count; x++) {
        contact other = {.vertex = x};
        for (unsigned i = 0; i < set->size; i++) {
            other.is_member |= set->members[i] == x;
            other.pattern[OUT] |= graph.edge[set->members[i]][x] << i;
            other.pattern[IN] |= graph.edge[x][set->members[i]] << i;
        }
        if (!other.is_member && (other.pattern[OUT] | other.pattern[IN]) &&
            random_below(random, ++seen) == 0) {
            chosen = other;
        }
    }
    return chosen;
}

/* INT32_MIN where the screen promises nothing. */
static int32_t screened_cost(const vertex_set *set, const policy *policy, const set_match *match,
                             contact joiner) {
    const network_vertex *vertex = &set->net->vertices[joiner.vertex];
    screen screen;
    screen_init(&screen, set, policy, match);
    for (unsigned i = 0; i < set->size * SIDES; i++) {
        const network_vertex *member = &set->net->vertices[set->members[i / SIDES]];
        if (policy->traits.prices_in_bits || set->size == 1 ||
            sketch_distance(member->sketch[i % SIDES], vertex->sketch[i % SIDES]) > SKETCH_RANGE) {
            return INT32_MIN;
        }
    }
    return screen_joiner(&screen, vertex, joiner, true);
}

static void grow_and_shrink(trial *run, vertex_set *set, const policy *policy,
                            random_source *random) {
    uint32_t root = (uint32_t)random_below(random, random_below(random, 2) ? 3 : graph.count);
    if (!network_alive(set->net, root)) {
        return;
    }
    EXPECT(run, set_push(set, (contact){.vertex = root}, random_below(random, 2)));
    for (unsigned move = 0; move < 14; move++) {
        contact joiner = draw_joiner(set, random);
        if (set->size > 1 && (joiner.vertex == UINT32_MAX || set->size == RULE_MAX_SIZE ||
                              random_below(random, 4) == 0)) {
            set_pop(set);
        } else if (joiner.vertex != UINT32_MAX) {
            set_match match;
            match_set(set, policy, &match);
            int32_t bound = screened_cost(set, policy, &match, joiner);
            EXPECT(run, set_push(set, joiner, set_top(set)->probed || random_below(random, 4)));
            match_set(set, policy, &match);
            EXPECT(run, bound <= match.cost);
            label_matcher labels = {set->net, policy, set->kernels, .allowance = INT64_MAX};
            EXPECT(run, !(graph.style & STYLE_EDGE_LABELS) || rematch_with_labels(&labels, &match));
            free(labels.mixed.items);
            check_match(run, set, policy, &match);
        }
    }
    while (set->size) {
        set_pop(set);
    }
}

static void try_sets(team *team, void *context) {
    trial *run = context;
    random_source random = random_seeded(run->seed);
    matrix_draw(&graph, run->seed, run->seed % 4 ? 14 : MATRIX_MAX);
    bugge_graph *input = matrix_to_graph(&graph);
    network net;
    bugge_model *model = model_start(input, &run->options->model);
    policy policy = policy_for(&model->settings, model->settings.objective, model_costs(model));
    bugge_model_free(model);
    change_list changes = {0};
    vertex_set set;
    EXPECT(run, network_build(&net, input, team, NULL));
    set_init(&set, &net, kernels_for(VECTOR_AUTO));
    EXPECT(run, changes_init(&changes, &net, team));
    for (unsigned round = 0; round < 3; round++) {
        for (unsigned tries = 0; tries < 3; tries++) {
            grow_and_shrink(run, &set, &policy, &random);
        }
        churn(&changes, &random);
    }
    changes_free(&changes);
    set_free(&set);
    network_free(&net);
    bugge_graph_free(input);
}

static void costs_match_all_masks(void **state) {
    (void)state;
    uint64_t shared_masks = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        shared_masks += run_trial(try_sets, "kmax=8", seed);
        shared_masks += run_trial(
            try_sets,
            seed % 3 ? "kmax=8 objective=bits" : "kmax=8 objective=bits encoding=appendix", seed);
    }
    assert_true(shared_masks > 1000);
    shared_masks = 0;
    for (uint64_t seed = 0; seed < 56; seed++) {
        shared_masks += run_trial(try_sets, seed % 3 ? "kmax=8" : "kmax=8 objective=bits",
                                  variously_styled(seed));
    }
    assert_true(shared_masks > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_match_all_subsets),
        cmocka_unit_test(costs_match_all_masks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
