#include "base/mail.h"

#include <stdatomic.h>
#include <string.h>

enum { SLAB_CHUNKS = 64 };

bool mail_init(mail *mail, team *team, unsigned shards) {
    unsigned threads = team_threads(team);
    mail->team = team;
    mail->shards = shards;
    mail->delivery = 1;
    mail->inboxes = array_zeroed(shards, sizeof *mail->inboxes);
    mail->outboxes = team_array(threads, sizeof *mail->outboxes);
    mail->threads = mail->outboxes ? threads : 0;
    return mail->inboxes && mail->outboxes;
}

void mail_free(mail *mail) {
    for (unsigned thread = 0; thread < mail->threads; thread++) {
        outbox *own = &mail->outboxes[thread];
        for (size_t i = 0; i < own->slabs.count; i++) {
            free(own->slabs.items[i]);
        }
        free(own->slabs.items);
        free(own->open);
    }
    free(mail->outboxes);
    free(mail->inboxes);
    *mail = (__typeof__(*mail)){0};
}

static mail_chunk *chunk_at(const outbox *own, size_t number) {
    return &own->slabs.items[number / SLAB_CHUNKS][number % SLAB_CHUNKS];
}

/* Each thread clears its own outbox, and so is the first to touch that memory too. */
static bool begin_delivery(const mail *mail, outbox *own) {
    own->open = own->open ? own->open : array_zeroed(mail->shards, sizeof(mail_chunk *));
    if (!own->open) {
        return false;
    }
    if (own->chunks > mail->shards / 16) {
        memset(own->open, 0, mail->shards * sizeof(mail_chunk *));
        own->chunks = 0;
    }
    while (own->chunks) {
        own->open[chunk_at(own, --own->chunks)->shard] = NULL;
    }
    own->delivery = mail->delivery;
    return true;
}

static bool has_spare_chunk(outbox *own) {
    if (own->chunks < own->slabs.count * SLAB_CHUNKS) {
        return true;
    }
    mail_chunk *slab = aligned_alloc(TEAM_SPACING, SLAB_CHUNKS * sizeof *slab);
    if (!slab || !ARRAY_PUSH(own->slabs, slab)) {
        free(slab);
        return false;
    }
    return true;
}

mail_chunk *mail_open(mail *mail, unsigned thread, unsigned shard) {
    outbox *own = &mail->outboxes[thread];
    if ((own->delivery != mail->delivery && !begin_delivery(mail, own)) || !has_spare_chunk(own)) {
        (void)team_out_of_memory(mail->team);
        own->lost.used = 0;
        if (own->delivery == mail->delivery) {
            own->open[shard] = NULL;
        }
        return &own->lost;
    }
    mail_chunk *chunk = chunk_at(own, own->chunks++);
    chunk->used = 0;
    chunk->shard = shard;
    chunk->next = atomic_exchange_explicit(&mail->inboxes[shard], chunk, memory_order_relaxed);
    own->open[shard] = chunk;
    return chunk;
}

mail_chunk *mail_take(mail *mail, unsigned shard) {
    mail_chunk *chunk = atomic_load_explicit(&mail->inboxes[shard], memory_order_relaxed);
    mail_chunk *oldest = NULL;
    if (chunk) {
        atomic_store_explicit(&mail->inboxes[shard], NULL, memory_order_relaxed);
    }
    for (mail_chunk *older = NULL; chunk; chunk = older) {
        older = chunk->next;
        chunk->next = oldest;
        oldest = chunk;
    }
    return oldest;
}
