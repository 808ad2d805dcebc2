/* The order of a hub's viable neighbours. All pure. */
#ifndef BUGGE_SEARCH_SHORTLIST_H
#define BUGGE_SEARCH_SHORTLIST_H

#include "search/enumerate.h"

/* From the top: 10 bits of degree, 4 of in-degree, 2 of sides, 18 that tell neighbourhoods apart,
 * and 30 of vertex. Light neighbours come first, and twins are adjacent. Never 0. */
static inline shortlist_entry shortlist_entry_for(const network_vertex *neighbour, uint32_t vertex,
                                                  unsigned sides) {
    uint64_t degree = MIN(network_degree(neighbour), 1023);
    uint64_t hash = 0;
    /* Twins that are joined have different sketches. Where that can be, vertex order serves better:
     * it is the order of equal roots, so a clique falls into disjoint stretches. */
    if (degree <= 2 * RULE_MAX_SIZE) {
        hash = neighbour->sketch[OUT][0] * 3 + neighbour->sketch[OUT][1] * 5 +
               neighbour->sketch[IN][0] * 7 + neighbour->sketch[IN][1] * 11;
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U >> 46;
    }
    return degree << 54 | (uint64_t)MIN(neighbour->degree[IN], 15) << 50 | (uint64_t)sides << 48 |
           hash << 30 | vertex;
}

static inline uint32_t shortlist_vertex(shortlist_entry entry) {
    return entry & ((1U << 30) - 1);
}

static inline contact shortlist_contact(shortlist_entry entry) {
    return contact_of_root(shortlist_vertex(entry), entry >> 48 & 3);
}

/* The same degrees, and joined to the hub in the same way. */
static inline bool shortlist_alike(shortlist_entry a, shortlist_entry b) {
    return a >> 48 == b >> 48;
}

/* Sorts entries that are in vertex order, using as many again after them as scratch. */
void shortlist_sort(shortlist_entry *shortlist, uint32_t count);

/* What it takes to try one entry. It fits an entry's place, so that the scratch can hold them. */
static inline uint64_t shortlist_effort(int32_t cost, uint32_t links_walked) {
    return (uint64_t)(cost + DEAREST * 2) << 32 | links_walked;
}

/* Keeps, in order, the cheapest entries whose walks fit the budget, and all that walk nothing.
 * Returns how many. */
uint32_t shortlist_trim(shortlist_entry *shortlist, const uint64_t *efforts, uint32_t count,
                        uint64_t budget);

#endif
