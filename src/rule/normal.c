/* The normal form of a rule: the order of positions that goes into files and breaks ties.
 *
 * Positions are coloured by masks, degrees and labels, and the colours refined by those of their
 * neighbours. A label 0 changes no colour. Among the orders with ascending colours, the normal form
 * is the one whose edges to earlier positions read highest, position by position. Saved models
 * depend on this definition. */
#include "rule/labelled.h"

#include "base/random.h"

#include <string.h>

enum { REFINEMENTS = 2 };

/* `labels` may be NULL. */
static inline void colour_positions(rule_key rule, const rule_labels *labels, uint64_t *colours) {
    uint64_t hashes[RULE_MAX_SIZE];
    for (unsigned v = 0; v < rule.size; v++) {
        /* Masked positions come first, then those with more edges, so that a centre leads. */
        unsigned out = (unsigned)__builtin_popcount(rule_successors(rule.edges, v));
        unsigned in = (unsigned)__builtin_popcount(rule_predecessors(rule.edges, v));
        unsigned masks = 2 * (rule.in >> v & 1) + (rule.out >> v & 1);
        colours[v] = (uint64_t)(0xFFF - (masks << 8 | (in + out) << 4 | out)) << 52;
        colours[v] += labels ? mix64(labels->vertex[v]) >> 24 : 0;
    }
    for (unsigned pass = 0; pass < REFINEMENTS; pass++) {
        for (unsigned v = 0; v < rule.size; v++) {
            hashes[v] = mix64(colours[v]) >> 24;
        }
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            unsigned from = rule_first_source(left);
            unsigned to = rule_first_target(left);
            uint64_t salt = labels ? labels->edge[from][to] * 0x9E3779B97F4A7C15U : 0;
            colours[from] += hashes[to] + (hashes[to] * salt >> 24);
            colours[to] += hashes[from] * (0x9E3779B1U + salt) >> 24;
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

refinement rule_refined(rule_key rule) {
    refinement found = {0};
    uint64_t colours[RULE_MAX_SIZE];
    colour_positions(rule, NULL, colours);
    for (unsigned v = 0; v < rule.size; v++) {
        found.invariant += mix64(colours[v]);
    }
    sort_by_colour(rule.size, colours, found.order);
    found.refined = rule_reorder(rule, found.order);
    return found;
}

/* A position's label, then six bits for each of its edges to and from earlier positions. */
__extension__ typedef __int128 link_code;

typedef struct {
    rule_key rule;
    const rule_labels *ranks; /* or NULL */
    uint64_t colours[RULE_MAX_SIZE];
    uint8_t sorted[RULE_MAX_SIZE];
    uint8_t order[RULE_MAX_SIZE], best_order[RULE_MAX_SIZE];
    link_code best_links[RULE_MAX_SIZE + 1]; /* -1 where the best order so far has been overtaken */
} ordering;

static unsigned edge_code(const ordering *search, unsigned from, unsigned to) {
    return rule_has_edge(search->rule, from, to) +
           (search->ranks ? search->ranks->edge[from][to] : 0);
}

/* True if swapping two positions of one colour leaves the rule as it is. */
static bool are_twins(const ordering *search, unsigned a, unsigned b) {
    uint8_t order[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    order[a] = (uint8_t)b;
    order[b] = (uint8_t)a;
    const rule_labels *ranks = search->ranks;
    bool twins = rule_equal(rule_reorder(search->rule, order), search->rule) &&
                 (!ranks || ranks->vertex[a] == ranks->vertex[b]);
    for (unsigned v = 0; twins && ranks && v < search->rule.size; v++) {
        twins = ranks->edge[a][v] == ranks->edge[b][order[v]] &&
                ranks->edge[v][a] == ranks->edge[order[v]][b];
    }
    return twins;
}

static void place_next(ordering *search, unsigned depth, unsigned placed) {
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
            (previous < RULE_MAX_SIZE && are_twins(search, previous, v))) {
            continue;
        }
        previous = v;
        link_code links = search->ranks ? search->ranks->vertex[v] : 0;
        for (unsigned i = 0; i < depth; i++) {
            links = links << 12 | edge_code(search, search->order[i], v) << 6 |
                    edge_code(search, v, search->order[i]);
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

rule_key rule_labelled_normal_form(rule_key rule, rule_labels *labels, uint8_t *order) {
    rule_labels ranks;
    ordering search = {rule, labels ? &ranks : NULL, .best_links = {-1}};
    if (labels) {
        rule_rank_labels(rule, labels, &ranks);
    }
    colour_positions(rule, search.ranks, search.colours);
    sort_by_colour(rule.size, search.colours, search.sorted);
    place_next(&search, 0, 0);
    if (order) {
        memcpy(order, search.best_order, rule.size);
    }
    rule_key normal = rule_reorder(rule, search.best_order);
    if (labels) {
        rule_reorder_labels(normal, labels, search.best_order);
    }
    return normal;
}

rule_key rule_normal_form(rule_key rule, uint8_t *order) {
    return rule_labelled_normal_form(rule, NULL, order);
}
