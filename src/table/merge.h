/* Merging the threads' findings into one shard of the table. */
#ifndef BUGGE_TABLE_MERGE_H
#define BUGGE_TABLE_MERGE_H

#include "network/policy.h"
#include "table/rules.h"

/* One shard's scratch. Zero is ready. */
typedef struct {
    _Alignas(TEAM_SPACING) ARRAY(const finding *) ordered;
    ARRAY(uint32_t) task_starts;
    size_t bytes; /* of the last mail, had no findings been joined: that depends on the threads */
    /* How often each hash of a rule that is not in the table has come, up to SIGHTINGS. */
    uint8_t *sightings;
    size_t sighting_slots, sighted;
} merger;

/* Adds the findings of a round's scan, whose tasks were numbered below `tasks`, to their buckets,
 * and touches their rules. Different shards may be merged at once. False when memory runs out. */
bool merge_findings(merger *own, rule_index *shard, const policy *policy, const mail_chunk *mail,
                    uint32_t tasks, uint32_t round);

void merger_free(merger *own);

#endif
