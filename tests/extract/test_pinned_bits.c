/* The search is a heuristic, so a fault in it can leave every model valid and only make it longer.
 * This holds the best description of each kind of graph to within 1% of a recorded length. */
#include "support/shapes.h"
#include "support/support.h"

#include <inttypes.h>

enum { SEEDS = 2, OBJECTIVES = 2 };

typedef struct {
    const char *shape;
    uint32_t edges;
    /* Under `pcr` and `bits`. Each is a sum over the seeds, since a change in how ties are broken
     * can move a single small graph by 1%. */
    uint64_t best_bits[OBJECTIVES];
} pin;

static const pin PINS[] = {
    {"molecules", 5000, {64728, 62139}},
    {"circuit", 6000, {88100, 73128}},
    {"twins", 20000, {77748, 70008}},
    {"labelled-twins", 20000, {111649, 102821}},
    {"undirected-twins", 12000, {51200, 45700}},
    {"labelled-undirected-twins", 12000, {79639, 71395}},
    {"records", 400, {2502, 2502}},
    {"tags", 6000, {139708, 110585}},
    {"taxonomy", 4500, {112651, 85692}},
    {"forest", 1500, {26717, 26606}},
    {"sparse", 3000, {60198, 48227}},
    {"lattice", 2000, {7924, 7924}},
};

static pin measure(pin wanted) {
    static const char *const SETTINGS[OBJECTIVES] = {"kmax=8 threads=1 objective=pcr",
                                                     "kmax=8 threads=1 objective=bits"};
    pin found = {wanted.shape, wanted.edges, {0}};
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        bugge_graph *graph = NULL;
        bugge_error error;
        assert_ok(shape_draw(wanted.shape, wanted.edges, seed, &graph, &error), &error);
        for (unsigned objective = 0; objective < OBJECTIVES; objective++) {
            bugge_model *model = extracted(graph, SETTINGS[objective]);
            found.best_bits[objective] += bugge_model_describe(model)->best_bits;
            bugge_model_free(model);
        }
        bugge_graph_free(graph);
    }
    return found;
}

/* A shorter description fails too, so that a gain is recorded and cannot be lost unnoticed. */
static void best_bits_are_within_a_hundredth_of_their_pins(void **state) {
    (void)state;
    unsigned moved = 0;
    for (size_t i = 0; i < sizeof PINS / sizeof *PINS; i++) {
        pin found = measure(PINS[i]);
        double percent[OBJECTIVES];
        bool holds = true;
        for (unsigned objective = 0; objective < OBJECTIVES; objective++) {
            percent[objective] =
                100 * (double)found.best_bits[objective] / (double)PINS[i].best_bits[objective] -
                100;
            holds &= percent[objective] >= -1 && percent[objective] <= 1;
        }
        if (!holds) {
            print_error("    {\"%s\", %" PRIu32 ", {%" PRIu64 ", %" PRIu64
                        "}}, /* pcr %+.1f%%, bits %+.1f%% */\n",
                        found.shape, found.edges, found.best_bits[0], found.best_bits[1],
                        percent[0], percent[1]);
            moved++;
        }
    }
    if (moved) {
        fail_msg("%u pins moved. If that is intended, put the rows above into PINS in %s", moved,
                 __FILE__);
    }
}

static void every_shape_is_pinned(void **state) {
    (void)state;
    for (size_t i = 0; shape_name(i); i++) {
        assert_true(i < sizeof PINS / sizeof *PINS);
        assert_string_equal(PINS[i].shape, shape_name(i));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(best_bits_are_within_a_hundredth_of_their_pins),
        cmocka_unit_test(every_shape_is_pinned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
