/* The table by vertex: which occurrences hold a vertex, and which buckets cover it.
 *
 * Both are kept by the vertex's shard, so that the work of a rule that holds most occurrences is
 * spread as widely as any. Different shards may be worked on at once, in jobs of one kind. */
#ifndef BUGGE_TABLE_COVERAGE_H
#define BUGGE_TABLE_COVERAGE_H

#include "table/bucket.h"

/* One of a vertex's occurrences, which may have died since. */
typedef struct {
    patch *patch;
    uint32_t offset, next;
} holding;

/* From the top: a bucket's number, 20 bits for a vertex's place in its shard, and 12 that count the
 * occurrences. 0 is free. A count that is full goes on in another slot. */
typedef uint64_t cover_slot;

typedef struct {
    _Alignas(TEAM_SPACING) ARRAY(holding) holdings; /* numbered from 1 */
    uint32_t unused;                                /* the first of a chain of free ones */
    cover_slot *slots;                              /* by linear probing */
    size_t slot_count, filled;
    ARRAY(patch *) dead_patches;
} coverage_shard;

typedef struct {
    const network *net;
    uint32_t *first_holdings; /* by vertex */
    coverage_shard *shards;
    mail departures;
} coverage;

/* False when memory runs out; it must be freed either way. */
bool coverage_init(coverage *covers, const network *net, team *team);
void coverage_free_shard(coverage *covers, unsigned shard);
void coverage_free(coverage *covers);

/* These two fail the team if memory runs out. */

/* Kills the occurrences that hold one of these vertices of the shard, and tells their members. */
void coverage_drop(coverage *covers, unsigned shard, const uint32_t *vertices, size_t count,
                   unsigned thread);

/* Takes the shard's departures and these member_arrivals, whose listings have been merged. Each
 * bucket that gains or loses a vertex is touched. */
void coverage_count(coverage *covers, unsigned shard, const mail_chunk *arrivals, mail *touched,
                    unsigned thread);

#endif
