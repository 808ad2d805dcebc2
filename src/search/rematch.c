#include "search/rematch.h"

/* The members' lists, read side by side. The longest is only searched, since a vertex that members
 * share is in another too. */
typedef struct {
    const set_match *match;
    unsigned side, longest;
    const uint32_t *next[RULE_MAX_SIZE], *end[RULE_MAX_SIZE];
} list_reader;

static bool open_lists(label_matcher *own, list_reader *lists) {
    const set_match *match = lists->match;
    int64_t links = 0;
    uint32_t most = 0;
    for (unsigned i = 0; i < match->size; i++) {
        const network_vertex *member = &own->net->vertices[match->members[i]];
        uint32_t count = match->sides[lists->side].edges[i] ? member->count : 0;
        lists->next[i] = member->links;
        lists->end[i] = member->links + count;
        lists->longest = count > most ? i : lists->longest;
        links += MIN(count, most) > SHORT_LIST ? MIN(count, most) : 0;
        most = MAX(most, count);
    }
    bool affordable = links <= own->allowance;
    own->allowance -= affordable ? links : 0;
    return affordable;
}

/* The next vertex in the lists, or NO_VERTEX. Its pattern is 0 if it is a member. */
static uint32_t read_next(list_reader *lists, unsigned *pattern) {
    unsigned size = lists->match->size;
    uint32_t vertex = NO_VERTEX;
    for (unsigned i = 0; i < size; i++) {
        if (i != lists->longest && lists->next[i] < lists->end[i]) {
            vertex = MIN(vertex, link_vertex(*lists->next[i]));
        }
    }
    if (vertex == NO_VERTEX) {
        return vertex;
    }
    const uint32_t **searched = &lists->next[lists->longest];
    if (*searched < lists->end[lists->longest] && link_vertex(**searched) < vertex) {
        *searched += links_lower_bound(*searched,
                                       (uint32_t)(lists->end[lists->longest] - *searched), vertex);
    }
    bool inside = false;
    *pattern = 0;
    for (unsigned i = 0; i < size; i++) {
        if (lists->next[i] < lists->end[i] && link_vertex(*lists->next[i]) == vertex) {
            *pattern |= (*lists->next[i]++ >> lists->side & 1) << i;
        }
        inside |= lists->match->members[i] == vertex;
    }
    *pattern = inside ? 0 : *pattern;
    return vertex;
}

static uint64_t classes_of(const network *net, const list_reader *lists, uint32_t vertex,
                           unsigned pattern) {
    uint32_t labels[RULE_MAX_SIZE];
    unsigned count = 0;
    uint64_t classes = 0;
    for (; pattern; pattern &= pattern - 1) {
        unsigned position = (unsigned)__builtin_ctz(pattern);
        unsigned found = 0;
        labels[count] = network_label(net, lists->match->members[position], vertex, lists->side);
        while (labels[found] != labels[count]) {
            found++;
        }
        count += found == count;
        classes |= UINT64_C(1) << (8 * found + position);
    }
    return classes;
}

static bool survey(label_matcher *own, list_reader *lists, pattern_histogram *shared) {
    pattern_tally tally;
    unsigned pattern = 0;
    tally_start(&tally, shared, lists->match->size);
    own->mixed.count = 0;
    for (uint32_t vertex = 0; (vertex = read_next(lists, &pattern)) != NO_VERTEX;) {
        if (!has_several(pattern) || !network_alive(own->net, vertex)) {
            continue;
        }
        mixed_vertex found = {classes_of(own->net, lists, vertex, pattern), pattern};
        tally_add(&tally, shared, pattern);
        if (found.classes != pattern && !ARRAY_PUSH(own->mixed, found)) {
            return false;
        }
    }
    return true;
}

/* What the mask gains less from this vertex than if its labels agreed. */
static int32_t loss_by(mixed_vertex outside, unsigned mask, gain_weights weights) {
    int joined = __builtin_popcount(outside.pattern & mask);
    int lacking = __builtin_popcount(mask) - joined;
    int agreeing = 0;
    for (uint64_t left = outside.classes; left; left >>= 8) {
        agreeing = MAX(agreeing, __builtin_popcount((unsigned)left & mask));
    }
    return weights_gain(weights, joined - lacking) - weights_gain(weights, agreeing - lacking);
}

static void offer_shared_masks(const label_matcher *own, side_match *found,
                               const pattern_histogram *shared, gain_weights weights) {
    int64_t all = (int64_t)found->boundary * weights_unit(weights);
    int32_t best = (int32_t)(all - found->waste);
    int32_t gains[256];
    unsigned members = 0;
    for (unsigned i = 0; i < shared->count; i++) {
        members |= shared->patterns[i];
    }
    own->kernels->score_masks(shared, members, weights, gains);
    for (unsigned mask = members; mask; mask = (mask - 1) & members) {
        if (has_several(mask)) {
            int32_t gain = gains[mask];
            for (size_t i = 0; gain >= best && i < own->mixed.count; i++) {
                gain -= loss_by(own->mixed.items[i], mask, weights);
            }
            match_offer(found, &best, mask, gain);
        }
    }
    found->waste = all - best;
}

static bool rematch_side(label_matcher *own, set_match *match, unsigned side) {
    side_match *found = &match->sides[side];
    gain_weights weights = own->policy->weights[match->size];
    list_reader lists = {.match = match, .side = side};
    pattern_histogram shared;
    if (!open_lists(own, &lists)) {
        match_single_masks(found, match->size, weights);
    } else if (!survey(own, &lists, &shared)) {
        return false;
    } else if (own->mixed.count) {
        match_single_masks(found, match->size, weights);
        offer_shared_masks(own, found, &shared, weights);
    }
    return true;
}

bool rematch_with_labels(label_matcher *own, set_match *match) {
    for (unsigned side = 0; side < SIDES; side++) {
        side_match *found = &match->sides[side];
        /* The one-vertex masks come first. */
        if (!found->mask_count || !has_several(found->masks[found->mask_count - 1])) {
            continue;
        }
        if (!rematch_side(own, match, side)) {
            return false;
        }
        if (own->net->undirected) {
            match_mirror(match);
            break;
        }
    }
    match_total(match, own->policy);
    return true;
}
