/* The search itself: one walk of a trie from one site of a host. It backtracks, filling one
 * position at each node, and allocates nothing. One thread uses a walker. */
#ifndef BUGGE_MATCH_WALK_H
#define BUGGE_MATCH_WALK_H

#include "match/host.h"
#include "match/trie.h"

typedef struct walker walker;

/* What is known of the sites whose numbers end in the same bits. Each field is a set of turns. */
typedef struct {
    uint64_t beside; /* whose site has a link to one of them */
    uint64_t at;     /* whose site is one of them */
} site_marks;

typedef struct {
    uint32_t closed; /* how many of the patterns below are no longer sought */
    uint32_t walk;   /* the one that `steps` is of */
    uint64_t steps;  /* of a fork */
} entry_state;

struct walker {
    /* The caller sets these, and then calls walker_init. */
    const host *host;
    const trie *trie;
    team *team; /* may be NULL */
    unsigned thread;
    void *context;
    /* The first `size` turns make copies of the patterns that end at `node`. */
    void (*found)(walker *walker, const trie_entry *node, unsigned size);
    /* The fork has taken too many steps, so this walk may miss copies of the patterns below it. */
    void (*cut)(walker *walker, uint32_t fork);
    const uint32_t *gone; /* by site, how many of its twins may not be used; or NULL */

    /* The caller may change these between walks. */
    uint64_t fork_steps; /* that any one fork may take in a walk */
    uint64_t last_step;  /* the walk ends once `steps` is past this */
    uint64_t steps;
    /* Set by `found` to end the walk, or by the walk if it ends early. */
    bool ended;

    /* By turn: its site, and how many earlier turns have that site too. */
    uint32_t site[PATTERN_MAX_SIZE], rank[PATTERN_MAX_SIZE];

    uint64_t twinned;  /* the turns whose sites have several twins */
    uint64_t unmarked; /* those whose sites have too many links to mark them all */
    site_marks *marks;
    uint32_t mark_mask, walk;
    uint64_t next_poll;
    entry_state *states; /* beside the trie's entries */
};

/* False when memory runs out. Free the walker either way. */
bool walker_init(walker *walker);
void walker_free(walker *walker);

/* Finds the copies whose first turn is at `site`. */
void walk_from(walker *walker, uint32_t site);

/* Ends the walk if it is out of steps or the team has halted. False if it has ended. */
bool walker_goes_on(walker *walker);

static inline bool walker_seeks(const walker *walker, uint32_t entry) {
    return walker->states[entry].closed < walker->trie->entries.items[entry].patterns;
}

/* Stops seeking a column's pattern, even during a walk, or seeks it again. */
void walker_close(walker *walker, uint32_t column, bool closed);

/* For `found`: the ways to choose twins for the turns, which is the number of copies, or INT64_MAX
 * if that is less. If the trie is rooted, the first turn has no choice. */
uint64_t walker_copies(const walker *walker, unsigned size);

#endif
