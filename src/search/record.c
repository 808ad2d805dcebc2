#include "search/record.h"

/* A whole component of more vertices than this takes both masks on one vertex. */
enum { LARGEST_FREE_COMPONENT = 4 };

/* Members that are joined to the same others give the same rule, unless the other side's masks tell
 * them apart. */
static bool repeats_previous(uint64_t edges, unsigned member, unsigned masked) {
    return member > 0 && !(masked >> (member - 1) & 3) &&
           rule_successors(edges, member) == rule_successors(edges, member - 1) &&
           rule_predecessors(edges, member) == rule_predecessors(edges, member - 1);
}

static void list_free_masks(const set_match *set, const policy *policy, side_match *free_side,
                            unsigned masked) {
    if (policy->exhaustive) {
        for (unsigned mask = 0; mask < 1U << set->size; mask++) {
            free_side->masks[free_side->mask_count++] = (uint8_t)mask;
        }
        return;
    }
    for (unsigned member = 0; member < set->size; member++) {
        if (!repeats_previous(set->fragment, member, masked)) {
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

/* The member that keeps the most edges survives, so that the fewest have to move. */
static step_outlook outlook_of(const set_match *match, rule_key key, int32_t price) {
    const side_match *out = &match->sides[OUT];
    const side_match *in = &match->sides[IN];
    step_outlook outlook = {.price = price};
    int64_t most = 0;
    for (unsigned left = key.out | key.in; left; left &= left - 1) {
        unsigned i = (unsigned)__builtin_ctz(left);
        int64_t edges =
            (int64_t)(key.out >> i & 1 ? out->edges[i] : 0) + (key.in >> i & 1 ? in->edges[i] : 0);
        outlook.into = edges > most ? i : outlook.into;
        most = MAX(most, edges);
    }
    unsigned survivor = 1U << outlook.into;
    outlook.keeps =
        (!out->boundary || key.out == survivor || (key.out == out->exact && key.out & survivor)) &&
        (!in->boundary || key.in == survivor || (key.in == in->exact && key.in & survivor));
    int64_t kept = (key.out ? out->edges[__builtin_ctz(key.out)] : 0) +
                   (int64_t)(key.in ? in->edges[__builtin_ctz(key.in)] : 0);
    outlook.removed = (uint32_t)(key.size - 1 + __builtin_popcountll(key.edges) + out->boundary -
                                 kept + in->boundary);
    return outlook;
}

bool record_occurrences(patch_writer *writer, const policy *policy, set_match *match) {
    side_match *out = &match->sides[OUT];
    side_match *in = &match->sides[IN];
    bool together = !out->boundary && !in->boundary && !policy->exhaustive &&
                    match->size > LARGEST_FREE_COMPONENT;
    if (!out->boundary) {
        list_free_masks(match, policy, out, masked_members(in));
    }
    if (!in->boundary) {
        list_free_masks(match, policy, in, together ? 0 : masked_members(out));
    }
    writer->set++;
    rule_key fragment = {match->fragment, (uint8_t)match->size, 0, 0};
    int32_t price = policy_price(policy, fragment, out->waste + in->waste);
    for (unsigned i = 0; i < in->mask_count; i++) {
        for (unsigned o = together ? i : 0; o < (together ? i + 1 : out->mask_count); o++) {
            rule_key key = {fragment.edges, fragment.size, in->masks[i], out->masks[o]};
            if (!patch_add(writer, match->members, key, outlook_of(match, key, price))) {
                return false;
            }
        }
    }
    return true;
}
