#include "support/oracle.h"

#include "base/random.h"
#include "support/support.h"

#include <string.h>

static uint32_t draw_label(random_source *random, double mixture, bool *used) {
    uint32_t label =
        random_unit(random) < mixture ? (uint32_t)random_below(random, MATRIX_LABELS) : 1;
    used[label] = true;
    return label;
}

static uint32_t rank_of(uint32_t label, const bool *used) {
    uint32_t rank = 0;
    for (uint32_t lesser = 0; lesser < label; lesser++) {
        rank += used[lesser];
    }
    return rank;
}

static void apply_style(matrix *graph, random_source *random) {
    double mixture = 1.0 / (double)(1 + 2 * random_below(random, 3));
    bool on_vertices[MATRIX_LABELS] = {false};
    bool on_edges[MATRIX_LABELS] = {false};
    for (uint32_t u = 0; u < graph->count; u++) {
        if (graph->style & STYLE_VERTEX_LABELS) {
            graph->vertex_label[u] = draw_label(random, mixture, on_vertices);
        }
        for (uint32_t v = 0; v < graph->count; v++) {
            if (graph->style & STYLE_UNDIRECTED && v < u) {
                graph->edge[u][v] = graph->edge[v][u];
                graph->edge_label[u][v] = graph->edge_label[v][u];
            } else if (graph->style & STYLE_EDGE_LABELS && graph->edge[u][v]) {
                graph->edge_label[u][v] = draw_label(random, mixture, on_edges);
            }
        }
    }
    for (uint32_t u = 0; u < graph->count; u++) {
        graph->vertex_label[u] = rank_of(graph->vertex_label[u], on_vertices);
        for (uint32_t v = 0; v < graph->count; v++) {
            graph->edge_label[u][v] = rank_of(graph->edge_label[u][v], on_edges);
        }
    }
}

void matrix_draw(matrix *graph, uint64_t seed, uint32_t count) {
    random_source random = random_seeded(seed);
    double density = (0.5 + 3 * random_unit(&random)) / count;
    double mutual = (double)random_below(&random, 3) / 2;
    double copies = (double)random_below(&random, 3) / 4;
    uint32_t hubs = (uint32_t)random_below(&random, 3);
    memset(graph, 0, sizeof *graph);
    graph->count = count;
    graph->style = (unsigned)(seed >> 32);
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
    apply_style(graph, &random);
}

bugge_graph *matrix_to_graph(const matrix *graph) {
    static const char *const TEXTS[MATRIX_LABELS] = {"", "a", "b"};
    static bugge_edge edges[MATRIX_MAX * MATRIX_MAX];
    static uint32_t labels[MATRIX_MAX * MATRIX_MAX];
    size_t count = 0;
    for (uint32_t u = 0; u < graph->count; u++) {
        for (uint32_t v = 0; v < graph->count; v++) {
            edges[count] = (bugge_edge){u, v};
            labels[count] = graph->edge_label[u][v];
            count += graph->edge[u][v];
        }
    }
    bugge_label_column on_vertices = {"colour", MATRIX_LABELS, TEXTS, graph->vertex_label};
    bugge_label_column on_edges = {"sign", MATRIX_LABELS, TEXTS, labels};
    bugge_options *options =
        options_from(graph->style & STYLE_UNDIRECTED ? "grammar=undirected" : "");
    bugge_graph *result = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(
                  graph->count, edges, count, NULL,
                  graph->style & STYLE_VERTEX_LABELS ? &on_vertices : NULL,
                  graph->style & STYLE_EDGE_LABELS ? &on_edges : NULL, options, &result, &error),
              &error);
    bugge_options_free(options);
    return result;
}

void matrix_of_network(matrix *graph, const network *net) {
    memset(graph, 0, sizeof *graph);
    graph->count = net->vertex_count;
    graph->style = (net->undirected ? STYLE_UNDIRECTED : 0) |
                   (net->labels.vertices ? STYLE_VERTEX_LABELS : 0) |
                   (net->labels.ports ? STYLE_EDGE_LABELS : 0);
    for (uint32_t u = 0; u < graph->count; u++) {
        graph->vertex_label[u] = live_vertex_label(&net->labels, u);
        for (uint32_t i = 0; i < net->vertices[u].count; i++) {
            uint32_t v = link_vertex(net->vertices[u].links[i]);
            if (net->vertices[u].links[i] >> OUT & 1 && network_alive(net, v)) {
                graph->edge[u][v] = true;
                graph->edge_label[u][v] = live_edge_label(&net->labels, u, v);
            }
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

rule_labels oracle_labels(const matrix *graph, const uint32_t *members, unsigned size) {
    rule_labels labels = {0};
    for (unsigned i = 0; i < size; i++) {
        labels.vertex[i] = graph->vertex_label[members[i]];
        for (unsigned j = 0; j < size; j++) {
            uint32_t label = oracle_edge(graph, members[i], members[j], OUT);
            labels.edge[i][j] = label == NO_LABEL ? 0 : label;
        }
    }
    return labels;
}

uint32_t oracle_edge(const matrix *graph, uint32_t member, uint32_t other, unsigned side) {
    uint32_t source = side == OUT ? member : other;
    uint32_t target = side == OUT ? other : member;
    return graph->edge[source][target] ? graph->edge_label[source][target] : NO_LABEL;
}

uint32_t oracle_fate(const matrix *graph, const uint32_t *members, unsigned size, uint32_t other,
                     unsigned side, unsigned mask, int64_t *edits) {
    uint32_t now[RULE_MAX_SIZE];
    int64_t fewest = 0;
    for (unsigned i = 0; i < size; i++) {
        now[i] = oracle_edge(graph, members[i], other, side);
        fewest += now[i] != NO_LABEL;
    }
    uint32_t fate = NO_LABEL;
    uint32_t labels = graph->style & STYLE_EDGE_LABELS ? MATRIX_LABELS : 1;
    for (uint32_t label = 0; fewest && label < labels; label++) {
        int64_t changed = 0;
        for (unsigned i = 0; i < size; i++) {
            changed += now[i] != (mask >> i & 1 ? label : NO_LABEL);
        }
        fate = changed < fewest ? label : fate;
        fewest = MIN(fewest, changed);
    }
    *edits += fewest;
    return fate;
}

oracle_cost oracle_side(const matrix *graph, const uint32_t *members, unsigned size, unsigned side,
                        unsigned mask) {
    oracle_cost cost = {0, 0};
    for (uint32_t x = 0; x < graph->count; x++) {
        int edges = 0;
        bool inside = false;
        for (unsigned i = 0; i < size; i++) {
            inside |= members[i] == x;
            edges += side == OUT ? graph->edge[members[i]][x] : graph->edge[x][members[i]];
        }
        if (edges && !inside) {
            cost.dropped +=
                edges - (oracle_fate(graph, members, size, x, side, mask, &cost.edits) != NO_LABEL);
        }
    }
    return cost;
}

int compare_whole_rules(const whole_rule *a, const whole_rule *b) {
    int order = rule_compare(a->key, b->key);
    return order ? order : memcmp(&a->labels, &b->labels, sizeof a->labels);
}

whole_rule normal_whole_rule(whole_rule rule) {
    rule.key = rule_labelled_normal_form(rule.key, &rule.labels, NULL);
    return rule;
}

whole_rule oracle_reorder(const whole_rule *rule, const uint8_t *order) {
    whole_rule moved = {.key = {.size = rule->key.size}};
    for (unsigned i = 0; i < rule->key.size; i++) {
        moved.key.in |= (rule->key.in >> order[i] & 1) << i;
        moved.key.out |= (rule->key.out >> order[i] & 1) << i;
        moved.labels.vertex[i] = rule->labels.vertex[order[i]];
        for (unsigned j = 0; j < rule->key.size; j++) {
            moved.key.edges |=
                rule_has_edge(rule->key, order[i], order[j]) ? rule_edge_bit(i, j) : 0;
            moved.labels.edge[i][j] = rule->labels.edge[order[i]][order[j]];
        }
    }
    return moved;
}

static void try_orders(const whole_rule *rule, uint8_t *order, unsigned placed, whole_rule *least) {
    if (placed == rule->key.size) {
        whole_rule moved = oracle_reorder(rule, order);
        *least = compare_whole_rules(&moved, least) < 0 ? moved : *least;
    }
    for (unsigned next = placed; next < rule->key.size; next++) {
        uint8_t swapped[RULE_MAX_SIZE];
        memcpy(swapped, order, sizeof swapped);
        swapped[placed] = order[next];
        swapped[next] = order[placed];
        try_orders(rule, swapped, placed + 1, least);
    }
}

whole_rule oracle_least_order(whole_rule rule) {
    uint8_t order[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    whole_rule least = rule;
    try_orders(&rule, order, 0, &least);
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
