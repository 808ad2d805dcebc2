/* Step 1 of the paper: the connected sets around one root.
 *
 * A set belongs to the root of this round, among its members, that has the most neighbours. Each
 * candidate is first included and then excluded for the rest of the branch, oldest member's first.
 * Edges to excluded vertices can never be absorbed, which bounds the price of the whole branch.
 *
 * Unless the search is exhaustive, three limits keep it near linear:
 * - the shortcut, with c_best lowered along each branch to the cheapest set on it;
 * - a set may pass over only a few candidates that it could have taken;
 * - a hub's viable neighbours form a *shortlist*, sorted so that alike ones are adjacent, and a set
 * takes only consecutive ones. A hub that is not the root adds no candidates.
 *
 * A scan depends only on the graph, the roots and the level, and so not on threads. */
#ifndef BUGGE_SEARCH_ENUMERATE_H
#define BUGGE_SEARCH_ENUMERATE_H

#include "search/match.h"
#include "table/patch.h"

/* What all threads share during a scan. */
typedef struct {
    const network *net;
    const policy *policy;
    team *team;
    uint32_t round;
    int32_t level;
} scan_setting;

/* A sort key with the neighbour in its low bits. */
typedef uint64_t shortlist_entry;

/* The sets that start with one of a shortlist's entries from `first` up to `end`. */
typedef struct {
    uint32_t root;
    const shortlist_entry *shortlist;
    uint32_t count, first, end;
} shortlist_part;

/* One thread's. */
typedef struct {
    const scan_setting *setting;
    unsigned thread;
    vertex_set set;
    patch_writer writer;
    ARRAY(shortlist_entry)
    shortlists;    /* each listed shortlist is appended; the caller empties it */
    uint64_t sets; /* ever priced */

    /* Of the root at hand. */
    int32_t wake; /* the lowest level that would show more; the caller resets it */
    shortlist_part part;
    uint64_t root_rank;
    shortlist_entry seed;
    uint32_t shortlist_reached; /* the end of the entries that stored sets have taken */
    int64_t heavy_links; /* that it may still walk in members too large to be walked for free */
} scanner;

/* A vertex with more neighbours than this is a hub. At higher levels more edges can be edited away,
 * so more are needed to stand out. */
static inline int64_t enumerate_hub_size(int32_t level) {
    return 8 + 2 * (int64_t)MAX(level, 0);
}

/* Each returns early if the team halts, and halts it if memory runs out. */

/* Records the occurrences of a root that is no hub. */
void enumerate_root(scanner *scan, uint32_t root);
/* Appends a hub's shortlist to scan->shortlists. */
void enumerate_list_shortlist(scanner *scan, uint32_t root);
void enumerate_shortlist(scanner *scan, shortlist_part part);

#endif
