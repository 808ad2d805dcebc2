#include "network/network.h"

#include <string.h>

enum {
    PIECE_WORDS = 512,
    OVERREAD_WORDS = 8, /* a vector kernel may read this far past the end of a list */
    WIDE_BITS_PER_EDGE = 3,
    WIDEST = 256,        /* words */
    SEARCHED_FIRST = 128 /* a list up to this long is searched even if the other is shorter */
};

static uint32_t wide_words(const network *net, uint32_t degree) {
    uint64_t bits = (uint64_t)WIDE_BITS_PER_EDGE * degree;
    uint32_t words = SKETCH_WORDS;
    if (bits <= 64 * SKETCH_WORDS) {
        return 0;
    }
    while (words < WIDEST && 64 * words < MIN(bits, net->vertex_count)) {
        words *= 2;
    }
    return words;
}

size_t network_list_words(const network *net, uint32_t room, uint32_t degree) {
    return (size_t)SIDES * wide_words(net, degree) + 1 + (room + 1) / 2;
}

bool network_reserve(network *net, unsigned shard, size_t words) {
    list_store *store = &net->stores[shard];
    if (words > store->spare_count) {
        size_t size = MAX(words, PIECE_WORDS);
        uint64_t *piece = array_zeroed(size + OVERREAD_WORDS, sizeof *piece);
        if (!piece || !ARRAY_PUSH(store->pieces, piece)) {
            free(piece);
            return false;
        }
        store->spare = piece;
        store->spare_count = size;
    }
    return true;
}

bool network_move_list(network *net, uint32_t vertex, uint32_t room, uint32_t degree) {
    network_vertex *owner = &net->vertices[vertex];
    list_store *store = &net->stores[network_shard(net, vertex)];
    size_t words = network_list_words(net, room, degree);
    if (!network_reserve(net, network_shard(net, vertex), words)) {
        return false;
    }
    list_header header = {(room + 1) / 2 * 2, wide_words(net, degree)};
    uint32_t *links = (uint32_t *)(store->spare + (size_t)SIDES * header.words + 1);
    store->spare += words;
    store->spare_count -= words;
    if (owner->count) {
        memcpy(links, owner->links, owner->count * sizeof *links);
    }
    owner->links = links;
    owner->drift = UINT16_MAX;
    *network_header(owner) = header;
    return true;
}

static uint64_t *wide_sketch(const network_vertex *vertex, unsigned side) {
    list_header *header = network_header(vertex);
    return (uint64_t *)header - (size_t)(SIDES - side) * header->words;
}

static void draw_wide_sketch(const network_vertex *vertex) {
    uint32_t words = network_header(vertex)->words;
    uint64_t *out = wide_sketch(vertex, OUT);
    uint64_t *in = wide_sketch(vertex, IN);
    memset(out, 0, (size_t)SIDES * words * sizeof *out);
    for (uint32_t i = 0; i < vertex->count; i++) {
        uint32_t link = vertex->links[i];
        uint32_t word = link_vertex(link) / 64 & (words - 1);
        out[word] ^= (uint64_t)(link >> OUT & 1) << link_vertex(link) % 64;
        in[word] ^= (uint64_t)(link >> IN & 1) << link_vertex(link) % 64;
    }
}

bool network_tidy(network *net, uint32_t vertex) {
    network_vertex *owner = &net->vertices[vertex];
    if (!owner->drift) {
        return true;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < owner->count; i++) {
        uint32_t link = owner->links[i];
        owner->links[kept] = link;
        kept += (unsigned)network_alive(net, link_vertex(link)) & (link | link >> 1);
    }
    owner->count = kept;
    uint32_t degree = network_degree(owner);
    uint32_t words = wide_words(net, degree);
    if (words / 2 > network_header(owner)->words &&
        !network_move_list(net, vertex, kept + kept / 8, degree)) {
        return false;
    }
    if (network_header(owner)->words / 2 > words) {
        network_header(owner)->words = words;
    }
    if (network_header(owner)->words) {
        draw_wide_sketch(owner);
    }
    owner->drift = 0;
    return true;
}

int64_t network_distance(const network_vertex *a, const network_vertex *b, unsigned side) {
    if (network_header(a)->words > network_header(b)->words) {
        return network_distance(b, a, side);
    }
    uint32_t narrow = network_header(a)->words;
    uint32_t wide = network_header(b)->words;
    if (MAX(a->drift, b->drift) == UINT16_MAX) {
        return 0;
    }
    const uint64_t *ours = wide_sketch(a, side);
    const uint64_t *theirs = wide_sketch(b, side);
    int64_t distance = 0;
    for (uint32_t word = 0; word < narrow; word++) {
        uint64_t differing = ours[word] ^ theirs[word];
        for (uint32_t folded = word + narrow; folded < wide; folded += narrow) {
            differing ^= theirs[folded];
        }
        distance += __builtin_popcountll(differing);
    }
    return distance - a->drift - b->drift;
}

static unsigned sides_in_list(const network_vertex *owner, uint32_t neighbour) {
    uint32_t place = links_lower_bound(owner->links, owner->count, neighbour);
    bool found = place < owner->count && link_vertex(owner->links[place]) == neighbour;
    return found ? link_sides(owner->links[place]) : 0;
}

unsigned network_sides(const network *net, uint32_t from, uint32_t to) {
    const network_vertex *source = &net->vertices[from];
    const network_vertex *target = &net->vertices[to];
    /* The source's list is more often in cache. */
    return source->count <= SEARCHED_FIRST || source->count <= target->count
               ? sides_in_list(source, to)
               : sides_reversed(sides_in_list(target, from));
}

bool network_list_edges(const network *net, edge_array *edges) {
    if (!ARRAY_RESERVE(*edges, edges->count + net->edges)) {
        return false;
    }
    for (uint32_t v = 0; net->edges && v < net->vertex_count; v++) {
        const network_vertex *vertex = &net->vertices[v];
        for (uint32_t i = 0; i < vertex->count; i++) {
            uint32_t link = vertex->links[i];
            if (link >> OUT & 1 && link_is_live(net, vertex, link) &&
                (!net->undirected || v < link_vertex(link))) {
                edges->items[edges->count++] = (bugge_edge){v, link_vertex(link)};
            }
        }
    }
    return true;
}

void network_free(network *net) {
    for (unsigned shard = 0; net->stores && shard < net->shards; shard++) {
        for (size_t i = 0; i < net->stores[shard].pieces.count; i++) {
            free(net->stores[shard].pieces.items[i]);
        }
        free(net->stores[shard].pieces.items);
    }
    live_labels_free(&net->labels);
    free(net->stores);
    free(net->vertices);
    free(net->living);
    *net = (network){0};
}
