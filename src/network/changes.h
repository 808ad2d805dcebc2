/* Changing the network in parallel. Each end of each edge that comes or goes is told by mail, and
 * its shard applies what it is told in any order, with the same result. */
#ifndef BUGGE_NETWORK_CHANGES_H
#define BUGGE_NETWORK_CHANGES_H

#include "base/mail.h"
#include "network/network.h"

/* A link without sides says that the vertex was a member of a step: it has died, or else its edges
 * have been made anew. */
typedef struct {
    uint32_t vertex : 30;
    uint32_t added : 1;
    uint32_t renamed : 1; /* the edge only passes to another vertex, which alters no cost here */
    uint32_t link;
} change;

/* What happened to the vertices of one block, a bit each. Whoever reads these clears them. */
typedef struct {
    uint64_t members, changed[SIDES];
} block_news;

typedef struct {
    _Alignas(TEAM_SPACING) ARRAY(uint64_t) insertions;
    ARRAY(uint32_t) bloated;
} change_scratch;

typedef struct {
    network *net;
    mail mail;
    block_news *news;
    size_t news_stride;      /* from one shard's to the next's */
    change_scratch *scratch; /* by thread */
} change_list;

/* False when memory runs out; the list must be freed either way. */
bool changes_init(change_list *changes, network *net, team *team);
void changes_free(change_list *changes);

static inline void changes_send(change_list *changes, unsigned thread, change sent) {
    *(change *)mail_add(&changes->mail, thread, network_shard(changes->net, sent.vertex),
                        sizeof sent) = sent;
}

static inline block_news *changes_news(const change_list *changes, size_t block) {
    unsigned shards = changes->net->shards;
    return &changes->news[(block & (shards - 1)) * changes->news_stride +
                          (block >> __builtin_ctz(shards))];
}

/* Applies one shard's mail. Those that die must have left net->living before the job. */
void changes_apply(change_list *changes, unsigned shard, unsigned thread);

#endif
