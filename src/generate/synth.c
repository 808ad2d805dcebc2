/* Synthetic graphs: the paper's tree, tree of rings and ring lattice, one with skewed degrees,
 * and one grown from a planted rule. Each is laid out in order, given its random edges, and then
 * given shuffled vertex ids. */
#include "generate/synth.h"

#include "base/status.h"
#include "graph/scatter.h"
#include "rule/words.h"

#include <inttypes.h>
#include <string.h>

enum { SLICE_EDGES = 1 << 16 };

typedef struct {
    const bugge_options *options;
    uint64_t vertices, edges; /* without the strays */
    uint64_t children, ring, degree;
    planting plant; /* with no steps, unless the kind is "planted" */
} blueprint;

typedef struct {
    const char *name;
    uint64_t children; /* the default */
    /* Sets the edge count, and lowers the vertex count to what the shape can use. */
    bugge_status (*measure)(blueprint *plan, bugge_error *error);
    /* NULL where the edges are random. False when memory runs out. */
    bool (*lay)(const blueprint *plan, bugge_edge *edges);
} synth_kind;

static bugge_status measure_tree(blueprint *plan, bugge_error *error) {
    (void)error;
    plan->edges = plan->vertices ? plan->vertices - 1 : 0;
    return BUGGE_OK;
}

static bool lay_tree(const blueprint *plan, bugge_edge *edges) {
    for (uint32_t child = 1; child < plan->vertices; child++) {
        *edges++ = (bugge_edge){(child - 1) / plan->children, child};
    }
    return true;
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

static bool lay_rings(const blueprint *plan, bugge_edge *edges) {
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
    return true;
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

static bool lay_lattice(const blueprint *plan, bugge_edge *edges) {
    for (uint32_t vertex = 0; vertex < plan->vertices; vertex++) {
        for (uint32_t reach = 1; reach <= plan->degree / 2; reach++) {
            *edges++ = (bugge_edge){vertex, (vertex + reach) % plan->vertices};
        }
    }
    return true;
}

static bugge_status measure_planted(blueprint *plan, bugge_error *error) {
    bugge_status status = planted_choose(plan->options, &plan->plant, error);
    if (status != BUGGE_OK) {
        return status;
    }
    plan->vertices = planted_vertices(&plan->plant);
    return planted_edges(&plan->plant, NULL, &plan->edges) ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

static bool lay_planted(const blueprint *plan, bugge_edge *edges) {
    uint64_t count = 0;
    return planted_edges(&plan->plant, edges, &count);
}

static const synth_kind KINDS[] = {
    {"tree", 2, measure_tree, lay_tree},          {"rings", 3, measure_rings, lay_rings},
    {"lattice", 0, measure_lattice, lay_lattice}, {"skewed", 0, measure_by_degree, NULL},
    {"planted", 0, measure_planted, lay_planted},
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
        .options = options,
        .vertices = options->vertices,
        .children = options->children == OPTION_UNSET ? kind->children : options->children,
        .ring = options->ring,
        .degree = options->degree,
    };
    bugge_status status = kind->measure(plan, error);
    if (status != BUGGE_OK) {
        return status;
    }
    if (plan->edges + options->strays > GRAPH_MAX_EDGES) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the graph would have %" PRIu64 " edges, and the limit is %u",
                    plan->edges + options->strays, GRAPH_MAX_EDGES);
    }
    uint64_t room = plan->vertices * (plan->vertices - 1) - plan->edges;
    if (options->strays > room) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the graph has room for %" PRIu64 " more edges, not --strays %" PRIu64, room,
                    options->strays);
    }
    return BUGGE_OK;
}

typedef struct {
    const synth_kind *kind;
    blueprint plan;
    uint64_t total; /* of edges, with the strays */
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
    bool laid = shop->kind->lay(plan, shop->edges);
    chore_advance(chore, plan->edges);
    return laid;
}

/* An edge that is moved becomes one more stray. */
static bool rewire(chore *chore, workshop *shop) {
    size_t kept = 0;
    for (size_t i = 0; i < shop->plan.edges; i++) {
        if (random_unit(&shop->source) >= shop->plan.options->rewire) {
            shop->edges[kept++] = shop->edges[i];
        }
    }
    return scatter_edges(chore, shop->edges, kept, shop->total, shop->plan.vertices,
                         SCATTER_UNIFORM, &shop->source);
}

static bool renumber_slice(void *context, size_t slice, unsigned thread) {
    (void)thread;
    const workshop *shop = context;
    bugge_edge *end = shop->edges + MIN((slice + 1) * SLICE_EDGES, shop->total);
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
    return chore_for(chore, renumber_slice, shop, chore_tasks(shop->total, SLICE_EDGES),
                     shop->total);
}

static bool make_edges(chore *chore, void *context) {
    workshop *shop = context;
    return lay_edges(chore, shop) && rewire(chore, shop) && shuffle_ids(chore, shop) &&
           names_numbered(&shop->names, shop->plan.vertices);
}

static bool note_planting(const planting *plant, bugge_graph *graph) {
    char note[RULE_TEXT_SIZE + 64];
    int length =
        snprintf(note, sizeof note, "planted %" PRIu64 " use%s of the rule %s\n", plant->steps,
                 plant->steps == 1 ? "" : "s", rule_in_words(plant->rule).text);
    graph->info.notes = graph->notes = array_copy(note, (size_t)length + 1, 1);
    return graph->notes;
}

static bugge_status synthesize(const char *kind, const bugge_options *options, bugge_graph **graph,
                               planting *plant, bugge_error *error) {
    *graph = NULL;
    const synth_kind *found = find_kind(kind);
    if (!found) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the kinds of graph are tree, rings, lattice, skewed and planted, not '%s'",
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
    uint64_t total = plan.edges + resolved.strays;
    workshop shop = {found, plan, total, random_seeded(resolved.seed),
                     .edges = array_alloc(total, sizeof *shop.edges)};
    bool scattered = resolved.rewire > 0 || resolved.strays > 0;
    uint64_t work = plan.edges + (1 + scattered) * total + plan.vertices;
    bool made =
        shop.edges && chore_run(&resolved, (chore_plan){"draw", "read", work}, make_edges, &shop);
    free(shop.ids);
    status = made ? graph_build_with(&resolved, &shop.names, shop.edges, total, graph, error)
                  : FAIL_NO_MEMORY(error);
    names_free(&shop.names);
    free(shop.edges);
    *plant = plan.plant;
    if (status == BUGGE_OK && plant->steps && !note_planting(plant, *graph)) {
        bugge_graph_free(*graph);
        *graph = NULL;
        return FAIL_NO_MEMORY(error);
    }
    return status;
}

bugge_status synth_planted(const bugge_options *options, bugge_graph **graph, planting *plant,
                           bugge_error *error) {
    return synthesize("planted", options, graph, plant, error);
}

bugge_status bugge_graph_synth(const char *kind, const bugge_options *options, bugge_graph **graph,
                               bugge_error *error) {
    planting plant;
    return synthesize(kind, options, graph, &plant, error);
}
