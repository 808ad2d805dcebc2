/* The neighbours of a masked member that could join its set, with alike ones adjacent. */
#ifndef BUGGE_SEARCH_SHORTLIST_H
#define BUGGE_SEARCH_SHORTLIST_H

#include "network/network.h"
#include "network/tuning.h"

/* From the top: 10 bits of degree, 4 of in-degree, 2 of sides, 18 that tell neighbourhoods apart,
 * and 30 of vertex. Labels take the first 8 of the 18. Light neighbours come first. Never 0. */
typedef uint64_t shortlist_entry;

typedef struct {
    uint32_t count, kinds;
    uint32_t reached; /* the end of the entries that recorded sets have taken */
    shortlist_entry entries[2 * PART_LINKS]; /* the second half is for sorting */
    /* Twins are of one kind. Set only if the kinds and the entries are few: where each starts, then
     * `count`. */
    uint16_t starts[FEW_KINDS + 1];
} shortlist;

/* Of a neighbour's label and those of its link. While labels are few, each mix has its own. */
uint8_t shortlist_mark(const network *net, uint32_t member, uint32_t link);

static inline shortlist_entry shortlist_entry_for(const network *net, uint32_t member,
                                                  uint32_t link) {
    const network_vertex *neighbour = &net->vertices[link_vertex(link)];
    uint64_t degree = MIN(network_degree(neighbour), 1023);
    uint64_t hash = 0;
    /* Twins that are joined have different sketches. Where that is likely, vertex order serves
     * better: it is the order of equal roots, so a clique falls into disjoint stretches. */
    if (degree < 6) {
        hash = neighbour->sketch[OUT][0] * 3 + neighbour->sketch[OUT][1] * 5 +
               neighbour->sketch[IN][0] * 7 + neighbour->sketch[IN][1] * 11;
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U >> 46;
    }
    if (net->labels.graph) {
        hash = (uint64_t)shortlist_mark(net, member, link) << 10 | hash >> 8;
    }
    return degree << 54 | (uint64_t)MIN(neighbour->degree[IN], 15) << 50 |
           (uint64_t)link_sides(link) << 48 | hash << 30 | link_vertex(link);
}

static inline uint32_t shortlist_vertex(shortlist_entry entry) {
    return entry & ((1U << 30) - 1);
}

static inline unsigned shortlist_sides(shortlist_entry entry) {
    return entry >> 48 & 3;
}

/* The same degrees and mark, and joined to the member in the same way. */
static inline bool shortlist_alike(const network *net, shortlist_entry a, shortlist_entry b) {
    return !((a ^ b) >> (net->labels.graph ? 40 : 48));
}

/* Sorts entries that were added in vertex order, and finds their kinds. A set has `room` for so
 * many of them. */
void shortlist_finish(shortlist *list, const network *net, unsigned room);

#endif
