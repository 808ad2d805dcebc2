/* The swap null model of graph/swap.c, on bundles of edges in place of single ones. Two bundles of
 * one shape exchange an end, unless that would make a self-loop or join a joined pair. So every
 * vertex keeps its degrees for each label, and every fragment its edges.
 *
 * Neither the proposals nor their number depend on the state, and each move is as likely as its
 * reverse. So the graphs within reach become equally likely. */
#include "generate/redraw.h"

#include "base/status.h"
#include "generate/bundles.h"
#include "generate/numbered.h"
#include "graph/pair_set.h"
#include "graph/swap.h"

typedef struct {
    uint64_t shape;     /* a hash of the bundle as seen from this end */
    uint32_t counts[2]; /* of the vertices at this end and the other, which the hash only implies */
    uint32_t bundle, end;
} bundle_end;

typedef struct {
    const bugge_model *model;
    const bugge_graph *like;
    random_source random;
    bundle_list list;
    ARRAY(bundle_end) ends; /* by shape */
    pair_set joined;
    bugge_edge *edges;
    uint32_t *labels;
} redrawing;

static uint64_t shape_from(const redrawing *work, const bundle *own, unsigned near) {
    /* No edge may come to join two graphs of a collection. */
    uint64_t shape =
        collection_graph_of(&work->like->collection, work->list.vertices[own->ends[0].first]);
    const uint32_t *vertex_labels = work->like->vertex_labels;
    for (uint32_t i = 0; i < own->pair_count; i++) {
        const bundle_pair *pair = &work->list.pairs.items[own->first_pair + i];
        uint64_t hash = 1;
        for (unsigned turn = 0, end = near; turn < 2; turn++, end = !end) {
            uint32_t vertex = work->list.vertices[own->ends[end].first + pair->place[end]];
            hash = mix64(hash + ((uint64_t)pair->leaving[end] << 32 | pair->place[end]));
            hash = mix64(hash + (vertex_labels ? vertex_labels[vertex] : 0));
        }
        shape += hash;
    }
    return shape;
}

static int by_shape(const bundle_end *a, const bundle_end *b) {
    uint64_t ours = (uint64_t)a->counts[0] << 32 | a->counts[1];
    uint64_t theirs = (uint64_t)b->counts[0] << 32 | b->counts[1];
    return a->shape != b->shape ? (a->shape > b->shape) - (a->shape < b->shape)
                                : (ours > theirs) - (ours < theirs);
}

/* A total order, so that it does not matter how qsort treats ties. */
static int by_shape_and_number(const void *first, const void *second) {
    const bundle_end *a = first;
    const bundle_end *b = second;
    int order = by_shape(a, b);
    order = order ? order : (a->bundle > b->bundle) - (a->bundle < b->bundle);
    return order ? order : (int)a->end - (int)b->end;
}

static bool sort_ends(redrawing *work) {
    if (!ARRAY_RESERVE(work->ends, 2 * work->list.bundles.count + 1)) {
        return false;
    }
    for (uint32_t i = 0; i < work->list.bundles.count; i++) {
        const bundle *own = &work->list.bundles.items[i];
        for (unsigned end = 0; own->pair_count && end < 2; end++) {
            work->ends.items[work->ends.count++] = (bundle_end){
                shape_from(work, own, end), {own->ends[end].count, own->ends[!end].count}, i, end};
        }
    }
    qsort(work->ends.items, work->ends.count, sizeof *work->ends.items, by_shape_and_number);
    return true;
}

/* From the bundle's first end to its second. */
static bugge_edge nth_pair(const redrawing *work, const bundle *own, uint32_t nth) {
    const uint16_t *place = work->list.pairs.items[own->first_pair + nth].place;
    return (bugge_edge){work->list.vertices[own->ends[0].first + place[0]],
                        work->list.vertices[own->ends[1].first + place[1]]};
}

/* Takes the first `count` of a bundle's pairs out of the set. */
static void part(redrawing *work, const bundle *own, uint32_t count) {
    for (uint32_t nth = 0; nth < count; nth++) {
        bugge_edge pair = nth_pair(work, own, nth);
        pair_set_remove(&work->joined, pair_unordered(pair.source, pair.target));
    }
}

/* Adds all of a bundle's pairs, or none. */
static bool join(redrawing *work, const bundle *own) {
    for (uint32_t nth = 0; nth < own->pair_count; nth++) {
        bugge_edge pair = nth_pair(work, own, nth);
        if (pair.source == pair.target ||
            !pair_set_add(&work->joined, pair_unordered(pair.source, pair.target))) {
            part(work, own, nth);
            return false;
        }
    }
    return true;
}

static void try_exchange(redrawing *work, bundle_end first, bundle_end second) {
    bundle *a = &work->list.bundles.items[first.bundle];
    bundle *b = &work->list.bundles.items[second.bundle];
    bundle new_a = *a;
    bundle new_b = *b;
    new_a.ends[first.end] = b->ends[second.end];
    new_b.ends[second.end] = a->ends[first.end];
    if (a == b || !join(work, &new_a)) {
        return;
    }
    if (!join(work, &new_b)) {
        part(work, &new_a, new_a.pair_count);
        return;
    }
    part(work, a, a->pair_count);
    part(work, b, b->pair_count);
    *a = new_a;
    *b = new_b;
}

static void sweep(chore *chore, redrawing *work) {
    const bundle_end *ends = work->ends.items;
    for (size_t start = 0, stop = 0; start < work->ends.count; start = stop) {
        while (stop < work->ends.count && by_shape(&ends[start], &ends[stop]) == 0) {
            stop++;
        }
        for (size_t i = start; i < stop; i++) {
            try_exchange(work, ends[i], ends[start + random_below(&work->random, stop - start)]);
            chore_advance(chore, work->list.bundles.items[ends[i].bundle].pair_count);
        }
    }
}

/* Also fills the set of joined pairs. */
static size_t keep_unbundled(redrawing *work) {
    const bugge_graph *like = work->like;
    size_t count = 0;
    for (uint32_t from = 0; from < like->info.vertices; from++) {
        for (uint64_t edge = like->offsets[from]; edge < like->offsets[from + 1]; edge++) {
            (void)pair_set_add(&work->joined, pair_unordered(from, like->targets[edge]));
            if (!work->list.bundled[edge]) {
                work->labels[count] = like->edge_labels ? like->edge_labels[edge] : 0;
                work->edges[count++] = (bugge_edge){from, like->targets[edge]};
            }
        }
    }
    return count;
}

static void list_bundled(redrawing *work, size_t count) {
    for (size_t i = 0; i < work->list.bundles.count; i++) {
        const bundle *own = &work->list.bundles.items[i];
        for (uint32_t nth = 0; nth < own->pair_count; nth++) {
            bugge_edge pair = nth_pair(work, own, nth);
            const uint32_t *leaving = work->list.pairs.items[own->first_pair + nth].leaving;
            for (unsigned end = 0; end < 2; end++) {
                if (leaving[end] != NO_LABEL) {
                    work->labels[count] = leaving[end];
                    work->edges[count++] = end ? (bugge_edge){pair.target, pair.source} : pair;
                }
            }
        }
    }
}

static bool redraw(chore *chore, void *context) {
    redrawing *work = context;
    size_t edges = work->like->info.edges;
    /* A move holds two bundles twice for a moment, which at worst doubles the pairs. */
    work->joined = pair_set_new(MIN(2 * edges, GRAPH_MAX_EDGES));
    work->edges = array_alloc(edges, sizeof *work->edges);
    work->labels = array_alloc(edges, sizeof *work->labels);
    if (!work->joined.slots || !work->edges || !work->labels ||
        !bundles_find(&work->list, work->model, work->like) || !sort_ends(work)) {
        return false;
    }
    size_t unbundled = keep_unbundled(work);
    for (unsigned i = 0; i < SWAP_SWEEPS; i++) {
        sweep(chore, work);
    }
    list_bundled(work, unbundled);
    return true;
}

static uint64_t count_kept(const redrawing *work) {
    uint64_t kept = 0;
    for (size_t i = 0; i < work->like->info.edges; i++) {
        kept += graph_find_edge(work->like, work->edges[i]) != UINT64_MAX;
    }
    return kept >> work->like->info.undirected;
}

bugge_status generate_by_redrawing(const bugge_model *model, const bugge_options *options,
                                   bugge_graph **graph, uint64_t *kept, bugge_error *error) {
    bugge_options whole = *options;
    whole.at = OPTION_UNSET;
    bugge_graph *like = NULL;
    bugge_status status = bugge_model_decode_with(model, &whole, &like, error);
    if (status != BUGGE_OK) {
        return status;
    }
    redrawing work = {model, like, .random = random_seeded(options->seed)};
    chore_plan plan = {"draw", NULL, (uint64_t)2 * SWAP_SWEEPS * model->info.edges};
    bool drawn = chore_run(options, plan, redraw, &work);
    bundles_free(&work.list);
    free(work.ends.items);
    free(work.joined.slots);
    if (drawn) {
        *kept = count_kept(&work);
        numbered_graph parts = {like->info.vertices, like->info.edges, like->info.undirected,
                                work.edges,          &like->labels,    like->vertex_labels,
                                work.labels};
        status = numbered_build(&parts, options, graph, error);
    }
    free(work.edges);
    free(work.labels);
    bugge_graph_free(like);
    return drawn ? status : FAIL_NO_MEMORY(error);
}
