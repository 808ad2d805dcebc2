#include "contract/patterns.h"

enum { FIRST_SLOTS = 256 };

bool patterns_grow(pattern_map *map, bool labelled) {
    size_t slot_count = MAX(FIRST_SLOTS, 2 * map->slot_count);
    uint32_t *slots = array_zeroed(slot_count, sizeof *slots);
    if (!slots || !ARRAY_RESERVE(map->entries, slot_count / 2) ||
        (labelled && !ARRAY_RESERVE(map->labels, slot_count / 2))) {
        free(slots);
        return false;
    }
    free(map->slots);
    map->slots = slots;
    map->slot_count = slot_count;
    for (uint32_t i = 0; i < map->entries.count; i++) {
        map->entries.items[i].slot = patterns_slot(map, map->entries.items[i].vertex);
        slots[map->entries.items[i].slot] = i + 1;
    }
    return true;
}

void patterns_free(pattern_map *map) {
    free(map->entries.items);
    free(map->labels.items);
    free(map->slots);
}

uint32_t patterns_vote(const uint32_t *labels, unsigned positions, int *votes) {
    uint32_t winner = NO_LABEL;
    for (*votes = 0; positions; positions &= positions - 1) {
        uint32_t label = labels[__builtin_ctz(positions)];
        int count = 0;
        for (unsigned left = positions; left; left &= left - 1) {
            count += labels[__builtin_ctz(left)] == label;
        }
        if (count > *votes || (count == *votes && label < winner)) {
            winner = label;
            *votes = count;
        }
    }
    return winner;
}
