#include "gain/enter.h"

#include "base/random.h"

/* Past this many waiting changes, it is quicker to settle them than to search them. */
enum { MOST_UNSETTLED = 64 };

#define TAKEN (UINT64_C(1) << 32)

typedef struct {
    ledger *book;
    const network *net;
    pattern_map *outside;
    rule_key key;
    const uint32_t *members;
    uint32_t group;
    uint32_t ports[SIDES][RULE_MAX_SIZE];
} entry;

void enter_read_labels(const network *net, rule_key key, const uint32_t *members,
                       rule_labels *labels) {
    *labels = (rule_labels){0};
    for (unsigned i = 0; i < key.size; i++) {
        labels->vertex[i] = live_vertex_label(&net->labels, members[i]);
    }
    for (uint64_t left = net->labels.ports ? key.edges : 0; left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        labels->edge[from][to] = live_edge_label(&net->labels, members[from], members[to]);
    }
}

static unsigned mask_on(rule_key key, unsigned side) {
    return side == OUT ? key.out : key.in;
}

static loose_edge edge_on(unsigned side, uint32_t own, uint32_t far, uint32_t label,
                          bool negative) {
    return (loose_edge){side == OUT ? own : far, side == OUT ? far : own, label, negative};
}

static void settle_all(ledger *book) {
    while (book->unsettled.count && !book->failed) {
        terms_settle(book, book->unsettled.items[0].node, 0);
    }
}

static bool is_member(const entry *step, uint32_t vertex) {
    bool found = false;
    for (unsigned i = 0; i < step->key.size; i++) {
        found |= step->members[i] == vertex;
    }
    return found;
}

/* Notes a member's edges on one side under the nodes at their far ends. */
static void list_outside(entry *step, unsigned position, unsigned side) {
    const network *net = step->net;
    uint32_t member = step->members[position];
    const network_vertex *own = &net->vertices[member];
    for (uint32_t i = 0; i < own->count; i++) {
        uint32_t other = link_vertex(own->links[i]);
        if (!(own->links[i] >> side & 1) || !link_is_live(net, own, own->links[i]) ||
            is_member(step, other)) {
            continue;
        }
        uint32_t far = terms_port(step->book, other, !side);
        if (far == NO_NODE) {
            continue;
        }
        uint32_t label = network_label(net, member, other, side);
        loose_edge edge = edge_on(side, step->ports[side][position], far, label, false);
        /* A mask of several in this batch may have outvoted the edge. */
        if (far % 2 && enter_is_taken(step->book, other) && !terms_count_edge(step->book, edge)) {
            continue;
        }
        link_labels labels = {{label, label}};
        step->book->failed |= !patterns_add(step->outside, far, 1U << side, position,
                                            net->labels.ports ? &labels : NULL);
    }
}

/* An outside node that keeps its edges has one to the group in place of those to the mask's
 * members, and a negative one to each that lacked it. Returns how many edits fewer that takes than
 * deleting them. */
static int64_t merge_edges(entry *step, unsigned side) {
    ledger *book = step->book;
    unsigned mask = mask_on(step->key, side);
    int64_t spared = 0;
    for (unsigned left = mask; left; left &= left - 1) {
        list_outside(step, (unsigned)__builtin_ctz(left), side);
    }
    for (size_t i = 0; i < step->outside->entries.count; i++) {
        uint32_t far = step->outside->entries.items[i].vertex;
        uint32_t label = patterns_kept(step->outside, i, side, mask);
        if (label == NO_LABEL) {
            continue;
        }
        for (unsigned left = mask; left; left &= left - 1) {
            unsigned position = (unsigned)__builtin_ctz(left);
            uint32_t had = patterns_label(step->outside, i, side, position);
            bool lacks = had != label;
            terms_change_edge(book, edge_on(side, step->ports[side][position], far, label, lacks),
                              lacks ? 1 : -1);
            spared += !lacks - (had == NO_LABEL);
        }
        terms_change_edge(book, edge_on(side, step->group, far, label, false), 1);
        terms_settle(book, far, 0);
        if (book->unsettled.count > MOST_UNSETTLED) {
            settle_all(book);
        }
    }
    patterns_clear(step->outside);
    return spared;
}

/* Returns the edits on one side. Edges that earlier steps of the batch removed count among them. */
static int64_t enter_side(entry *step, unsigned side) {
    rule_key key = step->key;
    unsigned mask = mask_on(key, side);
    int64_t edits = has_several(mask) ? -merge_edges(step, side) : 0;
    for (unsigned i = 0; i < key.size; i++) {
        unsigned inner =
            side == OUT ? rule_successors(key.edges, i) : rule_predecessors(key.edges, i);
        edits += mask == 1U << i ? 0
                                 : step->net->vertices[step->members[i]].degree[side] -
                                       (uint32_t)__builtin_popcount(inner);
    }
    return edits;
}

static uint64_t port_after(const entry *step, unsigned position, unsigned side) {
    unsigned mask = mask_on(step->key, side);
    return !(mask >> position & 1) ? NO_NODE
           : has_several(mask)     ? step->group
                                   : step->ports[side][position];
}

uint64_t enter_step(ledger *book, const network *net, pattern_map *outside,
                    const counted_rule *rule, const uint32_t *members) {
    if (book->failed) {
        return 0;
    }
    rule_key key = rule->key;
    entry step = {book, net, outside, key, members, .group = 0};
    for (unsigned i = 0; i < key.size; i++) {
        step.ports[OUT][i] = terms_port(book, members[i], OUT);
        step.ports[IN][i] = terms_port(book, members[i], IN);
    }
    node_record group = {.rule = rule->hash,
                         .label = rule->head_label,
                         .component = terms_node(book, 2 * members[0])->component,
                         .has_degree =
                             __builtin_popcount(key.out) != 1 || __builtin_popcount(key.in) != 1};
    step.group = terms_add_group(book, &group, bits_of_rule(book->costs, key) - book->costs.width);
    book->bits -= ledger_log2(book, rule->symmetry.automorphisms);
    for (uint64_t left = rule_edges_once(key, net->undirected); left; left &= left - 1) {
        unsigned from = rule_first_source(left);
        unsigned to = rule_first_target(left);
        uint32_t label = network_label(net, members[from], members[to], OUT);
        terms_change_edge(
            book, (loose_edge){step.ports[OUT][from], step.ports[IN][to], label, false}, -1);
    }
    int64_t edits = enter_side(&step, OUT);
    edits += net->undirected ? 0 : enter_side(&step, IN);
    for (unsigned i = 0; i < key.size; i++) {
        bool kept = rule_keeps(key) && key.in >> i & 1;
        uint32_t top = (uint32_t)ledger_read(book, vertex_cell(members[i], CELL_TOP));
        terms_settle(book, top, mix64(rule->hash + rule->symmetry.orbit[i]) | 1);
        *ledger_open(book, vertex_cell(members[i], CELL_TOP)) = step.group | (kept ? 0 : TAKEN);
        *ledger_open(book, vertex_cell(members[i], CELL_PORTS)) =
            port_after(&step, i, IN) << 32 | port_after(&step, i, OUT);
    }
    settle_all(book);
    return (uint64_t)MAX(edits, 0);
}

void enter_survivor(ledger *main, uint32_t step, rule_key key, const uint32_t *members,
                    unsigned into) {
    uint32_t group = 2 * step + 1;
    uint64_t out = key.out ? terms_port(main, members[__builtin_ctz(key.out)], OUT) : group;
    uint64_t in = key.in ? terms_port(main, members[__builtin_ctz(key.in)], IN) : group;
    *ledger_open(main, vertex_cell(members[into], CELL_PORTS)) = in << 32 | out;
    *ledger_open(main, vertex_cell(members[into], CELL_TOP)) = group;
}
