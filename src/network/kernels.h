/* The two loops that gain from vector instructions, in a version for each instruction set. All
 * versions give the same results, and any thread may call them. */
#ifndef BUGGE_NETWORK_KERNELS_H
#define BUGGE_NETWORK_KERNELS_H

#include <stdbool.h>
#include <stdint.h>

/* An outside vertex that has `surplus` more edges to the mask's members than it lacks gains
 * surplus * per_edge - per_neighbour by keeping its edges, if that is above 0. */
typedef struct {
    int32_t per_edge, per_neighbour;
} gain_weights;

/* The waste of deleting one boundary edge, which is the unit of cost. */
static inline int32_t weights_unit(gain_weights weights) {
    return weights.per_edge - weights.per_neighbour;
}

static inline int32_t weights_gain(gain_weights weights, int surplus) {
    return surplus > 0 ? surplus * weights.per_edge - weights.per_neighbour : 0;
}

/* The distinct patterns on one side of a set, and how many outside vertices have each. */
typedef struct {
    unsigned count;
    uint8_t patterns[256];
    int32_t vertices[256];
} pattern_histogram;

typedef struct {
    /* Sets sides[i] to the sides of the link in `others` that has the vertex of links[i], or to 0.
     * Both lists are sorted, and 16 more entries past the end of `others` are readable. */
    void (*intersect)(const uint32_t *links, uint32_t count, const uint32_t *others,
                      uint32_t other_count, uint8_t *sides);
    /* Sets gains[m] for each subset m of `members`, and may write to the rest of the 256. */
    void (*score_masks)(const pattern_histogram *histogram, unsigned members, gain_weights weights,
                        int32_t *gains);
} kernels;

/* For a VECTOR_ choice; NULL if this processor lacks it. */
const kernels *kernels_for(uint64_t choice);

/* Once `others` is this many times longer, searching it beats stepping through it. */
enum { KERNEL_SEARCH_RATIO = 8 };

extern const kernels KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_AVX512;

#endif
