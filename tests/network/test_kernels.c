/* Every version of the kernels that this processor runs, and the shortlist's order, against plain
 * loops.
 */
#include "base/random.h"
#include "search/shortlist.h"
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

static void a_shortlist_is_sorted(void **state) {
    (void)state;
    random_source random = random_seeded(2);
    for (uint32_t count = 0; count < LONGEST; count += 13) {
        shortlist_entry shortlist[2 * LONGEST];
        uint64_t sum = 0;
        for (uint32_t i = 0; i < count; i++) {
            shortlist[i] = (random_next(&random) & (count % 2 ? UINT64_MAX : 0x10003)) << 30 | i;
            sum += mix64(shortlist[i]);
        }
        shortlist_sort(shortlist, count);
        for (uint32_t i = 0; i < count; i++) {
            assert_true(i == 0 || shortlist[i - 1] < shortlist[i]);
            sum -= mix64(shortlist[i]);
        }
        assert_int_equal(sum, 0);
    }
}

static void a_shortlist_keeps_its_cheapest_heavy_entries_and_all_light_ones(void **state) {
    (void)state;
    const uint64_t efforts[] = {shortlist_effort(5, 10), shortlist_effort(-7, 10),
                                shortlist_effort(9, 0),  shortlist_effort(2, 10),
                                shortlist_effort(2, 10), shortlist_effort(2, 10)};
    shortlist_entry shortlist[] = {0, 1, 2, 3, 4, 5};
    assert_int_equal(shortlist_trim(shortlist, efforts, 6, 50), 6);
    assert_int_equal(shortlist_trim(shortlist, efforts, 6, 35), 4);
    assert_memory_equal(shortlist, ((shortlist_entry[]){1, 2, 3, 4}), 4 * sizeof *shortlist);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_agrees_with_plain_loops),
        cmocka_unit_test(a_shortlist_is_sorted),
        cmocka_unit_test(a_shortlist_keeps_its_cheapest_heavy_entries_and_all_light_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
