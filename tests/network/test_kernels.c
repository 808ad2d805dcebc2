/* Every version of the kernels that this processor runs, against plain loops. */
#include "base/random.h"
#include "network/kernels.h"
#include "network/network.h"
#include "support/support.h"

enum { LONGEST = 700, OVERREAD = 16 };

static uint32_t draw_links(random_source *random, uint32_t *links, uint32_t most) {
    uint32_t count = (uint32_t)random_below(random, most);
    uint64_t gap = 1 + 2 * LONGEST / (count + 1);
    for (uint32_t i = 0, vertex = 0; i < count; i++, vertex++) {
        vertex += (uint32_t)random_below(random, gap);
        links[i] = vertex << 2 | (uint32_t)random_below(random, 4);
    }
    return count;
}

static void check_intersection(const kernels *version, random_source *random, uint32_t most,
                               uint32_t other_most) {
    uint32_t links[LONGEST];
    uint32_t others[LONGEST + OVERREAD];
    uint8_t sides[LONGEST];
    uint32_t count = draw_links(random, links, most);
    uint32_t other_count = draw_links(random, others, other_most);
    /* What lies past the end must not count, even where it would match. */
    for (uint32_t i = 0; i < OVERREAD; i++) {
        others[other_count + i] = count ? links[count - 1 - i % count] | 3 : 0;
    }
    version->intersect(links, count, others, other_count, sides);
    for (uint32_t i = 0; i < count; i++) {
        unsigned expected = 0;
        for (uint32_t j = 0; j < other_count; j++) {
            expected |= link_vertex(links[i]) == link_vertex(others[j]) ? link_sides(others[j]) : 0;
        }
        assert_int_equal(sides[i], expected);
    }
}

static void check_scores(const kernels *version, random_source *random, gain_weights weights) {
    unsigned members = (unsigned)random_below(random, 256);
    pattern_histogram histogram = {.count = (unsigned)random_below(random, 40)};
    for (unsigned i = 0; i < histogram.count; i++) {
        histogram.patterns[i] = (uint8_t)(random_next(random) & members);
        histogram.vertices[i] = (int32_t)random_below(random, 100000);
    }
    int32_t gains[256];
    version->score_masks(&histogram, members, weights, gains);
    for (unsigned mask = members; mask; mask = (mask - 1) & members) {
        int64_t expected = 0;
        for (unsigned i = 0; i < histogram.count; i++) {
            int deleting = __builtin_popcount(histogram.patterns[i]);
            int keeping = __builtin_popcount(histogram.patterns[i] ^ mask);
            int gain = (deleting - keeping) * weights.per_edge - weights.per_neighbour;
            expected += keeping < deleting ? (int64_t)histogram.vertices[i] * gain : 0;
        }
        assert_int_equal(gains[mask], expected);
    }
}

static void every_version_agrees_with_plain_loops(void **state) {
    (void)state;
    static const uint32_t LENGTHS[] = {3, 20, 70, LONGEST};
    assert_non_null(kernels_for(VECTOR_AUTO));
    assert_non_null(kernels_for(VECTOR_PORTABLE));
    for (uint64_t choice = VECTOR_PORTABLE; choice <= VECTOR_AVX512; choice++) {
        const kernels *version = kernels_for(choice);
        random_source random = random_seeded(1);
        for (unsigned round = 0; version && round < 480; round++) {
            check_intersection(version, &random, LENGTHS[round % 4], LENGTHS[round / 4 % 4]);
            check_scores(version, &random,
                         round % 2 ? (gain_weights){1, 0} : (gain_weights){35, 29});
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_agrees_with_plain_loops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
