#include "graph/name_index.h"

#include "base/machine.h"
#include "base/pages.h"
#include "base/prefetch.h"
#include "base/random.h"

#include <string.h>
#include <sys/random.h>

static uint64_t folded_product(uint64_t a, uint64_t b) {
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* Distinct for distinct bytes of the same length, which is below 8. */
static uint64_t short_word(const unsigned char *bytes, size_t length) {
    if (length < 4) {
        return length ? bytes[0] | bytes[length / 2] << 8 | bytes[length - 1] << 16 : 0;
    }
    uint32_t halves[2];
    memcpy(&halves[0], bytes, 4);
    memcpy(&halves[1], bytes + length - 4, 4);
    return (uint64_t)halves[1] << 32 | halves[0];
}

static uint32_t hash_name(const name_index *index, const char *name, size_t length) {
    uint64_t state = index->key[0] * (2 * length + 1);
    for (uint64_t word = 0; length >= sizeof word; name += sizeof word, length -= sizeof word) {
        memcpy(&word, name, sizeof word);
        state = folded_product(state ^ word, index->key[1]);
    }
    state ^= short_word((const unsigned char *)name, length);
    return (uint32_t)mix64(folded_product(state, index->key[1]));
}

/* The key decides only where names sit in the table, so results never depend on it. */
static void draw_key(name_index *index) {
    if (getrandom(index->key, sizeof index->key, GRND_NONBLOCK) != sizeof index->key) {
        index->key[0] = mix64((uint64_t)(machine_seconds() * 1e9));
        index->key[1] = mix64(index->key[0] + (uintptr_t)index);
    }
    index->key[1] |= 1;
}

static bool make_room(name_index *index, size_t names) {
    if (2 * names <= index->capacity) {
        return true;
    }
    size_t capacity = 64;
    while (capacity < 2 * names) {
        capacity *= 2;
    }
    name_slot *slots = pages_zeroed(capacity, sizeof *slots);
    if (!slots) {
        return false;
    }
    if (!index->capacity) {
        draw_key(index);
    }
    for (size_t old = 0; old < index->capacity; old++) {
        if (index->slots[old].place) {
            size_t at = index->slots[old].hash & (capacity - 1);
            while (slots[at].place) {
                at = (at + 1) & (capacity - 1);
            }
            slots[at] = index->slots[old];
        }
    }
    free(index->slots);
    index->slots = slots;
    index->capacity = capacity;
    return true;
}

/* The name's slot, or the empty one where it belongs. */
static name_slot *probe(const name_index *index, const name_list *names, const char *name,
                        size_t length, uint32_t hash) {
    for (size_t at = hash;; at++) {
        name_slot *slot = &index->slots[at & (index->capacity - 1)];
        if (!slot->place || (slot->hash == hash && names_length(names, slot->place - 1) == length &&
                             memcmp(names_get(names, slot->place - 1), name, length) == 0)) {
            return slot;
        }
    }
}

uint32_t name_index_find(const name_index *index, const name_list *names, const char *name,
                         size_t length) {
    if (!index->count) {
        return NO_NAME;
    }
    return probe(index, names, name, length, hash_name(index, name, length))->place - 1;
}

uint32_t name_index_intern(name_index *index, name_list *names, const char *name, size_t length) {
    if (!make_room(index, index->count + 1)) {
        return NO_NAME;
    }
    uint32_t hash = hash_name(index, name, length);
    name_slot *slot = probe(index, names, name, length, hash);
    if (!slot->place && names_add(names, name, length)) {
        *slot = (name_slot){hash, (uint32_t)names->starts.count};
        index->count++;
    }
    return slot->place - 1;
}

void name_index_prefetch(const name_index *index, const char *name, size_t length) {
    if (index->count) {
        prefetch(&index->slots[hash_name(index, name, length) & (index->capacity - 1)]);
    }
}

void name_index_clear(name_index *index) {
    if (index->count) {
        memset(index->slots, 0, index->capacity * sizeof *index->slots);
        index->count = 0;
    }
}

void name_index_free(name_index *index) {
    free(index->slots);
    *index = (name_index){0};
}

bool names_find_repeat(const name_list *names, uint32_t *repeat) {
    enum { BATCH = 32 }; /* whose cache misses overlap */
    name_index index = {0};
    *repeat = NO_NAME;
    if (!make_room(&index, names->starts.count + 1)) {
        return false;
    }
    for (uint32_t first = 0; first < names->starts.count && *repeat == NO_NAME; first += BATCH) {
        uint32_t end = (uint32_t)MIN(first + BATCH, names->starts.count);
        uint32_t hashes[BATCH] = {0};
        for (uint32_t place = first; place < end; place++) {
            uint32_t hash = hash_name(&index, names_get(names, place), names_length(names, place));
            prefetch(&index.slots[hash & (index.capacity - 1)]);
            hashes[place - first] = hash;
        }
        for (uint32_t place = first; place < end && *repeat == NO_NAME; place++) {
            uint32_t hash = hashes[place - first];
            name_slot *slot =
                probe(&index, names, names_get(names, place), names_length(names, place), hash);
            *repeat = slot->place ? place : NO_NAME;
            *slot = (name_slot){hash, place + 1};
        }
    }
    name_index_free(&index);
    return true;
}
