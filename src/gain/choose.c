/* The serial half of a round in the search for evidence: choosing its steps. */
#include "gain/state.h"
#include "gain/tuning.h"

/* Sets the level from the best score, and moves the rules above it from the queue to `ranked`. */
static void rank_rules(gain_search *search) {
    search->level = 0;
    while (search->queue.count && search->queue.items[0].score > search->level) {
        queued_rule next = search->queue.items[0];
        HEAP_POP(search->queue, queued_before);
        pooled_rule *rule = pool_rule(&search->shards[offer_shard(next.hash)], next.hash);
        size_t count = search->ranked.count;
        if (rule->score != next.score || (count && search->ranked.items[count - 1] == rule)) {
            continue;
        }
        if (!count && next.score > LOWEST_LEVEL) {
            search->level = LEVEL_SHARE * next.score;
        }
        if (!ARRAY_PUSH(search->ranked, rule)) {
            (void)team_out_of_memory(search->team);
        }
    }
}

static void requeue_ranked(gain_search *search) {
    for (size_t i = 0; i < search->ranked.count; i++) {
        gain_enqueue(search, search->ranked.items[i]);
    }
    search->ranked.count = 0;
}

/* The member that keeps the most edges survives, so that the fewest have to move. */
static unsigned survivor_of(const network *net, rule_key key, const uint32_t *members) {
    unsigned into = 0;
    uint64_t most = 0;
    for (unsigned i = 0; i < key.size; i++) {
        const uint32_t *degree = net->vertices[members[i]].degree;
        uint64_t edges = (key.out >> i & 1 ? degree[OUT] + UINT64_C(1) : 0) +
                         (key.in >> i & 1 ? degree[IN] + UINT64_C(1) : 0);
        into = edges > most ? i : into;
        most = MAX(most, edges);
    }
    return into;
}

/* Roughly the vertices and edges that a step removes: all those of the members that do not survive.
 */
static uint32_t removed_by(const gain_search *search, const model_step *step) {
    const uint32_t *members = search->model->members.items + step->first_member;
    uint64_t removed = 0;
    for (unsigned i = 0; i < search->model->keys.items[step->rule].size; i++) {
        removed += i == step->into ? 0 : 1 + search->brief.net->vertices[members[i]].count;
    }
    return (uint32_t)MIN(removed, UINT32_MAX);
}

/* Gives a rule its id in the model. False when memory runs out. */
static bool add_rule(gain_search *search, pooled_rule *rule, const candidate *example) {
    bugge_model *model = search->model;
    rule_labels labels;
    enter_read_labels(search->brief.net, rule->counted.key, example->members, &labels);
    rule->id = (uint32_t)model->keys.count;
    return ARRAY_PUSH(model->keys, rule->counted.key) &&
           (!search->brief.net->labels.graph || ARRAY_PUSH(model->rule_labels, labels));
}

/* Adds the rule's steps above the level to the model, and returns how much they remove. */
static uint64_t take_rule(gain_search *search, pooled_rule *rule) {
    bugge_model *model = search->model;
    const candidate_list *entered = &search->steps.entered;
    rule_key key = rule->counted.key;
    bool is_new = !rule->uses;
    pool_take(rule, &search->steps, search->level, model->settings.batch);
    if (search->book.failed || (is_new && rule->uses && !add_rule(search, rule, entered->items))) {
        return team_out_of_memory(search->team);
    }
    uint64_t removed = 0;
    for (size_t i = 0; i < entered->count; i++) {
        const uint32_t *members = entered->items[i].members;
        model_step *step = &model->steps.items[model->steps.count++];
        *step = (model_step){.rule = rule->id,
                             .into = survivor_of(search->brief.net, key, members),
                             .keeps = rule_keeps(key),
                             .first_member = model->members.count};
        memcpy(model->members.items + model->members.count, members, key.size * sizeof *members);
        model->members.count += key.size;
        removed += removed_by(search, step);
    }
    return removed;
}

/* A survivor with new edges is explored again, unless it is a hub and they are few of its own. */
static bool claim_step(gain_search *search, uint32_t index) {
    const model_step *step = &search->model->steps.items[index];
    const uint32_t *members = search->model->members.items + step->first_member;
    rule_key key = search->model->keys.items[step->rule];
    uint32_t survivor = members[step->into];
    uint32_t removed = removed_by(search, step);
    for (unsigned i = 0; i < key.size; i++) {
        search->remade[members[i]] = i == step->into ? search->remade[survivor] : UINT32_MAX;
    }
    if (!step->keeps) {
        enter_survivor(&search->book, index, key, members, step->into);
        ledger_commit(&search->book);
        search->remade[survivor] = index + 1;
        if (search->brief.net->vertices[survivor].count <=
            READ_LINKS + (uint64_t)READ_TIMES * removed) {
            search->bests[survivor].score = 0;
            search->book.failed |= !ARRAY_PUSH(search->due, survivor);
        }
    }
    return !search->book.failed && contract_claim(search->brief.maker, index, removed);
}

/* False if it is not worth doing again. */
static bool revive(gain_search *search) {
    double evidence = gain_evidence(search);
    if (evidence - search->revived_evidence <= WORTH_REPEATING * evidence) {
        return false;
    }
    search->revived_evidence = evidence;
    search->revives = true;
    gain_update(search);
    return true;
}

bool gain_choose(gain_search *search) {
    const network *net = search->brief.net;
    const bugge_model *model = search->model;
    uint64_t quota =
        model->settings.batch == OPTION_UNSET ? (net->alive + net->edges) / BATCH_SHARE : 0;
    size_t first = model->steps.count;
    uint64_t removed = 0;
    while (!removed && team_poll(search->team, 0)) {
        rank_rules(search);
        if (!search->ranked.count && !revive(search)) {
            break;
        }
        bool all_tried = !gain_try_ranked(search);
        for (size_t i = 0; all_tried && i < search->ranked.count && removed <= quota &&
                           !team_halted(search->team);
             i++) {
            removed += take_rule(search, search->ranked.items[i]);
        }
        requeue_ranked(search);
    }
    contract_open(search->brief.maker, first, removed);
    for (size_t index = first; index < model->steps.count && !team_failed(search->team); index++) {
        if (!claim_step(search, (uint32_t)index)) {
            (void)team_out_of_memory(search->team);
        }
    }
    return removed && !team_failed(search->team);
}
