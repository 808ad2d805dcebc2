/* Messages of one size, from any thread to the shards of a later job.
 *
 * A thread writes into a chunk of its own for each shard, and links the chunk to that shard once.
 * So sending shares nothing, and reading costs what was sent, however many threads there are. One
 * thread's messages arrive in order; those of different threads in any. */
#ifndef BUGGE_BASE_MAIL_H
#define BUGGE_BASE_MAIL_H

#include "base/array.h"
#include "base/team.h"

enum { MAIL_CHUNK_BYTES = 496 };

typedef struct mail_chunk {
    struct mail_chunk *next;
    uint32_t used, shard;
    _Alignas(16) unsigned char bytes[MAIL_CHUNK_BYTES];
} mail_chunk;

typedef struct {
    _Alignas(TEAM_SPACING) mail_chunk **open; /* by shard */
    uint64_t delivery;                        /* that its chunks belong to */
    size_t chunks;
    ARRAY(mail_chunk *) slabs;
    mail_chunk lost; /* takes messages once memory has run out */
} outbox;

typedef struct {
    team *team;
    unsigned shards, threads;
    uint64_t delivery;
    outbox *outboxes;               /* by thread */
    _Atomic(mail_chunk *) *inboxes; /* by shard */
} mail;

/* False when memory runs out; the mail must be freed either way. */
bool mail_init(mail *mail, team *team, unsigned shards);
void mail_free(mail *mail);

/* The slow path of mail_add. */
mail_chunk *mail_open(mail *mail, unsigned thread, unsigned shard);

/* Whether this thread has sent the shard something since the last delivery, and so many more bytes
 * would follow that directly. */
static inline bool mail_has_room(const mail *mail, unsigned thread, unsigned shard, size_t size) {
    const outbox *own = &mail->outboxes[thread];
    return own->delivery == mail->delivery && own->open[shard] &&
           own->open[shard]->used + size <= MAIL_CHUNK_BYTES;
}

/* Room for one message. If memory runs out the team fails, and the message is lost. */
static inline void *mail_add(mail *mail, unsigned thread, unsigned shard, size_t size) {
    mail_chunk *chunk = mail_has_room(mail, thread, shard, size)
                            ? mail->outboxes[thread].open[shard]
                            : mail_open(mail, thread, shard);
    chunk->used += (uint32_t)size;
    return chunk->bytes + chunk->used - size;
}

#define MAIL_SEND(mail, thread, shard, type, ...) \
    (*(type *)mail_add((mail), (thread), (shard), sizeof(type)) = (type){__VA_ARGS__})

/* The rest are for jobs in which nothing is sent. */

static inline bool mail_waits(const mail *mail, unsigned shard) {
    return mail->inboxes[shard];
}

/* Empties a shard's inbox. The chunks last until mail_delivered. */
mail_chunk *mail_take(mail *mail, unsigned shard);

/* Call it between jobs, once every inbox has been taken. */
static inline void mail_delivered(mail *mail) {
    mail->delivery++;
}

#endif
