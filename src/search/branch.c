#include "search/branch.h"

/* The vertices that the last of `earlier` + 1 twins makes dearer. Where d of a mask's members
 * differ from its anchor about an outside vertex, either those d edges or the others' must be
 * edited, whichever are fewer. So a twin adds an edit when it sides with the minority. */
static inline place_set newly_mismatched(const place_set *differences, unsigned earlier) {
    place_set differing[DEBT_LEVELS] = {0};
    place_set agreeing[DEBT_LEVELS] = {UINT64_MAX};
    for (unsigned i = 0; i < earlier; i++) {
        debts_add(differing, differences[i]);
        debts_add(agreeing, ~differences[i]);
    }
    place_set dearer = 0;
    for (unsigned level = 0; level < DEBT_LEVELS; level++) {
        dearer |= (differing[level] ^ agreeing[level]) & ~(agreeing[level] ^ differences[earlier]);
    }
    return dearer;
}

bool branch_share_mask(scanner *scan, branch *path, unsigned place, unsigned side) {
    vicinity *around = &scan->around;
    place_set *differences = scan->differences[side];
    unsigned twins = path->twins[side]++;
    place_set own = around->joined[place][OUT] | around->joined[place][IN];
    if (!vicinity_differences(around, place, path->anchors[side], side,
                              branch_needs(scan, path, own), &differences[twins])) {
        return false;
    }
    place_set dearer = newly_mismatched(differences, twins);
    for (place_set left = dearer & ~path->owed[0]; left; left &= left - 1) {
        path->known_bits |= short_sketch_bit(around->vertices[first_place(left)]);
    }
    debts_add(path->owed, dearer);
    path->fitting[side] &= ~differences[twins];
    return branch_pay(path, 0);
}

unsigned branch_members(const scanner *scan, const branch *path, uint32_t *members) {
    unsigned size = (unsigned)place_count(path->members);
    for (unsigned i = 0; i < size; i++) {
        members[i] = scan->around.vertices[path->order >> 8 * (size - 1 - i) & 0xFF];
    }
    return size;
}

static void tally(pattern_histogram *histogram, unsigned pattern, int64_t vertices) {
    if (has_several(pattern) && vertices) {
        histogram->patterns[histogram->count] = (uint8_t)pattern;
        histogram->vertices[histogram->count++] = (int32_t)vertices;
    }
}

void branch_match(scanner *scan, const branch *path, set_match *match) {
    vicinity *around = &scan->around;
    unsigned size = match->size;
    gain_weights weights = scan->setting->policy->weights[size];
    uint8_t places[RULE_MAX_SIZE];
    for (unsigned i = 0; i < size; i++) {
        places[i] = (uint8_t)(path->order >> 8 * (size - 1 - i));
    }
    for (unsigned side = 0; side <= around->sides >> IN; side++) {
        side_match *matched = &match->sides[side];
        place_set joined[RULE_MAX_SIZE];
        unsigned mask = 0;
        int64_t fitting = 0;
        for (unsigned i = 0; i < size; i++) {
            joined[i] = vicinity_joined(around, places[i], side, path->members | path->paid);
            int32_t degree = (int32_t)vicinity_vertex(around, places[i])->degree[side];
            int32_t unknown = degree - place_count(joined[i]);
            matched->edges[i] = degree - place_count(joined[i] & path->members);
            /* Only the mask has neighbours that are not known, and it has them all. */
            mask |= (unsigned)(unknown > 0) << i;
            fitting = MAX(fitting, unknown);
        }
        match_single_masks(matched, size, weights);
        pattern_histogram shared;
        shared.count = 0;
        for (place_set left = path->paid; left; left &= left - 1) {
            unsigned pattern = 0;
            for (unsigned i = 0; i < size; i++) {
                pattern |= (unsigned)(joined[i] >> first_place(left) & 1) << i;
            }
            tally(&shared, pattern, 1);
        }
        tally(&shared, mask, fitting);
        if (shared.count) {
            match_shared_masks(matched, &shared, weights, scan->set.kernels);
        }
        if (side == OUT) {
            uint8_t positions[PLACES];
            match->fragment = 0;
            for (unsigned i = 0; i < size; i++) {
                positions[places[i]] = (uint8_t)i;
            }
            for (unsigned i = 0; i < size; i++) {
                for (place_set left = joined[i] & path->members; left; left &= left - 1) {
                    match->fragment |= rule_edge_bit(i, positions[first_place(left)]);
                }
            }
        }
    }
    if (around->net->undirected) {
        match_mirror(match);
    }
    match_total(match, scan->setting->policy);
}
