#include "network/labels.h"

#include "base/random.h"

enum { FIRST_SLOTS = 256 };

bool live_labels_init(live_labels *labels, const bugge_graph *graph) {
    uint32_t count = graph->info.vertices;
    *labels = (live_labels){.graph = labels_any(&graph->labels) ? graph : NULL};
    if (graph->labels.vertex_attribute &&
        !(labels->vertices = array_copy(graph->vertex_labels, count, sizeof(uint32_t)))) {
        return false;
    }
    if (graph->labels.edge_attribute && !(labels->ports = array_alloc(count, sizeof(bugge_edge)))) {
        return false;
    }
    for (uint32_t v = 0; labels->ports && v < count; v++) {
        labels->ports[v] = (bugge_edge){v, v};
    }
    return true;
}

void live_labels_free(live_labels *labels) {
    free(labels->vertices);
    free(labels->ports);
    free(labels->slots);
}

static bool is_free(const edited_label *slot) {
    return slot->ports.source == slot->ports.target;
}

/* An undirected edge has one slot, and is quickest to find in the shorter of its lists. */
static bugge_edge ports_of(const live_labels *labels, uint32_t source, uint32_t target) {
    bugge_edge ports = {labels->ports[source].source, labels->ports[target].target};
    if (!labels->graph->info.undirected) {
        return ports;
    }
    const uint64_t *offsets = labels->graph->offsets;
    uint64_t ours = (offsets[ports.source + 1] - offsets[ports.source]) << 32 | ports.source;
    uint64_t theirs = (offsets[ports.target + 1] - offsets[ports.target]) << 32 | ports.target;
    return (bugge_edge){(uint32_t)MIN(ours, theirs), (uint32_t)MAX(ours, theirs)};
}

static edited_label *slot_for(const live_labels *labels, bugge_edge ports) {
    for (size_t place = mix64((uint64_t)ports.source << 32 | ports.target);; place++) {
        edited_label *slot = &labels->slots[place & (labels->slot_count - 1)];
        if (is_free(slot) ||
            (slot->ports.source == ports.source && slot->ports.target == ports.target)) {
            return slot;
        }
    }
}

uint32_t live_edge_label(const live_labels *labels, uint32_t source, uint32_t target) {
    if (!labels->ports) {
        return 0;
    }
    bugge_edge ports = ports_of(labels, source, target);
    const edited_label *slot = labels->filled ? slot_for(labels, ports) : NULL;
    return slot && !is_free(slot)
               ? slot->label
               : labels->graph->edge_labels[graph_find_edge(labels->graph, ports)];
}

static bool add_slots(live_labels *labels) {
    live_labels old = *labels;
    size_t count = MAX(FIRST_SLOTS, 4 * old.slot_count);
    edited_label *slots = array_zeroed(count, sizeof *slots);
    if (!slots) {
        return false;
    }
    labels->slots = slots;
    labels->slot_count = count;
    for (size_t i = 0; i < old.slot_count; i++) {
        if (!is_free(&old.slots[i])) {
            *slot_for(labels, old.slots[i].ports) = old.slots[i];
        }
    }
    free(old.slots);
    return true;
}

bool live_labels_edit(live_labels *labels, bugge_edge edge, uint32_t label) {
    if (2 * labels->filled >= labels->slot_count && !add_slots(labels)) {
        return false;
    }
    bugge_edge ports = ports_of(labels, edge.source, edge.target);
    edited_label *slot = slot_for(labels, ports);
    labels->filled += is_free(slot);
    *slot = (edited_label){ports, label};
    return true;
}
