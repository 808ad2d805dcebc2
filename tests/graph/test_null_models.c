/* What null models keep, and how the swap model mixes. */
#include "support/shapes.h"
#include "support/support.h"

#include "base/random.h"
#include "graph/graph.h"
#include "graph/pair_set.h"
#include "graph/swap.h"

#include <string.h>

enum { MOST = 16, LABELS = 3 };
static const char *const TEXTS[LABELS] = {"a", "b", "c"};
static const char *const KINDS[] = {"er", "cl", "swap"};

static bugge_graph *null_with(const bugge_graph *like, const char *kind, const char *settings,
                              unsigned seed) {
    char text[64];
    (void)snprintf(text, sizeof text, "seed=%u %s", seed, settings);
    bugge_options *options = options_from(text);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_null(like, kind, options, &graph, &error), &error);
    bugge_options_free(options);
    assert_int_equal(graph->info.self_loops, 0);
    return graph;
}

static bugge_graph *plain_graph(uint32_t vertices, const bugge_edge *edges, size_t count) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_edges(vertices, edges, count, NULL, &graph, &error), &error);
    return graph;
}

/* Of any density, with self-loops and sets of labels. The seed's low bits choose its traits. */
static bugge_graph *random_graph(unsigned seed) {
    random_source source = random_seeded(seed);
    bugge_edge edges[MOST * MOST];
    uint32_t codes[MOST * MOST];
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        edges[i].source = random_below(&source, 1 + random_below(&source, MOST));
        edges[i].target = random_below(&source, MOST);
        codes[i] = random_below(&source, LABELS);
    }
    bugge_label_column column = {NULL, LABELS, TEXTS, codes};
    bugge_options *options = options_from(seed & 4 ? "grammar=undirected" : "");
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(MOST, edges, seed % COUNT_OF(edges), NULL,
                                              seed & 1 ? &column : NULL, seed & 2 ? &column : NULL,
                                              options, &graph, &error),
              &error);
    bugge_options_free(options);
    return graph;
}

/* 0 without an edge, and otherwise a bit for each of its labels. */
static unsigned edge_code(const bugge_graph *graph, uint32_t from, uint32_t to) {
    size_t count = 0;
    const uint32_t *targets = bugge_graph_successors(graph, from, &count);
    const bugge_label_set *set = bugge_graph_edge_labels(graph, from, to);
    unsigned code = 0;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t j = 0; targets[i] == to && j < (set ? set->count : 1); j++) {
            code |= set ? 1U << (*set->labels[j] - 'a') : 1;
        }
    }
    return code;
}

static unsigned vertex_code(const bugge_graph *graph, uint32_t vertex) {
    const char *label = bugge_graph_label(graph, vertex);
    return label ? (unsigned)(*label - 'a') : 0;
}

typedef struct {
    uint8_t ends[MOST][1 << LABELS][1 << LABELS]; /* by vertex, what leaves and what arrives */
    unsigned joins[LABELS][1 << LABELS][LABELS];
    unsigned sets[1 << LABELS];
    unsigned out[MOST], one_way;
} census;

static census take_census(const bugge_graph *graph) {
    census found = {0};
    for (uint32_t u = 0; u < MOST; u++) {
        for (uint32_t v = 0; v < MOST; v++) {
            unsigned code = edge_code(graph, u, v);
            found.ends[u][code][edge_code(graph, v, u)]++;
            found.joins[vertex_code(graph, u)][code][vertex_code(graph, v)]++;
            found.sets[code]++;
            found.out[u] += code != 0;
            found.one_way += code != edge_code(graph, v, u);
        }
    }
    return found;
}

static void check_null(const bugge_graph *like, const char *kind, unsigned seed) {
    bugge_graph *graph = null_with(like, kind, "", seed);
    census before = take_census(like);
    census after = take_census(graph);
    assert_int_equal(graph->info.undirected, like->info.undirected);
    assert_true(!like->info.undirected || after.one_way == 0);
    assert_int_equal(!graph->info.edge_attribute, !like->info.edge_attribute);
    for (uint32_t v = 0; v < MOST; v++) {
        assert_int_equal(vertex_code(graph, v), vertex_code(like, v));
        assert_true(strcmp(kind, "er") == 0 || after.out[v] <= before.out[v]);
    }
    for (size_t code = 1; code < COUNT_OF(after.sets); code++) {
        assert_in_range(after.sets[code], strcmp(kind, "cl") ? before.sets[code] : 0,
                        before.sets[code]);
    }
    if (strcmp(kind, "swap") == 0) {
        assert_memory_equal(after.ends, before.ends, sizeof after.ends);
        assert_memory_equal(after.joins, before.joins, sizeof after.joins);
    }
    bugge_graph_free(graph);
}

static void each_model_keeps_what_it_promises(void **state) {
    (void)state;
    for (unsigned seed = 0; seed < 256; seed++) {
        bugge_graph *like = random_graph(seed);
        for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
            check_null(like, KINDS[kind], seed);
        }
        bugge_graph_free(like);
    }
}

static void an_undirected_grammar_gets_undirected_nulls(void **state) {
    (void)state;
    bugge_graph *like = random_graph(43);
    assert_true(take_census(like).one_way > 0);
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        bugge_graph *graph = null_with(like, KINDS[kind], "grammar=undirected", 1);
        assert_true(graph->info.undirected && graph->info.edges > 0);
        assert_int_equal(take_census(graph).one_way, 0);
        bugge_graph_free(graph);
    }
    bugge_graph_free(like);
}

/* Pearson's statistic of swapped graphs over `graphs` outcomes, all of which must turn up. */
static double unevenness(const bugge_edge *edges, size_t count, size_t graphs) {
    enum { SIDE = 6, EACH = 60, MOST_GRAPHS = 100 };
    bugge_graph *like = plain_graph(SIDE, edges, count);
    uint64_t seen[MOST_GRAPHS] = {0};
    unsigned times[MOST_GRAPHS] = {0};
    for (unsigned seed = 0; seed < EACH * graphs; seed++) {
        bugge_graph *graph = null_with(like, "swap", "", seed);
        uint64_t matrix = 0;
        for (uint32_t pair = 0; pair < SIDE * SIDE; pair++) {
            matrix |= (uint64_t)edge_code(graph, pair / SIDE, pair % SIDE) << pair;
        }
        size_t at = 0;
        while (seen[at] && seen[at] != matrix) {
            at++;
        }
        assert_true(at < graphs);
        seen[at] = matrix;
        times[at]++;
        bugge_graph_free(graph);
    }
    bugge_graph_free(like);
    double sum = 0;
    for (size_t at = 0; at < graphs; at++) {
        assert_true(times[at] > 0);
        sum += ((double)times[at] - EACH) * ((double)times[at] - EACH) / EACH;
    }
    return sum;
}

/* Six vertices of degree 2 make 60 hexagons and 10 pairs of triangles. The pairs allow more
 * exchanges, so a chain that counted only its successes would favour them. With sources of degrees
 * 2, 1, 1 and targets alike, there are 5 graphs. The bounds are the 99.9th percentiles. */
static void swapped_graphs_are_equally_likely(void **state) {
    (void)state;
    bugge_edge ring[12];
    for (uint32_t v = 0; v < 6; v++) {
        ring[v] = (bugge_edge){v, (v + 1) % 6};
        ring[6 + v] = (bugge_edge){(v + 1) % 6, v};
    }
    assert_true(unevenness(ring, COUNT_OF(ring), 70) < 111);
    assert_true(unevenness((bugge_edge[]){{0, 3}, {0, 4}, {1, 3}, {2, 5}}, 4, 5) < 18.5);
}

/* Every vertex of a ring points at every hub, so nearly every exchange would repeat an edge. */
static void the_edges_beside_hubs_are_mixed(void **state) {
    (void)state;
    enum { RING = 200, HUBS = 100 };
    bugge_edge *edges = array_alloc((size_t)RING * (HUBS + 1), sizeof *edges);
    size_t count = 0;
    for (uint32_t v = 0; v < RING; v++) {
        for (uint32_t hub = 0; hub <= HUBS; hub++) {
            edges[count++] = (bugge_edge){v, hub < HUBS ? RING + hub : (v + 1) % RING};
        }
    }
    bugge_graph *like = plain_graph(RING + HUBS, edges, count);
    bugge_graph *graph = null_with(like, "swap", "", 1);
    unsigned kept = 0;
    for (uint32_t v = 0; v < RING; v++) {
        kept += edge_code(graph, v, (v + 1) % RING);
    }
    assert_in_range(kept, 0, 6); /* about one by chance */
    bugge_graph_free(graph);
    bugge_graph_free(like);
    free(edges);
}

static void only_a_real_loss_of_mutual_pairs_is_noted(void **state) {
    (void)state;
    enum { RING = 300 };
    bugge_edge edges[2 * RING];
    for (uint32_t v = 0; v < RING; v++) {
        edges[v] = (bugge_edge){v, (v + 1) % RING};
        edges[RING + v] = (bugge_edge){(v + 1) % RING, v};
    }
    static const unsigned MUTUAL[] = {0, 2, 30, RING};
    for (size_t i = 0; i < COUNT_OF(MUTUAL) * COUNT_OF(KINDS); i++) {
        const char *kind = KINDS[i % COUNT_OF(KINDS)];
        unsigned mutual = MUTUAL[i / COUNT_OF(KINDS)];
        bugge_graph *like = plain_graph(RING, edges, RING + mutual);
        bugge_graph *graph = null_with(like, kind, "", 1);
        assert_int_equal(strstr(graph->info.notes, "mutual pairs") != NULL,
                         mutual > 2 && strcmp(kind, "swap") != 0);
        bugge_graph_free(graph);
        bugge_graph_free(like);
    }
}

static void a_pair_set_matches_a_matrix(void **state) {
    (void)state;
    enum { ROOM = 9, SIDE = 6 };
    random_source source = random_seeded(1);
    pair_set set = pair_set_new(ROOM);
    bool has[SIDE][SIDE] = {{false}};
    unsigned count = 0;
    for (int round = 0; round < 20000; round++) {
        uint32_t u = random_below(&source, SIDE);
        uint32_t v = (u + 1 + random_below(&source, SIDE - 1)) % SIDE;
        assert_int_equal(pair_set_has(&set, (bugge_edge){u, v}), has[u][v]);
        if (has[u][v]) {
            assert_false(pair_set_add(&set, (bugge_edge){u, v}));
            pair_set_remove(&set, (bugge_edge){u, v});
            has[u][v] = false;
            count--;
        } else if (count < ROOM) {
            assert_true(pair_set_add(&set, (bugge_edge){u, v}));
            has[u][v] = true;
            count++;
        }
    }
    free(set.slots);
}

typedef struct {
    bugge_graph *like;
    const char *kind;
    bugge_options *options;
} request;

static bugge_status draw_and_free(void *context, bugge_error *error) {
    const request *asked = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_null(asked->like, asked->kind, asked->options, &graph, error);
    assert_true((status == BUGGE_OK) == (graph != NULL));
    bugge_graph_free(graph);
    return status;
}

static void a_limit_that_has_passed_stops_the_drawing(void **state) {
    (void)state;
    static const char *const LIMITS[][2] = {{"time-limit=1e-9", "time limit"},
                                            {"time-limit=1e-9 grammar=undirected", "time limit"},
                                            {"memory-limit=1M", "memory limit"}};
    bugge_graph *like = random_graph(43);
    for (size_t i = 0; i < COUNT_OF(LIMITS) * COUNT_OF(KINDS); i++) {
        const char *const *limit = LIMITS[i / COUNT_OF(KINDS)];
        request asked = {like, KINDS[i % COUNT_OF(KINDS)], options_from(limit[0])};
        bugge_error error;
        assert_int_equal(draw_and_free(&asked, &error), BUGGE_STOPPED);
        assert_contains(error.message, limit[1]);
        bugge_options_free(asked.options);
    }
    bugge_graph_free(like);
}

typedef struct {
    unsigned allowed; /* reports of drawing that are answered with true */
    bool refused, reported_since;
} patience;

static bool lose_patience(const bugge_progress *progress, void *context) {
    patience *caller = context;
    caller->reported_since |= caller->refused;
    caller->refused |= strcmp(progress->task, "draw") == 0 && caller->allowed-- == 0;
    return !caller->refused;
}

/* Each stage reports as it starts, so refusing each report in turn stops each stage. */
static void the_callback_stops_every_stage(void **state) {
    (void)state;
    bugge_graph *like = NULL;
    assert_ok(shape_draw("labelled-twins", 270000, 1, &like, NULL), NULL);
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        request asked = {like, KINDS[kind], options_from("")};
        /* They draw, sort the labels and count mutual pairs. `swap` has no need of the last. */
        for (unsigned allowed = 0; allowed < (strcmp(asked.kind, "swap") ? 3 : 2); allowed++) {
            patience caller = {.allowed = allowed};
            bugge_options_on_progress(asked.options, lose_patience, &caller);
            bugge_error error;
            assert_int_equal(draw_and_free(&asked, &error), BUGGE_STOPPED);
            assert_contains(error.message, "on request");
            assert_false(caller.reported_since);
        }
        bugge_options_free(asked.options);
    }
    bugge_graph_free(like);
}

typedef struct {
    const bugge_graph *like;
    uint64_t done; /* the chore's count when the swapping returned */
    unsigned questions;
} swapping;

static bool swap_and_count(chore *chore, void *context) {
    swapping *job = context;
    random_source source = random_seeded(1);
    bugge_edge *edges = array_alloc(job->like->info.edges, sizeof *edges);
    bool finished = edges && swap_edges(chore, job->like, SWAP_SWEEPS, &source, edges, NULL);
    free(edges);
    job->done = chore->done;
    job->questions = chore->questions;
    return finished;
}

/* It is not enough to return the right status after doing all the work. */
static void a_stopped_swap_does_no_more_work(void **state) {
    (void)state;
    bugge_graph *like = NULL;
    assert_ok(shape_draw("sparse", 5000, 1, &like, NULL), NULL);
    chore_plan plan = {"draw", NULL, SWAP_SWEEPS * like->info.edges};
    bugge_options *options = options_from("");
    swapping job = {.like = like};
    assert_ok(chore_attempt(options, plan, swap_and_count, &job, NULL), NULL);
    assert_int_equal(job.done, plan.work);
    assert_true(job.questions > job.done);
    assert_ok(bugge_options_set(options, "time-limit", "1e-9", NULL), NULL);
    assert_int_equal(chore_attempt(options, plan, swap_and_count, &job, NULL), BUGGE_STOPPED);
    assert_int_equal(job.done, 0);
    assert_true(job.questions < 10);
    bugge_options_free(options);
    bugge_graph_free(like);
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(KINDS); i++) {
        request asked = {random_graph(43), KINDS[i / 2],
                         options_from(i % 2 ? "grammar=undirected" : "")};
        assert_true(fail_each_allocation(draw_and_free, &asked) > 10);
        bugge_options_free(asked.options);
        bugge_graph_free(asked.like);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_model_keeps_what_it_promises),
        cmocka_unit_test(an_undirected_grammar_gets_undirected_nulls),
        cmocka_unit_test(swapped_graphs_are_equally_likely),
        cmocka_unit_test(the_edges_beside_hubs_are_mixed),
        cmocka_unit_test(only_a_real_loss_of_mutual_pairs_is_noted),
        cmocka_unit_test(a_pair_set_matches_a_matrix),
        cmocka_unit_test(a_limit_that_has_passed_stops_the_drawing),
        cmocka_unit_test(the_callback_stops_every_stage),
        cmocka_unit_test(a_stopped_swap_does_no_more_work),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
