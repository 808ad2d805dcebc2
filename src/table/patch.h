/* Occurrences, as one thread finds them: its own rule-occurrence table.
 *
 * A *patch* holds the occurrences that one root found among at most 64 vertices, in a *listing* for
 * each rule and price. The vertices that a listing covers are one word, so the merged table counts
 * coverage per listing and not per occurrence, and a changed vertex finds its occurrences through
 * one link per patch. Threads tell the table's shards of new and shrunken listings by mail. */
#ifndef BUGGE_TABLE_PATCH_H
#define BUGGE_TABLE_PATCH_H

#include "base/array.h"
#include "rule/rule.h"

#include <stdatomic.h>

enum { PATCH_VERTICES = 64, PATCH_LISTINGS = 256, PATCH_OCCURRENCES = 2048 };

typedef struct patch patch;
typedef struct listing listing;
typedef struct bucket bucket;

/* Each vertex has a chain of these through the patches that hold it. */
typedef struct patch_link {
    struct patch_link *next;
    uint32_t vertex, place;
} patch_link;

typedef _Atomic(patch_link *) patch_chain;

/* The places in its patch of an occurrence's members, by position; the rest repeat the first. */
typedef struct {
    uint8_t places[RULE_MAX_SIZE];
} occurrence;

struct listing {
    patch *patch;
    occurrence *occurrences;
    uint64_t cover; /* bit i is place i; 0 once it is dead */
    uint16_t count;
    /* These belong to the table. */
    uint16_t shard;
    bucket *bucket;
    listing *previous, *next;
};

struct patch {
    _Atomic uint64_t changed; /* places whose vertex changed in this round */
    uint64_t linked;          /* places whose chain still leads here */
    listing *listings;        /* with their occurrences in one block; NULL once all are dead */
    uint32_t listing_count;
    patch_link links[];
};

typedef struct {
    rule_key key;       /* as rule_refined gives it */
    uint64_t invariant; /* likewise */
    listing *listing;
    int32_t price;
    uint32_t task; /* arrivals join their buckets in this order, whichever thread sent them */
} arrival;

typedef struct {
    listing *listing;
    uint64_t places; /* that it no longer covers */
} departure;

typedef struct {
    _Alignas(64) ARRAY(arrival) arrivals;
    _Alignas(64) ARRAY(departure) departures;
} mailbox;

typedef struct patch_draft patch_draft;

/* One thread's. */
typedef struct {
    patch_chain *chains; /* by vertex; shared */
    unsigned shards;
    mailbox *mail; /* by shard */
    uint32_t task; /* set by the caller, and never lowered between merges */
    patch_draft *draft;
    ARRAY(patch *) hit;    /* by this thread first, in this round */
    ARRAY(void *) garbage; /* to free once the shards have read their mail */
    uint64_t messages;     /* mailed; the caller resets it */
    uint64_t occurrences;  /* ever added */
} patch_writer;

/* Every function that returns bool is false when memory runs out. Things can still be freed then.
 */

bool patch_writer_init(patch_writer *writer, patch_chain *chains, unsigned shards);
void patch_writer_free(patch_writer *writer);

/* Adds an occurrence whose members are in the order of `key`. */
bool patch_add(patch_writer *writer, const uint32_t *members, rule_key key, int32_t price);
/* Publishes what has been added. */
bool patch_close(patch_writer *writer);

/* Invalidation takes two passes, each parallel and each a block at a time, so that the cache misses
 * of a block overlap. This marks changed vertices in their patches, and appends to `writer->hit`
 * each patch that had no mark. */
enum { PATCH_MARK_BLOCK = 32 };
bool patch_mark(patch_writer *writer, const uint32_t *vertices, size_t count);
/* This drops the occurrences of marked patches that hold a changed vertex. */
bool patch_prune(patch_writer *writer, patch *const *patches, size_t count);
/* Frees what was pruned before the last merge. */
void patch_sweep(patch_writer *writer);

/* Unlinks a vertex for good, and frees each patch that loses its last link. Any thread may, once
 * the table is no longer used. */
void patch_release(patch_chain *chain);

/* Fills RULE_MAX_SIZE entries with one occurrence's members. */
static inline void listing_members(const listing *listing, unsigned index, uint32_t *members) {
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        members[i] = listing->patch->links[listing->occurrences[index].places[i]].vertex;
    }
}

static inline uint64_t occurrence_cover(occurrence found) {
    uint64_t cover = 0;
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        cover |= UINT64_C(1) << found.places[i];
    }
    return cover;
}

#endif
