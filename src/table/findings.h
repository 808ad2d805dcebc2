/* Occurrences as one thread finds them: its own rule-occurrence table.
 *
 * It is kept as mail, sorted by a hash that isomorphic rules share, so the task that merges one
 * shard of the rules finds every thread's occurrences of them in one inbox. */
#ifndef BUGGE_TABLE_FINDINGS_H
#define BUGGE_TABLE_FINDINGS_H

#include "base/mail.h"
#include "rule/labelled.h"

enum { RULE_SHARDS = 64 };

static inline unsigned rule_shard_for(uint64_t invariant) {
    return (invariant >> 32) % RULE_SHARDS;
}

enum { MOST_REMOVED = (1 << 28) - 1 };

/* What making an occurrence's step would do. */
typedef struct {
    uint32_t into : 3;     /* the position that survives it */
    uint32_t keeps : 1;    /* as in model_step */
    uint32_t removed : 28; /* about how many vertices and edges it takes away */
} step_outlook;

/* One occurrence on its way to the merged table. */
typedef struct {
    uint64_t edges;     /* of its rule, in a refined order */
    uint64_t invariant; /* from that refinement */
    uint32_t task;      /* that found it */
    int32_t price;
    step_outlook outlook;
    uint8_t size, in, out;
    uint8_t label_count;
    uint32_t words[]; /* its members in that order, then the rule's packed labels */
} finding;

_Static_assert(sizeof(finding) + (RULE_MAX_SIZE + RULE_MAX_LABELS) * sizeof(uint32_t) <=
                   MAIL_CHUNK_BYTES,
               "a finding must fit in a chunk of mail");

static inline size_t finding_bytes(unsigned words) {
    return sizeof(finding) + (size_t)(words + 1) / 2 * sizeof(uint64_t);
}

static inline rule_key finding_key(const finding *found) {
    return (rule_key){found->edges, found->size, found->in, found->out};
}

/* NULL if the graph has no labels. */
static inline const uint32_t *finding_labels(const finding *found) {
    return found->label_count ? found->words + found->size : NULL;
}

/* One thread's. */
typedef struct {
    mail *post;
    unsigned thread;
    uint32_t task; /* set by the caller. Occurrences join the table in the order of their tasks */
    uint64_t occurrences; /* ever sent */
} findings;

/* Sends an occurrence of a refined rule. `members` and `outlook` are in the positions before the
 * refinement. Returns where the caller must put the packed labels. */
static inline uint32_t *findings_add(findings *own, const refinement *rule, const uint32_t *members,
                                     int32_t price, step_outlook outlook, unsigned label_count) {
    rule_key key = rule->refined;
    finding *added = mail_add(own->post, own->thread, rule_shard_for(rule->invariant),
                              finding_bytes(key.size + label_count));
    unsigned into = 0;
    for (unsigned i = 0; i < key.size; i++) {
        added->words[i] = members[rule->order[i]];
        into = rule->order[i] == outlook.into ? i : into;
    }
    outlook.into = into;
    *added = (finding){key.edges, rule->invariant, own->task,           price, outlook, key.size,
                       key.in,    key.out,         (uint8_t)label_count};
    own->occurrences++;
    return added->words + key.size;
}

#endif
