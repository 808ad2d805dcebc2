/* Null models: random graphs on the vertices of a given one, with their names and labels, and no
 * self-loops. The only note that one can have is a warning that it lacks mutual edges.
 *
 * A collection is drawn as one graph, unless the option "each-graph" or "graph" is given. Edges
 * that may join any two of its graphs close almost no cycle, so every cycle of a small graph stands
 * out against them, though chance makes many. */
#include "base/machine.h"
#include "base/options.h"
#include "base/status.h"
#include "graph/pair_set.h"
#include "graph/scatter.h"
#include "graph/swap.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const bugge_graph *like;
    const char *kind;
    const bugge_options *options; /* of a series, so that each stage can be stopped */
    random_source source;
    bugge_edge *edges;
    uint32_t *labels; /* beside them, or NULL */
    size_t count;
    bugge_graph *graph; /* once it has been built from them */
} drawing;

/* Whether an edge counts, so that an undirected one does so once. */
static bool counts(const bugge_graph *graph, uint32_t source, uint64_t edge) {
    return !graph->info.undirected || source < graph->targets[edge];
}

/* One graph of a collection, or else the whole. */
typedef struct {
    const uint32_t *vertices;
    uint32_t size;
    uint64_t stubs; /* its vertices' successors */
    size_t first;   /* of its edges in the drawing */
} part;

typedef bool (*part_drawer)(chore *chore, drawing *draw, part own);

/* Gives the part's edges, which are distinct, the labels of its input in random order. */
static void deal_labels(chore *chore, drawing *draw, part own) {
    const bugge_graph *like = draw->like;
    uint32_t *labels = draw->labels + own.first;
    size_t dealt = 0;
    for (const uint32_t *vertex = own.vertices; vertex < own.vertices + own.size; vertex++) {
        for (uint64_t edge = like->offsets[*vertex]; edge < like->offsets[*vertex + 1]; edge++) {
            if (counts(like, *vertex, edge)) {
                labels[dealt++] = like->edge_labels[edge];
            }
        }
    }
    scatter_shuffle(chore, labels, dealt, &draw->source);
}

/* An undirected edge then gets its opposite. False when memory runs out or the chore is stopped. */
static bool draw_parts(chore *chore, drawing *draw, part_drawer draw_part) {
    const bugge_graph *like = draw->like;
    vertices_by_graph order = {0};
    bool fine = collection_sort(&like->collection, like->info.vertices, &order);
    for (uint32_t i = 0; fine && i < collection_size(&like->collection); i++) {
        part own = {order.vertices + order.starts[i], order.starts[i + 1] - order.starts[i], 0,
                    draw->count};
        for (const uint32_t *vertex = own.vertices; vertex < own.vertices + own.size; vertex++) {
            own.stubs += like->offsets[*vertex + 1] - like->offsets[*vertex];
        }
        fine = draw_part(chore, draw, own);
        if (fine && draw->labels) {
            deal_labels(chore, draw, own);
        }
    }
    vertices_by_graph_free(&order);
    for (size_t i = 0, drawn = draw->count; fine && like->info.undirected && i < drawn; i++) {
        if (draw->labels) {
            draw->labels[draw->count] = draw->labels[i];
        }
        draw->edges[draw->count++] = (bugge_edge){draw->edges[i].target, draw->edges[i].source};
    }
    return fine && chore_goes_on(chore);
}

static bool scatter_part(chore *chore, drawing *draw, part own) {
    bool undirected = draw->like->info.undirected;
    size_t count = own.stubs / (undirected ? 2 : 1);
    bugge_edge *edges = draw->edges + own.first;
    if (!scatter_edges(chore, edges, 0, count, own.size,
                       undirected ? SCATTER_UNORDERED : SCATTER_UNIFORM, &draw->source)) {
        return false;
    }
    for (size_t i = 0; collection_given(&draw->like->collection) && i < count; i++) {
        edges[i] = (bugge_edge){own.vertices[edges[i].source], own.vertices[edges[i].target]};
    }
    draw->count += count;
    return true;
}

static bool place_uniformly(chore *chore, void *context) {
    return draw_parts(chore, context, scatter_part);
}

static void keep_unless_loop(drawing *draw, bugge_edge edge) {
    if (edge.source != edge.target) {
        draw->edges[draw->count++] = edge;
    }
}

/* Among the edges from `first` on. Building a graph merges repeats too, but they must not take
 * labels. */
static bool drop_repeats(chore *chore, drawing *draw, size_t first) {
    pair_set seen = pair_set_new(draw->count - first);
    if (!seen.slots) {
        return false;
    }
    size_t drawn = draw->count;
    draw->count = first;
    for (size_t i = first; i < drawn && chore_goes_on(chore); i++) {
        if (pair_set_add(&seen, draw->edges[i])) {
            draw->edges[draw->count++] = draw->edges[i];
        }
    }
    free(seen.slots);
    return chore_goes_on(chore);
}

/* The configuration model. Every edge keeps its source and takes the target of a random one. The
 * targets of an undirected graph are all its stubs, so there they pair up among themselves. */
static bool match_part(chore *chore, drawing *draw, part own) {
    const bugge_graph *like = draw->like;
    uint32_t *targets = array_zeroed(own.stubs, sizeof *targets);
    if (!targets) {
        return false;
    }
    uint32_t *next = targets;
    for (const uint32_t *vertex = own.vertices; vertex < own.vertices + own.size; vertex++) {
        for (uint64_t stub = like->offsets[*vertex]; stub < like->offsets[*vertex + 1]; stub++) {
            *next++ = like->targets[stub];
        }
    }
    scatter_shuffle(chore, targets, own.stubs, &draw->source);
    next = targets;
    if (like->info.undirected) {
        for (; next < targets + own.stubs; next += 2) {
            keep_unless_loop(draw, pair_unordered(next[0], next[1]));
        }
    } else {
        for (const uint32_t *vertex = own.vertices; vertex < own.vertices + own.size; vertex++) {
            for (uint64_t stub = like->offsets[*vertex]; stub < like->offsets[*vertex + 1];
                 stub++) {
                keep_unless_loop(draw, (bugge_edge){*vertex, *next++});
            }
        }
    }
    free(targets);
    return !draw->labels || drop_repeats(chore, draw, own.first);
}

static bool match_stubs(chore *chore, void *context) {
    return draw_parts(chore, context, match_part);
}

static bool swap_ends(chore *chore, void *context) {
    drawing *draw = context;
    draw->count = draw->like->info.edges;
    return swap_edges(chore, draw->like, SWAP_SWEEPS, &draw->source, draw->edges, draw->labels);
}

typedef struct {
    const char *name;
    chore_body draw;
    unsigned passes; /* over the edges */
} null_model;

static const null_model MODELS[] = {
    {"er", place_uniformly, 1}, {"cl", match_stubs, 1}, {"swap", swap_ends, SWAP_SWEEPS}};

static uint64_t mutual_pairs(chore *chore, const bugge_graph *graph) {
    uint64_t pairs = 0;
    for (uint32_t from = 0; from < graph->info.vertices && chore_goes_on(chore); from++) {
        for (uint64_t edge = graph->offsets[from]; edge < graph->offsets[from + 1]; edge++) {
            uint32_t to = graph->targets[edge];
            pairs += from < to && graph_find_edge(graph, (bugge_edge){to, from}) != UINT64_MAX;
        }
        chore_advance(chore, graph->offsets[from + 1] - graph->offsets[from]);
    }
    return pairs;
}

/* The loss must be a quarter of the pairs, and two standard deviations of a difference between two
 * Poisson counts. False when memory runs out. */
static bool warn_of_lost_reciprocity(chore *chore, void *context) {
    const drawing *draw = context;
    bugge_graph *graph = draw->graph;
    uint64_t before = mutual_pairs(chore, draw->like);
    uint64_t after = before ? mutual_pairs(chore, graph) : 0;
    uint64_t lost = before - MIN(before, after);
    if (4 * lost < before || lost * lost <= 4 * (before + after)) {
        return true;
    }
    char note[256];
    int length = snprintf(note, sizeof note,
                          "the graph has %" PRIu64 " mutual pairs and its %s null graph %" PRIu64
                          ", so rules with mutual edges stand out for that reason alone; the null "
                          "model swap keeps them\n",
                          before, draw->kind, after);
    graph->info.notes = graph->notes = array_copy(note, (size_t)length + 1, 1);
    return graph->notes;
}

/* Puts the edges and their labels in the graph's order. Finding each in a large graph takes
 * seconds, and graph_set_labels would do that without a way to stop. */
static bool sort_labels(chore *chore, void *context) {
    drawing *draw = context;
    const bugge_graph *graph = draw->graph;
    uint32_t *sorted = array_alloc(draw->count, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < draw->count && !chore->stopped; i++) {
        sorted[graph_find_edge(graph, draw->edges[i])] = draw->labels[i];
        chore_advance(chore, 1);
    }
    free(draw->labels);
    draw->labels = sorted;
    for (uint32_t from = 0; from < graph->info.vertices; from++) {
        for (uint64_t edge = graph->offsets[from]; edge < graph->offsets[from + 1]; edge++) {
            draw->edges[edge] = (bugge_edge){from, graph->targets[edge]};
        }
    }
    return true;
}

static bugge_status attempt(drawing *draw, chore_body stage, unsigned passes, bugge_error *error) {
    chore_plan plan = {"draw", NULL, passes * draw->like->info.edges};
    return chore_run(draw->options, plan, stage, draw) ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

static bugge_status build(drawing *draw, bugge_error *error) {
    const bugge_graph *like = draw->like;
    name_list names = {0};
    bugge_status status =
        names_copy(&names, &like->names)
            ? graph_build_with(draw->options, &names, draw->edges, draw->count, &draw->graph, error)
            : FAIL_NO_MEMORY(error);
    names_free(&names);
    if (status == BUGGE_OK) {
        draw->graph->info.undirected = like->info.undirected;
        status = draw->labels ? attempt(draw, sort_labels, 1, error) : BUGGE_OK;
    }
    if (status == BUGGE_OK && labels_any(&like->labels) &&
        !graph_set_labels(draw->graph, &like->labels, like->vertex_labels, draw->edges,
                          draw->labels, draw->count)) {
        status = FAIL_NO_MEMORY(error);
    }
    if (status == BUGGE_OK &&
        !collection_copy(&draw->graph->collection, &like->collection, like->info.vertices)) {
        status = FAIL_NO_MEMORY(error);
    }
    return status;
}

static bugge_status draw_graph(const bugge_graph *like, const null_model *model,
                               const bugge_options *options, bugge_graph **graph,
                               bugge_error *error) {
    uint64_t edges = like->info.edges;
    drawing draw = {like,
                    model->name,
                    options,
                    random_seeded(options->seed),
                    .edges = array_alloc(edges, sizeof *draw.edges),
                    .labels = like->edge_labels ? array_alloc(edges, sizeof *draw.labels) : NULL};
    bool swaps = model->draw == swap_ends;
    bool deals_labels = like->edge_labels && !swaps;
    bugge_status status = draw.edges && (draw.labels || !like->edge_labels)
                              ? attempt(&draw, model->draw, model->passes + deals_labels, error)
                              : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = build(&draw, error);
    }
    if (status == BUGGE_OK && !like->info.undirected && !swaps) {
        status = attempt(&draw, warn_of_lost_reciprocity, 2, error);
    }
    if (status == BUGGE_OK) {
        *graph = draw.graph;
    } else {
        bugge_graph_free(draw.graph);
    }
    free(draw.edges);
    free(draw.labels);
    return status;
}

bugge_status bugge_graph_null(const bugge_graph *like, const char *kind,
                              const bugge_options *options, bugge_graph **graph,
                              bugge_error *error) {
    *graph = NULL;
    double started = machine_seconds();
    const null_model *model = NULL;
    for (size_t i = 0; kind && i < COUNT_OF(MODELS); i++) {
        model = strcmp(kind, MODELS[i].name) == 0 ? &MODELS[i] : model;
    }
    if (!model) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the null models are er, cl and swap, not '%s'",
                    kind ? kind : "");
    }
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    chore_series series;
    chore_series_begin(&series, &resolved, started);
    bugge_graph *copy = NULL;
    if (resolved.model.grammar == GRAMMAR_UNDIRECTED && !like->info.undirected) {
        status = graph_undirected_copy(&series.options, like, &copy, error);
    }
    if (status == BUGGE_OK) {
        bugge_graph borrowed = copy ? *copy : *like;
        if (!resolved.each_graph && !*resolved.graph) {
            borrowed.collection = (collection){0};
        }
        status = draw_graph(&borrowed, model, &series.options, graph, error);
    }
    bugge_graph_free(copy);
    return chore_series_end(&series, status, error);
}
