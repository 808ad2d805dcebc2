/* The candidates, by rule, and the trials that say what a rule is worth.
 *
 * A rule's first steps pay for the rule itself, and for the first draws from its urns. So a rule
 * without uses is scored by a whole run of steps: the most that they gain together, over their
 * weight. A rule with uses has the score of its best candidate.
 *
 * Scores err on the high side, and are put right only when they come near the level. A candidate
 * stays until one of its members is contracted. Nothing depends on the order in which offers
 * arrive. A function that runs out of memory sets `failed` in the trier's ledger. */
#ifndef BUGGE_GAIN_POOL_H
#define BUGGE_GAIN_POOL_H

#include "gain/enter.h"
#include "gain/offer.h"

typedef ARRAY(candidate) candidate_list;

typedef struct {
    counted_rule counted; /* only its hash and key until it is `known` */
    candidate_list heap;  /* the best first */
    double score;
    double bias;       /* what a step gains beyond its estimate, as far as is known */
    double common;     /* log2 of the uses that its candidates' scores assume, until it has any */
    uint32_t uses, id; /* in the model; the id only if it has uses */
    uint32_t scored, arrivals; /* its candidates when it was last scored, and the new ones since */
    bool known, has_news;
    bool is_untried; /* its score comes from estimates, and it must be tried before it is taken */
} pooled_rule;

typedef struct {
    _Alignas(TEAM_SPACING) cell_map places; /* by hash: the index of a rule */
    ARRAY(pooled_rule) rules;
    ARRAY(uint32_t)
    news; /* the rules that have had offers; the caller empties it once they are scored */
} pool_shard;

/* What one thread needs to try steps. Zero is ready but for the first five fields. */
typedef struct {
    ledger *book;
    const network *net;
    /* By vertex: the model's steps after the last that contracted it, unless that only kept it. */
    const uint32_t *remade;
    team *team;
    unsigned thread;
    uint64_t pops; /* from heaps, by which it polls the team */
    pattern_map outside;
    cell_map used;
    candidate_list popped, entered;
} trier;

static inline bool candidate_stands(const candidate *step, unsigned size, const uint32_t *remade) {
    bool stands = true;
    for (unsigned i = 0; i < size; i++) {
        stands &= remade[step->members[i]] <= step->steps;
    }
    return stands;
}

static inline pooled_rule *pool_rule(const pool_shard *shard, uint64_t hash) {
    return &shard->rules.items[cells_slot(&shard->places, hash)->value];
}

/* These four are for the task that has the shard or the rule, with a trial ledger just started. */

void pool_receive(pool_shard *shard, const mail_chunk *offers, trier *own);
/* Gives every candidate that still stands another chance, as if it were new. */
void pool_revive(pool_shard *shard, trier *own);
/* Scores the rules that have news. */
void pool_score(pool_shard *shard, trier *own);
/* Afterwards an untried rule has been tried, or else has a score no higher than `level`. */
void pool_try(pooled_rule *rule, trier *own, double level);

/* Enters in the main ledger those of the rule's steps that score above `level`, and no more than
 * `most` unless it takes more to pay for the rule. Together they gain, or else none is entered.
 * They are then in own->entered, and the rule has a new score. */
void pool_take(pooled_rule *rule, trier *own, double level, uint64_t most);

void pool_shard_free(pool_shard *shard);
void trier_free(trier *own);

#endif
