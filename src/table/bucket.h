/* The merged table's entries: rules, and a *bucket* for each price at which a rule occurs.
 *
 * Most occurrences are never used, so nothing is spent on one when it dies. Each vertex has the
 * last round in which it lost its occurrences, each occurrence the round in which it was found, and
 * whoever reads a bucket compares the two. Until it is counted again, what a bucket is said to
 * cover may therefore be too much, but not too little. */
#ifndef BUGGE_TABLE_BUCKET_H
#define BUGGE_TABLE_BUCKET_H

#include "table/findings.h"

#define NOWHERE UINT32_MAX

typedef struct bucket bucket;

typedef struct {
    rule_key key;           /* in the order of its occurrences' members */
    const uint32_t *labels; /* packed in that order, or NULL */
    uint64_t invariant;
    bucket *cheapest;
    uint32_t place;                      /* among its shard's rules */
    uint32_t id;                         /* in the model, or NOWHERE until it is used */
    uint32_t heap_place;                 /* or NOWHERE */
    uint32_t counted_in;                 /* the last round in which all its buckets were counted */
    uint8_t normal_order[RULE_MAX_SIZE]; /* as rule_normal_form gives it, once it is used */
    bool touched;                        /* it waits to be ranked again */
    bool has_form; /* if not, it has one alias, and no other rule has its invariant */
} rule_entry;

/* The normal form of a rule whose packed labels may be NULL. Fills `labels` either way. */
static inline rule_key normal_form_of(rule_key key, const uint32_t *packed, rule_labels *labels,
                                      uint8_t *order) {
    *labels = (rule_labels){0};
    if (packed) {
        rule_unpack_labels(key, packed, labels);
    }
    return rule_labelled_normal_form(key, packed ? labels : NULL, order);
}

typedef struct {
    uint32_t round; /* in which it was found */
    step_outlook outlook;
    uint32_t members[];
} occurrence;

struct bucket {
    bucket *dearer;
    rule_entry *rule;
    char *occurrences; /* oldest first, in an order that does not depend on threads */
    uint32_t first;    /* all before this one are dead */
    uint32_t count, capacity;
    uint32_t covered;              /* the distinct vertices of its live occurrences */
    uint32_t swept, swept_covered; /* `count` and `covered` when the dead were last taken out */
    int32_t price;
    uint32_t allowance; /* steps that the next batch may take */
    bool spent;         /* the serial loop has been through it since it was ranked */
};

static inline size_t occurrence_bytes(unsigned size) {
    return sizeof(occurrence) + size * sizeof(uint32_t);
}

static inline occurrence *bucket_occurrence(const bucket *holder, uint32_t index) {
    return (occurrence *)(holder->occurrences + index * occurrence_bytes(holder->rule->key.size));
}

/* What one thread needs to count buckets. */
typedef struct {
    _Alignas(TEAM_SPACING)
        const uint32_t *renewed; /* by vertex: the last round in which it lost its occurrences */
    uint64_t *marks;             /* a bit for each vertex, all clear between counts */
    uint32_t counted_exactly;    /* in a bucket of up to this many occurrences */
} bucket_counter;

static inline bool occurrence_lives(const occurrence *found, unsigned size,
                                    const uint32_t *renewed) {
    uint32_t latest = 0;
    for (unsigned i = 0; i < size; i++) {
        latest = MAX(latest, renewed[found->members[i]]);
    }
    return latest <= found->round;
}

/* The slow path of bucket_append. */
bool bucket_grow(bucket *holder);

/* Room for one more occurrence. NULL when memory runs out. */
static inline occurrence *bucket_append(bucket *holder) {
    if (holder->count == holder->capacity && !bucket_grow(holder)) {
        return NULL;
    }
    holder->covered += MIN(holder->rule->key.size, UINT32_MAX - holder->covered);
    return bucket_occurrence(holder, holder->count++);
}

/* Brings `covered` up to date. It is exact if the bucket is small, or has doubled, or is half dead:
 * then the dead are taken out, which those occurrences pay for. Otherwise it is scaled from the
 * last exact count by a sample of how many live. */
void bucket_count(bucket *holder, const bucket_counter *counter);
/* The exact count, whatever its size. */
void bucket_sweep(bucket *holder, const bucket_counter *counter);

#endif
