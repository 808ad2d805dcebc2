#include "gain/pool.h"

#include "gain/heap.h"
#include "gain/tuning.h"
#include "rule/labelled.h"

enum { POLL_EVERY = 256 };

/* Far above the rounding of a sum of logarithms. */
static const double LEAST_GAIN = 1e-3;

/* Ties go to low members, so that on a regular graph one run's steps tend to line up. */
static inline bool comes_before(const void *first, const void *second) {
    const candidate *a = first;
    const candidate *b = second;
    if (a->score != b->score) {
        return a->score > b->score;
    }
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        if (a->members[i] != b->members[i]) {
            return a->members[i] < b->members[i];
        }
    }
    return a->estimate != b->estimate ? a->estimate > b->estimate
           : a->weight != b->weight   ? a->weight < b->weight
                                      : a->steps > b->steps;
}

static double gain_of(const candidate *step) {
    return (double)step->score * step->weight;
}

/* The heap must have room. */
static void push(pooled_rule *rule, candidate step, double gain) {
    step.score = (float)(gain / step.weight);
    HEAP_PUSH(rule->heap, comes_before, step);
}

/* Whether none of its members is taken by a step of this batch. */
static bool is_free(const pooled_rule *rule, const trier *own, const candidate *step) {
    for (unsigned i = 0; i < rule->counted.key.size; i++) {
        if (enter_is_taken(own->book, step->members[i])) {
            return false;
        }
    }
    return true;
}

/* Moves candidates from the heap to own->popped, up to the next free one that scores above `least`,
 * and returns that. Those that no longer stand, or that repeat the one before, are dropped. */
static candidate *pop_above(pooled_rule *rule, trier *own, double least) {
    candidate_list *popped = &own->popped;
    while (rule->heap.count && rule->heap.items[0].score > least && !own->book->failed &&
           (++own->pops % POLL_EVERY || team_poll(own->team, own->thread))) {
        candidate next = rule->heap.items[0];
        HEAP_POP(rule->heap, comes_before);
        if (!candidate_stands(&next, rule->counted.key.size, own->remade) ||
            (popped->count && !memcmp(next.members, popped->items[popped->count - 1].members,
                                      sizeof next.members))) {
            continue;
        }
        own->book->failed |= !ARRAY_PUSH(*popped, next);
        if (!own->book->failed && is_free(rule, own, &next)) {
            return &popped->items[popped->count - 1];
        }
    }
    return NULL;
}

/* Returns own->popped to the heap, but for those that can no longer be taken. */
static void put_back(pooled_rule *rule, trier *own) {
    for (size_t i = 0; own->popped.items && i < own->popped.count; i++) {
        candidate step = own->popped.items[i];
        if (is_free(rule, own, &step)) {
            HEAP_PUSH(rule->heap, comes_before, step);
        }
    }
    own->popped.count = 0;
}

/* Scores each candidate by its estimate, or by its last gain plus `hope` if that is more. */
static void rescore(pooled_rule *rule, const trier *own, double hope) {
    size_t count = rule->heap.count;
    rule->heap.count = 0;
    for (size_t i = 0; i < count; i++) {
        candidate step = rule->heap.items[i];
        if (candidate_stands(&step, rule->counted.key.size, own->remade)) {
            push(rule, step, MAX(step.estimate + rule->bias, gain_of(&step) + hope));
        }
    }
}

static double bits_to_spell(const pooled_rule *rule, const ledger *book) {
    return (double)(bits_of_rule(book->costs, rule->counted.key) - book->costs.width);
}

/* Enters a step, and returns what it gains if later steps repay some of what it spells. */
static double enter(pooled_rule *rule, trier *own, candidate *step) {
    ledger *book = own->book;
    counted_rule *counted = &rule->counted;
    if (!rule->known) {
        rule_labels labels;
        enter_read_labels(own->net, counted->key, step->members, &labels);
        counted->head_label = labels.vertex[rule_head(counted->key, labels.vertex)];
        counted->symmetry = symmetry_of(counted->key, &labels);
        rule->known = true;
    }
    ledger_mark before = ledger_now(book);
    uint64_t edits = enter_step(book, own->net, &own->outside, counted, step->members);
    /* The few edges that a mask would have kept are seldom used again, and must not tip the choice
     * against a rule that gains more by its symmetries. */
    if (edits && !counted->key.in && !counted->key.out && counted->symmetry.automorphisms > 1) {
        edits -= MIN(edits - 1, (uint64_t)EDGES_WORTH_SYMMETRY);
    }
    step->weight = (float)weight_of_step(counted->key.size, edits);
    return before.bits - book->bits + SPELLING_REPAID * MAX(0, book->spelling - before.spelling);
}

/* The bias that would have foretold this gain. */
static double bias_for(const candidate *step, double gain) {
    return MAX(gain - step->estimate, -WORST_ERROR) + STEP_HOPE;
}

/* Notes the members as used, unless one of them already is. */
static bool use_members(trier *own, const candidate *step, rule_key key) {
    for (unsigned i = 0; own->used.count && i < key.size; i++) {
        if (cells_slot(&own->used, step->members[i] + UINT64_C(1))->key) {
            return false;
        }
    }
    for (unsigned i = 0; i < key.size; i++) {
        own->book->failed |= !cells_make_room(&own->used);
        if (!own->book->failed && !(rule_keeps(key) && key.in >> i & 1)) {
            uint64_t member = step->members[i] + UINT64_C(1);
            cells_slot(&own->used, member)->key = member;
            own->used.count++;
        }
    }
    return true;
}

/* The score of a rule without uses, from its candidates' scores alone. Its nth step is dearer than
 * one of u uses by about log(u / n), which is what drawing the rule costs more. */
static double forecast(pooled_rule *rule, trier *own) {
    double gain = -bits_to_spell(rule, own->book);
    double weight = 0;
    double score = 0;
    uint32_t steps = 0;
    cells_clear(&own->used);
    for (candidate *step = NULL;
         (steps < MOST_TRIAL_STEPS || score <= 0) && (step = pop_above(rule, own, score));) {
        if (use_members(own, step, rule->counted.key)) {
            steps++;
            gain += gain_of(step) + MIN(0, ledger_log2(own->book, steps) - rule->common);
            weight += step->weight;
            score = MAX(score, gain / weight);
        }
    }
    put_back(rule, own);
    return score;
}

static bool has_seen_enough(const ledger *trial, size_t steps) {
    return steps >= MOST_TRIAL_STEPS ||
           (steps >= FEWEST_TRIAL_STEPS && -trial->bits > CLEAR_GAIN * MAX(trial->spelling, 0));
}

/* The steps that a trial has entered, and the same share of the candidates that it did not reach.
 */
static uint64_t likely_uses(const pooled_rule *rule, const trier *own, double least) {
    uint64_t entered = own->entered.count;
    uint64_t left = 0;
    for (size_t i = 0; i < rule->heap.count; i++) {
        const candidate *step = &rule->heap.items[i];
        left += step->score > least && candidate_stands(step, rule->counted.key.size, own->remade);
    }
    return entered ? entered + left * entered / (entered + own->popped.count) : 0;
}

/* Enters the best steps of a rule without uses, to learn what each gains once the rule is paid for
 * and common, and undoes them. The other candidates are corrected by the mean of these. */
static void survey(pooled_rule *rule, trier *own, double level) {
    ledger *book = own->book;
    candidate_list *entered = &own->entered;
    ledger_mark start = ledger_now(book);
    entered->count = 0;
    for (candidate *step = NULL; !has_seen_enough(book, entered->count) &&
                                 (step = pop_above(rule, own, TRIAL_DEPTH * level));) {
        double gain = enter(rule, own, step) - ledger_log2(book, entered->count + 1);
        gain += entered->count ? 0 : (1 - SPELLING_REPAID) * bits_to_spell(rule, book);
        step->score = (float)(gain / step->weight);
        book->failed |= !ARRAY_PUSH(*entered, *step);
        own->popped.count--;
    }
    ledger_undo(book, start);
    rule->common = ledger_log2(book, likely_uses(rule, own, TRIAL_DEPTH * level));
    put_back(rule, own);
    rule->bias = 0;
    for (size_t i = 0; i < entered->count; i++) {
        const candidate *step = &entered->items[i];
        rule->bias += bias_for(step, gain_of(step) + rule->common) / (double)entered->count;
    }
    rescore(rule, own, -INFINITY);
    for (size_t i = 0; i < entered->count; i++) {
        push(rule, entered->items[i], gain_of(&entered->items[i]) + rule->common);
    }
}

/* Enters a step of a rule that is paid for, and undoes it unless it scores above the level. */
static bool enter_if_worthy(pooled_rule *rule, trier *own, candidate *step, double level) {
    ledger_mark before = ledger_now(own->book);
    double gain = enter(rule, own, step);
    rule->bias += (bias_for(step, gain) - rule->bias) / ERRORS_REMEMBERED;
    step->score = (float)(gain / step->weight);
    if (step->score <= level) {
        ledger_undo(own->book, before);
    }
    return step->score > level;
}

/* Enters up to `most` of the rule's best steps for as long as they could raise its score, which it
 * returns, and stops as soon as that is above the level. Otherwise it undoes them. */
static double invest(pooled_rule *rule, trier *own, double level, size_t most) {
    ledger *book = own->book;
    ledger_mark start = ledger_now(book);
    double weight = 0;
    double score = 0;
    for (candidate *step = NULL;
         score <= level && own->entered.count < most && (step = pop_above(rule, own, score));) {
        (void)enter(rule, own, step);
        book->failed |= !ARRAY_PUSH(own->entered, *step);
        weight += step->weight;
        score = MAX(score, (start.bits - book->bits - LEAST_GAIN) / weight);
    }
    if (score <= level) {
        ledger_undo(book, start);
        own->entered.count = 0;
    }
    return score;
}

/* Enters the steps of a rule that is paid for. Each is credited with some of what it spells, so
 * only the prefix that truly gains most is kept. */
static void reap(pooled_rule *rule, trier *own, double level, uint64_t most) {
    ledger *book = own->book;
    ledger_commit(book);
    ledger_mark best = ledger_now(book);
    size_t kept = own->entered.count;
    size_t first_lost = own->popped.count;
    for (candidate *step = NULL; kept < most && (step = pop_above(rule, own, level));) {
        if (enter_if_worthy(rule, own, step, level)) {
            book->failed |= !ARRAY_PUSH(own->entered, *step);
        }
        if (book->bits < best.bits - LEAST_GAIN) {
            ledger_commit(book);
            best = ledger_now(book);
            kept = own->entered.count;
            first_lost = own->popped.count;
        }
    }
    ledger_undo(book, best);
    own->entered.count = kept;
    /* Those that were undone wait for a lower level. */
    for (size_t i = first_lost; i < own->popped.count; i++) {
        candidate *step = &own->popped.items[i];
        step->score = MIN(step->score, (float)(LEVEL_SHARE * level));
    }
}

void pool_take(pooled_rule *rule, trier *own, double level, uint64_t most) {
    own->entered.count = 0;
    if (!rule->uses) {
        rule->score = forecast(rule, own);
        rule->score = rule->score > level ? invest(rule, own, level, SIZE_MAX) : rule->score;
    }
    if (rule->uses || own->entered.count) {
        reap(rule, own, level, most);
        rule->uses += (uint32_t)own->entered.count;
    }
    put_back(rule, own);
    if (rule->uses) {
        rule->score = rule->heap.count ? rule->heap.items[0].score : 0;
    }
}

void pool_try(pooled_rule *rule, trier *own, double level) {
    rule->score = forecast(rule, own);
    if (rule->score > level) {
        survey(rule, own, level);
        rule->score = forecast(rule, own);
        rule->is_untried = false;
    }
    /* A rule too common to try whole keeps its forecast, until it is taken or fails to be. */
    if (rule->score > level && rule->common < ledger_log2(own->book, MOST_TRIAL_STEPS)) {
        own->entered.count = 0;
        rule->score = invest(rule, own, INFINITY, MOST_TRIAL_STEPS);
        put_back(rule, own);
    }
}

static bool note_news(pool_shard *shard, size_t index) {
    pooled_rule *rule = &shard->rules.items[index];
    rule->has_news = rule->has_news || ARRAY_PUSH(shard->news, (uint32_t)index);
    return rule->has_news;
}

static bool receive(pool_shard *shard, const offer *sent) {
    if (!cells_make_room(&shard->places)) {
        return false;
    }
    cell *place = cells_slot(&shard->places, sent->hash);
    if (!place->key) {
        pooled_rule added = {{.hash = sent->hash, .key = sent->key},
                             .bias = 2 * MEMBER_HOPE * sent->key.size};
        if (!ARRAY_PUSH(shard->rules, added)) {
            return false;
        }
        *place = (cell){sent->hash, shard->rules.count - 1};
        shard->places.count++;
    }
    pooled_rule *rule = &shard->rules.items[place->value];
    if (!ARRAY_RESERVE(rule->heap, rule->heap.count + 1)) {
        return false;
    }
    push(rule, sent->step, sent->step.estimate + rule->bias);
    rule->arrivals++;
    return note_news(shard, place->value);
}

void pool_receive(pool_shard *shard, const mail_chunk *offers, trier *own) {
    for (const mail_chunk *chunk = offers; chunk; chunk = chunk->next) {
        for (size_t i = 0; i < chunk->used / sizeof(offer); i++) {
            own->book->failed |= !receive(shard, (const offer *)chunk->bytes + i);
        }
    }
}

void pool_revive(pool_shard *shard, trier *own) {
    for (size_t i = 0; i < shard->rules.count; i++) {
        pooled_rule *rule = &shard->rules.items[i];
        rescore(rule, own, SECOND_HOPE);
        rule->arrivals = (uint32_t)rule->heap.count;
        rule->scored = 0;
        own->book->failed |= rule->heap.count && !note_news(shard, i);
    }
}

void pool_score(pool_shard *shard, trier *own) {
    for (size_t i = 0; i < shard->news.count; i++) {
        pooled_rule *rule = &shard->rules.items[shard->news.items[i]];
        rule->has_news = false;
        if (rule->uses) {
            rule->score = rule->heap.count ? rule->heap.items[0].score : 0;
        } else if (rule->arrivals > rule->scored / RESCORE_SHARE) {
            rule->score = forecast(rule, own);
            rule->scored = (uint32_t)rule->heap.count;
            rule->arrivals = 0;
            rule->is_untried = true;
        }
    }
}

void pool_shard_free(pool_shard *shard) {
    for (size_t i = 0; i < shard->rules.count; i++) {
        free(shard->rules.items[i].heap.items);
    }
    free(shard->places.slots);
    free(shard->rules.items);
    free(shard->news.items);
}

void trier_free(trier *own) {
    patterns_free(&own->outside);
    free(own->used.slots);
    free(own->popped.items);
    free(own->entered.items);
}
