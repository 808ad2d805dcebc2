/* Each position has a colour of 16 bits, from its label and masks. In a pass, every position adds
 * up its neighbours' colours, each times the weight of the edges between them. The positions are
 * then sorted by colour. Colours that collide only leave two orders of one rule, which bliss
 * merges. */
#include "rule/refine.h"

#include "base/random.h"

/* A difference travels one edge in each. */
enum { PASSES = 3 };

static const position_lanes POSITIONS = {0, 1, 2, 3, 4, 5, 6, 7};
static const position_lanes BITS = {1, 2, 4, 8, 16, 32, 64, 128};

static inline position_lanes scramble(position_lanes colours) {
    colours = (colours ^ colours >> 8) * 0x88B5;
    colours = (colours ^ colours >> 7) * 0xDB2D;
    return colours ^ colours >> 9;
}

void rule_prepare_fragment(rule_key fragment, const rule_labels *labels,
                           prepared_fragment *prepared) {
    *prepared = (prepared_fragment){0};
    for (unsigned i = 0; i < fragment.size; i++) {
        prepared->colours[i] = (uint16_t)((labels->vertex[i] + 1) * 0x9E3779B1U >> 16);
    }
    for (uint64_t left = fragment.edges; left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        uint32_t label = labels->edge[from][to] + 1;
        prepared->weights[to][from] += (uint16_t)(label * 0x85EBCA6BU >> 16 | 1);
        prepared->weights[from][to] += (uint16_t)(label * 0xC2B2AE35U >> 16 | 1) * 2;
    }
}

void rule_labelled_refined(rule_key rule, const prepared_fragment *prepared, refinement *found) {
    position_lanes absent = (position_lanes)(POSITIONS >= rule.size);
    position_lanes colours = prepared->colours +
                             ((position_lanes)((BITS & rule.in) != 0) & 0x3A97) +
                             ((position_lanes)((BITS & rule.out) != 0) & 0x71C5);
    for (unsigned pass = 0; pass < PASSES; pass++) {
        position_lanes hashes = scramble(colours);
#pragma GCC unroll 8
        for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
            colours += prepared->weights[i] * hashes[i];
        }
    }
    colours = scramble(colours) | absent;
    position_lanes ranks = {0};
    uint64_t invariant = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        ranks -= (position_lanes)((colours > colours[i]) |
                                  ((colours == colours[i]) & (POSITIONS > (uint16_t)i)));
        uint64_t spread = (colours[i] + UINT64_C(0x9E3779B9)) * 0xBF58476D1CE4E5B9U;
        invariant += (spread ^ spread >> 29) * spread;
    }
    for (unsigned i = 0; i < RULE_MAX_SIZE; i++) {
        found->order[ranks[i]] = (uint8_t)i;
    }
    found->invariant = mix64(invariant);
    found->refined = rule_reorder(rule, found->order);
}
