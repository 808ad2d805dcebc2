/* Structures against the graph itself, read slowly through the public calls. */
#include "support/oracle.h"
#include "support/shapes.h"
#include "support/support.h"

#include "base/random.h"
#include "render/structure_words.h"
#include "structure/structures.h"

#include <math.h>
#include <string.h>

static bugge_structures *structures_of(const bugge_model *model, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_structures *list = NULL;
    bugge_error error;
    assert_ok(bugge_model_structures(model, options, &list, &error), &error);
    bugge_options_free(options);
    return list;
}

static bugge_graph *drawn(const char *name, uint32_t edges) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(shape_draw(name, edges, 1, &graph, &error), &error);
    return graph;
}

static bool has_edge(const bugge_graph *graph, uint32_t source, uint32_t target) {
    return graph_find_edge(graph, (bugge_edge){source, target}) != UINT64_MAX;
}

static void check_copy(const bugge_graph *graph, const bugge_structure *found,
                       const uint32_t *copy) {
    uint32_t inside = 0;
    for (uint32_t p = 0; p < found->size; p++) {
        if (found->labels) {
            assert_string_equal(found->labels[p], bugge_graph_label(graph, copy[p]));
        }
        for (uint32_t q = 0; q < found->size; q++) {
            inside += p != q && has_edge(graph, copy[p], copy[q]);
        }
    }
    assert_int_equal(inside, found->edge_count << graph->info.undirected);
    for (uint32_t e = 0; e < found->edge_count; e++) {
        bugge_edge edge = {copy[found->edges[e].source], copy[found->edges[e].target]};
        assert_true(has_edge(graph, edge.source, edge.target));
        if (found->edge_labels) {
            const bugge_label_set *set = bugge_graph_edge_labels(graph, edge.source, edge.target);
            assert_int_equal(set->count, found->edge_labels[e]->count);
            assert_string_equal(set->labels[0], found->edge_labels[e]->labels[0]);
        }
    }
}

static void check_list(const bugge_graph *graph, const bugge_model *model,
                       const bugge_structures *list) {
    for (uint32_t id = 0; id < bugge_structures_describe(list)->count; id++) {
        const bugge_structure *found = bugge_structures_get(list, id);
        assert_true(found->bits >= 1 && found->copy_count >= 2);
        assert_true(id == 0 || found->bits <= bugge_structures_get(list, id - 1)->bits);
        for (uint32_t r = 0; r < found->rule_count; r++) {
            assert_in_range(found->rules[r], r ? found->rules[r - 1] + 1 : 0,
                            model->info.rules - 1);
        }
        bool *seen = array_zeroed(graph->info.vertices, sizeof *seen);
        for (size_t i = 0; i < (size_t)found->copy_count * found->size; i++) {
            assert_false(seen[found->copies[i]]);
            seen[found->copies[i]] = true;
        }
        free(seen);
        for (size_t c = 0; c < found->copy_count; c++) {
            check_copy(graph, found, found->copies + c * found->size);
        }
    }
    assert_null(bugge_structures_get(list, bugge_structures_describe(list)->count));
}

static void check_same(const bugge_structure *a, const bugge_structure *b) {
    assert_true(a->bits == b->bits && a->size == b->size && a->copy_count == b->copy_count);
    assert_int_equal(a->rule_count, b->rule_count);
    assert_memory_equal(a->copies, b->copies, (size_t)a->size * a->copy_count * sizeof *a->copies);
}

static void copies_are_induced_disjoint_and_the_same_on_any_threads(void **state) {
    (void)state;
    static const char *const OBJECTIVES[] = {"objective=pcr", "objective=bits",
                                             "objective=evidence"};
    uint32_t total = 0;
    for (size_t i = 0; shape_name(i); i++) {
        bugge_graph *graph = drawn(shape_name(i), 3000);
        bugge_model *model = extracted(graph, OBJECTIVES[i % COUNT_OF(OBJECTIVES)]);
        bugge_structures *one = structures_of(model, "threads=1");
        bugge_structures *many = structures_of(model, "threads=4 top=3");
        check_list(graph, model, one);
        assert_int_equal(many->info.count, MIN(one->info.count, 3));
        for (uint32_t id = 0; id < many->info.count; id++) {
            check_same(bugge_structures_get(one, id), bugge_structures_get(many, id));
        }
        total += one->info.count;
        bugge_structures_free(one);
        bugge_structures_free(many);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
    assert_in_range(total, 10, 1000);
}

static void random_pattern(random_source *random, unsigned size, double density, bool undirected,
                           pattern *shape) {
    uint64_t kinds = 1 + random_below(random, 2);
    shape->size = 0;
    for (unsigned p = 0; p < size; p++) {
        (void)pattern_add_vertex(shape, (uint32_t)random_below(random, kinds));
    }
    for (unsigned p = 0; p < size; p++) {
        for (unsigned q = undirected ? p + 1 : 0; q < size; q++) {
            uint32_t label = (uint32_t)random_below(random, kinds);
            if (p != q && random_unit(random) < density) {
                pattern_add_edge(shape, p, q, label);
                pattern_add_edge(shape, undirected ? q : p, undirected ? p : q, label);
            }
        }
    }
}

/* Tries every map from `a` to `b`. Counts the isomorphisms, and lowers each `least` to its images.
 */
static unsigned count_maps(const pattern *a, const pattern *b, uint8_t *least) {
    unsigned count = 0;
    unsigned maps = (unsigned)lround(pow(a->size, a->size));
    for (unsigned code = 0; code < maps; code++) {
        uint8_t image[PATTERN_MAX_SIZE];
        bool fits = true;
        for (unsigned p = 0, rest = code; fits && p < a->size; p++, rest /= a->size) {
            image[p] = (uint8_t)(rest % a->size);
            fits = a->labels[p] == b->labels[image[p]];
            for (unsigned q = 0; fits && q < p; q++) {
                fits = image[q] != image[p] &&
                       pattern_bond(a, p, q) == pattern_bond(b, image[p], image[q]);
            }
        }
        count += fits;
        for (unsigned p = 0; fits && p < a->size; p++) {
            least[p] = MIN(least[p], image[p]);
        }
    }
    return count;
}

static void forms_agree_with_trying_every_map(void **state) {
    (void)state;
    random_source random = random_seeded(1);
    unsigned same = 0;
    for (unsigned round = 0; round < 3000; round++) {
        unsigned size = 3 + round % 3;
        double density = random_unit(&random);
        pattern a, b;
        form of_a, of_b;
        random_pattern(&random, size, density, round % 2, &a);
        random_pattern(&random, size, density, round % 2, &b);
        assert_true(form_find(&a, &of_a) && form_find(&b, &of_b));
        uint8_t least[] = {0, 1, 2, 3, 4};
        assert_true(fabs(log2(count_maps(&a, &a, least)) - of_a.symmetry_bits) < 1e-9);
        assert_memory_equal(least, of_a.orbit, size);
        assert_int_equal(form_same(&a, &of_a, &b, &of_b), count_maps(&a, &b, least) > 0);
        same += form_same(&a, &of_a, &b, &of_b);
    }
    assert_true(same > 100);
}

static bond bond_in(const matrix *graph, uint32_t u, uint32_t v) {
    return (graph->edge[u][v] ? (bond)graph->edge_label[u][v] + 1 : 0) |
           (graph->edge[v][u] ? ((bond)graph->edge_label[v][u] + 1) << 32 : 0);
}

static bool holds_shape(const matrix *graph, const terrain *land, const pattern *shape,
                        const uint32_t *sites, uint32_t *taken) {
    uint32_t vertices[PATTERN_MAX_SIZE];
    bool holds = true;
    for (unsigned p = 0; holds && p < shape->size; p++) {
        vertices[p] = sites[p];
        unsigned earlier = 0;
        for (unsigned q = 0; q < p; q++) {
            vertices[p] =
                sites[q] == sites[p] ? land->host.vertices[vertices[q]].next_twin : vertices[p];
            earlier += sites[q] == sites[p];
        }
        taken[sites[p]]++;
        holds = earlier < land->host.vertices[sites[p]].twins &&
                graph->vertex_label[vertices[p]] == shape->labels[p];
        for (unsigned q = 0; holds && q < p; q++) {
            holds = bond_in(graph, vertices[p], vertices[q]) == pattern_bond(shape, p, q);
        }
    }
    return holds;
}

static void check_census(trial *test, const matrix *graph, const terrain *land) {
    for (uint32_t v = 0; v < graph->count; v++) {
        uint32_t degrees[JOININGS] = {0};
        for (uint32_t w = 0; w < graph->count; w++) {
            degrees[joining_of(bond_in(graph, v, w))] += v != w && bond_in(graph, v, w);
        }
        for (unsigned joining = 0; joining < JOININGS; joining++) {
            uint32_t profile = land->profile_of[land->site_of[v]];
            EXPECT(test, profile_degree(land, profile, joining) == degrees[joining]);
        }
    }
}

/* Growth tracks a bounded fringe of sites by hashes, and must still give only true copies. */
static void grow_in_a_matrix(team *team, void *context) {
    trial *test = context;
    matrix *graph = array_alloc(1, sizeof *graph);
    sprout *grown = array_alloc(1, sizeof *grown);
    grower *scratch = grower_new();
    matrix_draw(graph, test->seed, MATRIX_MAX);
    bugge_graph *built = matrix_to_graph(graph);
    terrain land;
    EXPECT(test, terrain_build(team, built, &land));
    check_census(test, graph, &land);
    sample places = {.count = 12};
    for (unsigned p = 0; p < places.count; p++) {
        places.places[p] = (place){.size = 1, .sites = {land.site_of[13 * p]}};
    }
    for (unsigned eager = 0; eager < 2; eager++) {
        grow(scratch, &land, &places, (growth_limits){PATTERN_MAX_SIZE, 10, eager}, grown);
        for (; grown->shape.size; grown->shape.size--) {
            unsigned last = grown->shape.size - 1;
            uint32_t taken[MATRIX_MAX] = {0};
            for (unsigned h = 0; h < grown->holders[last]; h++, test->checked++) {
                EXPECT(test, holds_shape(graph, &land, &grown->shape,
                                         grown->holdings[last][h].sites, taken));
            }
            for (uint32_t v = 0; v < graph->count; v++) {
                EXPECT(test, taken[v] < 2 || land.host.vertices[v].twins > 1);
            }
        }
    }
    terrain_free(&land);
    bugge_graph_free(built);
    free(scratch);
    free(grown);
    free(graph);
}

static void every_holder_of_a_growth_holds_its_shape(void **state) {
    (void)state;
    uint64_t checked = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        checked += run_trial(grow_in_a_matrix, "threads=1", styled(seed, seed % STYLES));
    }
    assert_true(checked > 3000);
}

/* Separate rings, and no other edges. */
static bugge_model *rings(uint32_t count, uint32_t size, const char *settings) {
    bugge_edge *edges = array_alloc((size_t)count * size, sizeof *edges);
    for (uint32_t v = 0; v < count * size; v++) {
        edges[v] = (bugge_edge){v, v - v % size + (v + 1) % size};
    }
    bugge_graph *graph = NULL;
    assert_int_equal(
        bugge_graph_from_edges(count * size, edges, (size_t)count * size, NULL, &graph, NULL),
        BUGGE_OK);
    bugge_model *model = extracted(graph, settings);
    bugge_graph_free(graph);
    free(edges);
    return model;
}

/* A random permutation has 1 / k cycles of length k on average, and a random graph whose degrees
 * are all 2 has half as many. Every vertex has one profile, so one urn draws it again and again. */
static void rings_save_what_theory_says(void **state) {
    (void)state;
    enum { COUNT = 100, SIZE = 11 };
    for (int undirected = 0; undirected < 2; undirected++) {
        bugge_model *model = rings(COUNT, SIZE, undirected ? "grammar=undirected" : "");
        bugge_structures *list = structures_of(model, "");
        assert_int_equal(list->info.count, 1);
        const bugge_structure *ring = bugge_structures_get(list, 0);
        assert_true(ring->size == SIZE && ring->copy_count == COUNT && !ring->cut_short);
        double expected = 1.0 / (SIZE << undirected);
        double description =
            log2(COUNT * SIZE) + 2 * SIZE + 2 * log2(SIZE) - 1 + (undirected ? 0 : SIZE * log2(3));
        double urn = 0;
        for (int seen = 1; seen < COUNT * SIZE; seen++) {
            urn -= log2((seen - 0.5) / (seen + 1));
        }
        double bits = COUNT * (log2(COUNT / expected) - M_LOG2E) - description - urn;
        assert_true(fabs(ring->bits - bits) < 1e-3);
        bugge_structures_free(list);
        bugge_model_free(model);
    }
}

static uint64_t read_positions(char **text) {
    uint64_t set = 0;
    bool several = **text == '{';
    do {
        *text += several;
        unsigned long first = strtoul(*text, text, 10);
        unsigned long last = **text == '.' ? strtoul(*text + 2, text, 10) : first;
        set |= first_positions((unsigned)last + 1) & ~first_positions((unsigned)first);
    } while (several && **text == ',');
    *text += several;
    return set;
}

static void add_edges(uint64_t *successors, uint64_t sources, uint64_t targets) {
    for (; sources; sources &= sources - 1) {
        successors[first_position(sources)] |= targets & ~position_bit(first_position(sources));
    }
}

static void read_words(char *text, uint64_t *successors) {
    for (uint64_t from = read_positions(&text), to = 0; *text; from = to) {
        if (*text == ' ') {
            add_edges(successors, from, from);
            text += strcspn(text, ",");
            continue;
        }
        bool chained = *text != ',';
        bool mutual = text[1] != '>';
        text += strspn(text, ", <->");
        to = read_positions(&text);
        add_edges(successors, chained ? from : 0, to);
        add_edges(successors, chained && mutual ? to : 0, from);
    }
}

static void words_say_exactly_the_structure(void **state) {
    (void)state;
    random_source random = random_seeded(2);
    for (unsigned round = 0; round < 400; round++) {
        pattern shape;
        double density = pow(random_unit(&random), 3) + 0.05;
        random_pattern(&random, 10 + round % 55, density, round % 2, &shape);
        fragment plain;
        assert_true(fragment_make(&shape, &(label_table){0}, round % 2, &plain));
        static char text[1 << 15];
        FILE *stream = fmemopen(text, sizeof text, "w");
        structure_write_words(stream, &plain.plain, round % 2, TEXT_TERMINAL);
        assert_int_equal(fclose(stream), 0);
        uint64_t successors[PATTERN_MAX_SIZE] = {0};
        if (plain.plain.edge_count) {
            read_words(text, successors);
        }
        assert_memory_equal(successors, shape.successors, shape.size * sizeof *successors);
        fragment_free(&plain);
    }
}

static bool stop_when_growing(const bugge_progress *progress, void *context) {
    *(bool *)context |= strcmp(progress->task, "structures") == 0;
    return !*(bool *)context;
}

static void a_stop_leaves_true_structures(void **state) {
    (void)state;
    bugge_graph *graph = drawn("molecules", 150000);
    bugge_model *model = extracted(graph, "kmax=3");
    for (int by_limit = 0; by_limit < 2; by_limit++) {
        bugge_options *options =
            options_from(by_limit ? "time-limit=0.000001" : "top=1000 threads=1");
        bool asked = false;
        bugge_options_on_progress(options, by_limit ? NULL : stop_when_growing, &asked);
        bugge_structures *list = NULL;
        bugge_error error;
        assert_int_equal(bugge_model_structures(model, options, &list, &error), BUGGE_STOPPED);
        assert_int_equal(bugge_error_stop(&error),
                         by_limit ? BUGGE_STOP_TIME_LIMIT : BUGGE_STOP_REQUEST);
        assert_false(bugge_structures_describe(list)->complete);
        check_list(graph, model, list);
        bugge_structures_free(list);
        bugge_options_free(options);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
}

typedef struct {
    bugge_model *model;
    bugge_options *options;
} job;

static bugge_status find_and_write(void *context, bugge_error *error) {
    const job *work = context;
    bugge_structures *list = NULL;
    bugge_status status = bugge_model_structures(work->model, work->options, &list, error);
    assert_true((status == BUGGE_OK) == (list != NULL));
    if (list) {
        assert_int_equal(list->info.count, 1);
        FILE *stream = fopen(scratch_path("structures"), "w");
        status = bugge_structures_write(list, work->options, stream, error);
        assert_true((status == BUGGE_OK) == (ftell(stream) > 0));
        (void)fclose(stream);
    }
    bugge_structures_free(list);
    return status;
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    job work = {rings(20, 9, "kmax=8"), options_from("format=svg threads=1")};
    assert_true(fail_each_allocation(find_and_write, &work) > 50);
    bugge_options_free(work.options);
    bugge_model_free(work.model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_are_induced_disjoint_and_the_same_on_any_threads),
        cmocka_unit_test(forms_agree_with_trying_every_map),
        cmocka_unit_test(every_holder_of_a_growth_holds_its_shape),
        cmocka_unit_test(rings_save_what_theory_says),
        cmocka_unit_test(words_say_exactly_the_structure),
        cmocka_unit_test(a_stop_leaves_true_structures),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
