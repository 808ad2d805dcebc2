/* Components are measured side by side, each in small tallies that the thread then clears.
 *
 * For its share, a rule answers for the groups that it makes, and for the input vertices that it is
 * the first to take. It gains what they cost without the steps, and pays what they cost with them.
 * That alone would credit an edge to the rules that hold its ends, although a later step may have
 * absorbed it, or a step at its other end merged it. So an edge also has a going rate, its mean
 * cost in its component. Nodes count only what their edges cost beyond that rate, and a step earns
 * the rate for each loose edge that it saves. */
#include "evidence/components.h"

#include <math.h>

enum { NODES_PER_TASK = 1 << 11, LENGTHS = 33 /* of a 32-bit number */ };

/* One thread's account of one code. */
typedef struct {
    tally profiles, stubs; /* of the component in hand; a stub's `bits` are its price */
    exact_bits bits;
    uint64_t root_lengths[LENGTHS]; /* the components whose count of roots has so many bits */
} account;

typedef struct {
    _Alignas(TEAM_SPACING) account accounts[CODES];
    exact_bits *earned; /* by rule id plus one; NO_RULE takes the vertices that no step holds */
    unsigned thread;
} ledger;

typedef struct {
    const strict_code *codes;
    const forest *forest;
    team *team;
    uint32_t *order;  /* the nodes, by component */
    uint32_t *starts; /* where each component starts in that, and the last one ends */
    ledger *ledgers;  /* by thread */
} survey;

/* An edge goes by its stub on the source, or if it is mutual on the node with the lesser label. */
static tally_key edge_kind(uint32_t own, uint64_t stub) {
    uint32_t far = stub & LABEL_MASK;
    unsigned side = stub_side(stub);
    if (side == STUB_OUT || (side == STUB_MUTUAL && own <= far)) {
        return (tally_key){own, 0, stub};
    }
    stub -= side == STUB_IN ? (uint64_t)(STUB_IN - STUB_OUT) << STUB_SIDE_SHIFT : 0;
    return (tally_key){far, 0, stub - far + own};
}

/* log of the ways to pair up the stubs of so many edges of one kind. */
static double pairing_bits(tally_key kind, uint64_t edges) {
    bool alike = stub_side(kind.value) == STUB_MUTUAL && kind.label == (kind.value & LABEL_MASK);
    return alike ? factorial_bits(2 * edges) - factorial_bits(edges) - (double)edges
                 : factorial_bits(edges);
}

static const profile *profile_in(const survey *job, const account *own, unsigned code, size_t i) {
    return profiles_get(&job->codes[code].profiles, own->profiles.entries.items[i].key.value);
}

/* Tallies a component's profiles and stubs, and returns its roots. */
static uint32_t take_stock(const survey *job, ledger *book, unsigned code, uint32_t component) {
    const forest *forest = job->forest;
    const profile_set *set = &job->codes[code].profiles;
    account *own = &book->accounts[code];
    tally_clear(&own->profiles);
    tally_clear(&own->stubs);
    uint32_t roots = 0;
    for (uint32_t at = job->starts[component];
         at < job->starts[component + 1] && goes_on(job->team, book->thread, at); at++) {
        uint32_t node = job->order[at];
        if (code == GRAMMAR || node < forest->vertices) {
            (void)tally_add(&own->profiles, (tally_key){0, 0, set->of_node[node]}, 1);
            roots += code == BARE || forest->holder[node] == NO_RULE;
        }
    }
    for (size_t i = 0; i < own->profiles.entries.count && goes_on(job->team, book->thread, i + 1);
         i++) {
        const profile *nodes = profile_in(job, own, code, i);
        for (const stub_count *stub = nodes->stubs; stub < nodes->stubs + nodes->kinds; stub++) {
            (void)tally_add(&own->stubs, edge_kind(forest_label(forest, nodes->node), stub->kind),
                            own->profiles.entries.items[i].count * stub->count);
        }
    }
    own->root_lengths[bit_length(roots)]++;
    own->bits += exact_from((double)bit_length(roots) - 1 - factorial_bits(roots));
    return roots;
}

/* Both codes get one price for a stub: the change in its matching's bits, over the change in its
 * number. So a stub that no step has touched counts for nothing in the shares. */
static void match_stubs(account *own, const account *other) {
    for (size_t i = 0; i < own->stubs.entries.count; i++) {
        tally_entry *stubs = &own->stubs.entries.items[i];
        const tally_entry *theirs = tally_find(&other->stubs, stubs->key);
        uint64_t edges = stubs->count / 2;
        uint64_t others = theirs ? theirs->count / 2 : 0;
        others -= others == edges;
        double bits = pairing_bits(stubs->key, edges);
        own->bits += exact_from(bits);
        stubs->bits =
            (bits - pairing_bits(stubs->key, others)) / 2 / ((double)edges - (double)others);
    }
}

/* Sets each profile's `bits` to the price of one node's stubs. */
static void price_stubs(const survey *job, account *own, unsigned code) {
    for (size_t i = 0; i < own->profiles.entries.count; i++) {
        const profile *nodes = profile_in(job, own, code, i);
        uint32_t label = forest_label(job->forest, nodes->node);
        for (const stub_count *stub = nodes->stubs; stub < nodes->stubs + nodes->kinds; stub++) {
            own->profiles.entries.items[i].bits +=
                (double)stub->count * tally_find(&own->stubs, edge_kind(label, stub->kind))->bits;
        }
    }
}

/* A node has half of each of its edges, and under a directed grammar a mutual stub is two. */
static double edges_of(const survey *job, const profile *nodes) {
    bool directed = !model_is_undirected(job->forest->model);
    uint64_t ends = 0;
    for (const stub_count *stub = nodes->stubs; stub < nodes->stubs + nodes->kinds; stub++) {
        ends += stub->count << (directed && stub_side(stub->kind) == STUB_MUTUAL);
    }
    return (double)ends / 2;
}

static double going_rate(const survey *job, const account *bare) {
    exact_bits bits = 0;
    double edges = 0;
    for (size_t i = 0; i < bare->profiles.entries.count; i++) {
        const tally_entry *entry = &bare->profiles.entries.items[i];
        const profile *nodes = profile_in(job, bare, BARE, i);
        double own = entry->bits;
        for (const stub_count *stub = nodes->stubs; stub < nodes->stubs + nodes->kinds; stub++) {
            own -= factorial_bits(stub->count);
        }
        bits += (exact_bits)entry->count * exact_from(own);
        edges += (double)entry->count * edges_of(job, nodes);
    }
    return edges > 0 ? exact_value(bits) / edges : 0;
}

static void enter_nodes(const survey *job, ledger *book, unsigned code, double edge_rate) {
    const forest *forest = job->forest;
    const account *own = &book->accounts[code];
    for (size_t i = 0; i < own->profiles.entries.count; i++) {
        const tally_entry *entry = &own->profiles.entries.items[i];
        const profile *nodes = profile_in(job, own, code, i);
        uint32_t maker = forest_maker(forest, nodes->node);
        exact_bits bits = (exact_bits)entry->count *
                          exact_from(nodes->price + entry->bits - edge_rate * edges_of(job, nodes));
        book->earned[maker == NO_RULE ? forest->holder[nodes->node] : maker] +=
            code == BARE ? bits : -bits;
    }
}

/* An edit gives one loose edge, and two if it relabels. */
static int64_t loose_edges_saved(const bugge_model *model, const model_step *step) {
    int64_t saved = (int64_t)step->edges_removed - step->edit_count;
    for (uint32_t i = 0; model->labels.edge_attribute && i < step->edit_count; i++) {
        edit_labels sets = model->edit_labels.items[step->first_edit + i];
        saved -= sets.before != NO_LABEL && sets.after != NO_LABEL;
    }
    return saved;
}

static bool measure_component(const survey *job, ledger *book, uint32_t component) {
    uint32_t vertices = take_stock(job, book, BARE, component);
    uint32_t roots = take_stock(job, book, GRAMMAR, component);
    for (unsigned code = BARE; code < CODES; code++) {
        account *own = &book->accounts[code];
        if (own->profiles.failed || own->stubs.failed) {
            return out_of_memory(job->team);
        }
        if (team_halted(job->team)) {
            return false;
        }
        match_stubs(own, &book->accounts[!code]);
        price_stubs(job, own, code);
    }
    double edge_rate = going_rate(job, &book->accounts[BARE]);
    enter_nodes(job, book, BARE, edge_rate);
    enter_nodes(job, book, GRAMMAR, edge_rate);
    /* The fewer the roots, the more the names cost. The groups follow the vertices in the order. */
    double root_rate =
        (factorial_bits(vertices) - factorial_bits(roots)) / MAX(vertices - roots, 1);
    const bugge_model *model = job->forest->model;
    for (uint32_t at = job->starts[component] + vertices; at < job->starts[component + 1]; at++) {
        const model_step *step = &model->steps.items[job->order[at] - job->forest->vertices];
        book->earned[step->rule + 1] +=
            exact_from(edge_rate * (double)loose_edges_saved(model, step) -
                       root_rate * (model->keys.items[step->rule].size - 1));
    }
    return true;
}

/* A task has the components that start in its part of the order. */
static void measure_some(void *context, size_t task, unsigned thread) {
    const survey *job = context;
    ledger *book = &job->ledgers[thread];
    book->thread = thread;
    if (!book->earned) {
        book->earned = array_zeroed(job->forest->model->keys.count + 1, sizeof *book->earned);
    }
    bool going = book->earned || out_of_memory(job->team);
    size_t first = task * NODES_PER_TASK;
    uint32_t component = job->forest->component[job->order[first]];
    for (component += job->starts[component] < first;
         going && component < job->forest->components &&
         job->starts[component] < first + NODES_PER_TASK;
         component++) {
        going = measure_component(job, book, component);
    }
}

static void sort_nodes(survey *job) {
    const forest *forest = job->forest;
    for (uint32_t node = 0; node < forest->nodes; node++) {
        job->starts[forest->component[node]]++;
    }
    for (uint32_t component = 0; component < forest->components; component++) {
        job->starts[component + 1] += job->starts[component];
    }
    for (uint32_t node = forest->nodes; node-- > 0;) {
        job->order[--job->starts[forest->component[node]]] = node;
    }
}

/* What a code's accounts come to, with the rest of its names. */
static bool add_up(const survey *job, unsigned which, strict_code *code) {
    const forest *forest = job->forest;
    code->bits +=
        exact_from(gamma_bits(forest->vertices) + (double)model_costs(forest->model).width +
                   factorial_bits(forest->vertices) - factorial_bits(forest->components));
    tally lengths = {0};
    for (unsigned thread = 0; thread < team_threads(job->team); thread++) {
        const account *own = &job->ledgers[thread].accounts[which];
        code->bits += own->bits;
        for (unsigned length = 1; length < LENGTHS; length++) {
            if (own->root_lengths[length]) {
                (void)tally_add(&lengths, (tally_key){0, 0, length}, own->root_lengths[length]);
            }
        }
    }
    code->bits += urn_close_lengths(&lengths);
    bool failed = lengths.failed;
    tally_free(&lengths);
    return !failed || out_of_memory(job->team);
}

/* A step's automorphisms shorten the names. What no rule has earned is divided by their uses. */
static void divide(const survey *job, strict_code *codes, double *shares) {
    const bugge_model *model = job->forest->model;
    exact_bits divided = 0;
    for (size_t id = 0; id < model->keys.count; id++) {
        exact_bits earned = exact_from((double)model->rules[id].frequency *
                                       log2(job->forest->symmetries[id].automorphisms));
        codes[GRAMMAR].bits -= earned;
        for (unsigned thread = 0; thread < team_threads(job->team); thread++) {
            earned += job->ledgers[thread].earned ? job->ledgers[thread].earned[id + 1] : 0;
        }
        shares[id] = exact_value(earned);
        divided += earned;
    }
    double rest = exact_value(codes[BARE].bits - codes[GRAMMAR].bits - divided);
    for (size_t id = 0; id < model->keys.count; id++) {
        shares[id] += rest * (double)model->rules[id].frequency / (double)model->steps.count;
    }
}

bool components_measure(strict_code codes[CODES], team *team, double *shares) {
    const forest *forest = codes->forest;
    survey job = {codes,
                  forest,
                  team,
                  array_alloc(forest->nodes, sizeof *job.order),
                  array_zeroed((size_t)forest->components + 1, sizeof *job.starts),
                  team_array(team_threads(team), sizeof *job.ledgers)};
    bool going = (job.order && job.starts && job.ledgers) || out_of_memory(team);
    if (going) {
        sort_nodes(&job);
        team_for(team, (team_job){.run = measure_some,
                                  .context = &job,
                                  .count = (forest->nodes + NODES_PER_TASK - 1) / NODES_PER_TASK,
                                  .seconds = 5e-8 * forest->nodes});
    }
    going = going && !team_halted(team) && add_up(&job, BARE, &codes[BARE]) &&
            add_up(&job, GRAMMAR, &codes[GRAMMAR]);
    if (going) {
        divide(&job, codes, shares);
    }
    for (unsigned thread = 0; job.ledgers && thread < team_threads(team); thread++) {
        for (unsigned code = BARE; code < CODES; code++) {
            tally_free(&job.ledgers[thread].accounts[code].profiles);
            tally_free(&job.ledgers[thread].accounts[code].stubs);
        }
        free(job.ledgers[thread].earned);
    }
    free(job.order);
    free(job.starts);
    free(job.ledgers);
    return going;
}
