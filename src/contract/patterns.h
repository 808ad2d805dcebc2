/* The patterns of the outside vertices that a plan meets, and what a mask does to each. */
#ifndef BUGGE_CONTRACT_PATTERNS_H
#define BUGGE_CONTRACT_PATTERNS_H

#include "network/network.h"
#include "rule/rule.h"

typedef struct {
    uint32_t vertex, slot;
    uint8_t pattern[SIDES];
} pattern_entry;

/* Set only for the positions in a pattern. */
typedef struct {
    uint32_t at[SIDES][RULE_MAX_SIZE];
} pattern_labels;

/* Patterns by vertex, in order of arrival. Zero is empty. */
typedef struct {
    ARRAY(pattern_entry) entries;
    ARRAY(pattern_labels) labels; /* beside the entries, if edges have labels */
    uint32_t *slots;              /* an index plus 1, by linear probing */
    size_t slot_count;
} pattern_map;

/* The slow path of patterns_add. */
bool patterns_grow(pattern_map *map, bool labelled);
void patterns_free(pattern_map *map);

static inline void patterns_clear(pattern_map *map) {
    for (; map->entries.count; map->entries.count--) {
        map->slots[map->entries.items[map->entries.count - 1].slot] = 0;
    }
}

static inline uint32_t patterns_slot(const pattern_map *map, uint32_t vertex) {
    size_t slot = vertex * 0x9E3779B97F4A7C15U >> 32 & (map->slot_count - 1);
    while (map->slots[slot] && map->entries.items[map->slots[slot] - 1].vertex != vertex) {
        slot = (slot + 1) & (map->slot_count - 1);
    }
    return (uint32_t)slot;
}

/* Joins a vertex to a position, by edges with these labels, or NULL. False when memory runs out. */
static inline bool patterns_add(pattern_map *map, uint32_t vertex, unsigned sides,
                                unsigned position, const link_labels *labels) {
    if (2 * map->entries.count >= map->slot_count && !patterns_grow(map, labels)) {
        return false;
    }
    uint32_t slot = patterns_slot(map, vertex);
    if (!map->slots[slot]) {
        map->entries.items[map->entries.count++] = (pattern_entry){vertex, slot, {0}};
        map->slots[slot] = (uint32_t)map->entries.count;
    }
    uint32_t index = map->slots[slot] - 1;
    for (unsigned side = 0; side < SIDES; side++) {
        map->entries.items[index].pattern[side] |= (uint8_t)((sides >> side & 1) << position);
        if (labels) {
            map->labels.items[index].at[side][position] = labels->at[side];
        }
    }
    return true;
}

/* The label of an entry's edge at a position, 0 if edges have none, and NO_LABEL if it has no edge.
 */
static inline uint32_t patterns_label(const pattern_map *map, size_t index, unsigned side,
                                      unsigned position) {
    if (!(map->entries.items[index].pattern[side] >> position & 1)) {
        return NO_LABEL;
    }
    return map->labels.items ? map->labels.items[index].at[side][position] : 0;
}

/* The least of the commonest labels at some positions, and how many have it. */
uint32_t patterns_vote(const uint32_t *labels, unsigned positions, int *votes);

/* Likewise for the edges that it ends with under a mask: it keeps them if that takes fewer edits
 * than deleting them. */
static inline uint32_t patterns_kept(const pattern_map *map, size_t index, unsigned side,
                                     unsigned mask) {
    unsigned joined = map->entries.items[index].pattern[side] & mask;
    int agreeing = __builtin_popcount(joined);
    uint32_t label =
        map->labels.items ? patterns_vote(map->labels.items[index].at[side], joined, &agreeing) : 0;
    return agreeing > __builtin_popcount(mask ^ joined) ? label : NO_LABEL;
}

#endif
