#include "network/build.h"

#include <string.h>

enum { SHARD_SIZE = 512 /* vertices and edges, at least */, MOST_STRETCHES = 128 };

static const double EDGE_TIME = 5e-9;

/* The edges are cut into stretches, and sorted by their targets' shards in two passes. */
typedef struct {
    network *net;
    const bugge_graph *graph;
    team *team;
    size_t stretches;
    uint32_t *places; /* by stretch and shard: a count, and then where its next edge goes */
    bugge_edge *incoming;
} construction;

static uint64_t stretch_start(const construction *build, size_t stretch) {
    return build->graph->info.edges * stretch / build->stretches;
}

static void count_stretch(void *context, size_t stretch, unsigned thread) {
    const construction *build = context;
    uint32_t *counts = build->places + stretch * build->net->shards;
    for (uint64_t i = stretch_start(build, stretch), end = stretch_start(build, stretch + 1);
         i < end; i++) {
        counts[network_shard(build->net, build->graph->targets[i])]++;
    }
    (void)team_poll(build->team, thread);
}

static void scatter_stretch(void *context, size_t stretch, unsigned thread) {
    const construction *build = context;
    const bugge_graph *graph = build->graph;
    uint32_t *places = build->places + stretch * build->net->shards;
    uint64_t i = stretch_start(build, stretch);
    uint32_t source = 0;
    for (uint32_t step = 1U << 30; step; step /= 2) {
        source +=
            source + step < graph->info.vertices && graph->offsets[source + step] <= i ? step : 0;
    }
    for (uint64_t end = stretch_start(build, stretch + 1); i < end; i++) {
        while (graph->offsets[source + 1] <= i) {
            source++;
        }
        uint32_t target = graph->targets[i];
        build->incoming[places[network_shard(build->net, target)]++] = (bugge_edge){source, target};
    }
    (void)team_poll(build->team, thread);
}

/* The vertex after this one in its shard. */
static size_t next_in_shard(const network *net, size_t vertex) {
    return vertex + 1 + ((vertex + 1) % BLOCK ? 0 : (size_t)(net->shards - 1) * BLOCK);
}

static uint32_t first_room(const network_vertex *vertex) {
    return network_degree(vertex) + network_degree(vertex) / 16 + 1;
}

/* The predecessors wait at the end of the list's room, where the merge never catches up with them.
 */
static void merge_sides(const bugge_graph *graph, uint32_t v, network_vertex *vertex) {
    const uint32_t *in = vertex->links + vertex->degree[OUT];
    const uint32_t *in_end = in + vertex->degree[IN];
    const uint32_t *out = graph->targets + graph->offsets[v];
    const uint32_t *out_end = out + vertex->degree[OUT];
    vertex->count = 0;
    while (out < out_end || in < in_end) {
        uint32_t successor = out < out_end ? *out : UINT32_MAX;
        uint32_t predecessor = in < in_end ? *in : UINT32_MAX;
        uint32_t neighbour = MIN(successor, predecessor);
        uint64_t is_out = successor == neighbour;
        uint64_t is_in = predecessor == neighbour;
        unsigned bit = sketch_bit(neighbour);
        vertex->sketch[OUT][bit / 64] ^= is_out << bit % 64;
        vertex->sketch[IN][bit / 64] ^= is_in << bit % 64;
        vertex->links[vertex->count++] = neighbour << 2 | (uint32_t)(is_out << OUT | is_in << IN);
        out += is_out;
        in += is_in;
    }
}

static bool lay_out_lists(const construction *build, unsigned shard) {
    network *net = build->net;
    size_t words = 0;
    for (size_t v = (size_t)shard * BLOCK; v < net->vertex_count; v = next_in_shard(net, v)) {
        const network_vertex *vertex = &net->vertices[v];
        words += network_list_words(net, first_room(vertex), network_degree(vertex));
    }
    bool room = network_reserve(net, shard, words);
    for (size_t v = (size_t)shard * BLOCK; room && v < net->vertex_count;
         v = next_in_shard(net, v)) {
        network_vertex *vertex = &net->vertices[v];
        room = network_move_list(net, (uint32_t)v, first_room(vertex), network_degree(vertex));
        vertex->count = vertex->degree[OUT];
    }
    return room;
}

static void fill_shard(void *context, size_t shard, unsigned thread) {
    const construction *build = context;
    network *net = build->net;
    const uint64_t *offsets = build->graph->offsets;
    const uint32_t *ends = build->places + (build->stretches - 1) * net->shards;
    const bugge_edge *first = build->incoming + (shard ? ends[shard - 1] : 0);
    const bugge_edge *end = build->incoming + ends[shard];
    for (size_t v = shard * BLOCK; v < net->vertex_count; v = next_in_shard(net, v)) {
        net->vertices[v] = (network_vertex){.degree = {(uint32_t)(offsets[v + 1] - offsets[v])},
                                            .due = UINT16_MAX};
    }
    for (const bugge_edge *edge = first; edge < end; edge++) {
        net->vertices[edge->target].degree[IN]++;
    }
    bool room = lay_out_lists(build, (unsigned)shard);
    for (const bugge_edge *edge = first; room && edge < end; edge++) {
        network_vertex *target = &net->vertices[edge->target];
        target->links[target->count++] = edge->source;
    }
    for (size_t v = shard * BLOCK; room && v < net->vertex_count; v = next_in_shard(net, v)) {
        merge_sides(build->graph, (uint32_t)v, &net->vertices[v]);
        room = network_tidy(net, (uint32_t)v);
    }
    (void)(room ? team_poll(build->team, thread) : team_out_of_memory(build->team));
}

static void sum_places(const construction *build) {
    uint32_t place = 0;
    for (size_t shard = 0; shard < build->net->shards; shard++) {
        for (size_t stretch = 0; stretch < build->stretches; stretch++) {
            uint32_t *count = &build->places[stretch * build->net->shards + shard];
            place += *count;
            *count = place - *count;
        }
    }
}

bool network_build(network *net, const bugge_graph *graph, team *team, bugge_phase *phase) {
    uint32_t count = graph->info.vertices;
    *net = (network){.vertex_count = count,
                     .shards = 1,
                     .undirected = graph->info.undirected,
                     .alive = count,
                     .edges = graph->info.edges};
    while (net->shards < MIN(MOST_SHARDS, network_blocks(net) / 2) &&
           (uint64_t)net->shards * 2 * SHARD_SIZE <= count + net->edges) {
        net->shards *= 2;
    }
    net->vertices = aligned_alloc(_Alignof(network_vertex), (count + 1) * sizeof *net->vertices);
    net->living = array_alloc(network_blocks(net), sizeof *net->living);
    net->stores = team_array(net->shards, sizeof *net->stores);
    construction build = {net,  graph,
                          team, MIN(net->shards, MOST_STRETCHES),
                          NULL, array_alloc(net->edges, sizeof *build.incoming)};
    build.places = array_zeroed(build.stretches * net->shards, sizeof *build.places);
    if (net->vertices && net->living && net->stores && build.places && build.incoming &&
        live_labels_init(&net->labels, graph)) {
        memset(net->living, 0xFF, network_blocks(net) * sizeof *net->living);
        if (count % BLOCK) {
            net->living[count / BLOCK] >>= BLOCK - count % BLOCK;
        }
        team_job job = {count_stretch,   &build,
                        build.stretches, EDGE_TIME * (double)(count + net->edges) / 4,
                        phase,           "setup"};
        team_for(team, job);
        sum_places(&build);
        job.run = scatter_stretch;
        job.seconds *= 4;
        team_for(team, job);
        job.run = fill_shard;
        job.count = net->shards;
        job.seconds *= 4;
        team_for(team, job);
    } else {
        (void)team_out_of_memory(team);
    }
    free(build.places);
    free(build.incoming);
    return !team_failed(team);
}
