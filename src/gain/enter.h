/* Entering the steps of a batch in a ledger, each as the contractor will make it.
 *
 * The network stays as the batch found it. What earlier steps did to a member's edges is read from
 * the ledger, where each of their members has as its ports the nodes that its edges went to. */
#ifndef BUGGE_GAIN_ENTER_H
#define BUGGE_GAIN_ENTER_H

#include "contract/patterns.h"
#include "evidence/symmetry.h"
#include "gain/terms.h"

/* What the count needs to know of a rule. */
typedef struct {
    uint64_t hash; /* of its normal form and labels; never 0 */
    rule_key key;  /* in normal form */
    uint32_t head_label;
    rule_symmetry symmetry;
} counted_rule;

/* The labels of the rule that has these members at its positions. */
void enter_read_labels(const network *net, rule_key key, const uint32_t *members,
                       rule_labels *labels);

/* Whether its steps leave the outside edges of one member as they are, and delete all others. That
 * member can be in any number of a batch's steps. */
static inline bool rule_keeps(rule_key key) {
    return key.in == key.out && key.in && !has_several(key.in);
}

static inline bool enter_is_taken(const ledger *book, uint32_t vertex) {
    return ledger_read(book, vertex_cell(vertex, CELL_TOP)) >> 32;
}

/* Enters a step whose members are not taken, and returns its edits. `outside` is scratch. */
uint64_t enter_step(ledger *book, const network *net, pattern_map *outside,
                    const counted_rule *rule, const uint32_t *members);

/* Once a batch is final, frees for the next one the survivor of a step that did not keep it. `step`
 * is its number in the model. */
void enter_survivor(ledger *main, uint32_t step, rule_key key, const uint32_t *members,
                    unsigned into);

#endif
