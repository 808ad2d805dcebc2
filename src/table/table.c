#include "table/table.h"

bool table_init(table *table, const network *net, const policy *policy, team *team) {
    table->post.net = net;
    for (unsigned shard = 0; shard < RULE_SHARDS; shard++) {
        table->rules[shard].labelled = net->labels.graph;
    }
    select_init(&table->ranks, policy);
    return mail_init(&table->post.listings, team, RULE_SHARDS) &&
           mail_init(&table->post.members, team, net->shards) &&
           mail_init(&table->touched, team, RULE_SHARDS) &&
           coverage_init(&table->covers, net, team);
}

void table_free(table *table) {
    mail_free(&table->post.listings);
    mail_free(&table->post.members);
    mail_free(&table->touched);
    coverage_free(&table->covers);
    select_free(&table->ranks);
}
