/* Synthetic graphs: the paper's tree, tree of rings and ring lattice, and one with skewed degrees.
 * Each is laid out in order, rewired, and then given shuffled vertex ids. */
#include "base/options.h"
#include "base/status.h"
#include "graph/scatter.h"

#include <inttypes.h>
#include <string.h>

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

static bool lay_edges(const synth_kind *kind, const blueprint *plan, bugge_edge *edges,
                      random_source *source) {
    if (!kind->lay) {
        return scatter_edges(edges, 0, plan->edges, plan->vertices, SCATTER_SKEWED, source);
    }
    kind->lay(plan, edges);
    return true;
}

static bool rewire(const blueprint *plan, double probability, bugge_edge *edges,
                   random_source *source) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->edges; i++) {
        if (random_unit(source) >= probability) {
            edges[kept++] = edges[i];
        }
    }
    return scatter_edges(edges, kept, plan->edges, plan->vertices, SCATTER_UNIFORM, source);
}

static bool shuffle_ids(const blueprint *plan, bugge_edge *edges, random_source *source) {
    uint32_t *ids = array_alloc(plan->vertices, sizeof *ids);
    if (!ids) {
        return false;
    }
    for (uint32_t vertex = 0; vertex < plan->vertices; vertex++) {
        ids[vertex] = vertex;
    }
    random_shuffle(source, ids, plan->vertices);
    for (size_t i = 0; i < plan->edges; i++) {
        edges[i] = (bugge_edge){ids[edges[i].source], ids[edges[i].target]};
    }
    free(ids);
    return true;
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
    random_source source = random_seeded(resolved.seed);
    bugge_edge *edges = array_alloc(plan.edges, sizeof *edges);
    bool made = edges && lay_edges(found, &plan, edges, &source) &&
                rewire(&plan, resolved.rewire, edges, &source) &&
                shuffle_ids(&plan, edges, &source);
    status = made ? bugge_graph_from_edges(plan.vertices, edges, plan.edges, NULL, graph, error)
                  : FAIL_NO_MEMORY(error);
    free(edges);
    return status;
}
