#include "network/changes.h"

#include "base/prefetch.h"

#include <string.h>

enum {
    INSERTED_IN_PLACE = 64 /* into a longer list, all of a job's insertions are merged at once */
};

bool changes_init(change_list *changes, network *net, team *team) {
    changes->net = net;
    changes->news_stride =
        network_blocks(net) / net->shards + 1 + TEAM_SPACING / sizeof(block_news);
    changes->news = array_zeroed(changes->news_stride * net->shards, sizeof *changes->news);
    changes->scratch = team_array(team_threads(team), sizeof *changes->scratch);
    return mail_init(&changes->mail, team, net->shards) && changes->news && changes->scratch;
}

void changes_free(change_list *changes) {
    for (unsigned thread = 0; changes->scratch && thread < changes->mail.threads; thread++) {
        free(changes->scratch[thread].insertions.items);
        free(changes->scratch[thread].bloated.items);
    }
    mail_free(&changes->mail);
    free(changes->news);
    free(changes->scratch);
    *changes = (change_list){0};
}

/* The new list's width follows from its room alone, which no order of the changes can alter. */
static bool make_room(network *net, uint32_t vertex, uint32_t count) {
    const network_vertex *owner = &net->vertices[vertex];
    uint32_t room = network_header(owner)->room;
    if (count <= room) {
        return true;
    }
    while (room < count) {
        room = (room / 2 * 3 + 5) / 2 * 2;
    }
    return network_move_list(net, vertex, room, room);
}

static bool toggle_link(network *net, change_scratch *own, uint32_t vertex, uint32_t link) {
    network_vertex *owner = &net->vertices[vertex];
    uint32_t place = links_lower_bound(owner->links, owner->count, link_vertex(link));
    if (place < owner->count && link_vertex(owner->links[place]) == link_vertex(link)) {
        owner->links[place] ^= link_sides(link);
        return true;
    }
    if (owner->count > INSERTED_IN_PLACE) {
        return ARRAY_PUSH(own->insertions, (uint64_t)vertex << 32 | link);
    }
    if (!make_room(net, vertex, owner->count + 1)) {
        return false;
    }
    memmove(owner->links + place + 1, owner->links + place, (owner->count++ - place) * sizeof link);
    owner->links[place] = link;
    return true;
}

static int compare_insertions(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* From the back, so that each link moves once. */
static bool merge_into_list(network *net, const uint64_t *insertions, uint32_t count) {
    uint32_t vertex = (uint32_t)(insertions[0] >> 32);
    network_vertex *owner = &net->vertices[vertex];
    if (!make_room(net, vertex, owner->count + count)) {
        return false;
    }
    uint32_t unmoved = owner->count;
    owner->count += count;
    for (; count; count--) {
        uint32_t link = (uint32_t)insertions[count - 1];
        uint32_t place = links_lower_bound(owner->links, unmoved, link_vertex(link));
        memmove(owner->links + place + count, owner->links + place,
                (unmoved - place) * sizeof link);
        owner->links[place + count - 1] = link;
        unmoved = place;
    }
    return true;
}

static bool insert_all(network *net, change_scratch *own) {
    uint64_t *insertions = own->insertions.items;
    size_t count = 0;
    qsort(insertions, own->insertions.count, sizeof *insertions, compare_insertions);
    for (size_t i = 0; i < own->insertions.count; i++) {
        if (count && insertions[count - 1] >> 2 == insertions[i] >> 2) {
            insertions[count - 1] ^= insertions[i] & BOTH_SIDES;
        } else {
            insertions[count++] = insertions[i];
        }
    }
    own->insertions.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && insertions[end] >> 32 == insertions[first] >> 32) {
            end++;
        }
        if (!merge_into_list(net, insertions + first, (uint32_t)(end - first))) {
            return false;
        }
    }
    return true;
}

/* Most of its links are dead. A root is tidied anyway, but renaming never makes one. */
static bool is_bloated(const network_vertex *vertex) {
    return vertex->count / 2 > network_degree(vertex) + INSERTED_IN_PLACE / 8;
}

static bool apply(change_list *changes, change_scratch *own, change told) {
    network *net = changes->net;
    network_vertex *owner = &net->vertices[told.vertex];
    block_news *news = changes_news(changes, told.vertex / BLOCK);
    uint64_t self = UINT64_C(1) << told.vertex % BLOCK;
    bool alive = network_alive(net, told.vertex);
    if (!link_sides(told.link)) {
        news->members |= self;
        if (!alive) {
            *owner = (network_vertex){.links = owner->links};
        }
    }
    if (!link_sides(told.link) || !alive) {
        return true;
    }
    unsigned bit = sketch_bit(link_vertex(told.link));
    for (unsigned side = 0; side < SIDES; side++) {
        uint32_t joined = told.link >> side & 1;
        owner->degree[side] += told.added ? joined : -joined;
        owner->sketch[side][bit / 64] ^= (uint64_t)joined << bit % 64;
        news->changed[side] |= joined && !told.renamed ? self : 0;
        owner->changes += joined && !told.renamed;
    }
    owner->drift += owner->drift < UINT16_MAX;
    if (told.renamed && told.added && !ARRAY_PUSH(own->bloated, told.vertex)) {
        return false;
    }
    return !network_alive(net, link_vertex(told.link)) ||
           toggle_link(net, own, told.vertex, told.link);
}

static void prefetch_vertices(const network *net, const mail_chunk *chunk) {
    const change *told = (const change *)chunk->bytes;
    for (size_t i = 0; i < chunk->used / sizeof *told; i++) {
        prefetch(&net->vertices[told[i].vertex]);
    }
}

void changes_apply(change_list *changes, unsigned shard, unsigned thread) {
    network *net = changes->net;
    change_scratch *own = &changes->scratch[thread];
    const mail_chunk *chunk = mail_take(&changes->mail, shard);
    bool room = true;
    if (chunk) {
        prefetch_vertices(net, chunk);
    }
    for (; chunk; chunk = chunk->next) {
        const change *told = (const change *)chunk->bytes;
        size_t count = chunk->used / sizeof *told;
        if (chunk->next) {
            prefetch_vertices(net, chunk->next);
        }
        for (size_t i = 0; i < count; i++) {
            const network_vertex *owner = &net->vertices[told[i].vertex];
            prefetch(owner->links + owner->count / 2);
        }
        for (size_t i = 0; i < count; i++) {
            room = room && apply(changes, own, told[i]);
        }
    }
    room = room && (!own->insertions.count || insert_all(net, own));
    for (; own->bloated.count; own->bloated.count--) {
        uint32_t vertex = own->bloated.items[own->bloated.count - 1];
        room = room && (!is_bloated(&net->vertices[vertex]) || network_tidy(net, vertex));
    }
    if (!room) {
        (void)team_out_of_memory(changes->mail.team);
    }
}
