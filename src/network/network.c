#include "network/network.h"

#include <string.h>

enum {
    SHORT_LIST = 32, /* inserted into in place; a longer one gains a tail */
    BLOCK_LINKS = 1 << 14,
    BUILD_CHUNK = 512,
    /* A vector kernel may read this far past the end of a list. */
    OVERREAD = 16
};

static void flip_sketch(network_vertex *vertex, unsigned side, uint32_t neighbour) {
    uint32_t bit = (uint32_t)((uint64_t)(neighbour * 0x9E3779B1U) * (64 * SKETCH_WORDS) >> 32);
    vertex->sketch[side][bit / 64] ^= UINT64_C(1) << bit % 64;
}

static uint32_t *take_links(network *net, size_t count) {
    if (count > net->spare_count) {
        size_t size = MAX(count, BLOCK_LINKS);
        uint32_t *block = array_zeroed(size + OVERREAD, sizeof *block);
        if (!block || !ARRAY_PUSH(net->blocks, block)) {
            free(block);
            return NULL;
        }
        net->spare = block;
        net->spare_count = size;
    }
    net->spare += count;
    net->spare_count -= count;
    return net->spare - count;
}

typedef struct {
    network *net;
    const bugge_graph *graph;
    uint32_t *ends; /* of each vertex's predecessors, once they are filled in */
    uint32_t *predecessors;
    uint32_t *links;
} construction;

/* Each list has a little room to grow, and its end mark. */
static size_t room_before(size_t vertices, size_t degrees) {
    return 2 * vertices + degrees + degrees / 16;
}

static void fill_vertex(const construction *build, uint32_t v) {
    const bugge_graph *graph = build->graph;
    size_t first_in = v ? build->ends[v - 1] : 0;
    const uint32_t *in = build->predecessors + first_in;
    const uint32_t *in_end = build->predecessors + build->ends[v];
    const uint32_t *out = graph->targets + graph->offsets[v];
    const uint32_t *out_end = graph->targets + graph->offsets[v + 1];
    network_vertex vertex = {.degree = {(uint32_t)(out_end - out), (uint32_t)(in_end - in)},
                             .links = build->links + room_before(v, graph->offsets[v] + first_in)};
    build->links[room_before(v + 1, graph->offsets[v + 1] + build->ends[v]) - 1] = LINK_END;
    while (out < out_end || in < in_end) {
        uint32_t successor = out < out_end ? *out : UINT32_MAX;
        uint32_t predecessor = in < in_end ? *in : UINT32_MAX;
        uint32_t link = MIN(successor, predecessor) << 2;
        if (successor <= predecessor) {
            link |= 1U << OUT;
            flip_sketch(&vertex, OUT, *out++);
        }
        if (predecessor <= successor) {
            link |= 1U << IN;
            flip_sketch(&vertex, IN, *in++);
        }
        vertex.links[vertex.count++] = link;
    }
    vertex.sorted = vertex.count;
    build->net->vertices[v] = vertex;
}

static void fill_vertices(void *context, size_t chunk, unsigned thread) {
    (void)thread;
    const construction *build = context;
    size_t end = MIN((chunk + 1) * BUILD_CHUNK, build->net->vertex_count);
    for (size_t v = chunk * BUILD_CHUNK; v < end; v++) {
        fill_vertex(build, (uint32_t)v);
    }
}

static void transpose(const construction *build) {
    const bugge_graph *graph = build->graph;
    for (uint64_t i = 0; i < graph->info.edges; i++) {
        build->ends[graph->targets[i] + 1]++;
    }
    for (uint32_t v = 1; v < graph->info.vertices; v++) {
        build->ends[v] += build->ends[v - 1];
    }
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        for (uint64_t i = graph->offsets[v]; i < graph->offsets[v + 1]; i++) {
            build->predecessors[build->ends[graph->targets[i]]++] = v;
        }
    }
}

bool network_build(network *net, const bugge_graph *graph, team *team, bugge_phase *phase) {
    size_t count = graph->info.vertices;
    *net = (network){.vertex_count = count, .alive = count, .edges = graph->info.edges};
    net->vertices = aligned_alloc(_Alignof(network_vertex), (count + 1) * sizeof *net->vertices);
    construction build = {net, graph, array_zeroed(count + 1, sizeof *build.ends),
                          array_alloc(net->edges, sizeof *build.predecessors),
                          take_links(net, room_before(count, 2 * net->edges) + 1)};
    net->living = array_alloc(count / 64 + 1, sizeof *net->living);
    bool built = net->vertices && net->living && build.ends && build.predecessors && build.links;
    if (built) {
        memset(net->living, 0xFF, (count / 64 + 1) * sizeof *net->living);
        transpose(&build);
        team_for(team, (team_job){fill_vertices, &build, (count + BUILD_CHUNK - 1) / BUILD_CHUNK,
                                  1e-8 * (double)(count + net->edges), phase});
    }
    free(build.ends);
    free(build.predecessors);
    return built;
}

void network_free(network *net) {
    for (size_t i = 0; i < net->blocks.count; i++) {
        free(net->blocks.items[i]);
    }
    free(net->blocks.items);
    free(net->vertices);
    free(net->living);
    *net = (network){0};
}

/* The link to `neighbour` that has a side, or NULL. */
static uint32_t *find_link(const network_vertex *vertex, uint32_t neighbour) {
    uint32_t *link = vertex->links + links_lower_bound(vertex->links, vertex->sorted, neighbour);
    if (link < vertex->links + vertex->sorted && link_vertex(*link) == neighbour &&
        link_sides(*link)) {
        return link;
    }
    for (link = vertex->links + vertex->count; link-- > vertex->links + vertex->sorted;) {
        if (link_vertex(*link) == neighbour && link_sides(*link)) {
            return link;
        }
    }
    return NULL;
}

unsigned network_sides(const network *net, uint32_t from, uint32_t to) {
    const network_vertex *source = &net->vertices[from];
    const network_vertex *target = &net->vertices[to];
    /* The source's list is more often in cache. */
    if (source->count <= MAX(target->count, 4 * SHORT_LIST)) {
        const uint32_t *link = find_link(source, to);
        return link ? link_sides(*link) : 0;
    }
    const uint32_t *link = find_link(target, from);
    return link ? sides_reversed(link_sides(*link)) : 0;
}

static bool make_room(network *net, network_vertex *vertex) {
    if (vertex->links[vertex->count] != LINK_END) {
        return true;
    }
    size_t capacity = (size_t)vertex->count * 3 / 2 + 3;
    uint32_t *links = take_links(net, capacity + 1);
    if (links) {
        links[capacity] = LINK_END;
        vertex->links = memcpy(links, vertex->links, vertex->count * sizeof *links);
    }
    return links;
}

/* A link with no side yet, to a vertex that is not a neighbour. NULL when memory runs out. */
static uint32_t *insert_link(network *net, network_vertex *vertex, uint32_t neighbour) {
    uint32_t place = vertex->count;
    if (vertex->count < SHORT_LIST) {
        while (place > 0 && vertex->links[place - 1] > neighbour << 2) {
            place--;
        }
        if (place > 0 && vertex->links[place - 1] == neighbour << 2) {
            return vertex->links + place - 1;
        }
    }
    if (!make_room(net, vertex)) {
        return NULL;
    }
    uint32_t *link = vertex->links + place;
    memmove(link + 1, link, (vertex->count - place) * sizeof *link);
    vertex->sorted += vertex->count++ < SHORT_LIST;
    *link = neighbour << 2;
    return link;
}

static void note_edge(network_vertex *vertex, unsigned side, uint32_t neighbour, bool added) {
    vertex->degree[side] += added ? 1 : -1U;
    vertex->changes += vertex->changes < UINT32_MAX / 2;
    flip_sketch(vertex, side, neighbour);
}

static bool toggle_end(network *net, uint32_t from, uint32_t to, unsigned side, bool joined) {
    network_vertex *vertex = &net->vertices[from];
    uint32_t *link = joined ? find_link(vertex, to) : insert_link(net, vertex, to);
    if (link) {
        *link ^= 1U << side;
        note_edge(vertex, side, to, *link >> side & 1);
    }
    return link;
}

bool network_toggle(network *net, uint32_t from, uint32_t to, unsigned side) {
    unsigned sides = network_sides(net, from, to);
    net->edges += sides >> side & 1 ? UINT64_MAX : 1;
    return toggle_end(net, from, to, side, sides) && toggle_end(net, to, from, !side, sides);
}

void network_remove(network *net, uint32_t vertex) {
    network_vertex *dying = &net->vertices[vertex];
    for (uint32_t i = 0; i < dying->count; i++) {
        uint32_t link = dying->links[i];
        if (network_alive(net, link_vertex(link))) {
            network_vertex *neighbour = &net->vertices[link_vertex(link)];
            for (unsigned sides = link_sides(link); sides; sides &= sides - 1) {
                note_edge(neighbour, !__builtin_ctz(sides), vertex, false);
            }
        }
    }
    net->edges -= network_degree(dying);
    net->alive--;
    net->living[vertex / 64] &= ~(UINT64_C(1) << vertex % 64);
    *dying = (network_vertex){.root_round = dying->root_round};
}

static int compare_links(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* Merges a short tail from the back, through a buffer; a long one is worth sorting everything. */
static void merge_tail(uint32_t *links, uint32_t sorted, uint32_t count) {
    uint32_t tail[1024];
    uint32_t left = count - sorted;
    if (left > COUNT_OF(tail)) {
        qsort(links, count, sizeof *links, compare_links);
        return;
    }
    qsort(memcpy(tail, links + sorted, left * sizeof *tail), left, sizeof *tail, compare_links);
    while (left) {
        links[--count] =
            sorted && links[sorted - 1] > tail[left - 1] ? links[--sorted] : tail[--left];
    }
}

static uint32_t keep_live(const network *net, uint32_t *kept, const uint32_t *links, size_t count) {
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t link = links[i];
        kept[total] = link;
        total += (unsigned)network_alive(net, link_vertex(link)) & (link | link >> 1);
    }
    return total;
}

void network_tidy(network *net, uint32_t vertex) {
    network_vertex *owner = &net->vertices[vertex];
    if (!owner->changes) {
        return;
    }
    uint32_t *links = owner->links;
    uint32_t sorted = keep_live(net, links, links, owner->sorted);
    uint32_t tail =
        keep_live(net, links + sorted, links + owner->sorted, owner->count - owner->sorted);
    if (tail) {
        merge_tail(links, sorted, sorted + tail);
    }
    owner->count = owner->sorted = sorted + tail;
    owner->changes = 0;
}

bool network_list_edges(network *net, edge_array *edges) {
    if (!ARRAY_RESERVE(*edges, edges->count + net->edges)) {
        return false;
    }
    for (uint32_t v = 0; net->edges && v < net->vertex_count; v++) {
        const network_vertex *vertex = &net->vertices[v];
        network_tidy(net, v);
        for (uint32_t i = 0; i < vertex->count; i++) {
            if (vertex->links[i] >> OUT & 1) {
                edges->items[edges->count++] = (bugge_edge){v, link_vertex(vertex->links[i])};
            }
        }
    }
    return true;
}
