#include "table/cursor.h"

enum { LISTINGS_AHEAD = 3, LONGEST_PREFETCH = 64 };

static void look_further(bucket_cursor *cursor) {
    const listing *next = cursor->ahead->next;
    if (next) {
        cursor->ahead = next;
        __builtin_prefetch(next->next);
        __builtin_prefetch(next->occurrences);
        __builtin_prefetch(&next->patch->links[__builtin_ctzll(next->cover)]);
        __builtin_prefetch(&next->patch->links[63 - __builtin_clzll(next->cover)]);
    }
}

void cursor_open(bucket_cursor *cursor, const bucket *from, const network *net) {
    cursor->net = net;
    cursor->size = from->rule->key.size;
    cursor->listing = cursor->ahead = from->first;
    cursor->place = 0;
    cursor->read = cursor->given = 0;
    for (unsigned i = 0; i < LISTINGS_AHEAD; i++) {
        look_further(cursor);
    }
}

static bool all_alive(const bucket_cursor *cursor, const uint32_t *members) {
    bool alive = true;
    for (unsigned i = 0; i < cursor->size; i++) {
        alive &= network_alive(cursor->net, members[i]);
    }
    return alive;
}

static void read_one(bucket_cursor *cursor) {
    uint32_t *members = cursor->members[cursor->read % CURSOR_DEPTH];
    listing_members(cursor->listing, cursor->place, members);
    if (all_alive(cursor, members)) {
        cursor->read++;
        for (unsigned i = 0; i < cursor->size; i++) {
            __builtin_prefetch(&cursor->net->vertices[members[i]], 1);
        }
    }
    if (++cursor->place == cursor->listing->count) {
        cursor->listing = cursor->listing->next;
        cursor->place = 0;
        look_further(cursor);
    }
}

/* The first stage fetches the members' lists, and the second the neighbours that those name. */
static void prefetch(const bucket_cursor *cursor, size_t number, bool neighbours) {
    const network_vertex *vertices = cursor->net->vertices;
    const uint32_t *members = cursor->members[number % CURSOR_DEPTH];
    if (number >= cursor->read || !all_alive(cursor, members)) {
        return;
    }
    for (unsigned i = 0; i < cursor->size; i++) {
        const network_vertex *member = &vertices[members[i]];
        for (uint32_t j = 0; member->count <= LONGEST_PREFETCH && j < member->count;
             j += neighbours ? 1 : 16) {
            __builtin_prefetch(neighbours ? (const void *)&vertices[link_vertex(member->links[j])]
                                          : member->links + j);
        }
    }
}

const uint32_t *cursor_next(bucket_cursor *cursor) {
    while (cursor->listing && cursor->read - cursor->given < CURSOR_DEPTH) {
        read_one(cursor);
    }
    prefetch(cursor, cursor->given + CURSOR_DEPTH / 2, false);
    return cursor->given < cursor->read ? cursor->members[cursor->given++ % CURSOR_DEPTH] : NULL;
}
