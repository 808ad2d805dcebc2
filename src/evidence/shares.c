/* A rule answers for the groups that it makes, and for the input vertices that it is the first to
 * take. It gains what they cost without the steps, and pays what they cost with them.
 *
 * That alone would credit an edge to the rules that hold its ends, although a later step may have
 * absorbed it, or a step at its other end merged it. So an edge also has a going rate, its mean
 * cost in its component. Nodes count only what their edges cost beyond that rate, and a step earns
 * the rate for each loose edge that it saves. */
#include "evidence/shares.h"

#include <math.h>

typedef struct {
    exact_bits edge_bits; /* what matching its stubs costs without steps */
    uint64_t edge_ends;
    double root_price; /* what each root that the steps remove adds to the names */
} component_rates;

typedef struct {
    const forest *forest;
    team *team;
    component_rates *rates;
    exact_bits *earned; /* by rule id plus one; NO_RULE takes the vertices that no step holds */
} ledger;

/* Both codes get one price for a stub: the change in its matching's bits, over the change in its
 * number. So a stub that no step has touched counts for nothing. */
static void price_stubs(tally *own, const tally *other, team *team) {
    for (size_t i = 0; i < own->entries.count && goes_on(team, i); i++) {
        tally_entry *stubs = &own->entries.items[i];
        const tally_entry *twin = tally_find(other, stubs->key);
        uint64_t edges = stubs->count / 2;
        uint64_t others = twin ? twin->count / 2 : 0;
        others -= others == edges;
        stubs->bits =
            (code_matching_bits(stubs->key, edges) - code_matching_bits(stubs->key, others)) / 2 /
            ((double)edges - (double)others);
    }
}

typedef struct {
    double bits, orders; /* of its stubs, and log c! over their counts */
    uint64_t ends;       /* of edges as the model counts them, where a mutual one may be two */
} stub_costs;

static stub_costs costs_of(const strict_code *code, const profile_list *list,
                           const profile *nodes) {
    stub_costs costs = {0};
    bool directed = !model_is_undirected(code->forest->model);
    for (uint32_t i = 0; i < nodes->kinds; i++) {
        stub_count stub = list->stubs.items[nodes->first_kind + i];
        tally_key key = code_matching_key(code->forest, nodes->node, stub.kind);
        costs.bits += (double)stub.count * tally_find(&code->matching, key)->bits;
        costs.orders += code->bare ? factorial_bits(stub.count) : 0;
        costs.ends += stub.count << (directed && stub_side(stub.kind) == STUB_MUTUAL);
    }
    return costs;
}

static double edge_rate(const component_rates *rates) {
    return rates->edge_ends ? 2 * exact_value(rates->edge_bits) / (double)rates->edge_ends : 0;
}

static void set_rates(ledger *book, const strict_code *bare, const strict_code *grammar) {
    for (unsigned thread = 0; thread < bare->profiles.count; thread++) {
        const profile_list *list = &bare->profiles.lists[thread];
        for (size_t i = 0; i < list->profiles.count && goes_on(book->team, i); i++) {
            const profile *nodes = &list->profiles.items[i];
            uint64_t times = list->nodes.entries.items[i].count;
            stub_costs costs = costs_of(bare, list, nodes);
            component_rates *rates = &book->rates[book->forest->component[nodes->node]];
            rates->edge_bits += (exact_bits)times * exact_from(costs.bits - costs.orders);
            rates->edge_ends += times * costs.ends;
        }
    }
    for (uint32_t c = 0; c < book->forest->components; c++) {
        uint32_t before = bare->roots[c];
        uint32_t after = grammar->roots[c];
        if (after < before) {
            book->rates[c].root_price =
                (factorial_bits(before) - factorial_bits(after)) / (before - after);
        }
    }
}

static void enter_nodes(ledger *book, const strict_code *code) {
    const forest *forest = book->forest;
    for (unsigned thread = 0; thread < code->profiles.count; thread++) {
        const profile_list *list = &code->profiles.lists[thread];
        for (size_t i = 0; i < list->profiles.count && goes_on(book->team, i); i++) {
            const profile *nodes = &list->profiles.items[i];
            uint32_t node = nodes->node;
            exact_bits times = (exact_bits)list->nodes.entries.items[i].count;
            stub_costs costs = costs_of(code, list, nodes);
            double bits = code_node_price(code, nodes) + costs.bits -
                          edge_rate(&book->rates[forest->component[node]]) * (double)costs.ends / 2;
            uint32_t owner =
                node < forest->vertices ? forest->holder[node] : forest_maker(forest, node);
            book->earned[owner] += (code->bare ? times : -times) * exact_from(bits);
        }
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

static void enter_steps(ledger *book) {
    const forest *forest = book->forest;
    const bugge_model *model = forest->model;
    for (size_t s = 0; s < model->steps.count && goes_on(book->team, s); s++) {
        const model_step *step = &model->steps.items[s];
        const component_rates *rates = &book->rates[forest->component[forest->vertices + s]];
        book->earned[step->rule + 1] +=
            exact_from(edge_rate(rates) * (double)loose_edges_saved(model, step) -
                       rates->root_price * (model->keys.items[step->rule].size - 1));
    }
}

bool shares_divide(strict_code *bare, strict_code *grammar, team *team, double *shares) {
    const forest *forest = grammar->forest;
    const bugge_model *model = forest->model;
    ledger book = {forest, team, array_zeroed(forest->components, sizeof *book.rates),
                   array_zeroed(model->keys.count + 1, sizeof *book.earned)};
    if (book.rates && book.earned) {
        price_stubs(&bare->matching, &grammar->matching, team);
        price_stubs(&grammar->matching, &bare->matching, team);
        set_rates(&book, bare, grammar);
        enter_nodes(&book, bare);
        enter_nodes(&book, grammar);
        enter_steps(&book);
        double rest = bare->bits - grammar->bits;
        for (size_t id = 0; id < model->keys.count; id++) {
            shares[id] =
                exact_value(book.earned[id + 1]) +
                (double)model->rules[id].frequency * log2(forest->symmetries[id].automorphisms);
            rest -= shares[id];
        }
        for (size_t id = 0; id < model->keys.count; id++) {
            shares[id] += rest * (double)model->rules[id].frequency / (double)model->steps.count;
        }
    } else {
        (void)team_out_of_memory(team);
    }
    free(book.rates);
    free(book.earned);
    return !team_halted(team);
}
