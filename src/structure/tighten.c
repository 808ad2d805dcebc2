#include "structure/tighten.h"

#include "structure/shapes.h"
#include "structure/tuning.h"

#include <string.h>

static bool could_fill(const terrain *land, const pattern *shape, const uint32_t *copy,
                       unsigned position, uint32_t site) {
    bool fits = land->host.vertices[site].label == shape->labels[position];
    for (unsigned other = 0; fits && other < shape->size; other++) {
        fits =
            other == position || host_bond_between(&land->host, site, land->site_of[copy[other]]) ==
                                     pattern_bond(shape, position, other);
    }
    return fits;
}

/* Looks among the neighbours of the vertex at `beside`. */
static void tighten_position(const terrain *land, const pattern *shape, uint32_t *copy,
                             unsigned position, unsigned beside, bool *taken) {
    const host *graph = &land->host;
    const host_vertex *anchor = &graph->vertices[land->site_of[copy[beside]]];
    for (uint32_t i = 0; i < MIN(anchor->links, NEWCOMERS); i++) {
        uint32_t site = host_neighbour(graph, anchor->first_link + i);
        uint32_t vertex = site;
        for (unsigned tried = 1; taken[vertex] && tried < MIN(graph->vertices[site].twins, FRINGE);
             tried++) {
            vertex = graph->vertices[vertex].next_twin;
        }
        if (!taken[vertex] &&
            graph->vertices[site].degree < graph->vertices[land->site_of[copy[position]]].degree &&
            could_fill(land, shape, copy, position, site)) {
            taken[copy[position]] = false;
            taken[copy[position] = vertex] = true;
        }
    }
}

bool tighten_vertices(const terrain *land, const pattern *shape, number_array *copies) {
    bool *taken = array_zeroed(land->host.vertex_count, sizeof *taken);
    if (!taken) {
        return false;
    }
    adjacency joined = shape_adjacency(shape);
    for (size_t i = 0; i < copies->count; i++) {
        taken[copies->items[i]] = true;
    }
    for (size_t c = 0; c < copies->count / shape->size; c++) {
        uint32_t *copy = copies->items + c * shape->size;
        for (unsigned p = 0; p < shape->size; p++) {
            uint32_t degree = land->host.vertices[land->site_of[copy[p]]].degree;
            if (degree > (uint32_t)__builtin_popcountll(joined.of[p])) {
                tighten_position(land, shape, copy, p, first_position(joined.of[p]), taken);
            }
        }
    }
    free(taken);
    return true;
}

static uint64_t ends_inside(const pattern *shape) {
    return 2 * (uint64_t)shape_pairs(shape);
}

/* A copy's edges to the outside, up to LOOSE. */
static unsigned looseness(const terrain *land, unsigned size, uint64_t inside,
                          const uint32_t *copy) {
    uint64_t ends = 0;
    for (unsigned p = 0; p < size; p++) {
        ends += land->host.vertices[land->site_of[copy[p]]].degree;
    }
    return (unsigned)MIN(ends - inside, LOOSE);
}

bool copies_stray(const terrain *land, const pattern *shape, const number_array *copies) {
    uint64_t inside = ends_inside(shape);
    size_t count = copies->count / shape->size;
    size_t counts[LOOSE + 1] = {0};
    for (size_t c = 0; c < count; c++) {
        counts[looseness(land, shape->size, inside, copies->items + c * shape->size)]++;
    }
    size_t tight = 0;
    unsigned median = 0;
    while (median < LOOSE && 2 * (tight += counts[median]) < count) {
        median++;
    }
    return median < LOOSE && 2 * median <= shape->size && tight < count;
}

typedef struct {
    const terrain *land;
    unsigned size;
    uint64_t inside;
    number_array by_looseness[LOOSE];
    size_t room; /* for vertices */
    bool failed;
} sorter;

bool copies_append(number_array *copies, const uint32_t *copy, unsigned size) {
    if (!ARRAY_RESERVE(*copies, copies->count + size)) {
        return false;
    }
    memcpy(copies->items + copies->count, copy, size * sizeof *copy);
    copies->count += size;
    return true;
}

static bool sort_copy(void *context, const uint32_t *copy) {
    sorter *all = context;
    unsigned outside = looseness(all->land, all->size, all->inside, copy);
    all->failed = outside < LOOSE && !copies_append(&all->by_looseness[outside], copy, all->size);
    all->room -= MIN(all->room, all->size);
    return !all->failed && all->room;
}

static bool pack(const number_array *copies, unsigned size, bool *taken, number_array *packed) {
    for (size_t first = 0; first < copies->count; first += size) {
        const uint32_t *copy = copies->items + first;
        unsigned free_ones = 0;
        while (free_ones < size && !taken[copy[free_ones]]) {
            free_ones++;
        }
        if (free_ones == size && !copies_append(packed, copy, size)) {
            return false;
        }
        for (unsigned p = 0; free_ones == size && p < size; p++) {
            taken[copy[p]] = true;
        }
    }
    return true;
}

bool tighten_copies(const terrain *land, const pattern *shape, visit_request request,
                    const number_array *copies, number_array *packed) {
    sorter all = {land, shape->size, ends_inside(shape), .room = request.steps};
    host graph = terrain_host(land);
    request.visit = sort_copy;
    request.context = &all;
    request.disjoint = false;
    bool *taken = array_zeroed(graph.vertex_count, sizeof *taken);
    bool ok = taken && copies_visit(&graph, shape, &request) != VISIT_NO_MEMORY && !all.failed;
    for (unsigned outside = 0; outside < LOOSE; outside++) {
        ok = ok && pack(&all.by_looseness[outside], shape->size, taken, packed);
        free(all.by_looseness[outside].items);
    }
    ok = ok && pack(copies, shape->size, taken, packed);
    free(taken);
    return ok;
}
