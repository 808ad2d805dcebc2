#include "search/record.h"

#include "rule/refine.h"

static void read_labels(const network *net, const set_match *match, rule_labels *labels) {
    rule_key fragment = {.edges = match->fragment};
    for (unsigned i = 0; i < match->size; i++) {
        labels->vertex[i] = live_vertex_label(&net->labels, match->members[i]);
    }
    for (uint64_t left = rule_edges_once(fragment, net->undirected); left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        labels->edge[from][to] =
            live_edge_label(&net->labels, match->members[from], match->members[to]);
        if (net->undirected) {
            labels->edge[to][from] = labels->edge[from][to];
        }
    }
}

/* Members that are joined to the same others give the same rule, unless labels or the other side's
 * masks tell them apart. */
static bool repeats_previous(uint64_t edges, const rule_labels *labels, unsigned member,
                             unsigned masked) {
    unsigned out = rule_successors(edges, member);
    unsigned in = rule_predecessors(edges, member);
    bool repeats = member > 0 && !(masked >> (member - 1) & 3) &&
                   out == rule_successors(edges, member - 1) &&
                   in == rule_predecessors(edges, member - 1) &&
                   (!labels || labels->vertex[member] == labels->vertex[member - 1]);
    for (unsigned left = labels ? out | in : 0; repeats && left; left &= left - 1) {
        unsigned i = (unsigned)__builtin_ctz(left);
        repeats = (!(out >> i & 1) || labels->edge[member][i] == labels->edge[member - 1][i]) &&
                  (!(in >> i & 1) || labels->edge[i][member] == labels->edge[i][member - 1]);
    }
    return repeats;
}

/* A hub that took another label would have all its sets found anew, after each of its steps. */
static unsigned possible_heads(const set_match *set, const rule_labels *labels) {
    const side_match *in = &set->sides[IN];
    if (!labels || in->boundary <= SHORT_LIST) {
        return UINT8_MAX;
    }
    unsigned hub = (unsigned)__builtin_ctz(in->masks[0]);
    unsigned heads = 0;
    for (unsigned i = 0; i < set->size; i++) {
        heads |= (unsigned)(labels->vertex[i] == labels->vertex[hub]) << i;
    }
    return heads;
}

/* Labels make a rule of each leaf of a star that a mask could be on. So a large star whose centre
 * has the other side's mask takes the free one there too. */
static unsigned possible_in_star(const set_match *set, const rule_labels *labels, unsigned masked) {
    if (!labels || set->size <= LARGEST_FREE_COMPONENT || !masked || has_several(masked)) {
        return UINT8_MAX;
    }
    unsigned centre = (unsigned)__builtin_ctz(masked);
    int spokes = __builtin_popcount(rule_successors(set->fragment, centre)) +
                 __builtin_popcount(rule_predecessors(set->fragment, centre));
    return spokes == __builtin_popcountll(set->fragment) ? masked : UINT8_MAX;
}

static void list_free_masks(set_match *set, const policy *policy, const rule_labels *labels,
                            unsigned side, unsigned masked) {
    side_match *free_side = &set->sides[side];
    if (policy->exhaustive) {
        for (unsigned mask = 0; mask < 1U << set->size; mask++) {
            free_side->masks[free_side->mask_count++] = (uint8_t)mask;
        }
        return;
    }
    unsigned possible = side == OUT ? possible_heads(set, labels) : UINT8_MAX;
    possible &= possible_in_star(set, labels, masked);
    for (unsigned member = 0; member < set->size; member++) {
        if (possible >> member & 1 && !repeats_previous(set->fragment, labels, member, masked)) {
            free_side->masks[free_side->mask_count++] = (uint8_t)(1U << member);
        }
    }
}

static unsigned masked_members(const side_match *match) {
    unsigned members = 0;
    for (unsigned i = 0; i < match->mask_count; i++) {
        members |= match->masks[i];
    }
    return members;
}

static int64_t edges_kept(const set_match *match, rule_key key, unsigned member) {
    return (int64_t)(key.out >> member & 1 ? match->sides[OUT].edges[member] : 0) +
           (key.in >> member & 1 ? match->sides[IN].edges[member] : 0);
}

/* The member that keeps the most edges survives, so that the fewest have to move. Of those, it is
 * best one that keeps its label. */
static step_outlook outlook_of(const set_match *match, rule_key key, const rule_labels *labels) {
    const side_match *out = &match->sides[OUT];
    const side_match *in = &match->sides[IN];
    step_outlook outlook = {0};
    int64_t most = 0;
    for (unsigned left = key.out | key.in; left; left &= left - 1) {
        unsigned i = (unsigned)__builtin_ctz(left);
        int64_t edges = edges_kept(match, key, i);
        outlook.into = edges > most ? i : outlook.into;
        most = MAX(most, edges);
    }
    unsigned head = labels ? rule_head(key, labels->vertex) : 0;
    bool relabels = labels && labels->vertex[head] != labels->vertex[outlook.into];
    if (relabels && edges_kept(match, key, head) == most) {
        outlook.into = head;
        relabels = false;
    }
    unsigned survivor = 1U << outlook.into;
    outlook.keeps =
        !relabels &&
        (!out->boundary || key.out == survivor || (key.out == out->exact && key.out & survivor)) &&
        (!in->boundary || key.in == survivor || (key.in == in->exact && key.in & survivor));
    int64_t kept = (key.out ? out->edges[__builtin_ctz(key.out)] : 0) +
                   (int64_t)(key.in ? in->edges[__builtin_ctz(key.in)] : 0);
    outlook.removed = (uint32_t)MIN(key.size - 1 + __builtin_popcountll(key.edges) + out->boundary -
                                        kept + in->boundary,
                                    MOST_REMOVED);
    return outlook;
}

/* The rules that a set has been recorded for lately. Masks that a symmetry of the fragment
 * exchanges give the same occurrence again. */
enum { RECENT_RULES = 8 };

typedef struct {
    unsigned count;
    uint64_t invariants[RECENT_RULES];
    rule_key keys[RECENT_RULES];
} recent_rules;

static bool is_repeat(recent_rules *recent, const refinement *rule) {
    for (unsigned i = 0; i < MIN(recent->count, RECENT_RULES); i++) {
        if (recent->invariants[i] == rule->invariant &&
            rule_equal(recent->keys[i], rule->refined)) {
            return true;
        }
    }
    recent->invariants[recent->count % RECENT_RULES] = rule->invariant;
    recent->keys[recent->count++ % RECENT_RULES] = rule->refined;
    return false;
}

void record_occurrences(recorder *own, set_match *match) {
    const policy *policy = own->policy;
    side_match *out = &match->sides[OUT];
    side_match *in = &match->sides[IN];
    const network *net = own->net;
    rule_labels found;
    const rule_labels *labels = net->labels.graph ? &found : NULL;
    rule_key fragment = {match->fragment, (uint8_t)match->size, 0, 0};
    prepared_fragment prepared;
    if (labels) {
        read_labels(net, match, &found);
        rule_prepare_fragment(fragment, labels, &prepared);
    }
    bool together = net->undirected || (!out->boundary && !in->boundary && !policy->exhaustive &&
                                        match->size > LARGEST_FREE_COMPONENT);
    if (!out->boundary) {
        list_free_masks(match, policy, labels, OUT, masked_members(in));
    }
    if (!in->boundary) {
        list_free_masks(match, policy, labels, IN, together ? 0 : masked_members(out));
    }
    recent_rules recent;
    recent.count = 0;
    int32_t price = policy_price(policy, fragment, match_waste(match, policy));
    for (unsigned i = 0; i < in->mask_count; i++) {
        for (unsigned o = together ? i : 0; o < (together ? i + 1 : out->mask_count); o++) {
            rule_key key = {fragment.edges, fragment.size, in->masks[i], out->masks[o]};
            refinement labelled;
            const refinement *rule = labels ? &labelled : rule_memo_refine(&own->memo, key);
            if (labels) {
                rule_labelled_refined(key, &prepared, &labelled);
            }
            if (is_repeat(&recent, rule)) {
                continue;
            }
            uint32_t *packed =
                findings_add(&own->found, rule, match->members, price,
                             outlook_of(match, key, labels), labels ? rule_label_count(key) : 0);
            if (labels) {
                rule_pack_labels(rule->refined, labels, rule->order, packed);
            }
        }
    }
}

found_set record_as_found(const set_match *match) {
    found_set found = {match->members, match->size, .is_exact = match->cost == 0};
    for (const side_match *side = match->sides; side < match->sides + SIDES; side++) {
        found.shares_mask |= side->mask_count && has_several(side->masks[0]);
    }
    return found;
}
