#include "extract/ring.h"
#include "extract/tune.h"

#include <string.h>

enum { INSERTION_SORT_LIMIT = 48, FIRST_KEY_BIT = 30, DIGIT_BITS = 7 };

void ring_sort(ring_entry *ring, uint32_t count) {
    if (count <= INSERTION_SORT_LIMIT) {
        for (uint32_t i = 1; i < count; i++) {
            ring_entry entry = ring[i];
            uint32_t place = i;
            for (; place > 0 && ring[place - 1] > entry; place--) {
                ring[place] = ring[place - 1];
            }
            ring[place] = entry;
        }
        return;
    }
    const unsigned last_digit = (1U << DIGIT_BITS) - 1;
    for (unsigned shift = FIRST_KEY_BIT; shift < 64; shift += DIGIT_BITS) {
        uint32_t starts[(1U << DIGIT_BITS) + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            starts[(ring[i] >> shift & last_digit) + 1]++;
        }
        if (starts[(ring[0] >> shift & last_digit) + 1] == count) {
            continue;
        }
        for (unsigned digit = 0; digit < last_digit; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            ring[count + starts[ring[i] >> shift & last_digit]++] = ring[i];
        }
        memcpy(ring, ring + count, count * sizeof *ring);
    }
}

uint32_t ring_affordable(const network *net, const network_vertex *hub, const ring_entry *ring,
                         uint32_t count, int64_t light, int64_t factor) {
    int64_t budget = factor * (int64_t)hub->count;
    uint32_t kept = 0;
    for (; kept < count && budget > 0; kept++) {
        uint32_t size = net->vertices[ring_vertex(ring[kept])].count;
        budget -= size > light ? MIN(size, hub->count) : 0;
    }
    return kept;
}
