/* What one thread needs to scan roots: steps 1 and 2 of the paper.
 *
 * A set belongs to its member with the most links among the roots of this round. A scan depends
 * only on the graph, the roots and the level, and so not on threads. Every search returns early if
 * the team halts, and halts it if memory runs out. */
#ifndef BUGGE_SEARCH_SCANNER_H
#define BUGGE_SEARCH_SCANNER_H

#include "base/random.h"
#include "gain/gain.h"
#include "network/tuning.h"
#include "search/compare.h"
#include "search/record.h"
#include "search/rematch.h"
#include "search/shortlist.h"
#include "search/vicinity.h"

/* What all threads share during a scan. */
typedef struct {
    const network *net;
    const policy *policy;
    team *team;
    mail *reminders;
    gain_search *gains; /* which takes the sets in place of the table, or NULL */
    uint32_t
        scout_share; /* one vertex in so many searches one cheap edit above the level; 0 is none */
    uint32_t round;
    int32_t level;
} scan_setting;

/* A root, and the stretch of its links that one task starts sets from. */
typedef struct {
    uint32_t root, first, end;
    uint16_t most_neighbours; /* of those, that it may try */
    bool pairs_only;          /* its cheap sets are still in the table */
} scan_part;

/* To a vertex's shard: it should be a root once the level is this high. */
typedef struct {
    uint32_t vertex;
    int32_t level;
} reminder;

/* A neighbour of the root, and the cost of their pair. */
typedef struct {
    uint32_t link;
    int32_t cost;
} partner;

enum { SCAN_POLL_EVERY = 1024 };

typedef struct {
    const scan_setting *setting;
    unsigned thread;
    bool halted;   /* as the team was when it last asked */
    uint64_t sets; /* ever priced */
    vertex_set set;

    /* Of the part at hand. */
    scan_part part;
    uint64_t root_rank;
    int32_t level; /* its own */
    int32_t wake;  /* the lowest level that would show more */
    comparer lists;
    label_matcher labels;
    const uint32_t *links; /* those that it tries: the root's own, or `skimmed` */
    uint32_t link_count, skimmed[PART_LINKS];
    uint32_t trials_left, near_count, partner_count;
    uint32_t near[PART_LINKS];    /* links to those that might be in a cheap set with the root */
    partner partners[PART_LINKS]; /* those that dear sets may grow from */
    shortlist shortlists[SIDES];
    vicinity around;
    /* For each later member of a mask, the vertices about which it differs from the anchor. */
    place_set differences[SIDES][RULE_MAX_SIZE];

    recorder records;
} scanner;

/* Whether some set that would be stored is beyond both the pairs and the exact search. */
static inline bool scan_grows(const scanner *scan) {
    const policy *policy = scan->setting->policy;
    return policy->kmax > 2 &&
           (scan->level > CHEAP_EDITS || policy->traits.twins_gain || policy->kmin > 2);
}

/* For reading whose results are not kept from part to part, so that only the first may do much. */
static inline int64_t scan_walk_allowance(const scanner *scan) {
    scan_part part = scan->part;
    return comparer_allowance(part.first ? part.end - part.first
                                         : scan->setting->net->vertices[part.root].count);
}

/* Whether the sets that hold this vertex are another root's. */
static inline bool is_earlier_root(const scanner *scan, uint32_t vertex) {
    const network_vertex *described = &scan->setting->net->vertices[vertex];
    return described->root_round == scan->setting->round &&
           root_rank(described, vertex) > scan->root_rank;
}

/* With kmin above 2 the level climbs far and nearly every root waits for the next, so they wait
 * longer. */
static inline void wake_at(scanner *scan, int32_t level) {
    int32_t now = scan->level;
    scan->wake =
        MIN(scan->wake, MAX(level, now + 1 + (scan->setting->policy->kmin > 2 ? now / 8 : 0)));
}

static inline void scan_remind(const scanner *scan, uint32_t vertex, int32_t level) {
    const scan_setting *setting = scan->setting;
    MAIL_SEND(setting->reminders, scan->thread, network_shard(setting->net, vertex), reminder,
              vertex, level);
}

/* Counts one more set, and returns whether to go on. */
static inline bool scan_tick(scanner *scan) {
    if (++scan->sets % SCAN_POLL_EVERY == 0) {
        scan->halted = !team_poll(scan->setting->team, scan->thread);
    }
    return !scan->halted;
}

static inline uint64_t fingerprint_of(uint32_t vertex) {
    return mix64(vertex + UINT64_C(1));
}

/* Whether the part meets this set, by the sum of its members' fingerprints, for the first time. It
 * may forget, which costs only a second copy of the set. */
static inline bool scan_is_new(scanner *scan, uint64_t fingerprint) {
    bool is_new = !comparer_recalls(&scan->lists, fingerprint);
    comparer_remember(&scan->lists, fingerprint);
    return is_new;
}

/* Every match comes here before it is recorded. */
static inline void scan_heed_labels(scanner *scan, set_match *match) {
    if (scan->setting->net->labels.ports && !rematch_with_labels(&scan->labels, match)) {
        (void)team_out_of_memory(scan->setting->team);
    }
}

static inline void scan_record(scanner *scan, set_match *match) {
    if (scan->setting->gains) {
        gain_offer(scan->setting->gains, scan->thread, record_as_found(match));
    } else {
        record_occurrences(&scan->records, match);
    }
}

#endif
