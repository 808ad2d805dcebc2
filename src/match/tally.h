/* Counting copies from some of a row's sites, on one thread. */
#ifndef BUGGE_MATCH_TALLY_H
#define BUGGE_MATCH_TALLY_H

#include "match/walk.h"

/* What is known of one pattern's copies. */
typedef struct {
    uint32_t column;
    bool cut;          /* some walk may have missed copies */
    uint64_t settled;  /* found by walks that were not cut, which need never be made again */
    uint64_t doubtful; /* found by the others */
    uint64_t best;     /* the most that any earlier pass has found */
    bool exact;        /* `best` is all that there are */
} tally;

/* The tallies of the columns that have any, in the order in which they were begun. */
typedef struct {
    tally *items;
    uint32_t count;
    uint32_t *places; /* by column: its place in `items` plus one, or 0 */
} tally_list;

/* False when memory runs out. Free the list either way. */
bool tallies_init(tally_list *list, size_t columns);
void tallies_free(tally_list *list);
void tallies_clear(tally_list *list);
void tallies_add(tally_list *list, const tally *tallies, size_t count);

/* Counts stop at INT64_MAX. */
static inline uint64_t copies_sum(uint64_t a, uint64_t b) {
    return MIN(a + b, INT64_MAX);
}

static inline uint64_t tally_copies(const tally *tally) {
    return MAX(tally->best, copies_sum(tally->settled, tally->doubtful));
}

typedef struct {
    const tally_list *known; /* the row's tallies before this scan */
    bool again;              /* after the first pass, a column without a tally has no copies */
    const uint32_t *sites;
    uint32_t count;
    bool *cut;                  /* gains, beside `sites`, whether each one's walk was cut */
    uint64_t fork_steps, steps; /* for each fork in each walk, and for the whole scan */
} scan_plan;

/* One thread's means of scanning. */
typedef struct {
    walker walker;
    uint64_t most;
    tally_list found; /* by the last scan */

    uint64_t *wanted;         /* by column: the copies that would close it; 0 once it is closed */
    uint64_t *in_walk;        /* by column: the copies that this walk has found */
    uint32_t *met, met_count; /* the columns that have some */
    uint32_t *changed, changed_count; /* those whose `wanted` is not `most` */
    bool walk_cut;
} counter;

/* False when memory runs out. Free the counter either way, and never move it. */
bool counter_init(counter *counter, team *team, unsigned thread, const host *host, const trie *trie,
                  uint64_t most);
void counter_free(counter *counter);

/* Walks from each site, and fills counter.found. A column is closed as soon as it has `most` copies
 * with those that were known. Returns the steps taken, which depend on nothing but the plan. */
uint64_t scan_sites(counter *counter, const scan_plan *plan);

#endif
