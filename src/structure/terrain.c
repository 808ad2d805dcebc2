#include "structure/terrain.h"

#include "base/random.h"

enum { SITES_BETWEEN_POLLS = 1 << 12, COMMON_COLOUR = 8 };

/* The neighbours that one of a site's links stands for. */
static uint32_t neighbours_behind(const host *graph, uint32_t site, uint32_t link) {
    uint32_t other = host_neighbour(graph, link);
    return graph->vertices[other].twins - (other == site);
}

static bool count_site(terrain *land, uint32_t site) {
    const host *graph = &land->host;
    const host_vertex *vertex = &graph->vertices[site];
    uint64_t degree[JOININGS] = {0};
    for (uint32_t link = vertex->first_link; link < vertex->first_link + vertex->links; link++) {
        bond joined = host_bond(graph, link);
        uint64_t neighbours = neighbours_behind(graph, site, link);
        degree[joining_of(joined)] += neighbours;
        if (graph->bonds) {
            (void)tally_enter(&land->bonds, (tally_key){.value = joined},
                              neighbours * vertex->twins);
        }
    }
    for (unsigned joining = 0; joining < JOININGS; joining++) {
        land->pairs[joining] += degree[joining] * vertex->twins;
    }
    for (uint32_t twin = site, left = vertex->twins; left; left--) {
        land->site_of[twin] = site;
        twin = graph->vertices[twin].next_twin;
    }
    tally_key profile = {vertex->label, degree[JOINED_OUT] | degree[JOINED_IN] << 32,
                         degree[JOINED_MUTUAL]};
    const tally_entry *entry = tally_enter(&land->profiles, profile, vertex->twins);
    land->profile_of[site] = entry ? (uint32_t)(entry - land->profiles.entries.items) : 0;
    return entry;
}

/* A counting sort by the bit length of how common a site's colour is, or else of its degree. */
static bool order_roots(terrain *land) {
    enum { LENGTHS = 33 };
    const host *graph = &land->host;
    /* Colours that share a counter are taken for one, which only blurs the order. */
    uint32_t *counters = array_zeroed(graph->site_count, sizeof *counters);
    uint32_t *ranks = array_alloc(graph->site_count, sizeof *ranks);
    land->roots = array_alloc(graph->site_count, sizeof *land->roots);
    bool allocated = counters && ranks && land->roots;
    uint32_t count = allocated ? graph->site_count : 0;
    for (uint32_t i = 0; i < count; i++) {
        ranks[i] = (uint32_t)(mix64(terrain_colour(land, graph->sites[i])) % count);
        counters[ranks[i]]++;
    }
    uint32_t starts[2 * LENGTHS + 1] = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t alike = counters[ranks[i]];
        ranks[i] = alike >= COMMON_COLOUR
                       ? LENGTHS - bit_length(alike)
                       : LENGTHS + bit_length(graph->vertices[graph->sites[i]].degree);
        starts[ranks[i] + 1]++;
    }
    for (unsigned rank = 1; rank < COUNT_OF(starts); rank++) {
        starts[rank] += starts[rank - 1];
    }
    for (uint32_t i = 0; i < count; i++) {
        land->roots[starts[ranks[i]]++] = graph->sites[i];
    }
    free(counters);
    free(ranks);
    return allocated;
}

bool terrain_build(team *team, const bugge_graph *graph, terrain *land) {
    uint32_t vertices = graph->info.vertices;
    *land = (terrain){.undirected = graph->info.undirected,
                      .site_of = array_alloc(vertices, sizeof *land->site_of),
                      .profile_of = array_alloc(vertices, sizeof *land->profile_of)};
    if (!land->site_of || !land->profile_of) {
        return team_out_of_memory(team);
    }
    if (!host_build(team, graph, NULL, 1, &land->host)) {
        return false;
    }
    for (uint32_t v = 0; v < vertices; v++) {
        if (v % SITES_BETWEEN_POLLS == 0 && !team_poll(team, 0)) {
            return false;
        }
        if (land->host.vertices[v].twins && !count_site(land, v)) {
            return team_out_of_memory(team);
        }
    }
    for (size_t i = 0; i < land->profiles.entries.count; i++) {
        const tally_entry *profile = &land->profiles.entries.items[i];
        (void)tally_enter(&land->labels, (tally_key){.label = profile->key.label}, profile->count);
    }
    return (!land->labels.failed && !land->bonds.failed && order_roots(land)) ||
           team_out_of_memory(team);
}

void terrain_free(terrain *land) {
    host_free(&land->host);
    free(land->roots);
    free(land->site_of);
    free(land->profile_of);
    tally_free(&land->profiles);
    tally_free(&land->labels);
    tally_free(&land->bonds);
}

uint64_t terrain_colour(const terrain *land, uint32_t site) {
    const host *graph = &land->host;
    const host_vertex *vertex = &graph->vertices[site];
    uint64_t colour = land->profile_of[site];
    for (uint32_t link = vertex->first_link; link < vertex->first_link + vertex->links; link++) {
        uint32_t profile = land->profile_of[host_neighbour(graph, link)];
        colour +=
            mix64(mix64(host_bond(graph, link)) + profile) * neighbours_behind(graph, site, link);
    }
    return colour;
}
