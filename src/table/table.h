/* The merged rule-occurrence table, in the parts that its jobs work on.
 *
 * A scan publishes patches. Three jobs then take them in: by rule, to find each listing's bucket;
 * by vertex, to count what each bucket covers; and by rule again, to score those that changed. */
#ifndef BUGGE_TABLE_TABLE_H
#define BUGGE_TABLE_TABLE_H

#include "table/coverage.h"
#include "table/rules.h"
#include "table/select.h"

typedef struct {
    patch_post post;
    mail touched; /* buckets, to their rules' shards */
    coverage covers;
    rule_index rules[RULE_SHARDS];
    ranking ranks;
} table;

/* Expects it to be zero. False when memory runs out; the table must be freed either way. */
bool table_init(table *table, const network *net, const policy *policy, team *team);
/* What is left once the shards of `rules` and `covers` have been freed, which a job can do. */
void table_free(table *table);

#endif
