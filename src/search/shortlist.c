#include "search/shortlist.h"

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

/* By their sketches, the two have the same neighbours, or would if each were its own. */
static bool are_twins(const network *net, uint32_t a, uint32_t b) {
    const network_vertex *first = &net->vertices[a];
    const network_vertex *second = &net->vertices[b];
    uint64_t ends[SKETCH_WORDS] = {0};
    sketch_flip(ends, a);
    sketch_flip(ends, b);
    bool apart = true;
    bool joined = true;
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
        if (other != b && (i >= second->count || link != second->links[i]) &&
            link_is_live(net, first, link) && network_sides(net, b, other) != link_sides(link)) {
            return false;
        }
    }
    return true;
}

void shortlist_finish(shortlist *list, const network *net) {
    const shortlist_entry *entries = list->entries;
    sort_entries(list->entries, list->count);
    list->reached = list->kinds = 0;
    for (uint32_t i = 0; i < list->count && list->kinds <= FEW_KINDS; i++) {
        if (i == 0 || !shortlist_alike(entries[i - 1], entries[i]) ||
            !are_twins(net, shortlist_vertex(entries[i - 1]), shortlist_vertex(entries[i]))) {
            list->starts[list->kinds++] = (uint16_t)i;
        }
    }
    if (list->kinds <= FEW_KINDS) {
        list->starts[list->kinds] = (uint16_t)list->count;
    }
}
