#include "search/shortlist.h"

#include "rule/rule.h"

#include <string.h>

enum { INSERTION_SORT_LIMIT = 48, FIRST_KEY_BIT = 30, DIGIT_BITS = 7 };

static void sort_entries(shortlist_entry *entries, uint32_t count) {
    if (count <= INSERTION_SORT_LIMIT) {
        for (uint32_t i = 1; i < count; i++) {
            shortlist_entry entry = entries[i];
            uint32_t place = i;
            for (; place > 0 && entries[place - 1] > entry; place--) {
                entries[place] = entries[place - 1];
            }
            entries[place] = entry;
        }
        return;
    }
    const unsigned last_digit = (1U << DIGIT_BITS) - 1;
    for (unsigned shift = FIRST_KEY_BIT; shift < 64; shift += DIGIT_BITS) {
        uint32_t starts[(1U << DIGIT_BITS) + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            starts[(entries[i] >> shift & last_digit) + 1]++;
        }
        if (starts[(entries[0] >> shift & last_digit) + 1] == count) {
            continue;
        }
        for (unsigned digit = 0; digit < last_digit; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            entries[count + starts[entries[i] >> shift & last_digit]++] = entries[i];
        }
        memcpy(entries, entries + count, count * sizeof *entries);
    }
}

uint8_t shortlist_mark(const network *net, uint32_t member, uint32_t link) {
    link_labels edges = network_link_labels(net, member, link);
    uint32_t mark = link_sides(link) == BOTH_SIDES ? 29 * edges.at[IN] - 28 * edges.at[OUT]
                                                   : edges.at[OUT] + edges.at[IN];
    return (uint8_t)(mark + 73 * live_vertex_label(&net->labels, link_vertex(link)));
}

/* By their sketches, the two have the same neighbours, or would if each were its own. */
static bool are_twins(const network *net, uint32_t a, uint32_t b) {
    const network_vertex *first = &net->vertices[a];
    const network_vertex *second = &net->vertices[b];
    uint64_t ends[SKETCH_WORDS] = {0};
    sketch_flip(ends, a);
    sketch_flip(ends, b);
    bool apart = live_vertex_label(&net->labels, a) == live_vertex_label(&net->labels, b);
    bool joined = apart;
    for (unsigned word = 0; word < SIDES * SKETCH_WORDS; word++) {
        uint64_t differing = first->sketch[word / SKETCH_WORDS][word % SKETCH_WORDS] ^
                             second->sketch[word / SKETCH_WORDS][word % SKETCH_WORDS];
        apart &= !differing;
        joined &= differing == ends[word % SKETCH_WORDS];
    }
    if (first->count > SHORT_LIST || !(apart || joined)) {
        return apart || joined;
    }
    /* A few neighbours fall on the same bits too often to trust. */
    for (uint32_t i = 0; i < first->count; i++) {
        uint32_t link = first->links[i];
        uint32_t other = link_vertex(link);
        if (other == b || !link_is_live(net, first, link)) {
            continue;
        }
        if (((i >= second->count || link != second->links[i]) &&
             network_sides(net, b, other) != link_sides(link)) ||
            (net->labels.ports && !network_same_labels(net, a, b, link))) {
            return false;
        }
    }
    return true;
}

/* The ways to take up to `room` entries, twins being the same. */
static uint32_t count_combinations(const shortlist *list, unsigned room) {
    uint32_t ways[RULE_MAX_SIZE] = {1}; /* by how many are taken */
    uint32_t total = 0;
    for (uint32_t kind = 0; kind < list->kinds; kind++) {
        unsigned twins = list->starts[kind + 1] - list->starts[kind];
        for (unsigned taken = room; taken > 0; taken--) {
            for (unsigned own = 1; own <= MIN(twins, taken); own++) {
                ways[taken] += ways[taken - own];
                total += ways[taken - own];
            }
        }
    }
    return total;
}

void shortlist_finish(shortlist *list, const network *net, unsigned room) {
    const shortlist_entry *entries = list->entries;
    sort_entries(list->entries, list->count);
    list->reached = 0;
    list->kinds = list->count > LONG_SHORTLIST ? FEW_KINDS + 1 : 0;
    for (uint32_t i = 0; i < list->count && list->kinds <= FEW_KINDS; i++) {
        if (i == 0 || !shortlist_alike(net, entries[i - 1], entries[i]) ||
            !are_twins(net, shortlist_vertex(entries[i - 1]), shortlist_vertex(entries[i]))) {
            list->starts[list->kinds++] = (uint16_t)i;
        }
    }
    if (list->kinds <= FEW_KINDS) {
        list->starts[list->kinds] = (uint16_t)list->count;
        if (net->labels.graph && count_combinations(list, room) > FEW_COMBINATIONS) {
            list->kinds = FEW_KINDS + 1;
        }
    }
}
