/* The merged table's entries: rules, and a *bucket* for each price at which a rule occurs. */
#ifndef BUGGE_TABLE_BUCKET_H
#define BUGGE_TABLE_BUCKET_H

#include "table/patch.h"

#define NOWHERE UINT32_MAX

typedef struct {
    rule_key key;           /* in one of its orders */
    const uint32_t *labels; /* packed in that order, or NULL */
    uint64_t invariant;
    bucket *cheapest;
    uint32_t place;      /* among its shard's rules */
    uint32_t id;         /* in the model, or NOWHERE until it is used */
    uint32_t heap_place; /* or NOWHERE */
    bool touched;        /* within a ranking */
    bool has_form;       /* if not, it has one alias, and no other rule has its invariant */
} rule_entry;

/* A rule with its positions in one order. */
struct rule_alias {
    rule_key key;
    rule_entry *rule;
    rule_alias *next; /* in its hash chain */
    bool ordered;     /* whether `order` is set; the serial loop does that on first use */
    uint8_t order[RULE_MAX_SIZE]; /* as rule_normal_form gives it */
    uint32_t labels[];            /* packed, if the rule has any */
};

/* The normal form of a rule whose packed labels may be NULL. Fills `labels` either way. */
static inline rule_key normal_form_of(rule_key key, const uint32_t *packed, rule_labels *labels,
                                      uint8_t *order) {
    *labels = (rule_labels){0};
    if (packed) {
        rule_unpack_labels(key, packed, labels);
    }
    return rule_labelled_normal_form(key, packed ? labels : NULL, order);
}

struct bucket {
    bucket *dearer;
    rule_entry *rule;
    ARRAY(patch_place) listings; /* in an order that does not depend on threads; some may be dead */
    size_t first;                /* all before this one are dead */
    _Atomic int64_t covered;     /* the distinct vertices of its live occurrences */
    uint32_t number;             /* no other bucket has it */
    int32_t price;
    uint32_t allowance;  /* steps that the next batch may take */
    atomic_bool touched; /* its rule's shard has been told to score it again */
    bool counted;        /* among its shard's levels */
    bool spent;          /* the serial loop has been through it since then */
};

/* NULL if all its occurrences are dead. */
static inline listing *live_listing(patch_place place) {
    listing *found = place.patch->words ? (listing *)(place.patch->words + place.offset) : NULL;
    return found && atomic_load_explicit(&found->live, memory_order_relaxed) ? found : NULL;
}

/* Has the bucket's rule scored again by the next ranking. Any thread may. */
static inline void bucket_touch(bucket *changed, mail *touched, unsigned thread) {
    if (!atomic_load_explicit(&changed->touched, memory_order_relaxed) &&
        !atomic_exchange_explicit(&changed->touched, true, memory_order_relaxed)) {
        *(bucket **)mail_add(touched, thread, rule_shard_for(changed->rule->invariant),
                             sizeof(bucket *)) = changed;
    }
}

#endif
