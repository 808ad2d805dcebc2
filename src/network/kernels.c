/* The portable kernels, and the choice among versions. */
#include "network/kernels.h"

#include "network/network.h"

static void intersect(const uint32_t *links, uint32_t count, const uint32_t *others,
                      uint32_t other_count, uint8_t *sides) {
    bool search = other_count / KERNEL_SEARCH_RATIO > count;
    uint32_t place = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = link_vertex(links[i]);
        place = search ? links_lower_bound(others, other_count, vertex) : place;
        while (place < other_count && link_vertex(others[place]) < vertex) {
            place++;
        }
        bool found = place < other_count && link_vertex(others[place]) == vertex;
        sides[i] = found ? link_sides(others[place]) : 0;
    }
}

static void score_masks(const pattern_histogram *histogram, unsigned members, gain_weights weights,
                        int32_t *gains) {
    gains[0] = 0;
    for (unsigned mask = members; mask; mask = (mask - 1) & members) {
        int32_t gain = 0;
        for (unsigned i = 0; i < histogram->count; i++) {
            int surplus =
                2 * __builtin_popcount(histogram->patterns[i] & mask) - __builtin_popcount(mask);
            gain += histogram->vertices[i] * weights_gain(weights, surplus);
        }
        gains[mask] = gain;
    }
}

const kernels KERNELS_PORTABLE = {intersect, score_masks};

const kernels *kernels_for(uint64_t choice) {
    bool any = choice == VECTOR_AUTO;
#ifdef __x86_64__
    if ((any || choice == VECTOR_AVX512) && __builtin_cpu_supports("avx512vpopcntdq")) {
        return &KERNELS_AVX512;
    }
    if ((any || choice == VECTOR_AVX2) && __builtin_cpu_supports("avx2")) {
        return &KERNELS_AVX2;
    }
#endif
    return any || choice == VECTOR_PORTABLE ? &KERNELS_PORTABLE : NULL;
}
