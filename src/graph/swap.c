/* Two joined vertices each hold a stub, and the graph is a matching of stubs. Stubs are of one kind
 * if they agree in their vertex's graph and label and in what leaves and arrives through them. A
 * move lets two of a kind exchange mates, unless that would make a self-loop or join a joined pair.
 *
 * Stubs never change vertex, and neither the proposals nor their number depend on the matching. So
 * each move is as likely as its reverse, and the graphs within reach become equally likely.
 *
 * Where hubs hold most of the edges, nearly every exchange with a random stub would repeat one of
 * theirs. So every other sweep pairs only stubs whose vertices have as many neighbours. */
#include "graph/swap.h"

#include "graph/pair_set.h"

/* Moves are proposed this many at a time, so that their cache misses overlap. */
enum { BATCH = 32 };

/* What stubs are sorted by, most significant first. All but the last make up a kind. */
enum { BY_GRAPH, BY_LEAVING, BY_ARRIVING, BY_LABEL, BY_DEGREE, KEYS };

/* Stub 2i + side belongs to vertices[side] of pair i. */
typedef struct {
    uint32_t vertices[2];
    uint32_t leaving[2]; /* the label of the edge from that vertex plus one, or 0 without an edge */
} joined_pair;

typedef struct {
    uint32_t vertex, neighbour, mate;
} stub;

/* Every long loop below ends early once the chore is stopped, and nothing is then read from what it
 * left half done. */
typedef struct {
    chore *chore;
    const bugge_graph *like;
    joined_pair *pairs;
    uint32_t *degrees; /* by vertex, its neighbours */
    size_t count;      /* of the stubs */
    uint32_t *order;   /* the stubs' numbers, sorted by their keys */
    stub *stubs;       /* in that order */
    /* Where each run of stubs ends that agree in kind, and in kind and degree. */
    ARRAY(uint32_t) run_ends[2];
    pair_set joined;
} rewiring;

static bool goes_on(const rewiring *work) {
    return chore_goes_on(work->chore);
}

static uint32_t leaving_at(const bugge_graph *graph, uint64_t edge) {
    return edge == UINT64_MAX ? 0 : 1 + (graph->edge_labels ? graph->edge_labels[edge] : 0);
}

static bool list_pairs(rewiring *work) {
    const bugge_graph *like = work->like;
    work->pairs = array_alloc(like->info.edges, sizeof *work->pairs);
    work->degrees = array_zeroed(like->info.vertices, sizeof *work->degrees);
    if (!work->pairs || !work->degrees) {
        return false;
    }
    for (uint32_t from = 0; from < like->info.vertices && goes_on(work); from++) {
        for (uint64_t edge = like->offsets[from]; edge < like->offsets[from + 1] && goes_on(work);
             edge++) {
            uint32_t to = like->targets[edge];
            uint32_t back = leaving_at(like, graph_find_edge(like, (bugge_edge){to, from}));
            if (from < to || !back) {
                work->pairs[work->count / 2] =
                    (joined_pair){{from, to}, {leaving_at(like, edge), back}};
                work->count += 2;
                work->degrees[from]++;
                work->degrees[to]++;
            }
        }
    }
    return goes_on(work);
}

static uint32_t key_of(const rewiring *work, uint32_t number, unsigned key) {
    const joined_pair *pair = &work->pairs[number / 2];
    unsigned side = number % 2;
    switch (key) {
    case BY_GRAPH:
        return collection_graph_of(&work->like->collection, pair->vertices[side]);
    case BY_LEAVING:
        return pair->leaving[side];
    case BY_ARRIVING:
        return pair->leaving[!side];
    case BY_LABEL:
        return work->like->vertex_labels ? work->like->vertex_labels[pair->vertices[side]] : 0;
    default:
        return work->degrees[pair->vertices[side]];
    }
}

/* A stable counting sort of work->order. */
static bool sort_by(rewiring *work, unsigned key) {
    size_t most = 0;
    for (uint32_t number = 0; number < work->count && goes_on(work); number++) {
        most = MAX(most, key_of(work, number, key));
    }
    uint32_t *starts = array_zeroed(most + 2, sizeof *starts);
    uint32_t *sorted = starts ? array_zeroed(work->count, sizeof *sorted) : NULL;
    if (!sorted) {
        free(starts);
        return false;
    }
    for (uint32_t number = 0; number < work->count && goes_on(work); number++) {
        starts[key_of(work, number, key) + 1]++;
    }
    for (size_t value = 0; value < most; value++) {
        starts[value + 1] += starts[value];
    }
    for (uint32_t i = 0; i < work->count && goes_on(work); i++) {
        uint32_t number = work->order ? work->order[i] : i;
        sorted[starts[key_of(work, number, key)]++] = number;
    }
    free(starts);
    free(work->order);
    work->order = sorted;
    return goes_on(work);
}

static bool find_runs(rewiring *work) {
    for (uint32_t end = 1; end <= work->count && goes_on(work); end++) {
        unsigned shared = 0;
        while (end < work->count && shared < KEYS &&
               key_of(work, work->order[end - 1], shared) ==
                   key_of(work, work->order[end], shared)) {
            shared++;
        }
        if ((shared < BY_DEGREE && !ARRAY_PUSH(work->run_ends[0], end)) ||
            (shared < KEYS && !ARRAY_PUSH(work->run_ends[1], end))) {
            return false;
        }
    }
    return goes_on(work);
}

static bool match_stubs(rewiring *work) {
    uint32_t *places = array_alloc(work->count, sizeof *places);
    work->stubs = array_alloc(work->count, sizeof *work->stubs);
    /* Twice the room that it needs, which shortens the search for each absent or removed pair. */
    work->joined = pair_set_new(MIN(work->count, GRAPH_MAX_EDGES));
    bool ok = places && work->stubs && work->joined.slots;
    for (uint32_t i = 0; ok && i < work->count && goes_on(work); i++) {
        places[work->order[i]] = i;
    }
    for (uint32_t number = 0; ok && number < work->count && goes_on(work); number += 2) {
        const uint32_t *ends = work->pairs[number / 2].vertices;
        work->stubs[places[number]] = (stub){ends[0], ends[1], places[number + 1]};
        work->stubs[places[number + 1]] = (stub){ends[1], ends[0], places[number]};
        (void)pair_set_add(&work->joined, pair_unordered(ends[0], ends[1]));
    }
    free(places);
    return ok && goes_on(work);
}

/* The pair that a's vertex would form with b's neighbour. */
static bugge_edge crossed(stub a, stub b) {
    return pair_unordered(a.vertex, b.neighbour);
}

static void join(rewiring *work, uint32_t place, stub own, stub other) {
    pair_set_remove(&work->joined, crossed(own, own));
    (void)pair_set_add(&work->joined, crossed(own, other));
    work->stubs[place] = (stub){own.vertex, other.neighbour, other.mate};
    work->stubs[other.mate] = (stub){other.neighbour, own.vertex, place};
}

static void try_exchange(rewiring *work, uint32_t first, uint32_t second) {
    stub a = work->stubs[first];
    stub b = work->stubs[second];
    if (a.vertex != b.neighbour && b.vertex != a.neighbour &&
        !pair_set_has(&work->joined, crossed(a, b)) &&
        !pair_set_has(&work->joined, crossed(b, a))) {
        join(work, first, a, b);
        join(work, second, b, a);
    }
}

static void prefetch_exchange(const rewiring *work, stub own, stub other) {
    pair_set_prefetch(&work->joined, crossed(own, own));
    pair_set_prefetch(&work->joined, crossed(own, other));
    prefetch(&work->stubs[own.mate]);
}

static void sweep_run(rewiring *work, uint32_t start, uint32_t end, random_source *source) {
    for (uint32_t first = start; first < end && goes_on(work); first += BATCH) {
        uint32_t batch = MIN(BATCH, end - first);
        uint32_t others[BATCH];
        for (uint32_t i = 0; i < batch; i++) {
            others[i] = start + (uint32_t)random_below(source, end - start);
            prefetch(&work->stubs[others[i]]);
        }
        for (uint32_t i = 0; i < batch; i++) {
            prefetch_exchange(work, work->stubs[first + i], work->stubs[others[i]]);
            prefetch_exchange(work, work->stubs[others[i]], work->stubs[first + i]);
        }
        for (uint32_t i = 0; i < batch; i++) {
            try_exchange(work, first + i, others[i]);
        }
        /* Each edge leaves through one stub. */
        chore_advance(work->chore, key_of(work, work->order[start], BY_LEAVING) ? batch : 0);
    }
}

static void list_edges(const rewiring *work, bugge_edge *edges, uint32_t *labels) {
    for (uint32_t i = 0; i < work->count && goes_on(work); i++) {
        uint32_t leaving = key_of(work, work->order[i], BY_LEAVING);
        if (leaving) {
            *edges++ = (bugge_edge){work->stubs[i].vertex, work->stubs[i].neighbour};
        }
        if (leaving && labels) {
            *labels++ = leaving - 1;
        }
    }
}

bool swap_edges(chore *chore, const bugge_graph *like, unsigned sweeps, random_source *source,
                bugge_edge *edges, uint32_t *labels) {
    rewiring work = {.chore = chore, .like = like};
    bool ok = list_pairs(&work);
    for (unsigned key = KEYS; ok && key-- > 0;) {
        ok = (key == BY_GRAPH && !collection_given(&like->collection)) || sort_by(&work, key);
    }
    ok = ok && find_runs(&work) && match_stubs(&work);
    for (unsigned sweep = 0; ok && sweep < sweeps; sweep++) {
        const uint32_t *ends = work.run_ends[sweep % 2].items;
        for (size_t run = 0; run < work.run_ends[sweep % 2].count && goes_on(&work); run++) {
            sweep_run(&work, run ? ends[run - 1] : 0, ends[run], source);
        }
    }
    if (ok) {
        list_edges(&work, edges, labels);
    }
    free(work.pairs);
    free(work.degrees);
    free(work.order);
    free(work.stubs);
    free(work.run_ends[0].items);
    free(work.run_ends[1].items);
    free(work.joined.slots);
    return ok && !chore->stopped;
}
