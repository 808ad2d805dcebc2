/* The normal form of a rule: the labelling that goes into files and breaks ties.
 *
 * Positions are coloured by masks and degrees, and the colours refined by those of their
 * neighbours. Among the orders with ascending colours, the normal form is the one whose edges to
 * earlier positions read highest, position by position. Saved models depend on this definition. */
#include "rule/rule.h"

#include "base/random.h"

#include <string.h>

enum { REFINEMENTS = 2 };

static void colour_positions(rule_key rule, uint64_t *colours) {
    uint64_t hashes[RULE_MAX_SIZE];
    for (unsigned v = 0; v < rule.size; v++) {
        /* Masked positions come first, then those with more edges, so that a centre leads. */
        unsigned out = (unsigned)__builtin_popcount(rule_successors(rule.edges, v));
        unsigned in = (unsigned)__builtin_popcount(rule_predecessors(rule.edges, v));
        unsigned masks = 2 * (rule.in >> v & 1) + (rule.out >> v & 1);
        colours[v] = (uint64_t)(0xFFF - (masks << 8 | (in + out) << 4 | out)) << 52;
    }
    for (unsigned pass = 0; pass < REFINEMENTS; pass++) {
        for (unsigned v = 0; v < rule.size; v++) {
            hashes[v] = mix64(colours[v]) >> 24;
        }
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            unsigned from = (unsigned)__builtin_ctzll(left) / 8;
            unsigned to = (unsigned)__builtin_ctzll(left) % 8;
            colours[from] += hashes[to];
            colours[to] += hashes[from] * 0x9E3779B1U >> 24;
        }
    }
}

static void sort_by_colour(unsigned size, const uint64_t *colours, uint8_t *order) {
    for (unsigned v = 0; v < size; v++) {
        unsigned place = v;
        for (; place > 0 && colours[order[place - 1]] > colours[v]; place--) {
            order[place] = order[place - 1];
        }
        order[place] = (uint8_t)v;
    }
}

rule_key rule_refined(rule_key rule, uint8_t *order, uint64_t *invariant) {
    uint64_t colours[RULE_MAX_SIZE];
    colour_positions(rule, colours);
    *invariant = 0;
    for (unsigned v = 0; v < rule.size; v++) {
        *invariant += mix64(colours[v]);
    }
    sort_by_colour(rule.size, colours, order);
    return rule_relabel(rule, order);
}

typedef struct {
    rule_key rule;
    uint64_t colours[RULE_MAX_SIZE];
    uint8_t sorted[RULE_MAX_SIZE];
    uint8_t order[RULE_MAX_SIZE], best_order[RULE_MAX_SIZE];
    int best_links[RULE_MAX_SIZE + 1]; /* -1 where the best order so far has been overtaken */
} labelling;

/* True if swapping two positions of one colour leaves the rule as it is. */
static bool are_twins(rule_key rule, unsigned a, unsigned b) {
    uint8_t order[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    order[a] = (uint8_t)b;
    order[b] = (uint8_t)a;
    return rule_equal(rule_relabel(rule, order), rule);
}

static void place_next(labelling *search, unsigned depth, unsigned placed) {
    rule_key rule = search->rule;
    if (depth == rule.size) {
        if (search->best_links[depth] < 0) {
            search->best_links[depth] = 0;
            memcpy(search->best_order, search->order, sizeof search->order);
        }
        return;
    }
    unsigned previous = RULE_MAX_SIZE;
    for (unsigned v = 0; v < rule.size; v++) {
        if (placed >> v & 1 || search->colours[v] != search->colours[search->sorted[depth]] ||
            (previous < RULE_MAX_SIZE && are_twins(rule, previous, v))) {
            continue;
        }
        previous = v;
        int links = 0;
        for (unsigned i = 0; i < depth; i++) {
            links = 4 * links + 2 * rule_has_edge(rule, search->order[i], v) +
                    rule_has_edge(rule, v, search->order[i]);
        }
        if (links > search->best_links[depth]) {
            search->best_links[depth] = links;
            search->best_links[depth + 1] = -1;
        }
        if (links == search->best_links[depth]) {
            search->order[depth] = (uint8_t)v;
            place_next(search, depth + 1, placed | 1U << v);
        }
    }
}

rule_key rule_normal_form(rule_key rule, uint8_t *order) {
    labelling search = {.rule = rule, .best_links = {-1}};
    colour_positions(rule, search.colours);
    sort_by_colour(rule.size, search.colours, search.sorted);
    place_next(&search, 0, 0);
    if (order) {
        memcpy(order, search.best_order, rule.size);
    }
    return rule_relabel(rule, search.best_order);
}
