#include "generate/bundles.h"

enum { OUT, IN, SIDES };
enum { LARGEST_BUNDLE = 4096 /* pairs of vertices */ };

/* The input vertices that have a vertex's edges on one side, linked by `next`. A step joins its
 * masked members' chains end to end, so each earlier chain stays a stretch of the longer one. */
typedef struct {
    uint32_t first, last, count;
} chain;

typedef struct {
    bundle_list *list;
    const bugge_model *model;
    const bugge_graph *graph;
    /* By side and vertex. Items are numbered side * vertices + vertex. */
    chain *chains;
    uint32_t *next; /* plus one, or 0 at the end of a chain */
    bool *loose;    /* beside the graph's targets */
} sorter;

/* Until the chains are laid out, a run's `first` is its first item. */
static bool add_bundle(sorter *work, bugge_edge edge) {
    chain from = work->chains[edge.source];
    chain to = work->chains[work->model->info.vertices + edge.target];
    uint64_t area = (uint64_t)from.count * to.count;
    return area == 0 || area > LARGEST_BUNDLE ||
           ARRAY_PUSH(work->list->bundles,
                      (bundle){.ends = {{from.first, from.count}, {to.first, to.count}}});
}

static void join_chains(sorter *work, const model_step *step, uint32_t side) {
    const uint32_t *members = work->model->members.items + step->first_member;
    rule_key rule = work->model->keys.items[step->rule];
    chain *chains = work->chains + (size_t)side * work->model->info.vertices;
    chain joined = {0};
    for (unsigned mask = side == OUT ? rule.out : rule.in; mask; mask &= mask - 1) {
        chain part = chains[members[__builtin_ctz(mask)]];
        if (joined.count && part.count) {
            work->next[joined.last] = part.first + 1;
            joined = (chain){joined.first, part.last, joined.count + part.count};
        } else if (part.count) {
            joined = part;
        }
    }
    chains[members[step->into]] = joined;
}

static bool list_bundles(sorter *work) {
    const bugge_model *model = work->model;
    for (uint32_t item = 0; item < SIDES * model->info.vertices; item++) {
        work->chains[item] = (chain){item, item, 1};
    }
    bool room = true;
    for (size_t s = 0; room && s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        for (uint32_t i = 0; room && i < step->edit_count; i++) {
            room = add_bundle(work, model->edits.items[step->first_edit + i]);
        }
        join_chains(work, step, OUT);
        join_chains(work, step, IN);
    }
    for (size_t i = 0; room && i < model->remainder.count; i++) {
        room = add_bundle(work, model->remainder.items[i]);
    }
    return room;
}

static bool lay_out_chains(sorter *work) {
    uint32_t vertices = work->model->info.vertices;
    uint32_t items = SIDES * vertices;
    uint32_t *places = array_alloc(items, sizeof *places);
    bool *follows = array_zeroed((size_t)items + 1, sizeof *follows); /* by item plus one */
    bool room = places && follows;
    for (uint32_t item = 0; room && item < items; item++) {
        follows[work->next[item]] = true;
    }
    for (uint32_t head = 1, place = 0; room && head <= items; head++) {
        for (uint32_t link = follows[head] ? 0 : head; link; link = work->next[link - 1]) {
            places[link - 1] = place;
            work->list->vertices[place++] = link - 1 - (link > vertices ? vertices : 0);
        }
    }
    for (size_t i = 0; room && i < work->list->bundles.count; i++) {
        vertex_run *ends = work->list->bundles.items[i].ends;
        ends[0].first = places[ends[0].first];
        ends[1].first = places[ends[1].first];
    }
    free(places);
    free(follows);
    return room;
}

/* Finds the edges between the nth pair of a bundle's vertices, by the end that they leave. */
static bundle_pair look_up(const sorter *work, const bundle *own, uint32_t nth, uint64_t *edges) {
    bundle_pair pair = {.place = {nth / own->ends[1].count, nth % own->ends[1].count}};
    uint32_t u = work->list->vertices[own->ends[0].first + pair.place[0]];
    uint32_t v = work->list->vertices[own->ends[1].first + pair.place[1]];
    for (unsigned end = 0; end < 2; end++) {
        edges[end] = graph_find_edge(work->graph, end ? (bugge_edge){v, u} : (bugge_edge){u, v});
        pair.leaving[end] = edges[end] == UINT64_MAX   ? NO_LABEL
                            : work->graph->edge_labels ? work->graph->edge_labels[edges[end]]
                                                       : 0;
    }
    return pair;
}

static void mark_loose(sorter *work, const bundle *own) {
    for (uint32_t nth = 0; nth < own->ends[0].count * own->ends[1].count; nth++) {
        uint64_t edges[2];
        (void)look_up(work, own, nth, edges);
        if (edges[0] != UINT64_MAX) {
            work->loose[edges[0]] = true;
            work->loose[edges[work->graph->info.undirected]] = true;
        }
    }
}

/* Two opposite edges stay together, so a bundle takes both, and neither if one is a fragment's. */
static bool claim_pairs(sorter *work, bundle *own) {
    bundle_list *list = work->list;
    own->first_pair = (uint32_t)list->pairs.count;
    for (uint32_t nth = 0; nth < own->ends[0].count * own->ends[1].count; nth++) {
        uint64_t edges[2];
        bundle_pair pair = look_up(work, own, nth, edges);
        uint64_t back = edges[edges[1] != UINT64_MAX];
        if (edges[0] != UINT64_MAX && !list->bundled[edges[0]] && work->loose[back]) {
            list->bundled[edges[0]] = list->bundled[back] = true;
            own->pair_count++;
            if (!ARRAY_PUSH(list->pairs, pair)) {
                return false;
            }
        }
    }
    return true;
}

bool bundles_find(bundle_list *list, const bugge_model *model, const bugge_graph *graph) {
    size_t items = (size_t)SIDES * model->info.vertices;
    sorter work = {list,
                   model,
                   graph,
                   array_alloc(items, sizeof *work.chains),
                   array_zeroed(items, sizeof *work.next),
                   array_zeroed(graph->info.edges, sizeof *work.loose)};
    list->vertices = array_alloc(items, sizeof *list->vertices);
    list->bundled = array_zeroed(graph->info.edges, sizeof *list->bundled);
    bool room = work.chains && work.next && work.loose && list->vertices && list->bundled &&
                list_bundles(&work) && lay_out_chains(&work);
    for (size_t i = 0; room && i < list->bundles.count; i++) {
        mark_loose(&work, &list->bundles.items[i]);
    }
    /* Later bundles are the wider ones, and choose first so that they stay whole. */
    for (size_t i = list->bundles.count; room && i-- > 0;) {
        room = claim_pairs(&work, &list->bundles.items[i]);
    }
    free(work.chains);
    free(work.next);
    free(work.loose);
    return room;
}

void bundles_free(bundle_list *list) {
    free(list->vertices);
    free(list->bundles.items);
    free(list->pairs.items);
    free(list->bundled);
}
