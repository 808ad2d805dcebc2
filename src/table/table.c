#include "table/table.h"

/* Each thread makes its own marks when it first counts. */
static bool has_marks(const table *table, bucket_counter *counter) {
    if (!counter->marks) {
        counter->marks = array_zeroed(table->vertex_count / 64 + 1, sizeof(uint64_t));
    }
    return counter->marks;
}

bool table_init(table *table, uint32_t vertex_count, const policy *policy, team *team) {
    table->vertex_count = vertex_count;
    table->renewed = array_zeroed(vertex_count, sizeof *table->renewed);
    table->counters = team_array(team_threads(team), sizeof *table->counters);
    for (unsigned thread = 0; table->counters && thread < team_threads(team); thread++) {
        table->counters[thread].renewed = table->renewed;
        table->counters[thread].counted_exactly = policy->exhaustive ? UINT32_MAX : COUNTED_EXACTLY;
    }
    table->ranks.policy = policy;
    table->ranks.rules = table->rules;
    table->ranks.counter = table->counters;
    return table->renewed && table->counters && mail_init(&table->findings, team, RULE_SHARDS) &&
           has_marks(table, table->counters);
}

void table_free_shard(table *table, unsigned shard) {
    merger_free(&table->mergers[shard]);
    rules_free(&table->rules[shard]);
}

void table_free(table *table) {
    for (unsigned thread = 0; thread < table->findings.threads; thread++) {
        free(table->counters[thread].marks);
    }
    mail_free(&table->findings);
    select_free(&table->ranks);
    free(table->counters);
    free(table->renewed);
}

bool table_has_work(const table *table, unsigned shard, table_work work) {
    return mail_waits(&table->findings, shard) || (work.sweep && table->ranks.best[shard].rule) ||
           (work.rank && select_has_work(&table->ranks, shard));
}

bool table_update(table *table, unsigned shard, table_work work, unsigned thread) {
    bucket_counter *counter = &table->counters[thread];
    ranking *ranks = &table->ranks;
    const mail_chunk *mail = mail_take(&table->findings, shard);
    if (!has_marks(table, counter)) {
        return false;
    }
    if (work.sweep) {
        select_sweep(ranks, shard, counter);
    }
    return merge_findings(&table->mergers[shard], &table->rules[shard], ranks->policy, mail,
                          work.tasks, ranks->round) &&
           (!work.rank || select_rank(ranks, shard, counter));
}
