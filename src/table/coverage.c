#include "table/coverage.h"

#include "base/prefetch.h"

enum {
    FIRST_SLOTS = 64,
    KILL_BATCH = 64,
    TALLIES = 64,
    COUNT_BITS = 12,
    FULL_COUNT = (1 << COUNT_BITS) - 1
};

typedef struct {
    bucket *bucket;
    uint32_t bucket_number, vertex;
} departure;

bool coverage_init(coverage *covers, const network *net, team *team) {
    covers->net = net;
    covers->first_holdings = array_zeroed(net->vertex_count, sizeof *covers->first_holdings);
    covers->shards = team_array(net->shards, sizeof *covers->shards);
    return mail_init(&covers->departures, team, net->shards) && covers->first_holdings &&
           covers->shards;
}

void coverage_free_shard(coverage *covers, unsigned shard) {
    if (covers->shards) {
        free(covers->shards[shard].holdings.items);
        free(covers->shards[shard].slots);
        free(covers->shards[shard].dead_patches.items);
    }
}

void coverage_free(coverage *covers) {
    mail_free(&covers->departures);
    free(covers->first_holdings);
    free(covers->shards);
}

static void kill(coverage *covers, coverage_shard *own, occurrence *doomed, unsigned thread) {
    listing *holder = occurrence_listing(doomed);
    for (unsigned i = 0; i < holder->key.size; i++) {
        MAIL_SEND(&covers->departures, thread, network_shard(covers->net, doomed->members[i]),
                  departure, holder->bucket, holder->bucket_number, doomed->members[i]);
    }
    if (atomic_fetch_sub_explicit(&holder->live, 1, memory_order_relaxed) == 1 &&
        atomic_fetch_sub_explicit(&holder->patch->live, 1, memory_order_relaxed) == 1 &&
        !ARRAY_PUSH(own->dead_patches, holder->patch)) {
        (void)team_out_of_memory(covers->departures.team);
    }
}

/* In stages, so that the cache misses of a batch overlap. */
static void kill_all(coverage *covers, coverage_shard *own, const holding *batch, size_t count,
                     unsigned thread) {
    occurrence *doomed[KILL_BATCH];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (batch[i].patch->words) {
            doomed[found] = (occurrence *)(batch[i].patch->words + batch[i].offset);
            prefetch(doomed[found++]);
        }
    }
    /* Another shard may be killing the same set at this moment, for another member. */
    size_t won = 0;
    for (size_t i = 0; i < found; i++) {
        occurrence *first = doomed[i];
        if (!atomic_load_explicit(&first->dead, memory_order_relaxed) &&
            !atomic_exchange_explicit(&first->dead, true, memory_order_relaxed)) {
            prefetch(occurrence_listing(first));
            doomed[won++] = first;
        }
    }
    for (size_t i = 0; i < won; i++) {
        uint32_t *words = occurrence_listing(doomed[i])->patch->words;
        kill(covers, own, doomed[i], thread);
        for (occurrence *next = doomed[i]; next->sibling;) {
            next = (occurrence *)(words + next->sibling);
            atomic_store_explicit(&next->dead, true, memory_order_relaxed);
            kill(covers, own, next, thread);
        }
    }
}

void coverage_drop(coverage *covers, unsigned shard, const uint32_t *vertices, size_t count,
                   unsigned thread) {
    coverage_shard *own = &covers->shards[shard];
    holding batch[KILL_BATCH];
    size_t waiting = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t first = covers->first_holdings[vertices[i]];
        if (first) {
            prefetch(&own->holdings.items[first - 1]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (uint32_t *first = &covers->first_holdings[vertices[i]]; *first;) {
            holding *held = &own->holdings.items[*first - 1];
            prefetch(held->patch);
            batch[waiting] = *held;
            held->next = own->unused;
            own->unused = *first;
            *first = batch[waiting++].next;
            if (waiting == KILL_BATCH) {
                kill_all(covers, own, batch, waiting, thread);
                waiting = 0;
            }
        }
    }
    kill_all(covers, own, batch, waiting, thread);
}

static inline cover_slot key_of(const network *net, uint32_t bucket_number, uint32_t vertex) {
    uint64_t place = (vertex / BLOCK >> __builtin_ctz(net->shards)) * BLOCK + vertex % BLOCK;
    return (uint64_t)bucket_number << 32 | place << COUNT_BITS;
}

static inline size_t home_of(const coverage_shard *own, cover_slot slot) {
    return (slot >> COUNT_BITS) * 0x9E3779B97F4A7C15U >> __builtin_clzll(own->slot_count - 1);
}

static inline size_t after(const coverage_shard *own, size_t place) {
    return (place + 1) & (own->slot_count - 1);
}

/* The first slot from `place` on that has the key, or is free. */
static inline size_t probe(const coverage_shard *own, size_t place, cover_slot key) {
    while (own->slots[place] && (own->slots[place] ^ key) > FULL_COUNT) {
        place = after(own, place);
    }
    return place;
}

static bool resize(coverage_shard *own, size_t slot_count) {
    cover_slot *old = own->slots;
    size_t old_count = own->slot_count;
    cover_slot *slots = array_zeroed(slot_count, sizeof *slots);
    if (!slots) {
        return false;
    }
    own->slots = slots;
    own->slot_count = slot_count;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i]) {
            size_t place = home_of(own, old[i]);
            while (slots[place]) {
                place = after(own, place);
            }
            slots[place] = old[i];
        }
    }
    free(old);
    return true;
}

/* Moves back the entries that had probed past a slot which is now free. */
static void close_gap(coverage_shard *own, size_t gap) {
    size_t last = own->slot_count - 1;
    for (size_t place = after(own, gap); own->slots[place]; place = after(own, place)) {
        if (((place - home_of(own, own->slots[place])) & last) >= ((place - gap) & last)) {
            own->slots[gap] = own->slots[place];
            gap = place;
        }
    }
    own->slots[gap] = 0;
    own->filled--;
}

/* Returns whether it was the last. */
static inline bool count_down(coverage_shard *own, cover_slot key) {
    size_t place = probe(own, home_of(own, key), key);
    if ((own->slots[place] & FULL_COUNT) > 1) {
        own->slots[place]--;
        return false;
    }
    bool last = !own->slots[probe(own, after(own, place), key)];
    close_gap(own, place);
    return last;
}

/* Returns whether it was the first. */
static inline bool count_up(coverage_shard *own, cover_slot key) {
    size_t place = probe(own, home_of(own, key), key);
    bool first = !own->slots[place];
    while ((own->slots[place] & FULL_COUNT) == FULL_COUNT) {
        place = probe(own, after(own, place), key);
    }
    own->filled += !own->slots[place];
    own->slots[place] = (own->slots[place] | key) + 1;
    return first;
}

/* What a task has added to each bucket, kept back so that threads seldom meet on a hot one. */
typedef struct {
    mail *touched;
    unsigned thread;
    uint64_t used;
    bucket *buckets[TALLIES];
    int64_t gains[TALLIES];
} tally;

static void hand_in(tally *own, unsigned place) {
    atomic_fetch_add_explicit(&own->buckets[place]->covered, own->gains[place],
                              memory_order_relaxed);
    bucket_touch(own->buckets[place], own->touched, own->thread);
}

static inline void add_to(tally *own, bucket *changed, int gain) {
    unsigned place = (uintptr_t)changed * 0x9E3779B97F4A7C15U / (UINT64_MAX / TALLIES + 1);
    bool used = own->used >> place & 1;
    if (!used || own->buckets[place] != changed) {
        if (used) {
            hand_in(own, place);
        }
        prefetch(changed);
        own->used |= UINT64_C(1) << place;
        own->buckets[place] = changed;
        own->gains[place] = 0;
    }
    own->gains[place] += gain;
}

static void depart(const network *net, coverage_shard *own, const mail_chunk *chunk, tally *gains) {
    const departure *told = (const departure *)chunk->bytes;
    size_t count = chunk->used / sizeof *told;
    cover_slot keys[MAIL_CHUNK_BYTES / sizeof *told];
    for (size_t i = 0; i < count; i++) {
        keys[i] = key_of(net, told[i].bucket_number, told[i].vertex);
        prefetch(&own->slots[home_of(own, keys[i])]);
    }
    for (size_t i = 0; i < count; i++) {
        if (count_down(own, keys[i])) {
            add_to(gains, told[i].bucket, -1);
        }
    }
}

static void hold(coverage *covers, coverage_shard *own, member_arrival told) {
    uint32_t number = own->unused ? own->unused : (uint32_t)++own->holdings.count;
    holding *added = &own->holdings.items[number - 1];
    uint32_t *first = &covers->first_holdings[told.vertex];
    own->unused = own->unused ? added->next : 0;
    *added = (holding){told.listing->patch, told.offset, *first};
    *first = number;
}

static bool arrive(coverage *covers, coverage_shard *own, const mail_chunk *chunk, tally *gains) {
    const member_arrival *told = (const member_arrival *)chunk->bytes;
    size_t count = chunk->used / sizeof *told;
    cover_slot keys[MAIL_CHUNK_BYTES / sizeof *told];
    if ((2 * (own->filled + count) > own->slot_count &&
         !resize(own, MAX(FIRST_SLOTS, 2 * own->slot_count))) ||
        own->holdings.count + count >= UINT32_MAX ||
        !ARRAY_RESERVE(own->holdings, own->holdings.count + count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        keys[i] = key_of(covers->net, told[i].listing->bucket_number, told[i].vertex);
        prefetch(&own->slots[home_of(own, keys[i])]);
    }
    for (size_t i = 0; i < count; i++) {
        if (count_up(own, keys[i])) {
            add_to(gains, told[i].listing->bucket, 1);
        }
        if (told[i].offset) {
            hold(covers, own, told[i]);
        }
    }
    return true;
}

static void prefetch_arrivals(const coverage *covers, const mail_chunk *chunk) {
    for (size_t i = 0; chunk && i < chunk->used / sizeof(member_arrival); i++) {
        const member_arrival *told = (const member_arrival *)chunk->bytes + i;
        prefetch(&told->listing->bucket);
        prefetch(&covers->first_holdings[told->vertex]);
    }
}

void coverage_count(coverage *covers, unsigned shard, const mail_chunk *arrivals, mail *touched,
                    unsigned thread) {
    coverage_shard *own = &covers->shards[shard];
    tally gains;
    gains.touched = touched;
    gains.thread = thread;
    gains.used = 0;
    prefetch_arrivals(covers, arrivals);
    for (const mail_chunk *chunk = mail_take(&covers->departures, shard); chunk;
         chunk = chunk->next) {
        depart(covers->net, own, chunk, &gains);
    }
    bool room = true;
    for (; room && arrivals; arrivals = arrivals->next) {
        prefetch_arrivals(covers, arrivals->next);
        room = arrive(covers, own, arrivals, &gains);
    }
    for (; gains.used; gains.used &= gains.used - 1) {
        hand_in(&gains, (unsigned)__builtin_ctzll(gains.used));
    }
    /* Nothing reads old patches in this job. */
    for (; own->dead_patches.count; own->dead_patches.count--) {
        patch *dead = own->dead_patches.items[own->dead_patches.count - 1];
        free(dead->words);
        dead->words = NULL;
    }
    if (!room ||
        (own->slot_count > 16 * (own->filled + FIRST_SLOTS) && !resize(own, own->slot_count / 4))) {
        (void)team_out_of_memory(touched->team);
    }
}
