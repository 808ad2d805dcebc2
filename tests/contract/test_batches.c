/* Batches of steps made side by side, against the same steps made one by one on a matrix. */
#include "base/random.h"
#include "contract/contract.h"
#include "network/build.h"
#include "support/engines.h"
#include "support/support.h"

#include <string.h>

static matrix graph;

static bool *edge_on(uint32_t member, uint32_t other, unsigned side) {
    return side == OUT ? &graph.edge[member][other] : &graph.edge[other][member];
}

static int64_t count_edges(void) {
    int64_t edges = 0;
    for (uint32_t u = 0; u < graph.count; u++) {
        for (uint32_t v = 0; v < graph.count; v++) {
            edges += graph.edge[u][v];
        }
    }
    return edges;
}

static bool has_edit(const bugge_model *model, const model_step *step, bugge_edge edit,
                     edit_labels labels) {
    bool found = false;
    for (size_t i = step->first_edit; i < step->first_edit + step->edit_count; i++) {
        found |= model->edits.items[i].source == edit.source &&
                 model->edits.items[i].target == edit.target &&
                 (!(graph.style & STYLE_EDGE_LABELS) ||
                  !memcmp(&labels, &model->edit_labels.items[i], sizeof labels));
    }
    return found;
}

/* Returns the edits that one outside vertex needs on one side, each of which the step must have. */
static int64_t settle(trial *run, const bugge_model *model, const model_step *step, uint32_t x,
                      unsigned side) {
    rule_key key = model->keys.items[step->rule];
    const uint32_t *members = model->members.items + step->first_member;
    uint32_t survivor = members[step->into];
    unsigned mask = side == OUT ? key.out : key.in;
    int64_t edits = 0;
    uint32_t fate = oracle_fate(&graph, members, key.size, x, side, mask, &edits);
    EXPECT(run, !step->keeps || fate == oracle_edge(&graph, survivor, x, side));
    for (unsigned i = 0; i < key.size; i++) {
        bugge_edge edit = side == OUT || graph.style & STYLE_UNDIRECTED
                              ? (bugge_edge){members[i], x}
                              : (bugge_edge){x, members[i]};
        edit_labels labels = {oracle_edge(&graph, members[i], x, side),
                              mask >> i & 1 ? fate : NO_LABEL};
        EXPECT(run, labels.before == labels.after || has_edit(model, step, edit, labels));
        *edge_on(members[i], x, side) = false;
    }
    *edge_on(survivor, x, side) = fate != NO_LABEL;
    *(side == OUT ? &graph.edge_label[survivor][x] : &graph.edge_label[x][survivor]) = fate;
    return edits;
}

static uint32_t head_label(whole_rule rule) {
    unsigned heads = rule.key.out ? rule.key.out : rule.key.in ? rule.key.in : UINT8_MAX;
    uint32_t least = NO_LABEL;
    for (unsigned i = 0; i < rule.key.size; i++) {
        least = heads >> i & 1 ? MIN(least, rule.labels.vertex[i]) : least;
    }
    return least;
}

static void make_step(trial *run, const bugge_model *model, const model_step *step) {
    rule_key key = model->keys.items[step->rule];
    const uint32_t *members = model->members.items + step->first_member;
    int64_t before = count_edges();
    bool inside[MATRIX_MAX] = {false};
    EXPECT(run, oracle_fragment(&graph, members, key.size) == key.edges);
    whole_rule rule = whole_rule_in(model, step->rule);
    rule_labels labels = oracle_labels(&graph, members, key.size);
    EXPECT(run, !rule_compare_labels(&labels, &rule.labels));
    graph.vertex_label[members[step->into]] = head_label(rule);
    for (unsigned i = 0; i < key.size * key.size; i++) {
        inside[members[i % key.size]] = true;
        graph.edge[members[i % key.size]][members[i / key.size]] = false;
    }
    int64_t edits = 0;
    for (uint32_t x = 0; x < graph.count; x++) {
        edits += inside[x] ? 0 : settle(run, model, step, x, OUT) + settle(run, model, step, x, IN);
    }
    EXPECT(run, step->edit_count == oracle_once(&graph, edits));
    EXPECT(run, step->edges_removed == oracle_once(&graph, before - count_edges()));
}

static void check_distance(trial *run, const network *net, uint32_t u, uint32_t v, unsigned side) {
    int64_t differing = 0;
    for (uint32_t x = 0; x < graph.count; x++) {
        differing += *edge_on(u, x, side) != *edge_on(v, x, side);
    }
    int64_t wide = network_distance(&net->vertices[u], &net->vertices[v], side);
    EXPECT(run, wide <= differing);
    run->checked += wide > 32;
}

static void check_vertex(trial *run, const network *net, uint32_t u) {
    const network_vertex *vertex = &net->vertices[u];
    network_vertex expected = {0};
    for (uint32_t v = 0; v < graph.count; v++) {
        for (unsigned side = 0; side < SIDES; side++) {
            if (*edge_on(u, v, side)) {
                expected.degree[side]++;
                sketch_flip(expected.sketch[side], v);
                EXPECT(run, network_label(net, u, v, side) == oracle_edge(&graph, u, v, side));
            }
            if (network_alive(net, v)) {
                EXPECT(run, (network_sides(net, u, v) >> side & 1) == *edge_on(u, v, side));
            }
            if (network_alive(net, v) && v < 6) {
                check_distance(run, net, u, v, side);
            }
        }
    }
    EXPECT(run, live_vertex_label(&net->labels, u) == graph.vertex_label[u]);
    EXPECT(run, memcmp(expected.degree, vertex->degree, sizeof expected.degree) == 0);
    EXPECT(run, memcmp(expected.sketch, vertex->sketch, sizeof expected.sketch) == 0);
    for (uint32_t i = 1; i < vertex->count; i++) {
        EXPECT(run, link_vertex(vertex->links[i - 1]) < link_vertex(vertex->links[i]));
    }
}

/* Any connected set that the batch allows, under any masks. Returns its size. */
static unsigned draw_members(const contractor *maker, random_source *random, uint32_t *members) {
    unsigned size = 1;
    unsigned wanted = 2 + (unsigned)random_below(random, random_below(random, 2) ? 2 : 7);
    members[0] = (uint32_t)random_below(random, random_below(random, 4) ? graph.count : 3);
    for (unsigned tries = 0; size < wanted && tries < 8 * graph.count; tries++) {
        uint32_t from = members[random_below(random, size)];
        uint32_t next = members[size] = (uint32_t)random_below(random, graph.count);
        bool fresh = contract_allows(maker, members, size + 1);
        for (unsigned i = 0; i < size; i++) {
            fresh &= members[i] != next;
        }
        size += fresh && (graph.edge[from][next] || graph.edge[next][from]);
    }
    return size;
}

static void draw_step(trial *run, contractor *maker, random_source *random) {
    bugge_model *model = maker->claims.model;
    uint32_t *members = model->members.items + model->members.count;
    unsigned size = draw_members(maker, random, members);
    if (size < 2) {
        return;
    }
    uint8_t masks[SIDES];
    for (unsigned side = 0; side < SIDES; side++) {
        uint64_t kind = random_below(random, 3);
        masks[side] = (uint8_t)(kind == 0   ? 1
                                : kind == 1 ? 1U << random_below(random, size)
                                            : random_below(random, 1U << size));
    }
    rule_key key = {oracle_fragment(&graph, members, size), (uint8_t)size,
                    masks[graph.style & STYLE_UNDIRECTED ? OUT : IN], masks[OUT]};
    bool keeps = key.in == 1 && key.out == 1;
    model->steps.items[model->steps.count] =
        (model_step){.rule = (uint32_t)model->keys.count,
                     .into = keeps ? 0 : (uint32_t)random_below(random, size),
                     .keeps = keeps,
                     .first_member = model->members.count};
    model->members.count += size;
    EXPECT(run, ARRAY_PUSH(model->keys, key) &&
                    ARRAY_PUSH(model->rule_labels, oracle_labels(&graph, members, size)));
    /* Heavy enough for a task of its own, and for the job to be shared out. */
    EXPECT(run, contract_claim(maker, model->steps.count++, 1 << 26));
}

static void apply_shard(void *context, size_t shard, unsigned thread) {
    changes_apply(context, (unsigned)shard, thread);
}

static void make_batch(trial *run, contractor *maker, random_source *random) {
    const bugge_model *model = maker->claims.model;
    change_list *changes = maker->claims.changes;
    size_t first = model->steps.count;
    contract_open(maker, first, 0);
    for (unsigned tries = 0; tries < 20; tries++) {
        draw_step(run, maker, random);
    }
    contract_plan(maker, false, NULL);
    team_for(maker->team, (team_job){.run = apply_shard,
                                     .context = changes,
                                     .count = changes->net->shards,
                                     .seconds = 10});
    mail_delivered(&changes->mail);
    for (size_t group = 0; group < maker->groups.count; group++) {
        contract_file(maker, group);
    }
    for (size_t step = first; step < model->steps.count; step++) {
        make_step(run, model, &model->steps.items[step]);
    }
    EXPECT(run, (int64_t)changes->net->edges == count_edges());
    for (uint32_t v = 0; v < graph.count; v++) {
        if (network_alive(changes->net, v)) {
            EXPECT(run, random_below(random, 3) || network_tidy(changes->net, v));
            check_vertex(run, changes->net, v);
        }
    }
}

static void make_random_batches(team *team, void *context) {
    trial *run = context;
    random_source random = random_seeded(run->seed);
    matrix_draw(&graph, run->seed, run->seed % 3 ? MATRIX_MAX : 24);
    for (uint32_t i = 0; run->seed % 2 && !graph.style && i < graph.count * graph.count / 8; i++) {
        uint32_t u = (uint32_t)random_below(&random, graph.count);
        uint32_t v = (uint32_t)random_below(&random, graph.count);
        graph.edge[u][v] = u != v;
    }
    bugge_graph *input = matrix_to_graph(&graph);
    bugge_model model = {0};
    network net;
    change_list changes = {0};
    contractor maker = {0};
    if (!network_build(&net, input, team, NULL) || !changes_init(&changes, &net, team) ||
        !contract_init(&maker, &changes, &model, NULL) ||
        !ARRAY_RESERVE(model.steps, graph.count) ||
        !ARRAY_RESERVE(model.members, 3 * graph.count) ||
        !ARRAY_RESERVE(model.edits, net.edges + 1) ||
        (net.labels.ports && !ARRAY_RESERVE(model.edit_labels, net.edges + 1))) {
        abort();
    }
    for (unsigned batch = 0; batch < 5; batch++) {
        make_batch(run, &maker, &random);
    }
    contract_free(&maker);
    changes_free(&changes);
    network_free(&net);
    free(model.keys.items);
    free(model.steps.items);
    free(model.members.items);
    free(model.edits.items);
    free(model.rule_labels.items);
    free(model.edit_labels.items);
    bugge_graph_free(input);
}

static void any_batch_is_made_as_if_in_order(void **state) {
    (void)state;
    uint64_t wide_distances = 0;
    for (uint64_t seed = 0; seed < 18; seed++) {
        wide_distances +=
            run_trial(make_random_batches, seed % 4 ? "threads=3" : "threads=1", seed);
        (void)run_trial(make_random_batches, "threads=3", variously_styled(seed));
    }
    assert_true(wide_distances > 100);
}

/* Here the steps that keep their survivor include those with wide masks. */
static void an_extractions_steps_are_made_as_if_in_order(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"kmax=8 threads=3", "kmax=5 batch=50 objective=bits",
                                           "kmax=8 objective=bits stop=best"};
    unsigned wide_keepers = 0;
    for (uint64_t seed = 0; seed < 66; seed++) {
        matrix_draw(&graph, seed < 24 ? seed : variously_styled(seed), 100);
        bugge_graph *input = matrix_to_graph(&graph);
        bugge_model *model = extracted(input, SETTINGS[seed % COUNT_OF(SETTINGS)]);
        trial run = {0};
        for (const model_step *step = model->steps.items;
             step < model->steps.items + model->steps.count; step++) {
            make_step(&run, model, step);
            wide_keepers += step->keeps && has_several(model->keys.items[step->rule].out);
        }
        assert_null(run.fault);
        assert_int_equal(model->remainder.count, oracle_once(&graph, count_edges()));
        for (size_t i = 0; i < model->remainder.count; i++) {
            bugge_edge edge = model->remainder.items[i];
            assert_int_equal(oracle_edge(&graph, edge.source, edge.target, OUT),
                             graph.style & STYLE_EDGE_LABELS ? model->remainder_labels.items[i]
                                                             : 0);
        }
        bugge_model_free(model);
        bugge_graph_free(input);
    }
    assert_true(wide_keepers > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_batch_is_made_as_if_in_order),
        cmocka_unit_test(an_extractions_steps_are_made_as_if_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
