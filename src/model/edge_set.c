#include "model/edge_set.h"

#include "base/machine.h"
#include "base/prefetch.h"
#include "base/random.h"

static uint32_t hash_of(const edge_set *set, uint32_t out_port, uint32_t in_port) {
    return (uint32_t)mix64(((uint64_t)out_port << 32 | in_port) ^ set->salt);
}

static size_t home_of(const edge_set *set, uint32_t hash) {
    return (size_t)(hash * (uint64_t)set->slot_count >> 32);
}

static size_t after(const edge_set *set, size_t at) {
    return at + 1 == set->slot_count ? 0 : at + 1;
}

/* The table is at most two thirds full, until it reaches the range of the hash. */
static bool reserve_slots(edge_set *set) {
    size_t wanted = MIN(set->edges.capacity + set->edges.capacity / 2 + 1, UINT32_MAX);
    if (wanted <= set->slot_count) {
        return true;
    }
    edge_slot *old = set->slots;
    size_t old_count = set->slot_count;
    edge_slot *slots = array_zeroed(wanted, sizeof *slots);
    if (!slots) {
        return false;
    }
    set->slots = slots;
    set->slot_count = wanted;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].link) {
            size_t at = home_of(set, old[i].hash);
            while (slots[at].link) {
                at = after(set, at);
            }
            slots[at] = old[i];
        }
    }
    free(old);
    return true;
}

bool edge_set_reserve(edge_set *set, size_t more) {
    return ARRAY_RESERVE(set->edges, set->edges.count + more) &&
           (!set->labelled || ARRAY_RESERVE(set->labels, set->edges.capacity)) &&
           reserve_slots(set);
}

bool edge_set_start(edge_set *set, uint32_t ports, size_t expected_edges, bool labelled) {
    *set = (edge_set){
        .labelled = labelled,
        .ports = {array_zeroed(ports, sizeof(edge_port)), array_zeroed(ports, sizeof(edge_port))},
        .salt = mix64((uint64_t)(1e9 * machine_seconds()) ^ (uintptr_t)set),
    };
    return set->ports[SIDE_OUT] && set->ports[SIDE_IN] && edge_set_reserve(set, expected_edges);
}

void edge_set_freeze(edge_set *set) {
    free(set->slots);
    set->slots = NULL;
}

void edge_set_free(edge_set *set) {
    free(set->edges.items);
    free(set->labels.items);
    free(set->ports[SIDE_OUT]);
    free(set->ports[SIDE_IN]);
    free(set->slots);
}

void edge_set_prefetch(const edge_set *set, port_pair ports) {
    prefetch(&set->slots[home_of(set, hash_of(set, ports.out, ports.in))]);
    prefetch(&set->ports[SIDE_OUT][ports.out]);
    prefetch(&set->ports[SIDE_IN][ports.in]);
}

/* The edge's slot, which has no link if the edge has never been in the set. */
static edge_slot *find_slot(edge_set *set, uint32_t out_port, uint32_t in_port) {
    uint32_t hash = hash_of(set, out_port, in_port);
    size_t at = home_of(set, hash);
    for (; set->slots[at].link; at = after(set, at)) {
        const linked_edge *edge = &set->edges.items[set->slots[at].link - 1];
        if (set->slots[at].hash == hash && edge->ports[SIDE_OUT] == out_port &&
            edge->ports[SIDE_IN] == in_port) {
            break;
        }
    }
    set->slots[at].hash = hash;
    return &set->slots[at];
}

bool edge_set_put(edge_set *set, port_pair ports, uint32_t label, uint32_t stamp, uint32_t *old) {
    edge_slot *slot = find_slot(set, ports.out, ports.in);
    edge_port *out = &set->ports[SIDE_OUT][ports.out];
    edge_port *in = &set->ports[SIDE_IN][ports.in];
    linked_edge *edge = slot->link ? &set->edges.items[slot->link - 1] : NULL;
    if (edge && stamp && edge->stamp == stamp) {
        return false;
    }
    *old = NO_LABEL;
    if (edge && !edge->removed) {
        edge->stamp = stamp;
        if (set->labelled) {
            *old = set->labels.items[slot->link - 1];
            set->labels.items[slot->link - 1] = label;
        }
        edge->removed = !set->labelled || label == NO_LABEL;
        out->degree -= edge->removed;
        in->degree -= edge->removed;
        set->count -= edge->removed;
    } else if (label != NO_LABEL) {
        /* A removed edge may have left one of its lists, so it comes back as a new record. */
        if (set->labelled) {
            set->labels.items[set->labels.count++] = label;
        }
        set->edges.items[set->edges.count++] =
            (linked_edge){{ports.out, ports.in}, {out->first, in->first}, stamp, false};
        slot->link = out->first = in->first = (uint32_t)set->edges.count;
        out->degree++;
        in->degree++;
        set->count++;
    }
    return true;
}

void edge_set_copy(edge_set *set, int side, uint32_t from, uint32_t to) {
    for (uint32_t *link = &set->ports[side][from].first; *link;) {
        linked_edge *edge = &set->edges.items[*link - 1];
        if (edge->removed) {
            *link = edge->next[side];
            continue;
        }
        uint32_t ports[2] = {edge->ports[SIDE_OUT], edge->ports[SIDE_IN]};
        ports[side] = to;
        uint32_t label = set->labelled ? set->labels.items[*link - 1] : 0;
        edge_set_put(set, (port_pair){ports[SIDE_OUT], ports[SIDE_IN]}, label, 0, &label);
        link = &edge->next[side];
    }
}
