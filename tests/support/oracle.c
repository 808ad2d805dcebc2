#include "support/oracle.h"

#include "base/random.h"
#include "support/support.h"

#include <string.h>

void matrix_draw(matrix *graph, uint64_t seed, uint32_t count) {
    random_source random = random_seeded(seed);
    double density = (0.5 + 3 * random_unit(&random)) / count;
    double mutual = (double)random_below(&random, 3) / 2;
    double copies = (double)random_below(&random, 3) / 4;
    uint32_t hubs = (uint32_t)random_below(&random, 3);
    memset(graph, 0, sizeof *graph);
    graph->count = count;
    for (uint32_t u = 0; u < count; u++) {
        for (uint32_t v = 0; v < count; v++) {
            if (u != v && random_unit(&random) < (u < hubs ? 0.7 : density)) {
                graph->edge[u][v] = true;
                graph->edge[v][u] |= random_unit(&random) < mutual;
            }
        }
    }
    for (uint32_t copy = 1; copy < count; copy++) {
        uint32_t original = (uint32_t)random_below(&random, copy);
        bool copied = random_unit(&random) < copies;
        for (uint32_t v = 0; copied && v < count; v++) {
            if (v != copy && v != original && random_unit(&random) < 0.95) {
                graph->edge[copy][v] = graph->edge[original][v];
                graph->edge[v][copy] = graph->edge[v][original];
            }
        }
    }
}

bugge_graph *matrix_to_graph(const matrix *graph) {
    static bugge_edge edges[MATRIX_MAX * MATRIX_MAX];
    size_t count = 0;
    for (uint32_t u = 0; u < graph->count; u++) {
        for (uint32_t v = 0; v < graph->count; v++) {
            edges[count] = (bugge_edge){u, v};
            count += graph->edge[u][v];
        }
    }
    bugge_graph *result = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_edges(graph->count, edges, count, NULL, &result, &error), &error);
    return result;
}

void matrix_of_network(matrix *graph, const network *net) {
    memset(graph, 0, sizeof *graph);
    graph->count = net->vertex_count;
    for (uint32_t u = 0; u < graph->count; u++) {
        for (uint32_t i = 0; i < net->vertices[u].count; i++) {
            uint32_t link = net->vertices[u].links[i];
            graph->edge[u][link_vertex(link)] |=
                link >> OUT & 1 && network_alive(net, link_vertex(link));
        }
    }
}

unsigned oracle_members(const matrix *graph, uint32_t set, uint32_t *members) {
    unsigned size = 0;
    if (__builtin_popcount(set) > RULE_MAX_SIZE) {
        return 0;
    }
    for (uint32_t left = set; left; left &= left - 1) {
        members[size++] = (uint32_t)__builtin_ctz(left);
    }
    unsigned reached = 1;
    for (unsigned pass = 0; pass < size; pass++) {
        for (unsigned i = 0; i < size; i++) {
            for (unsigned j = 0; j < size; j++) {
                bool joined =
                    graph->edge[members[i]][members[j]] || graph->edge[members[j]][members[i]];
                reached |= (unsigned)(joined && reached >> i & 1) << j;
            }
        }
    }
    return reached + 1 == 1U << size ? size : 0;
}

uint64_t oracle_fragment(const matrix *graph, const uint32_t *members, unsigned size) {
    uint64_t edges = 0;
    for (unsigned i = 0; i < size; i++) {
        for (unsigned j = 0; j < size; j++) {
            edges |= graph->edge[members[i]][members[j]] ? rule_edge_bit(i, j) : 0;
        }
    }
    return edges;
}

oracle_cost oracle_side(const matrix *graph, const uint32_t *members, unsigned size, unsigned side,
                        unsigned mask) {
    oracle_cost cost = {0, 0};
    for (uint32_t x = 0; x < graph->count; x++) {
        unsigned pattern = 0;
        bool inside = false;
        for (unsigned i = 0; i < size; i++) {
            inside |= members[i] == x;
            pattern |=
                (unsigned)(side == OUT ? graph->edge[members[i]][x] : graph->edge[x][members[i]])
                << i;
        }
        int deleting = inside ? 0 : __builtin_popcount(pattern);
        int keeping = __builtin_popcount(pattern ^ mask);
        cost.edits += MIN(deleting, keeping);
        cost.dropped += deleting - (keeping < deleting);
    }
    return cost;
}

static void try_orders(rule_key rule, uint8_t *order, unsigned placed, rule_key *least) {
    if (placed == rule.size) {
        rule_key moved = {.size = rule.size};
        for (unsigned i = 0; i < rule.size; i++) {
            moved.in |= (rule.in >> order[i] & 1) << i;
            moved.out |= (rule.out >> order[i] & 1) << i;
            for (unsigned j = 0; j < rule.size; j++) {
                moved.edges |= rule_has_edge(rule, order[i], order[j]) ? rule_edge_bit(i, j) : 0;
            }
        }
        *least = rule_compare(moved, *least) < 0 ? moved : *least;
    }
    for (unsigned next = placed; next < rule.size; next++) {
        uint8_t swapped[RULE_MAX_SIZE];
        memcpy(swapped, order, sizeof swapped);
        swapped[placed] = order[next];
        swapped[next] = order[placed];
        try_orders(rule, swapped, placed + 1, least);
    }
}

rule_key oracle_least_labelling(rule_key rule) {
    uint8_t order[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    rule_key least = rule;
    try_orders(rule, order, 0, &least);
    return least;
}

uint64_t run_trial(team_body body, const char *settings, uint64_t seed) {
    bugge_options *options = options_from(settings);
    trial run = {NULL, seed, options, 0};
    bugge_error error;
    assert_ok(team_run(options, MAX((unsigned)options->threads, 1), "test", body, &run, &error),
              &error);
    bugge_options_free(options);
    if (run.fault) {
        fail_msg("seed %llu, %s: expected %s", (unsigned long long)seed, settings, run.fault);
    }
    return run.checked;
}
