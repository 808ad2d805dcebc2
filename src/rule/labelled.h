/* The labels of a rule. Every function here is pure. */
#ifndef BUGGE_RULE_LABELLED_H
#define BUGGE_RULE_LABELLED_H

#include "rule/rule.h"

/* Packed labels are those of the vertices by position, then those of the edges in the order of
 * their bits. */
enum { RULE_MAX_LABELS = RULE_MAX_SIZE * RULE_MAX_SIZE };

static inline unsigned rule_label_count(rule_key rule) {
    return rule.size + (unsigned)__builtin_popcountll(rule.edges);
}

static inline bool rule_same_labels(const uint32_t *packed, const uint32_t *others,
                                    unsigned count) {
    unsigned same = 0;
    while (same < count && packed[same] == others[same]) {
        same++;
    }
    return same == count;
}

/* `rule` has been reordered by `order`, and `labels` have not. NULL is no reordering. */
void rule_pack_labels(rule_key rule, const rule_labels *labels, const uint8_t *order,
                      uint32_t *packed);
void rule_unpack_labels(rule_key rule, const uint32_t *packed, rule_labels *labels);

/* Gives the labels the order that `rule` has been given. */
void rule_reorder_labels(rule_key rule, rule_labels *labels, const uint8_t *order);

/* Replaces each label by the number of lesser ones of its kind in the rule. */
void rule_rank_labels(rule_key rule, const rule_labels *labels, rule_labels *ranks);

/* A total order, as for qsort. */
int rule_compare_labels(const rule_labels *a, const rule_labels *b);

/* The first position with the least label in the out mask; failing that in the in mask, or the
 * fragment. */
static inline unsigned rule_head(rule_key rule, const uint32_t *vertex_labels) {
    unsigned left = rule.out ? rule.out : rule.in ? rule.in : (1U << rule.size) - 1;
    unsigned head = (unsigned)__builtin_ctz(left);
    while (left &= left - 1) {
        unsigned position = (unsigned)__builtin_ctz(left);
        head = vertex_labels[position] < vertex_labels[head] ? position : head;
    }
    return head;
}

#endif
