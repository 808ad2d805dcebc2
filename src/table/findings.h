/* Occurrences as one thread finds them: its own rule-occurrence table.
 *
 * It is kept as mail, sorted by a hash that isomorphic rules share, so the task that merges one
 * shard of the rules finds every thread's occurrences of them in one inbox. */
#ifndef BUGGE_TABLE_FINDINGS_H
#define BUGGE_TABLE_FINDINGS_H

#include "base/mail.h"
#include "network/tuning.h"
#include "rule/labelled.h"

enum { RULE_SHARDS = 64 };

static inline unsigned rule_shard_for(uint64_t invariant) {
    return (invariant >> 32) % RULE_SHARDS;
}

/* One task merges and counts all the occurrences of a table entry, and in a large graph one or two
 * pairs without labels have most of them. So such a rule has an entry for each *stripe* of a scan's
 * tasks, each in another shard. The entries are scored apart, and are one rule in the model. */
static inline bool rule_is_striped(rule_key key, bool labelled) {
    return key.size == 2 && !labelled;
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
    int32_t price;
    step_outlook outlook;
    uint32_t members[]; /* in the order of its rule */
} found_occurrence;

/* A rule in a refined order, followed by occurrences that one task found of it. */
typedef struct {
    uint64_t edges;
    uint64_t invariant; /* from the refinement, and the stripe if it has one */
    uint16_t task;
    uint8_t size, in, out;
    uint8_t label_count;
    uint16_t count;
    uint32_t labels[]; /* packed */
} finding;

/* Everything in the mail starts at a multiple of eight bytes. */
static inline size_t padded_bytes(unsigned words) {
    return (size_t)(words + 1) / 2 * sizeof(uint64_t);
}

static inline size_t found_occurrence_bytes(unsigned size) {
    return sizeof(found_occurrence) + padded_bytes(size);
}

static inline size_t finding_bytes(unsigned size, unsigned label_count, unsigned count) {
    return sizeof(finding) + padded_bytes(label_count) + count * found_occurrence_bytes(size);
}

_Static_assert(sizeof(finding) + sizeof(found_occurrence) +
                       (RULE_MAX_SIZE + RULE_MAX_LABELS) * sizeof(uint32_t) <=
                   MAIL_CHUNK_BYTES,
               "a finding must fit in a chunk of mail");
_Static_assert(2 * LARGEST_SLICE <= UINT16_MAX, "a slice's tasks are numbered in 16 bits");

static inline found_occurrence *finding_occurrence(const finding *found, unsigned index) {
    return (found_occurrence *)((char *)found +
                                finding_bytes(found->size, found->label_count, index));
}

static inline rule_key finding_key(const finding *found) {
    return (rule_key){found->edges, found->size, found->in, found->out};
}

/* NULL if the graph has no labels. */
static inline const uint32_t *finding_labels(const finding *found) {
    return found->label_count ? found->labels : NULL;
}

/* One thread's. */
typedef struct {
    mail *post;
    unsigned thread;
    uint32_t task;   /* set by the caller. Occurrences join the table in the order of their tasks */
    uint32_t stripe; /* of that task, and below RULE_SHARDS */
    uint64_t occurrences;       /* ever sent */
    finding *last[RULE_SHARDS]; /* that it sent to each */
} findings;

/* A few rules without labels have most of the occurrences, and one task merges each. To spare it
 * the look-ups, an occurrence joins the last finding of its shard if that has the same rule. */
static inline finding *findings_for(findings *own, const refinement *rule, unsigned label_count) {
    rule_key key = rule->refined;
    uint64_t stripe = rule_is_striped(key, label_count) ? own->stripe : 0;
    uint64_t invariant = rule->invariant + (stripe << 32);
    unsigned shard = rule_shard_for(invariant);
    size_t more = found_occurrence_bytes(key.size);
    finding *last = own->last[shard];
    if (!label_count && mail_has_room(own->post, own->thread, shard, more) &&
        last->task == own->task && rule_equal(finding_key(last), key)) {
        (void)mail_add(own->post, own->thread, shard, more);
        return last;
    }
    last = own->last[shard] =
        mail_add(own->post, own->thread, shard, finding_bytes(key.size, label_count, 1));
    *last = (finding){key.edges, invariant, (uint16_t)own->task,  key.size,
                      key.in,    key.out,   (uint8_t)label_count, 0};
    return last;
}

/* Sends an occurrence of a refined rule. `members` and `outlook` are in the positions before the
 * refinement. Returns where the caller must put the packed labels. */
static inline uint32_t *findings_add(findings *own, const refinement *rule, const uint32_t *members,
                                     int32_t price, step_outlook outlook, unsigned label_count) {
    finding *found = findings_for(own, rule, label_count);
    found_occurrence *added = finding_occurrence(found, found->count++);
    unsigned into = 0;
    for (unsigned i = 0; i < rule->refined.size; i++) {
        added->members[i] = members[rule->order[i]];
        into = rule->order[i] == outlook.into ? i : into;
    }
    outlook.into = into;
    *added = (found_occurrence){price, outlook};
    own->occurrences++;
    return found->labels;
}

#endif
