/* Occurrences as one thread finds them: its own rule-occurrence table.
 *
 * A *patch* is what one task found, in one block, with a *listing* for each rule and price. The
 * merged table points into it, and the block is freed when its last occurrence dies. */
#ifndef BUGGE_TABLE_PATCH_H
#define BUGGE_TABLE_PATCH_H

#include "base/mail.h"
#include "network/network.h"
#include "rule/labelled.h"

#include <stdatomic.h>

enum { RULE_SHARDS = 64 };

/* Isomorphic rules share their invariant, and so their shard. */
static inline unsigned rule_shard_for(uint64_t invariant) {
    return (invariant >> 32) % RULE_SHARDS;
}

typedef struct bucket bucket;
typedef struct rule_alias rule_alias;

/* It outlives its block, so that whatever still points to it can tell. */
typedef struct patch {
    uint32_t *words;       /* the listings; NULL once freed */
    _Atomic uint32_t live; /* listings */
    struct patch *older;   /* of the same thread */
} patch;

/* A place in a patch, which may have been freed since. */
typedef struct {
    patch *patch;
    uint32_t offset;
} patch_place;

typedef struct {
    rule_key key;       /* as rule_refined gives it */
    uint64_t invariant; /* likewise */
    patch *patch;
    bucket *bucket;         /* set by the merge */
    rule_alias *alias;      /* likewise */
    uint32_t bucket_number; /* likewise */
    int32_t price;
    uint32_t count;
    _Atomic uint32_t live; /* occurrences */
    uint32_t offset;       /* in its patch */
} listing;

/* In a labelled network, the rule's packed labels come just before its listing. */
static inline const uint32_t *listing_labels(const listing *holder) {
    return (const uint32_t *)holder - rule_label_count(holder->key);
}

/* These follow their listing, each with key.size members in the key's positions. */
typedef struct {
    atomic_bool dead;
    uint8_t into : 3;  /* the position that survives the step */
    uint8_t keeps : 1; /* as in model_step */
    uint16_t distance; /* in words, back to the listing */
    uint32_t removed;  /* about how many vertices and edges the step takes away */
    uint32_t sibling;  /* the offset of the same set under other masks, or 0 */
    uint32_t members[];
} occurrence;

static inline occurrence *listing_occurrence(const listing *holder, uint32_t index) {
    return (occurrence *)((char *)(holder + 1) +
                          index * (sizeof(occurrence) + holder->key.size * sizeof(uint32_t)));
}

static inline listing *occurrence_listing(const occurrence *found) {
    return (listing *)((uint32_t *)found - found->distance);
}

/* To a rule's shard. Listings join their buckets in the order of their tasks. */
typedef struct {
    listing *listing;
    uint32_t task;
} listing_arrival;

/* To a member's shard. */
typedef struct {
    listing *listing;
    uint32_t vertex;
    uint32_t offset; /* of the occurrence in the patch, or 0 if it is the sibling of another */
} member_arrival;

/* Where the writers send what they publish. */
typedef struct {
    const network *net;
    mail listings, members;
} patch_post;

typedef struct patch_draft patch_draft;

/* One thread's. Zero is ready but for `post` and `thread`. */
typedef struct {
    patch_post *post;
    unsigned thread;
    uint32_t task; /* set by the caller */
    uint64_t set;  /* the caller adds 1 before each set's occurrences */
    patch_draft *draft;
    patch *newest;
    uint64_t occurrences; /* ever published */
} patch_writer;

/* What making an occurrence's step would do. */
typedef struct {
    int32_t price;
    unsigned into;
    bool keeps;
    uint32_t removed;
} step_outlook;

/* Both are false when memory runs out. */

/* Adds an occurrence whose members are in the order of `key`. `labels` are NULL unless the network
 * has some. */
bool patch_add(patch_writer *writer, const uint32_t *members, rule_key key,
               const rule_labels *labels, step_outlook outlook);
/* Publishes what has been added. */
bool patch_close(patch_writer *writer);

/* Frees its patches too. */
void patch_writer_free(patch_writer *writer);

#endif
