/* From a connected set to its candidates: the masks that suit it best, a quick estimate of what
 * each would gain, and the normal form of each rule. One thread to an `offerer`.
 *
 * The estimate is the change in the matching and in the names. It leaves out the urns, whose share
 * depends on the rule's other steps, and which a trial in the ledger adds. */
#ifndef BUGGE_GAIN_OFFER_H
#define BUGGE_GAIN_OFFER_H

#include "base/mail.h"
#include "contract/patterns.h"
#include "gain/terms.h"

/* A step that might be taken. */
typedef struct {
    uint32_t members[RULE_MAX_SIZE]; /* by position in the rule's normal form, and then 0 */
    float estimate;
    float weight;
    float score;    /* its gain, as last known, over its weight */
    uint32_t steps; /* that the model had when it was found */
} candidate;

/* What a step denies to later ones: see tuning.h. */
double weight_of_step(unsigned size, uint64_t edits);

/* To the rule's shard. */
typedef struct {
    uint64_t hash;
    rule_key key;
    candidate step;
} offer;

enum { OFFER_SHARDS = 128, FORM_MEMO_BITS = 13 };

static inline unsigned offer_shard(uint64_t hash) {
    return (hash >> 32) % OFFER_SHARDS;
}

typedef struct {
    uint64_t given, hash; /* of the rule as it came, and in normal form */
    rule_key key;
    uint8_t order[RULE_MAX_SIZE];
} known_form;

/* Zero is ready but for the first six fields. */
typedef struct {
    const network *net;
    const ledger *book;
    mail *post;
    unsigned thread, kmin, kmax;
    uint64_t sets, offers; /* ever priced, and ever sent */
    bool failed;           /* for lack of memory */

    /* The set at hand. */
    uint32_t members[RULE_MAX_SIZE];
    unsigned size;
    uint64_t edges;              /* as in rule_key */
    uint64_t longest;            /* list that is read. A member with a longer one shares no mask */
    pattern_map boundary;        /* with the members too */
    double edge_bits, root_bits; /* the logarithms of its component's loose edges and roots */
    unsigned sent_count;
    uint64_t sent[RULE_MAX_SIZE]; /* the rules that it has been offered to */

    known_form forms[1 << FORM_MEMO_BITS];
} offerer;

/* Makes the set one vertex. */
void offer_start(offerer *own, uint32_t root);
/* The set must have room, and not hold the vertex. */
void offer_add(offerer *own, uint32_t vertex);

static inline bool offer_holds(const offerer *own, uint32_t vertex) {
    bool found = false;
    for (unsigned i = 0; i < own->size; i++) {
        found |= own->members[i] == vertex;
    }
    return found;
}

/* Returns the estimated score of the set, which must be connected. If that is above `least`, which
 * is 0 or more, and the set has kmin members, it is offered. */
double offer_set(offerer *own, double least);

/* A set from the engine's own search, and what that knows of it. */
typedef struct {
    const uint32_t *members;
    unsigned size;
    bool is_exact;    /* it needs no edit */
    bool shares_mask; /* but only under a mask of several */
} found_set;

/* An exact set is offered whatever its estimate, since regular degrees can pay for it. */
void offer_found(offerer *own, found_set found);

#endif
