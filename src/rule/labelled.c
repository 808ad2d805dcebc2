#include "rule/labelled.h"

#include <stddef.h>

static const uint8_t AS_IT_IS[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};

void rule_pack_labels(rule_key rule, const rule_labels *labels, const uint8_t *order,
                      uint32_t *packed) {
    order = order ? order : AS_IT_IS;
    for (unsigned i = 0; i < rule.size; i++) {
        *packed++ = labels->vertex[order[i]];
    }
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        *packed++ = labels->edge[order[rule_first_source(left)]][order[rule_first_target(left)]];
    }
}

void rule_unpack_labels(rule_key rule, const uint32_t *packed, rule_labels *labels) {
    *labels = (rule_labels){0};
    for (unsigned i = 0; i < rule.size; i++) {
        labels->vertex[i] = *packed++;
    }
    for (uint64_t left = rule.edges; left; left &= left - 1) {
        labels->edge[rule_first_source(left)][rule_first_target(left)] = *packed++;
    }
}

void rule_reorder_labels(rule_key rule, rule_labels *labels, const uint8_t *order) {
    uint32_t packed[RULE_MAX_LABELS] = {0};
    rule_pack_labels(rule, labels, order, packed);
    rule_unpack_labels(rule, packed, labels);
}

static void rank_within(const uint32_t *labels, unsigned first, unsigned end, uint32_t *ranks) {
    for (unsigned i = first; i < end; i++) {
        for (unsigned j = first; j < end; j++) {
            ranks[i] += labels[j] < labels[i];
        }
    }
}

void rule_rank_labels(rule_key rule, const rule_labels *labels, rule_labels *ranks) {
    uint32_t packed[RULE_MAX_LABELS] = {0};
    uint32_t ranked[RULE_MAX_LABELS] = {0};
    rule_pack_labels(rule, labels, NULL, packed);
    rank_within(packed, 0, rule.size, ranked);
    rank_within(packed, rule.size, rule_label_count(rule), ranked);
    rule_unpack_labels(rule, ranked, ranks);
}

static int compare_rows(const uint32_t *a, const uint32_t *b) {
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}

int rule_compare_labels(const rule_labels *a, const rule_labels *b) {
    int order = compare_rows(a->vertex, b->vertex);
    for (unsigned from = 0; !order && from < RULE_MAX_SIZE; from++) {
        order = compare_rows(a->edge[from], b->edge[from]);
    }
    return order;
}
