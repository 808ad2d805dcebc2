#include "table/rules.h"

#include "rule/canonical.h"

enum { FIRST_CHAINS = 64 };

static void free_buckets(bucket *held) {
    for (bucket *dearer = NULL; held; held = dearer) {
        dearer = held->dearer;
        free(held->occurrences);
        free(held);
    }
}

void rules_free(rule_index *shard) {
    for (size_t chain = 0; chain < shard->chain_count; chain++) {
        for (rule_alias *alias = shard->chains[chain], *next = NULL; alias; alias = next) {
            next = alias->next;
            free(alias);
        }
    }
    for (size_t i = 0; i < shard->rules.count; i++) {
        free_buckets(shard->rules.items[i]->cheapest);
        free(shard->rules.items[i]);
    }
    free(shard->chains);
    free(shard->rules.items);
    free(shard->touched.items);
    *shard = (rule_index){0};
}

/* All the aliases of a rule are in one chain. */
static rule_alias **chain_of(const rule_index *shard, uint64_t invariant) {
    return &shard->chains[invariant & (shard->chain_count - 1)];
}

static void link_alias(rule_index *shard, rule_alias *alias) {
    alias->next = *chain_of(shard, alias->invariant);
    *chain_of(shard, alias->invariant) = alias;
}

static bool add_chains(rule_index *shard) {
    rule_alias **old = shard->chains;
    size_t old_count = shard->chain_count;
    size_t count = MAX(FIRST_CHAINS, 4 * old_count);
    rule_alias **chains = array_zeroed(count, sizeof(rule_alias *));
    if (!chains) {
        return false;
    }
    shard->chains = chains;
    shard->chain_count = count;
    for (size_t chain = 0; chain < old_count; chain++) {
        for (rule_alias *alias = old[chain], *next = NULL; alias; alias = next) {
            next = alias->next;
            link_alias(shard, alias);
        }
    }
    free(old);
    return true;
}

/* A rule in some order, as the index looks for it. */
typedef struct {
    rule_key key;
    uint64_t invariant;
    const uint32_t *labels; /* packed, or NULL */
} ordered_rule;

static unsigned label_count(const ordered_rule *rule) {
    return rule->labels ? rule_label_count(rule->key) : 0;
}

static rule_alias *find_alias(const rule_index *shard, const ordered_rule *wanted) {
    rule_alias *alias = shard->chain_count ? *chain_of(shard, wanted->invariant) : NULL;
    while (alias &&
           !(alias->invariant == wanted->invariant && rule_equal(alias->key, wanted->key) &&
             rule_same_labels(alias->labels, wanted->labels, label_count(wanted)))) {
        alias = alias->next;
    }
    return alias;
}

static rule_entry *add_rule(rule_index *shard, const ordered_rule *first, const rule_alias *alias) {
    rule_entry *rule = malloc(sizeof *rule);
    if (!rule || !ARRAY_RESERVE(shard->touched, shard->rules.count + 1) ||
        !ARRAY_PUSH(shard->rules, rule)) {
        free(rule);
        return NULL;
    }
    *rule = (rule_entry){first->key,       first->labels ? alias->labels : NULL,
                         first->invariant, .place = (uint32_t)shard->rules.count - 1,
                         .id = NOWHERE,    .heap_place = NOWHERE};
    return rule;
}

/* The alias and its rule have one normal form, which says which of their positions correspond. */
static void match_positions(rule_alias *alias) {
    const rule_entry *rule = alias->rule;
    rule_labels labels;
    uint8_t ours[RULE_MAX_SIZE];
    uint8_t theirs[RULE_MAX_SIZE];
    (void)normal_form_of(alias->key, rule->labels ? alias->labels : NULL, &labels, ours);
    (void)normal_form_of(rule->key, rule->labels, &labels, theirs);
    for (unsigned i = 0; i < rule->key.size; i++) {
        alias->order[theirs[i]] = ours[i];
    }
}

/* Of `rule`, or of a new one if that is NULL. */
static rule_alias *add_alias(rule_index *shard, const ordered_rule *added, rule_entry *rule) {
    unsigned labels = label_count(added);
    bool is_first = !rule;
    bool room = 2 * shard->alias_count < shard->chain_count || add_chains(shard);
    rule_alias *alias = room ? malloc(sizeof *alias + labels * sizeof(uint32_t)) : NULL;
    rule = rule || !alias ? rule : add_rule(shard, added, alias);
    if (!alias || !rule) {
        free(alias);
        return NULL;
    }
    *alias = (rule_alias){added->key, added->invariant, rule, .order = {0, 1, 2, 3, 4, 5, 6, 7}};
    for (unsigned i = 0; i < labels; i++) {
        alias->labels[i] = added->labels[i];
    }
    if (!is_first) {
        match_positions(alias);
    }
    link_alias(shard, alias);
    shard->alias_count++;
    return alias;
}

/* The rule in bliss's order. `packed` takes its labels. False when memory runs out. */
static bool canonical_form(rule_index *shard, ordered_rule *rule, uint32_t *packed) {
    rule_labels labels;
    if (rule->labels) {
        rule_unpack_labels(rule->key, rule->labels, &labels);
    }
    if (!rule_canonical_form(rule->key, rule->labels ? &labels : NULL, &rule->key)) {
        return false;
    }
    if (rule->labels) {
        rule_pack_labels(rule->key, &labels, NULL, packed);
        rule->labels = packed;
    }
    shard->canonical_forms++;
    return true;
}

/* Makes its canonical form one of a rule's aliases. */
static bool add_form(rule_index *shard, const ordered_rule *form, rule_entry *rule) {
    rule->has_form = find_alias(shard, form) || add_alias(shard, form, rule);
    return rule->has_form;
}

static rule_alias *any_alias_with(const rule_index *shard, uint64_t invariant) {
    rule_alias *alias = shard->chain_count ? *chain_of(shard, invariant) : NULL;
    while (alias && alias->invariant != invariant) {
        alias = alias->next;
    }
    return alias;
}

const rule_alias *rules_recall(const rule_index *shard, const finding *found) {
    return find_alias(shard,
                      &(ordered_rule){finding_key(found), found->invariant, finding_labels(found)});
}

const rule_alias *rules_identify(rule_index *shard, const finding *found) {
    ordered_rule refined = {finding_key(found), found->invariant, finding_labels(found)};
    rule_alias *alias = find_alias(shard, &refined);
    if (alias) {
        return alias;
    }
    rule_alias *rival = any_alias_with(shard, found->invariant);
    if (!rival) {
        return add_alias(shard, &refined, NULL);
    }
    uint32_t packed[RULE_MAX_LABELS];
    ordered_rule form = {rival->rule->key, found->invariant, rival->rule->labels};
    if (!rival->rule->has_form &&
        !(canonical_form(shard, &form, packed) && add_form(shard, &form, rival->rule))) {
        return NULL;
    }
    form = refined;
    if (!canonical_form(shard, &form, packed)) {
        return NULL;
    }
    const rule_alias *known = find_alias(shard, &form);
    alias = find_alias(shard, &refined);
    alias = alias ? alias : add_alias(shard, &refined, known ? known->rule : NULL);
    return alias && add_form(shard, &form, alias->rule) ? alias : NULL;
}

void rules_tidy(rule_index *shard, rule_entry *rule) {
    /* An empty bucket stays only to remember how far its slow start had come. */
    for (bucket **place = &rule->cheapest; *place;) {
        bucket *held = *place;
        if (held->count || held->allowance > 1) {
            place = &held->dearer;
        } else {
            *place = held->dearer;
            held->dearer = NULL;
            free_buckets(held);
        }
    }
    if (rule->has_form || rule->touched || rule->cheapest || rule->id != NOWHERE) {
        return;
    }
    rule_alias **link = chain_of(shard, rule->invariant);
    while ((*link)->rule != rule) {
        link = &(*link)->next;
    }
    rule_alias *only = *link;
    *link = only->next;
    shard->alias_count--;
    shard->rules.items[rule->place] = shard->rules.items[--shard->rules.count];
    shard->rules.items[rule->place]->place = rule->place;
    free(only);
    free(rule);
}
