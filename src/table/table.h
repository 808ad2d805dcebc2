/* The merged rule-occurrence table.
 *
 * It is split into shards by a hash that isomorphic rules share, so shards merge the threads' mail
 * in parallel and without locks. A rule has a *bucket* for each price, which lists its listings in
 * an order that does not depend on threads. */
#ifndef BUGGE_TABLE_TABLE_H
#define BUGGE_TABLE_TABLE_H

#include "base/team.h"
#include "network/policy.h"
#include "table/coverage.h"

typedef struct rule_entry rule_entry;

struct bucket {
    bucket *dearer;
    rule_entry *rule;
    listing *first, *last;
    coverage coverage; /* unused until there is a second listing */
    int32_t price;
    uint32_t allowance; /* steps that the next batch may take */
    bool spent;         /* the serial loop has been through it since the last merge */
};

#define NOWHERE UINT32_MAX

struct rule_entry {
    rule_key key; /* the positions of its occurrences */
    uint64_t invariant;
    rule_entry *next; /* in its hash chain */
    bucket *cheapest;
    uint32_t id;         /* in the model, or NOWHERE until it is used */
    uint32_t heap_place; /* or NOWHERE */
    uint16_t shard;
    bool touched; /* its score is to be brought up to date by the next merge */
};

typedef struct {
    score score;
    uint64_t preference; /* among equal scores */
    rule_entry *rule;
} ranked_rule;

typedef ARRAY(ranked_rule) rule_heap;

typedef struct form_memo form_memo;

typedef struct {
    _Alignas(TEAM_SPACING) _Atomic uint32_t turn; /* by which threads claim it */
    rule_heap heap;
    ARRAY(rule_entry *) touched;
    rule_entry **chains;
    size_t chain_count, rule_count;
    ARRAY(uint32_t) buckets_at; /* how many are not empty, by level */
    int32_t lowest_level;       /* of those; LEVEL_NEVER if there is none */
    form_memo *forms;
    uint64_t canonical_forms; /* calls to bliss */
    size_t *read;             /* arrivals taken from each thread's mailbox */
} table_shard;

typedef struct {
    const policy *policy;
    unsigned shard_count, writer_count;
    table_shard *shards;
    patch_writer **writers;
} table;

/* False when memory runs out; the table must be freed either way. `writers` is borrowed. */
bool table_init(table *table, const policy *policy, unsigned shards, patch_writer **writers,
                unsigned writer_count);
/* Frees a shard's rules. Different shards may be cleared at once, after their last merge. */
void table_clear_shard(table *table, unsigned shard);
void table_free(table *table);

/* A merge takes a shard's departures, which it may do during the scan, and then its arrivals, and
 * scores the rules that they touch. Different shards may merge at once. If the team halts
 * meanwhile, the table is fit only to be freed. */
void table_merge_departures(table *table, unsigned shard, team *team, unsigned thread);
void table_merge_arrivals(table *table, unsigned shard, team *team, unsigned thread);

/* The rest are serial. */

/* Leaves the bucket out of its rule's score until the next merge. False when memory runs out. */
bool table_spend(table *table, bucket *spent);

/* The lowest level at which some stored occurrence would be stored. */
int32_t table_lowest_level(const table *table);

/* The distinct vertices that the bucket's occurrences cover. */
static inline uint32_t bucket_covered(const bucket *counted) {
    if (counted->coverage.slots || !counted->first) {
        return counted->coverage.vertices;
    }
    return (uint32_t)__builtin_popcountll(counted->first->cover);
}

#endif
