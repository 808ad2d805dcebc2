/* The AVX2 and AVX-512 kernels.
 *
 * Intersection narrows the other list to one block of 16 links and compares them all at once. Mask
 * scoring gives each mask a lane, and skips the vectors whose masks are not subsets. */
#include "network/kernels.h"

#include "network/network.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512vpopcntdq")))

enum { VECTOR_LINKS = 16 };

/* Where the block that would hold `key` starts. `from` is the answer for a lower key. */
static inline uint32_t find_block(const uint32_t *others, uint32_t count, uint32_t from,
                                  uint32_t key, bool search) {
    if (search) {
        for (from = 0; count > VECTOR_LINKS; count -= count / 2) {
            from += others[from + count / 2 - 1] < key ? count / 2 : 0;
        }
        return from;
    }
    while (from + VECTOR_LINKS < count && others[from + VECTOR_LINKS - 1] < key) {
        from += VECTOR_LINKS;
    }
    return from;
}

/* `hits` has a bit for each equal link of the block, which may run past the list. */
static inline uint8_t sides_of_hit(const uint32_t *others, uint32_t count, uint32_t block,
                                   unsigned hits) {
    uint32_t lane = (uint32_t)__builtin_ctz(hits | 1U << (VECTOR_LINKS - 1));
    return others[block + lane] & (hits && block + lane < count ? 3 : 0);
}

AVX2 static unsigned equal_lanes(const uint32_t *block, __m256i vertex) {
    __m256i vertices = _mm256_srli_epi32(_mm256_loadu_si256((const __m256i *)block), 2);
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(vertices, vertex)));
}

AVX2 static void intersect_avx2(const uint32_t *links, uint32_t count, const uint32_t *others,
                                uint32_t other_count, uint8_t *sides) {
    bool search = other_count / (2 * KERNEL_SEARCH_RATIO) > count;
    for (uint32_t i = 0, block = 0; i < count; i++) {
        block = find_block(others, other_count, block, links[i] & ~3U, search);
        __m256i vertex = _mm256_set1_epi32((int)link_vertex(links[i]));
        unsigned hits =
            equal_lanes(others + block, vertex) | equal_lanes(others + block + 8, vertex) << 8;
        sides[i] = sides_of_hit(others, other_count, block, hits);
    }
}

AVX512 static void intersect_avx512(const uint32_t *links, uint32_t count, const uint32_t *others,
                                    uint32_t other_count, uint8_t *sides) {
    bool search = other_count / (2 * KERNEL_SEARCH_RATIO) > count;
    for (uint32_t i = 0, block = 0; i < count; i++) {
        block = find_block(others, other_count, block, links[i] & ~3U, search);
        __m512i vertices = _mm512_srli_epi32(_mm512_loadu_si512(others + block), 2);
        unsigned hits =
            _mm512_cmpeq_epi32_mask(vertices, _mm512_set1_epi32((int)link_vertex(links[i])));
        sides[i] = sides_of_hit(others, other_count, block, hits);
    }
}

/* Of lanes below 256. */
AVX2 static __m256i popcount_avx2(__m256i lanes) {
    __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    return _mm256_add_epi32(
        _mm256_shuffle_epi8(table, _mm256_and_si256(lanes, _mm256_set1_epi32(15))),
        _mm256_shuffle_epi8(table, _mm256_srli_epi32(lanes, 4)));
}

AVX2 static void score_masks_avx2(const pattern_histogram *histogram, unsigned members,
                                  gain_weights weights, int32_t *gains) {
    __m256i per_edge = _mm256_set1_epi32(weights.per_edge);
    __m256i twice = _mm256_add_epi32(per_edge, per_edge);
    unsigned high = members & ~7U;
    unsigned base = 0;
    do {
        __m256i masks = _mm256_or_si256(_mm256_set1_epi32((int)base),
                                        _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
        __m256i toll = _mm256_add_epi32(_mm256_mullo_epi32(popcount_avx2(masks), per_edge),
                                        _mm256_set1_epi32(weights.per_neighbour));
        __m256i sum = _mm256_setzero_si256();
        for (unsigned i = 0; i < histogram->count; i++) {
            __m256i kept =
                popcount_avx2(_mm256_and_si256(masks, _mm256_set1_epi32(histogram->patterns[i])));
            __m256i gain = _mm256_subs_epu16(_mm256_mullo_epi16(kept, twice), toll);
            sum = _mm256_add_epi32(
                sum, _mm256_mullo_epi32(gain, _mm256_set1_epi32(histogram->vertices[i])));
        }
        _mm256_storeu_si256((__m256i *)(gains + base), sum);
        base = (base - high) & high;
    } while (base);
}

AVX512 static void score_masks_avx512(const pattern_histogram *histogram, unsigned members,
                                      gain_weights weights, int32_t *gains) {
    __m512i per_edge = _mm512_set1_epi32(weights.per_edge);
    __m512i twice = _mm512_add_epi32(per_edge, per_edge);
    __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    unsigned high = members & ~15U;
    unsigned base = 0;
    do {
        __m512i masks = _mm512_or_si512(_mm512_set1_epi32((int)base), lanes);
        __m512i toll = _mm512_add_epi32(_mm512_mullo_epi32(_mm512_popcnt_epi32(masks), per_edge),
                                        _mm512_set1_epi32(weights.per_neighbour));
        __m512i sum = _mm512_setzero_si512();
        for (unsigned i = 0; i < histogram->count; i++) {
            __m512i kept = _mm512_popcnt_epi32(
                _mm512_and_si512(masks, _mm512_set1_epi32(histogram->patterns[i])));
            __m512i gain =
                _mm512_sub_epi32(_mm512_max_epi32(_mm512_mullo_epi32(kept, twice), toll), toll);
            sum = _mm512_add_epi32(
                sum, _mm512_mullo_epi32(gain, _mm512_set1_epi32(histogram->vertices[i])));
        }
        _mm512_storeu_si512(gains + base, sum);
        base = (base - high) & high;
    } while (base);
}

const kernels KERNELS_AVX2 = {intersect_avx2, score_masks_avx2};
const kernels KERNELS_AVX512 = {intersect_avx512, score_masks_avx512};
#endif
