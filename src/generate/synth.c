/* Synthetic graphs: the paper's tree, tree of rings and ring lattice, and one with skewed degrees.
 * Each is laid out in order, rewired, and then given shuffled vertex ids. */
#include "base/options.h"
#include "base/status.h"
#include "graph/scatter.h"

#include <inttypes.h>
#include <string.h>

enum { SLICE_EDGES = 1 << 16 };

typedef struct {
    uint64_t vertices, edges;
    uint64_t children, ring, degree;
} blueprint;

typedef struct {
    const char *name;
    uint64_t children; /* the default */
    /* Sets the edge count, and lowers the vertex count to what the shape can use. */
    bugge_status (*measure)(blueprint *plan, bugge_error *error);
    /* NULL where the edges are random. */
    void (*lay)(const blueprint *plan, bugge_edge *edges);
} synth_kind;

static bugge_status measure_tree(blueprint *plan, bugge_error *error) {
    (void)error;
    plan->edges = plan->vertices ? plan->vertices - 1 : 0;
    return BUGGE_OK;
}

static void lay_tree(const blueprint *plan, bugge_edge *edges) {
    for (uint32_t child = 1; child < plan->vertices; child++) {
        *edges++ = (bugge_edge){(child - 1) / plan->children, child};
    }
}

static bugge_status measure_rings(blueprint *plan, bugge_error *error) {
    uint64_t rings = plan->vertices / plan->ring;
    if (rings == 0) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--vertices %" PRIu64 " is too few for one ring of %" PRIu64, plan->vertices,
                    plan->ring);
    }
    plan->vertices = rings * plan->ring;
    plan->edges = plan->vertices + rings - 1;
    return BUGGE_OK;
}

static void lay_rings(const blueprint *plan, bugge_edge *edges) {
    uint32_t size = plan->ring;
    for (uint32_t ring = 0; ring < plan->vertices / size; ring++) {
        uint32_t first = ring * size;
        for (uint32_t at = 0; at < size; at++) {
            *edges++ = (bugge_edge){first + at, first + (at + 1) % size};
        }
        if (ring > 0) {
            *edges++ = (bugge_edge){(ring - 1) / plan->children * size + size / 2, first};
        }
    }
}

static bugge_status measure_by_degree(blueprint *plan, bugge_error *error) {
    uint64_t fewest = (plan->degree + 1) / 2 + 1;
    if (plan->vertices < fewest) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--degree %" PRIu64 " needs at least %" PRIu64 " vertices, not %" PRIu64,
                    plan->degree, fewest, plan->vertices);
    }
    plan->edges = plan->vertices * plan->degree / 2;
    return BUGGE_OK;
}

static bugge_status measure_lattice(blueprint *plan, bugge_error *error) {
    if (plan->degree % 2) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "a lattice needs an even --degree, not %" PRIu64,
                    plan->degree);
    }
    return measure_by_degree(plan, error);
}

static void lay_lattice(const blueprint *plan, bugge_edge *edges) {
    for (uint32_t vertex = 0; vertex < plan->vertices; vertex++) {
        for (uint32_t reach = 1; reach <= plan->degree / 2; reach++) {
            *edges++ = (bugge_edge){vertex, (vertex + reach) % plan->vertices};
        }
    }
}

static const synth_kind KINDS[] = {
    {"tree", 2, measure_tree, lay_tree},
    {"rings", 3, measure_rings, lay_rings},
    {"lattice", 0, measure_lattice, lay_lattice},
    {"skewed", 0, measure_by_degree, NULL},
};

static const synth_kind *find_kind(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(KINDS); i++) {
        if (strcmp(KINDS[i].name, name) == 0) {
            return &KINDS[i];
        }
    }
    return NULL;
}

static bugge_status draw_up(const synth_kind *kind, const bugge_options *options, blueprint *plan,
                            bugge_error *error) {
    if (options->vertices == OPTION_UNSET) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "give the graph's size with --vertices");
    }
    *plan = (blueprint){
        .vertices = options->vertices,
        .children = options->children == OPTION_UNSET ? kind->children : options->children,
        .ring = options->ring,
        .degree = options->degree,
    };
    bugge_status status = kind->measure(plan, error);
    if (status == BUGGE_OK && plan->edges > GRAPH_MAX_EDGES) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the graph would have %" PRIu64 " edges, and the limit is %u", plan->edges,
                    GRAPH_MAX_EDGES);
    }
    return status;
}

typedef struct {
    const synth_kind *kind;
    blueprint plan;
    double rewire;
    random_source source;
    bugge_edge *edges;
    uint32_t *ids;
    name_list names;
} workshop;

static bool lay_edges(chore *chore, workshop *shop) {
    const blueprint *plan = &shop->plan;
    if (!shop->kind->lay) {
        return scatter_edges(chore, shop->edges, 0, plan->edges, plan->vertices, SCATTER_SKEWED,
                             &shop->source);
    }
    shop->kind->lay(plan, shop->edges);
    chore_advance(chore, plan->edges);
    return true;
}

static bool rewire(chore *chore, workshop *shop) {
    size_t kept = 0;
    for (size_t i = 0; i < shop->plan.edges; i++) {
        if (random_unit(&shop->source) >= shop->rewire) {
            shop->edges[kept++] = shop->edges[i];
        }
    }
    return scatter_edges(chore, shop->edges, kept, shop->plan.edges, shop->plan.vertices,
                         SCATTER_UNIFORM, &shop->source);
}

static bool renumber_slice(void *context, size_t slice, unsigned thread) {
    (void)thread;
    const workshop *shop = context;
    bugge_edge *end = shop->edges + MIN((slice + 1) * SLICE_EDGES, shop->plan.edges);
    for (bugge_edge *edge = shop->edges + slice * SLICE_EDGES; edge < end; edge++) {
        *edge = (bugge_edge){shop->ids[edge->source], shop->ids[edge->target]};
    }
    return true;
}

static bool shuffle_ids(chore *chore, workshop *shop) {
    const blueprint *plan = &shop->plan;
    shop->ids = array_alloc(plan->vertices, sizeof *shop->ids);
    if (!shop->ids) {
        return false;
    }
    for (uint32_t vertex = 0; vertex < plan->vertices; vertex++) {
        shop->ids[vertex] = vertex;
    }
    scatter_shuffle(chore, shop->ids, plan->vertices, &shop->source);
    return chore_for(chore, renumber_slice, shop, chore_tasks(plan->edges, SLICE_EDGES),
                     plan->edges);
}

static bool make_edges(chore *chore, void *context) {
    workshop *shop = context;
    return lay_edges(chore, shop) && rewire(chore, shop) && shuffle_ids(chore, shop) &&
           names_numbered(&shop->names, shop->plan.vertices);
}

bugge_status bugge_graph_synth(const char *kind, const bugge_options *options, bugge_graph **graph,
                               bugge_error *error) {
    *graph = NULL;
    const synth_kind *found = find_kind(kind);
    if (!found) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the kinds of graph are tree, rings, lattice and skewed, not '%s'",
                    kind ? kind : "");
    }
    bugge_options resolved;
    blueprint plan;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status == BUGGE_OK) {
        status = draw_up(found, &resolved, &plan, error);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    workshop shop = {found, plan, resolved.rewire, random_seeded(resolved.seed),
                     .edges = array_alloc(plan.edges, sizeof *shop.edges)};
    uint64_t work = (2 + (resolved.rewire > 0)) * plan.edges + plan.vertices;
    bool made =
        shop.edges && chore_run(&resolved, (chore_plan){"draw", "read", work}, make_edges, &shop);
    free(shop.ids);
    status = made ? graph_build_with(&resolved, &shop.names, shop.edges, plan.edges, graph, error)
                  : FAIL_NO_MEMORY(error);
    names_free(&shop.names);
    free(shop.edges);
    return status;
}
