#include "rule/rule.h"

#include "base/random.h"

static uint32_t size_and_masks(rule_key rule) {
    return (uint32_t)rule.size << 16 | (uint32_t)rule.in << 8 | rule.out;
}

uint64_t rule_hash(rule_key rule) {
    return mix64(rule.edges + 0x9E3779B97F4A7C15U * size_and_masks(rule));
}

int rule_compare(rule_key a, rule_key b) {
    if (size_and_masks(a) != size_and_masks(b)) {
        return size_and_masks(a) < size_and_masks(b) ? -1 : 1;
    }
    return (a.edges > b.edges) - (a.edges < b.edges);
}

bool rule_is_valid(rule_key rule) {
    if (rule.size < 2 || rule.size > RULE_MAX_SIZE || (rule.in | rule.out) >> rule.size) {
        return false;
    }
    unsigned reached = 1;
    for (unsigned pass = 1; pass < rule.size; pass++) {
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            unsigned from = rule_first_source(left);
            unsigned to = rule_first_target(left);
            unsigned ends = 1U << from | 1U << to;
            if (from == to || ends >> rule.size) {
                return false;
            }
            reached |= reached & ends ? ends : 0;
        }
    }
    return reached + 1 == 1U << rule.size;
}

rule_key rule_reorder(rule_key rule, const uint8_t *order) {
    const uint64_t first_column = 0x0101010101010101U;
    rule_key result = {.size = rule.size};
    uint64_t rows = 0;
    for (unsigned i = 0; i < rule.size; i++) {
        rows |= (rule.edges >> 8 * order[i] & 0xFF) << 8 * i;
        result.in |= (uint8_t)((rule.in >> order[i] & 1) << i);
        result.out |= (uint8_t)((rule.out >> order[i] & 1) << i);
    }
    for (unsigned i = 0; i < rule.size; i++) {
        result.edges |= (rows >> order[i] & first_column) << i;
    }
    return result;
}
