/* Merging the threads' tables: each listing joins the bucket of its rule and price. Different
 * shards may merge at once. */
#ifndef BUGGE_TABLE_MERGE_H
#define BUGGE_TABLE_MERGE_H

#include "table/rules.h"

/* Takes the shard's mail, which comes from tasks numbered below `tasks`. False when memory runs
 * out. */
bool merge_listings(rule_index *shard, const mail_chunk *mail, uint32_t tasks);

#endif
