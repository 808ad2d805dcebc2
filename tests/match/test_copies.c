/* The matcher against a count over all subsets, and against formulas on graphs too large for that.
 */
#include "base/random.h"
#include "base/status.h"
#include "match/copies.h"
#include "support/oracle.h"
#include "support/support.h"

#include <string.h>

enum { MOST_VERTICES = 13, MOST_PATTERNS = 40 };

static const count_limits NO_LIMITS = {COPIES_UNBOUNDED, COPIES_UNBOUNDED};

typedef struct {
    const bugge_graph *graph;
    const uint32_t *member_of;
    uint32_t members;
    const pattern *patterns;
    size_t pattern_count;
    bool rooted;
    count_limits limits;
    host host;
    copy_counts counts;
} matching;

static void match_body(team *team, void *context) {
    matching *job = context;
    trie trie = {.rooted = job->rooted};
    bool built = host_build(team, job->graph, job->member_of, job->members, &job->host);
    for (size_t i = 0; built && i < job->pattern_count; i++) {
        built = trie_add(&trie, &job->patterns[i]);
    }
    if (built && trie_finish(&trie)) {
        copies_count(team, &job->host, &trie, job->limits, &job->counts);
    } else {
        team_out_of_memory(team);
    }
    trie_free(&trie);
}

static bugge_status try_match(matching *job, unsigned threads, bugge_error *error) {
    bugge_options options;
    assert_int_equal(options_resolve(NULL, &options, error), BUGGE_OK);
    job->host = (host){0};
    job->counts = (copy_counts){0};
    return team_run(&options, threads, "match", match_body, job, error);
}

static void match(matching *job, unsigned threads) {
    bugge_error error;
    assert_ok(try_match(job, threads, &error), &error);
}

static void release(matching *job) {
    host_free(&job->host);
    copy_counts_free(&job->counts);
}

static uint64_t copies_at(const copy_counts *counts, uint32_t row, uint32_t column, bool *lower) {
    for (uint64_t i = counts->starts[row]; i < counts->starts[row + 1]; i++) {
        assert_true(i == counts->starts[row] || counts->columns[i - 1] < counts->columns[i]);
        assert_true(counts->copies[i] || counts->lower_bounds[i]);
        if (counts->columns[i] == column) {
            *lower = counts->lower_bounds[i];
            return counts->copies[i];
        }
    }
    *lower = false;
    return 0;
}

static void induce(const matrix *graph, const uint32_t *vertices, unsigned size, pattern *shape) {
    shape->size = 0;
    for (unsigned p = 0; p < size; p++) {
        pattern_add_vertex(shape, graph->vertex_label[vertices[p]]);
        for (unsigned q = 0; q < size; q++) {
            if (p != q && graph->edge[vertices[p]][vertices[q]]) {
                pattern_add_edge(shape, p, q, graph->edge_label[vertices[p]][vertices[q]]);
            }
        }
    }
}

/* A connected set of up to `size` vertices, in a random order. */
static void draw_pattern(const matrix *graph, random_source *random, unsigned size,
                         pattern *shape) {
    uint32_t vertices[PATTERN_MAX_SIZE] = {(uint32_t)random_below(random, graph->count)};
    bool held[MATRIX_MAX] = {0};
    held[vertices[0]] = true;
    unsigned count = 1;
    for (unsigned tries = 0; count < size && tries < 40 * graph->count; tries++) {
        const uint32_t u = vertices[random_below(random, count)];
        const uint32_t v = (uint32_t)random_below(random, graph->count);
        if (!held[v] && (graph->edge[u][v] || graph->edge[v][u])) {
            held[vertices[count++] = v] = true;
        }
    }
    random_shuffle(random, vertices, count);
    induce(graph, vertices, count, shape);
}

static bool fits(const matrix *graph, const pattern *shape, const uint32_t *vertices, unsigned p) {
    bool same = graph->vertex_label[vertices[p]] == shape->labels[p];
    for (unsigned q = 0; q < p; q++) {
        const uint32_t u = vertices[p], v = vertices[q];
        const bond joined = (graph->edge[u][v] ? graph->edge_label[u][v] + 1 : 0) |
                            (bond)(graph->edge[v][u] ? graph->edge_label[v][u] + 1 : 0) << 32;
        same = same && joined == pattern_bond(shape, p, q);
    }
    return same;
}

/* Tries every order of the set. */
static bool is_copy(const matrix *graph, const pattern *shape, uint32_t set, uint32_t *vertices,
                    unsigned p) {
    for (uint32_t left = set; left; left &= left - 1) {
        vertices[p] = (uint32_t)__builtin_ctz(left);
        if (fits(graph, shape, vertices, p) &&
            is_copy(graph, shape, set ^ 1U << vertices[p], vertices, p + 1)) {
            return true;
        }
    }
    return !set;
}

typedef struct {
    matrix graph;
    pattern patterns[MOST_PATTERNS];
    bool copy[MOST_PATTERNS][1 << MOST_VERTICES];
    uint64_t total[MOST_PATTERNS], holding[MOST_VERTICES][MOST_PATTERNS];
    matching job;
} example;

static example *draw_example(uint64_t seed) {
    example *drawn = calloc(1, sizeof *drawn);
    random_source random = random_seeded(seed);
    const uint32_t count = 1 + seed % MOST_VERTICES;
    matrix_draw(&drawn->graph, styled(seed, seed / MOST_VERTICES % STYLES), count);
    for (unsigned i = 0; i < MOST_PATTERNS; i++) {
        const pattern *shape = &drawn->patterns[i];
        draw_pattern(&drawn->graph, &random, 1 + i % 10, &drawn->patterns[i]);
        for (uint32_t set = 1; set < 1U << count; set++) {
            uint32_t vertices[MOST_VERTICES];
            drawn->copy[i][set] = (unsigned)__builtin_popcount(set) == shape->size &&
                                  is_copy(&drawn->graph, shape, set, vertices, 0);
            drawn->total[i] += drawn->copy[i][set];
            for (uint32_t v = 0; drawn->copy[i][set] && v < count; v++) {
                drawn->holding[v][i] += set >> v & 1;
            }
        }
    }
    drawn->job = (matching){.graph = matrix_to_graph(&drawn->graph),
                            .patterns = drawn->patterns,
                            .pattern_count = MOST_PATTERNS};
    return drawn;
}

static void free_example(example *drawn) {
    bugge_graph_free((bugge_graph *)drawn->job.graph);
    free(drawn);
}

/* Returns how many counts a bound on work has left short. */
static unsigned check_counts(example *drawn, bool rooted, count_limits limits) {
    unsigned short_counts = 0;
    drawn->job.rooted = rooted;
    drawn->job.limits = limits;
    match(&drawn->job, 1);
    assert_int_equal(drawn->job.counts.rows, rooted ? drawn->graph.count : 1);
    for (uint32_t row = 0; row < drawn->job.counts.rows; row++) {
        for (uint32_t i = 0; i < MOST_PATTERNS; i++) {
            bool lower = false;
            const uint64_t found = copies_at(&drawn->job.counts, row, i, &lower);
            const uint64_t right = rooted ? drawn->holding[row][i] : drawn->total[i];
            assert_true(lower ? found <= MIN(right, limits.most) : found == right);
            if (limits.effort == COPIES_UNBOUNDED) {
                assert_int_equal(found, MIN(right, limits.most));
                assert_int_equal(lower, right >= limits.most);
            }
            short_counts += found < MIN(right, limits.most);
        }
    }
    release(&drawn->job);
    return short_counts;
}

static void counts_are_those_of_all_subsets(void **state) {
    (void)state;
    unsigned short_counts = 0;
    for (uint64_t seed = 0; seed < 416; seed++) {
        example *drawn = draw_example(seed);
        for (int rooted = 0; rooted < 2; rooted++) {
            check_counts(drawn, rooted, NO_LIMITS);
            check_counts(drawn, rooted, (count_limits){1 + seed % 5, COPIES_UNBOUNDED});
            short_counts += check_counts(drawn, rooted, (count_limits){20, 1 + seed % 40});
        }
        free_example(drawn);
    }
    assert_true(short_counts > 100);
}

typedef struct {
    const matrix *graph;
    const pattern *shape;
    bool seen[1 << MOST_VERTICES];
    uint32_t covered;
    uint64_t count;
} visits;

static bool note_copy(void *context, const uint32_t *vertices) {
    visits *made = context;
    uint32_t set = 0;
    for (unsigned p = 0; p < made->shape->size; p++) {
        assert_true(fits(made->graph, made->shape, vertices, p));
        set |= 1U << vertices[p];
    }
    assert_int_equal(__builtin_popcount(set), made->shape->size);
    assert_false(made->seen[set]);
    made->seen[set] = true;
    made->covered |= set;
    made->count++;
    return true;
}

static void each_copy_is_visited_once_by_position(void **state) {
    (void)state;
    for (uint64_t seed = 1000; seed < 1208; seed++) {
        example *drawn = draw_example(seed);
        drawn->job.limits = NO_LIMITS;
        match(&drawn->job, 1);
        for (unsigned i = 0; i < 2 * MOST_PATTERNS; i++) {
            visits made = {.graph = &drawn->graph, .shape = &drawn->patterns[i / 2]};
            visit_request request = {note_copy,        &made, i % 2, COPIES_UNBOUNDED,
                                     COPIES_UNBOUNDED, NULL,  0};
            assert_int_equal(copies_visit(&drawn->job.host, made.shape, &request), VISIT_COMPLETE);
            if (request.disjoint) {
                assert_int_equal(__builtin_popcount(made.covered), made.count * made.shape->size);
            } else {
                assert_int_equal(made.count, drawn->total[i / 2]);
            }
            for (uint32_t set = 1; set < 1U << drawn->graph.count; set++) {
                assert_true(!drawn->copy[i / 2][set] || set & made.covered);
            }
            made = (visits){.graph = made.graph, .shape = made.shape};
            request.root_steps = 2;
            assert_true(copies_visit(&drawn->job.host, made.shape, &request) == VISIT_CUT ||
                        request.disjoint || made.count == drawn->total[i / 2]);
        }
        release(&drawn->job);
        free_example(drawn);
    }
}

static bugge_graph *undirected_graph(uint32_t vertices, const edge_array *edges) {
    bugge_options *options = options_from("grammar=undirected");
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(vertices, edges->items, edges->count, NULL, NULL,
                                              NULL, options, &graph, &error),
              &error);
    bugge_options_free(options);
    return graph;
}

static void join(edge_array *edges, uint32_t u, uint32_t v) {
    assert_true(ARRAY_PUSH(*edges, (bugge_edge){u, v}));
}

typedef bool (*adjacency)(unsigned u, unsigned v);

static bool in_star(unsigned u, unsigned v) {
    return !u != !v;
}

static bool in_clique(unsigned u, unsigned v) {
    return u != v;
}

static bool in_cube(unsigned u, unsigned v) {
    return __builtin_popcount(u ^ v) == 1;
}

/* Colour refinement cannot tell this graph's vertices apart, even with one of them fixed. */
static bool in_shrikhande(unsigned u, unsigned v) {
    const unsigned x = (u - v) % 4, y = (u / 4 - v / 4) % 4;
    return (x % 2 && (!y || y == x)) || (y % 2 && !x);
}

static uint64_t copies_among(adjacency joined, unsigned vertices, unsigned size, bool *lower) {
    edge_array edges = {0};
    pattern shape = {0};
    for (unsigned u = 0; u < vertices; u++) {
        if (u < size) {
            pattern_add_vertex(&shape, 0);
        }
        for (unsigned v = 0; v < vertices; v++) {
            if (joined(u, v)) {
                join(&edges, u, v);
            }
            if (joined(u, v) && u < size && v < size) {
                pattern_add_edge(&shape, u, v, 0);
            }
        }
    }
    bugge_graph *graph = undirected_graph(vertices, &edges);
    matching job = {.graph = graph, .patterns = &shape, .pattern_count = 1, .limits = NO_LIMITS};
    match(&job, 1);
    const uint64_t copies = copies_at(&job.counts, 0, 0, lower);
    release(&job);
    bugge_graph_free(graph);
    free(edges.items);
    return copies;
}

static void symmetric_patterns_of_any_size_are_counted_once(void **state) {
    (void)state;
    bool lower = false;
    assert_int_equal(copies_among(in_clique, 66, 64, &lower), 66 * 65 / 2);
    assert_int_equal(copies_among(in_star, 67, 64, &lower), 66 * 65 * 64 / 6);
    assert_int_equal(copies_among(in_cube, 128, 64, &lower), 14);
    assert_int_equal(copies_among(in_shrikhande, 16, 16, &lower), 1);
    assert_int_equal(copies_among(in_star, 1001, 8, &lower), UINT64_C(194280608456793000));
    assert_false(lower);
    assert_int_equal(copies_among(in_star, 1001, 9, &lower), INT64_MAX);
    assert_true(lower);
}

static void assert_same_counts(const copy_counts *a, const copy_counts *b) {
    assert_memory_equal(a->starts, b->starts, (a->rows + 1) * sizeof *a->starts);
    assert_memory_equal(a->columns, b->columns, a->starts[a->rows] * sizeof *a->columns);
    assert_memory_equal(a->copies, b->copies, a->starts[a->rows] * sizeof *a->copies);
    assert_memory_equal(a->lower_bounds, b->lower_bounds, a->starts[a->rows]);
}

/* Member 0 is a fan, which is a hub and a path of all its neighbours. Its sites share marks, and it
 * takes several passes. Member 1 is empty, and member 2 is a triangle among the fan's numbers. */
static void a_large_member_with_a_hub_is_exact_or_marked(void **state) {
    (void)state;
    enum { PATH = 40000, TRIANGLE = 1, FIRST = 4 };
    edge_array edges = {0};
    uint32_t *member_of = calloc(FIRST + PATH, sizeof *member_of);
    for (uint32_t v = 0; v < PATH; v++) {
        join(&edges, 0, FIRST + v);
        join(&edges, FIRST + v, FIRST + MIN(v + 1, PATH - 1));
    }
    for (uint32_t v = 0; v < 3; v++) {
        join(&edges, TRIANGLE + v, TRIANGLE + (v + 1) % 3);
        member_of[TRIANGLE + v] = 2;
    }
    static pattern shapes[2]; /* a triangle, and two with an edge in common */
    for (unsigned i = 0; i < 2; i++) {
        while (shapes[i].size < 3 + i) {
            const unsigned p = pattern_add_vertex(&shapes[i], 0);
            for (unsigned q = 0; q < MIN(p, 2); q++) {
                pattern_add_edge(&shapes[i], p, q, 0);
                pattern_add_edge(&shapes[i], q, p, 0);
            }
        }
    }
    bugge_graph *graph = undirected_graph(FIRST + PATH, &edges);
    for (uint64_t effort = 1; effort <= 10000; effort *= 10) {
        matching one = {graph, member_of, 3, shapes, 2, .limits = {COPIES_UNBOUNDED, effort}};
        matching many = one;
        match(&one, 1);
        match(&many, 3);
        assert_same_counts(&one.counts, &many.counts);
        for (uint32_t i = 0; i < 2; i++) {
            bool lower = false;
            const uint64_t found = copies_at(&one.counts, 0, i, &lower);
            assert_true(lower ? found <= PATH - 1 - i : found == PATH - 1 - i);
            assert_true(effort == 1 ? lower : effort < 10000 || !lower);
            assert_int_equal(copies_at(&one.counts, 1, i, &lower), 0);
            assert_int_equal(copies_at(&one.counts, 2, i, &lower), !i);
            assert_false(lower);
        }
        release(&one);
        release(&many);
    }
    bugge_graph_free(graph);
    free(edges.items);
    free(member_of);
}

static bool go_on(void *context, const uint32_t *vertices) {
    return context && vertices;
}

static bugge_status count_and_visit(void *context, bugge_error *error) {
    matching *job = context;
    bugge_status status = try_match(job, 1, error);
    const visit_request request = {go_on, job, true, COPIES_UNBOUNDED, COPIES_UNBOUNDED, NULL, 0};
    if (status == BUGGE_OK &&
        copies_visit(&job->host, &job->patterns[3], &request) == VISIT_NO_MEMORY) {
        status = FAIL_NO_MEMORY(error);
    }
    release(job);
    return status;
}

static void every_failed_allocation_is_reported(void **state) {
    (void)state;
    example *drawn = draw_example(7 * MOST_VERTICES - 1);
    drawn->job.limits = NO_LIMITS;
    for (int rooted = 0; rooted < 2; rooted++) {
        drawn->job.rooted = rooted;
        assert_true(fail_each_allocation(count_and_visit, &drawn->job) > 30);
    }
    free_example(drawn);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_are_those_of_all_subsets),
        cmocka_unit_test(each_copy_is_visited_once_by_position),
        cmocka_unit_test(symmetric_patterns_of_any_size_are_counted_once),
        cmocka_unit_test(a_large_member_with_a_hub_is_exact_or_marked),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
