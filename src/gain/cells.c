#include "gain/cells.h"

#include <string.h>

enum { FIRST_SLOTS = 512, SPARSEST = 8 };

bool cells_grow(cell_map *map) {
    size_t slot_count = MAX(2 * map->slot_count, (size_t)FIRST_SLOTS);
    cell_map grown = {array_zeroed(slot_count, sizeof(cell)), slot_count, map->count};
    if (!grown.slots) {
        return false;
    }
    for (size_t slot = 0; slot < map->slot_count; slot++) {
        if (map->slots[slot].key) {
            *cells_slot(&grown, map->slots[slot].key) = map->slots[slot];
        }
    }
    free(map->slots);
    *map = grown;
    return true;
}

void cells_clear(cell_map *map) {
    if (map->slot_count > MAX(SPARSEST * map->count, (size_t)FIRST_SLOTS)) {
        free(map->slots);
        *map = (cell_map){0};
    } else if (map->count) {
        memset(map->slots, 0, map->slot_count * sizeof(cell));
        map->count = 0;
    }
}
