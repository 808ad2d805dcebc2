#include "extract/reader.h"

enum { GROUPS_AHEAD = 3, LONGEST_PREFETCH = 64 };

static void look_further(bucket_reader *reader) {
    const group *next = reader->ahead->next;
    if (next) {
        reader->ahead = next;
        __builtin_prefetch(next->next);
        __builtin_prefetch(next->occurrences);
        __builtin_prefetch(&next->patch->links[__builtin_ctzll(next->cover)]);
        __builtin_prefetch(&next->patch->links[63 - __builtin_clzll(next->cover)]);
    }
}

void reader_open(bucket_reader *reader, const bucket *from, const network *net) {
    reader->net = net;
    reader->size = from->rule->key.size;
    reader->group = reader->ahead = from->first;
    reader->place = 0;
    reader->read = reader->given = 0;
    for (unsigned i = 0; i < GROUPS_AHEAD; i++) {
        look_further(reader);
    }
}

static bool all_alive(const bucket_reader *reader, const uint32_t *members) {
    bool alive = true;
    for (unsigned i = 0; i < reader->size; i++) {
        alive &= network_alive(reader->net, members[i]);
    }
    return alive;
}

static void read_one(bucket_reader *reader) {
    uint32_t *members = reader->members[reader->read % READER_DEPTH];
    group_members(reader->group, reader->place, members);
    if (all_alive(reader, members)) {
        reader->read++;
        for (unsigned i = 0; i < reader->size; i++) {
            __builtin_prefetch(&reader->net->vertices[members[i]], 1);
        }
    }
    if (++reader->place == reader->group->count) {
        reader->group = reader->group->next;
        reader->place = 0;
        look_further(reader);
    }
}

/* The first stage fetches the members' lists, and the second the neighbours that those name. */
static void prefetch(const bucket_reader *reader, size_t number, bool neighbours) {
    const network_vertex *vertices = reader->net->vertices;
    const uint32_t *members = reader->members[number % READER_DEPTH];
    if (number >= reader->read || !all_alive(reader, members)) {
        return;
    }
    for (unsigned i = 0; i < reader->size; i++) {
        const network_vertex *member = &vertices[members[i]];
        for (uint32_t j = 0; member->count <= LONGEST_PREFETCH && j < member->count;
             j += neighbours ? 1 : 16) {
            __builtin_prefetch(neighbours ? (const void *)&vertices[link_vertex(member->links[j])]
                                          : member->links + j);
        }
    }
}

const uint32_t *reader_next(bucket_reader *reader) {
    while (reader->group && reader->read - reader->given < READER_DEPTH) {
        read_one(reader);
    }
    prefetch(reader, reader->given + READER_DEPTH / 2, false);
    return reader->given < reader->read ? reader->members[reader->given++ % READER_DEPTH] : NULL;
}
