#include "gain/terms.h"

#include "base/random.h"

#include <string.h>

/* What a hashed cell counts. Its key is a hash of this and of which one it is. Two of a million
 * keys are alike once in 10^7 runs, which would misprice a step by a few bits and no more. */
enum {
    ROOTS = 1,
    EDGES,
    EDGES_OF_KIND,
    LOOSE,
    URN_OF_ROOT_COUNTS,
    URN_OF_ROOT_LABELS,
    URN_OF_RULES,
    URN_OF_NEW_RULES,
    URN_OF_DEGREES,
    URN_OF_STUBS,
    URN_OF_STUB_COUNTS
};
#define NO_STUB UINT64_MAX

enum { MUTUAL, LEAVING, ARRIVING };
enum { POLL_EVERY = 4096 };

static inline uint64_t joined(uint64_t hash, uint64_t more) {
    return mix64(hash * 0x9E3779B97F4A7C15U + more) | CELL_HASHED;
}

static inline uint64_t key_of(unsigned what, uint64_t which) {
    return joined(what, which);
}

/* Adds 1 or -1 to a counter, and returns the higher of its two values. */
static inline uint64_t step_counter(ledger *book, uint64_t key, int change) {
    uint64_t *counter = ledger_open(book, key);
    *counter += (uint64_t)change;
    return *counter + (change < 0);
}

/* Urns. Each of these adds a draw, or with a `change` of -1 takes it back. */

/* Returns whether no other draw has this value, which the caller must then spell. An urn's own
 * cell holds its draws, and above them its distinct values. */
static inline bool draw(ledger *book, uint64_t urn, uint64_t value, int change) {
    uint64_t alike = step_counter(book, joined(urn, value), change) - 1;
    uint64_t *totals = ledger_open(book, urn);
    uint64_t own = 1 + ((uint64_t)!alike << 32);
    uint64_t others = change < 0 ? *totals - own : *totals;
    *totals = change < 0 ? others : others + own;
    book->bits += change * (1 + ledger_log2(book, (others & UINT32_MAX) + 1) -
                            ledger_log2(book, alike ? 2 * alike - 1 : 2 + (others >> 32)));
    return !alike;
}

static inline int bit_length(uint64_t number) {
    return 64 - __builtin_clzll(number | 1);
}

static void draw_number(ledger *book, uint64_t urn, uint64_t number, int change) {
    int length = bit_length(number);
    bool is_new = draw(book, urn, (uint64_t)length, change);
    book->bits += change * (length - 1 + (is_new ? 2 * bit_length((uint64_t)length) - 1 : 0));
}

static void spell_degree(ledger *book, const node_record *node, int change) {
    double before = book->bits;
    uint64_t previous = NO_STUB;
    for (uint32_t i = 0; i <= node->kinds; i++) {
        uint64_t kind = i < node->kinds ? node->stubs[i].kind : NO_STUB;
        if (draw(book, joined(key_of(URN_OF_STUBS, node->label), previous), kind, change)) {
            int64_t stub = 4 + book->costs.vertex_label + book->costs.edge_label;
            book->bits += (double)(change * (kind == NO_STUB ? 1 : stub));
        }
        if (kind != NO_STUB) {
            draw_number(book, joined(key_of(URN_OF_STUB_COUNTS, node->label), kind),
                        (uint64_t)node->stubs[i].count, change);
        }
        previous = kind;
    }
    book->spelling += book->bits - before;
}

static void draw_degree(ledger *book, const node_record *node, int change) {
    uint64_t degree = 0;
    for (uint32_t i = 0; i < node->kinds; i++) {
        degree = joined(degree + (uint64_t)node->stubs[i].count, node->stubs[i].kind);
    }
    uint64_t urn =
        joined(key_of(URN_OF_DEGREES, 2 * (uint64_t)node->label + !node->rule), node->place);
    if (node->has_degree && draw(book, urn, degree, change)) {
        spell_degree(book, node, change);
    }
}

/* `rule_bits` matter only for the first or last node of a rule. */
static void draw_rule(ledger *book, const node_record *node, int64_t rule_bits, int change) {
    if (draw(book, joined(key_of(URN_OF_RULES, node->label), node->place), node->rule, change)) {
        double before = book->bits;
        if (draw(book, key_of(URN_OF_NEW_RULES, node->label), node->rule, change)) {
            book->bits += (double)(change * (1 + rule_bits));
        }
        book->spelling += book->bits - before;
    }
}

/* The node becomes a root of its component, or ceases to be one. */
static void count_root(ledger *book, const node_record *node, int change) {
    uint64_t more = step_counter(book, key_of(ROOTS, node->component), change);
    book->bits -= change * ledger_log2(book, more);
    if (bit_length(more) != bit_length(more - 1) || more == 1) {
        draw_number(book, key_of(URN_OF_ROOT_COUNTS, 0), more, change);
        if (more > 1) {
            draw_number(book, key_of(URN_OF_ROOT_COUNTS, 0), more - 1, -change);
        }
    }
    if (draw(book, key_of(URN_OF_ROOT_LABELS, 0), node->label, change)) {
        book->bits += (double)(change * book->costs.vertex_label);
    }
}

uint64_t terms_roots(const ledger *book, uint32_t component) {
    return ledger_read(book, key_of(ROOTS, component));
}

uint64_t terms_edges(const ledger *book, uint32_t component) {
    return ledger_read(book, key_of(EDGES, component));
}

/* Nodes. */

static size_t record_words(size_t kinds) {
    return (sizeof(node_record) + kinds * sizeof(stub_total)) / sizeof(uint64_t);
}

/* Room for the next record, which moves the others. NULL when memory runs out. */
static node_record *next_record(ledger *book, size_t kinds) {
    book->failed |= !ARRAY_RESERVE(book->records, book->records.count + record_words(kinds));
    return book->failed ? NULL : (node_record *)(book->records.items + book->records.count);
}

static void file_record(ledger *book, uint32_t node, const node_record *next) {
    *ledger_open(book, record_cell(node)) =
        book->records.count + (book->main ? book->main->records.count : 0);
    book->records.count += record_words(next->kinds);
}

static uint64_t stub_kind(bool negative, unsigned side, uint32_t edge_label, uint32_t far_label) {
    return (uint64_t)negative << 63 | (uint64_t)side << 61 | (uint64_t)edge_label << 30 | far_label;
}

/* The record must have room for one more kind. */
static void change_stubs(ledger *book, node_record *node, stub_total by) {
    uint32_t at = node->kinds;
    while (at && node->stubs[at - 1].kind >= by.kind) {
        at--;
    }
    stub_total *stub = &node->stubs[at];
    if (at == node->kinds || stub->kind != by.kind) {
        memmove(stub + 1, stub, (node->kinds++ - at) * sizeof *stub);
        *stub = (stub_total){by.kind, 0};
    }
    for (int64_t i = MIN(by.count, 0); i < MAX(by.count, 0); i++) {
        book->bits += (by.count < 0 ? 1 : -1) * ledger_log2(book, (uint64_t)(stub->count + i + 1));
    }
    stub->count += by.count;
    if (!stub->count) {
        memmove(stub, stub + 1, (--node->kinds - at) * sizeof *stub);
    }
    uint64_t side = by.kind >> 61;
    node->ends[OUT] += side == MUTUAL || side == LEAVING ? (uint32_t)by.count : 0;
    node->ends[IN] += side == MUTUAL || side == ARRIVING ? (uint32_t)by.count : 0;
}

void terms_settle(ledger *book, uint32_t node, uint64_t place) {
    size_t changes = 0;
    for (size_t i = 0; i < book->unsettled.count; i++) {
        changes += book->unsettled.items[i].node == node;
    }
    node_record *next = !book->failed && (changes || place)
                            ? next_record(book, terms_node(book, node)->kinds + changes)
                            : NULL;
    if (!next) {
        return;
    }
    const node_record *old = terms_node(book, node);
    memcpy(next, old, record_words(old->kinds) * sizeof(uint64_t));
    size_t left = 0;
    for (size_t i = 0; i < book->unsettled.count; i++) {
        stub_change change = book->unsettled.items[i];
        if (change.node == node) {
            change_stubs(book, next, change.by);
        } else {
            book->unsettled.items[left++] = change;
        }
    }
    book->unsettled.count = left;
    if (place) {
        next->place = place;
        draw_rule(book, next, 0, 1);
        draw_rule(book, old, 0, -1);
        count_root(book, old, -1);
    }
    draw_degree(book, next, 1);
    draw_degree(book, old, -1);
    file_record(book, node, next);
}

static void add_root(ledger *book, uint32_t node, const node_record *next, int64_t rule_bits) {
    count_root(book, next, 1);
    draw_rule(book, next, rule_bits, 1);
    draw_degree(book, next, 1);
    file_record(book, node, next);
}

uint32_t terms_add_group(ledger *book, const node_record *group, int64_t rule_bits) {
    uint32_t node = 2 * book->steps++ + 1;
    node_record *next = next_record(book, 0);
    if (next) {
        *next = *group;
        add_root(book, node, next, rule_bits);
    }
    return node;
}

/* Loose edges. A cell holds only how far an edge's count is from the input's. */

static uint64_t edge_key(const ledger *book, loose_edge edge) {
    bool turned = book->costs.undirected && edge.source > edge.target;
    uint64_t ends = (uint64_t)edge.source << (turned ? 0 : 32) | (uint64_t)edge.target
                                                                     << (turned ? 32 : 0);
    return joined(key_of(LOOSE, 2 * (uint64_t)edge.label + edge.negative), ends);
}

static bool is_in_input(const ledger *book, loose_edge edge) {
    if (edge.negative || (edge.source | edge.target) % 2) {
        return false;
    }
    const bugge_graph *graph = book->graph;
    uint64_t at = graph_find_edge(graph, (bugge_edge){edge.source / 2, edge.target / 2});
    return at != UINT64_MAX && (!graph->edge_labels || graph->edge_labels[at] == edge.label);
}

int64_t terms_count_edge(const ledger *book, loose_edge edge) {
    return (int64_t)ledger_read(book, edge_key(book, edge)) + is_in_input(book, edge);
}

static void note_stub(ledger *book, uint32_t node, uint64_t kind, int change) {
    for (size_t i = book->unsettled.count; i--;) {
        stub_change *noted = &book->unsettled.items[i];
        if (noted->node == node && noted->by.kind == kind) {
            noted->by.count += change;
            return;
        }
    }
    book->failed |= !ARRAY_PUSH(book->unsettled, (stub_change){node, {kind, change}});
}

static void count_kind(ledger *book, uint32_t component, uint64_t one, uint64_t other, int change) {
    uint64_t kind =
        joined(joined(key_of(EDGES_OF_KIND, component), MIN(one, other)), MAX(one, other));
    uint64_t edges = step_counter(book, kind, change);
    book->bits += change * ledger_log2(book, one == other ? 2 * edges - 1 : edges);
}

/* One more, or one fewer, of a mutual or one-way edge that stands `times` with it. */
static void match(ledger *book, loose_edge edge, bool mutual, int64_t times, int change) {
    const node_record *source = terms_node(book, edge.source);
    const node_record *target = terms_node(book, edge.target);
    uint64_t leaving =
        stub_kind(edge.negative, mutual ? MUTUAL : LEAVING, edge.label, target->label);
    uint64_t arriving =
        stub_kind(edge.negative, mutual ? MUTUAL : ARRIVING, edge.label, source->label);
    count_kind(book, source->component, leaving, arriving, change);
    book->bits += change * ledger_log2(book, (uint64_t)times);
    note_stub(book, edge.source, leaving, change);
    note_stub(book, edge.target, arriving, change);
}

void terms_change_edge(ledger *book, loose_edge edge, int change) {
    if (book->failed) {
        return;
    }
    int64_t times =
        (int64_t)step_counter(book, edge_key(book, edge), change) + is_in_input(book, edge);
    loose_edge opposite = {edge.target, edge.source, edge.label, edge.negative};
    int64_t opposites = book->costs.undirected ? 0 : terms_count_edge(book, opposite);
    if (times <= opposites) {
        match(book, opposite, false, opposites - times + 1, -change);
        match(book, edge, true, times, change);
    } else {
        match(book, edge, book->costs.undirected, times - opposites, change);
    }
    if (!edge.negative) {
        *ledger_open(book, key_of(EDGES, terms_node(book, edge.source)->component)) +=
            (uint64_t)(change * (1 + book->costs.undirected));
    }
}

/* Starting. A component is named by its least vertex. */

static uint32_t leader_of(uint32_t *leaders, uint32_t vertex) {
    while (leaders[vertex] != vertex) {
        vertex = leaders[vertex] = leaders[leaders[vertex]];
    }
    return vertex;
}

/* `counts` is set at one end of each edge. */
static void add_input_stub(ledger *main, node_record *node, unsigned side, uint32_t label,
                           uint32_t far_label, bool counts) {
    uint64_t kind = stub_kind(false, side, label, far_label);
    change_stubs(main, node, (stub_total){kind, 1});
    if (counts) {
        count_kind(main, node->component, kind,
                   stub_kind(false, side == MUTUAL ? MUTUAL : ARRIVING, label, node->label), 1);
    }
}

static void add_input_vertex(ledger *main, const network *net, uint32_t vertex,
                             uint32_t component) {
    const network_vertex *own = &net->vertices[vertex];
    node_record *next = next_record(main, network_degree(own));
    if (!next) {
        return;
    }
    *next = (node_record){.label = live_vertex_label(&net->labels, vertex),
                          .component = component,
                          .has_degree = true};
    for (uint32_t i = 0; i < own->count; i++) {
        uint32_t link = own->links[i];
        uint32_t far_label = live_vertex_label(&net->labels, link_vertex(link));
        link_labels labels = network_link_labels(net, vertex, link);
        if (link_sides(link) == BOTH_SIDES && labels.at[OUT] == labels.at[IN]) {
            add_input_stub(main, next, MUTUAL, labels.at[OUT], far_label,
                           vertex < link_vertex(link));
            continue;
        }
        for (unsigned side = 0; side < SIDES; side++) {
            if (link >> side & 1) {
                add_input_stub(main, next, side == OUT ? LEAVING : ARRIVING, labels.at[side],
                               far_label, side == OUT);
            }
        }
    }
    uint64_t node = 2 * (uint64_t)vertex;
    *ledger_open(main, key_of(EDGES, component)) += own->degree[OUT];
    *ledger_open(main, vertex_cell(vertex, CELL_TOP)) = node;
    *ledger_open(main, vertex_cell(vertex, CELL_PORTS)) = node << 32 | node;
    add_root(main, (uint32_t)node, next, 0);
    ledger_commit(main);
}

bool terms_start(ledger *main, const network *net, team *team) {
    uint32_t *leaders = array_alloc(net->vertex_count, sizeof *leaders);
    if (!leaders) {
        return team_out_of_memory(team);
    }
    for (uint32_t vertex = 0; vertex < net->vertex_count; vertex++) {
        const network_vertex *own = &net->vertices[vertex];
        leaders[vertex] = vertex;
        for (uint32_t i = 0; i < own->count && link_vertex(own->links[i]) < vertex; i++) {
            uint32_t ours = leader_of(leaders, vertex);
            uint32_t theirs = leader_of(leaders, link_vertex(own->links[i]));
            leaders[MAX(ours, theirs)] = MIN(ours, theirs);
        }
    }
    for (uint32_t vertex = 0;
         vertex < net->vertex_count && !main->failed && (vertex % POLL_EVERY || team_poll(team, 0));
         vertex++) {
        add_input_vertex(main, net, vertex, leader_of(leaders, vertex));
    }
    free(leaders);
    main->bits = main->spelling = 0;
    return main->failed ? team_out_of_memory(team) : !team_halted(team);
}
