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

static void list_free_masks(const vertex_set *set, const policy *policy, side_match *free_side,
                            unsigned masked) {
    if (policy->exhaustive) {
        for (unsigned mask = 0; mask < 1U << set->size; mask++) {
            free_side->masks[free_side->mask_count++] = (uint8_t)mask;
        }
        return;
    }
    for (unsigned member = 0; member < set->size; member++) {
        if (!repeats_previous(set_top(set)->edges, member, masked)) {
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

bool record_occurrences(patch_writer *writer, const vertex_set *set, const policy *policy,
                        set_match *match) {
    side_match *out = &match->sides[OUT];
    side_match *in = &match->sides[IN];
    bool together = !out->boundary && !in->boundary && !policy->exhaustive &&
                    set->size > LARGEST_FREE_COMPONENT;
    if (!out->boundary) {
        list_free_masks(set, policy, out, masked_members(in));
    }
    if (!in->boundary) {
        list_free_masks(set, policy, in, together ? 0 : masked_members(out));
    }
    rule_key fragment = {set_top(set)->edges, (uint8_t)set->size, 0, 0};
    int32_t price = policy_price(policy, fragment, out->waste + in->waste);
    for (unsigned i = 0; i < in->mask_count; i++) {
        for (unsigned o = together ? i : 0; o < (together ? i + 1 : out->mask_count); o++) {
            rule_key key = {fragment.edges, fragment.size, in->masks[i], out->masks[o]};
            if (!patch_add(writer, set->members, key, price)) {
                return false;
            }
        }
    }
    return true;
}
