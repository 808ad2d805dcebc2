/* A hash map from 64-bit keys, none of them 0, to 64-bit values. Zero is the empty map. Any number
 * of threads may read one that none changes. */
#ifndef BUGGE_GAIN_CELLS_H
#define BUGGE_GAIN_CELLS_H

#include "base/array.h"

#include <stdint.h>

typedef struct {
    uint64_t key, value;
} cell;

typedef struct {
    cell *slots; /* by linear probing; a free one has the key 0 */
    size_t slot_count, count;
} cell_map;

/* The key's slot, or the free one where it belongs. The map must have slots. */
static inline cell *cells_slot(const cell_map *map, uint64_t key) {
    size_t slot = key * 0x9E3779B97F4A7C15U >> 24 & (map->slot_count - 1);
    while (map->slots[slot].key && map->slots[slot].key != key) {
        slot = (slot + 1) & (map->slot_count - 1);
    }
    return &map->slots[slot];
}

/* The slow path of cells_make_room. */
bool cells_grow(cell_map *map);

/* Makes room for one more key. False when memory runs out. */
static inline bool cells_make_room(cell_map *map) {
    return 2 * map->count < map->slot_count || cells_grow(map);
}

/* Takes time in proportion to what it held. */
void cells_clear(cell_map *map);

#endif
