/* The merged rule-occurrence table, in the shards that its jobs work on.
 *
 * Roots lose their occurrences (table_invalidate), a scan mails what they find to the rules'
 * shards, and one job takes that in (table_merge) and scores the rules that changed (table_rank).
 */
#ifndef BUGGE_TABLE_TABLE_H
#define BUGGE_TABLE_TABLE_H

#include "table/merge.h"
#include "table/select.h"

typedef struct {
    mail findings;
    uint32_t *renewed; /* as in bucket_counter */
    uint32_t vertex_count;
    bucket_counter *counters; /* by thread */
    merger mergers[RULE_SHARDS];
    rule_index rules[RULE_SHARDS];
    ranking ranks;
} table;

/* Expects it to be zero. False when memory runs out; the table must be freed either way. */
bool table_init(table *table, uint32_t vertex_count, const policy *policy, team *team);
/* Different shards may be freed at once, and all must be before the table. */
void table_free_shard(table *table, unsigned shard);
void table_free(table *table);

/* Kills the occurrences that hold one of these vertices and were found before this round. Different
 * vertices may be invalidated at once. */
static inline void table_invalidate(table *table, const uint32_t *vertices, size_t count,
                                    uint32_t round) {
    for (size_t i = 0; i < count; i++) {
        table->renewed[vertices[i]] = round;
    }
}

/* Takes in one shard's findings. Before that it may `sweep` out all the shard's dead occurrences,
 * and after it `rank` the shard's rules. Different shards may be updated at once. */
typedef struct {
    uint32_t tasks; /* of the scan */
    bool sweep, rank;
} table_work;

/* Whether the shard has any of that work to do. */
bool table_has_work(const table *table, unsigned shard, table_work work);
/* False when memory runs out. */
bool table_update(table *table, unsigned shard, table_work work, unsigned thread);

#endif
