#include "table/coverage.h"

static inline uint32_t home_of(const coverage *counts, uint32_t vertex) {
    return (uint32_t)(vertex * 0x9E3779B97F4A7C15U >> (64 - counts->bits));
}

static inline uint32_t slot_of(const coverage *counts, uint32_t vertex) {
    uint32_t slot = home_of(counts, vertex);
    while (counts->slots[slot].listings && counts->slots[slot].vertex != vertex) {
        slot = (slot + 1) & UINT32_MAX >> (32 - counts->bits);
    }
    return slot;
}

static bool enlarge(coverage *counts, uint64_t slots) {
    coverage larger = {.vertices = counts->vertices, .bits = 64 - (uint32_t)__builtin_clzll(slots)};
    larger.slots = array_zeroed((size_t)1 << larger.bits, sizeof *larger.slots);
    if (!larger.slots) {
        return false;
    }
    for (size_t i = 0; counts->slots && i < (size_t)1 << counts->bits; i++) {
        if (counts->slots[i].listings) {
            larger.slots[slot_of(&larger, counts->slots[i].vertex)] = counts->slots[i];
        }
    }
    free(counts->slots);
    *counts = larger;
    return true;
}

bool coverage_add(coverage *counts, const patch *patch, uint64_t places) {
    uint64_t slots = 2 * ((uint64_t)counts->vertices + (unsigned)__builtin_popcountll(places));
    if (slots > UINT64_C(1) << counts->bits && !enlarge(counts, slots)) {
        return false;
    }
    for (; places; places &= places - 1) {
        uint32_t vertex = patch->links[__builtin_ctzll(places)].vertex;
        coverage_slot *slot = &counts->slots[slot_of(counts, vertex)];
        slot->vertex = vertex;
        counts->vertices += slot->listings++ == 0;
    }
    return true;
}

/* Moves back the entries that had probed past a slot which is now free. */
static void close_gap(coverage *counts, uint32_t gap) {
    uint32_t last = UINT32_MAX >> (32 - counts->bits);
    for (uint32_t slot = (gap + 1) & last; counts->slots[slot].listings; slot = (slot + 1) & last) {
        if (((slot - home_of(counts, counts->slots[slot].vertex)) & last) >=
            ((slot - gap) & last)) {
            counts->slots[gap] = counts->slots[slot];
            counts->slots[slot].listings = 0;
            gap = slot;
        }
    }
}

void coverage_remove(coverage *counts, const patch *patch, uint64_t places) {
    for (; places; places &= places - 1) {
        uint32_t slot = slot_of(counts, patch->links[__builtin_ctzll(places)].vertex);
        if (--counts->slots[slot].listings == 0) {
            counts->vertices--;
            close_gap(counts, slot);
        }
    }
}

void coverage_free(coverage *counts) {
    free(counts->slots);
    *counts = (coverage){0};
}
