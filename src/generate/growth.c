#include "generate/growth.h"

#include "base/status.h"
#include "generate/numbered.h"

#define NO_LINK UINT32_MAX

bool growth_start(growth *graph, uint32_t vertices, bool undirected) {
    *graph = (growth){.vertices = vertices,
                      .undirected = undirected,
                      .labels = array_zeroed(vertices, sizeof *graph->labels)};
    for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
        graph->port_of[way] = array_alloc(vertices, sizeof(uint32_t));
        graph->ports[way] = array_zeroed(vertices, sizeof(growth_port));
        if (!graph->labels || !graph->port_of[way] || !graph->ports[way]) {
            return false;
        }
        for (uint32_t v = 0; v < vertices; v++) {
            graph->port_of[way][v] = graph->ports[way][v].vertex = v;
        }
    }
    return true;
}

void growth_free(growth *graph) {
    for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
        for (uint32_t port = 0; graph->ports[way] && port < graph->vertices; port++) {
            free(graph->ports[way][port].links);
        }
        free(graph->ports[way]);
        free(graph->port_of[way]);
    }
    free(graph->labels);
}

/* Where the vertex's own port lists the edge, or NO_LINK. */
static uint32_t find_link(const growth *graph, edge_way way, uint32_t vertex, uint32_t other) {
    const growth_port *near = growth_port_at(graph, way, vertex);
    const growth_port *far = growth_port_at(graph, !way, other);
    bool from_near = near->count <= far->count;
    const growth_port *shorter = from_near ? near : far;
    uint32_t wanted = from_near ? graph->port_of[!way][other] : graph->port_of[way][vertex];
    for (uint32_t i = 0; i < shorter->count; i++) {
        if (shorter->links[i].port == wanted) {
            return from_near ? i : shorter->links[i].mirror;
        }
    }
    return NO_LINK;
}

uint32_t growth_label(const growth *graph, edge_way way, uint32_t vertex, uint32_t other) {
    uint32_t index = find_link(graph, way, vertex, other);
    return index == NO_LINK ? NO_LABEL : growth_port_at(graph, way, vertex)->links[index].label;
}

static bool make_room(growth_port *port) {
    if (port->count < port->capacity) {
        return true;
    }
    uint32_t capacity = MAX(2 * port->capacity, 2);
    growth_link *links = realloc(port->links, capacity * sizeof *links);
    if (!links) {
        return false;
    }
    port->links = links;
    port->capacity = capacity;
    return true;
}

static bool join_ports(growth *graph, edge_way way, uint32_t near_port, uint32_t far_port,
                       uint32_t label) {
    growth_port *near = &graph->ports[way][near_port];
    growth_port *far = &graph->ports[!way][far_port];
    if (!make_room(near) || !make_room(far)) {
        return false;
    }
    near->links[near->count] = (growth_link){far_port, far->count, label};
    far->links[far->count++] = (growth_link){near_port, near->count++, label};
    graph->edges++;
    return true;
}

static bool add_one_way(growth *graph, edge_way way, uint32_t vertex, uint32_t other,
                        uint32_t label) {
    return join_ports(graph, way, graph->port_of[way][vertex], graph->port_of[!way][other], label);
}

bool growth_add(growth *graph, edge_way way, uint32_t vertex, uint32_t other, uint32_t label) {
    return add_one_way(graph, way, vertex, other, label) &&
           (!graph->undirected || add_one_way(graph, !way, vertex, other, label));
}

static void drop_link(growth *graph, edge_way way, growth_port *port, uint32_t index) {
    growth_link last = port->links[--port->count];
    if (index < port->count) {
        port->links[index] = last;
        graph->ports[!way][last.port].links[last.mirror].mirror = index;
    }
}

static bool remove_one_way(growth *graph, edge_way way, uint32_t vertex, uint32_t other) {
    uint32_t index = find_link(graph, way, vertex, other);
    if (index == NO_LINK) {
        return false;
    }
    growth_port *near = growth_port_at(graph, way, vertex);
    growth_link link = near->links[index];
    drop_link(graph, way, near, index);
    drop_link(graph, !way, &graph->ports[!way][link.port], link.mirror);
    graph->edges--;
    return true;
}

bool growth_remove(growth *graph, edge_way way, uint32_t vertex, uint32_t other) {
    return remove_one_way(graph, way, vertex, other) &&
           (!graph->undirected || remove_one_way(graph, !way, vertex, other));
}

static void swap_ports(growth *graph, edge_way way, uint32_t a, uint32_t b) {
    uint32_t port = graph->port_of[way][a];
    graph->port_of[way][a] = graph->port_of[way][b];
    graph->port_of[way][b] = port;
    growth_port_at(graph, way, a)->vertex = a;
    growth_port_at(graph, way, b)->vertex = b;
}

static bool share_boundary(growth *graph, edge_way way, unsigned mask, const uint32_t *members,
                           uint32_t old) {
    uint32_t heir = mask ? members[__builtin_ctz(mask)] : old;
    swap_ports(graph, way, old, heir);
    const growth_port *boundary = growth_port_at(graph, way, heir);
    for (mask &= mask - 1; mask; mask &= mask - 1) {
        uint32_t port = graph->port_of[way][members[__builtin_ctz(mask)]];
        for (uint32_t i = 0; i < boundary->count; i++) {
            if (!join_ports(graph, way, port, boundary->links[i].port, boundary->links[i].label)) {
                return false;
            }
        }
    }
    return true;
}

bool growth_expand(growth *graph, rule_key rule, const rule_labels *labels, const uint32_t *members,
                   unsigned old) {
    bool ok = share_boundary(graph, WAY_IN, rule.in, members, members[old]) &&
              share_boundary(graph, WAY_OUT, rule.out, members, members[old]);
    for (uint64_t left = rule.edges; ok && left; left &= left - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(left);
        ok = add_one_way(graph, WAY_OUT, members[bit / 8], members[bit % 8],
                         labels ? labels->edge[bit / 8][bit % 8] : 0);
    }
    for (unsigned i = 0; labels && i < rule.size; i++) {
        graph->labels[members[i]] = labels->vertex[i];
    }
    return ok;
}

static void list_edges(const growth *graph, bugge_edge *edges, uint32_t *labels) {
    for (uint32_t v = 0; v < graph->vertices; v++) {
        for (uint32_t i = 0; i < growth_degree(graph, WAY_OUT, v); i++) {
            *edges++ = (bugge_edge){v, growth_neighbour(graph, WAY_OUT, v, i)};
            if (labels) {
                *labels++ = growth_port_at(graph, WAY_OUT, v)->links[i].label;
            }
        }
    }
}

bugge_status growth_finish(const growth *graph, const label_table *table,
                           const bugge_options *options, bugge_graph **result, bugge_error *error) {
    bugge_edge *edges = array_alloc(graph->edges, sizeof *edges);
    uint32_t *labels = table->edge_attribute ? array_alloc(graph->edges, sizeof *labels) : NULL;
    bugge_status status = BUGGE_OK;
    if (edges && (labels || !table->edge_attribute)) {
        list_edges(graph, edges, labels);
        numbered_graph parts = {graph->vertices, graph->edges, graph->undirected, edges, table,
                                graph->labels,   labels};
        status = numbered_build(&parts, options, result, error);
    } else {
        status = FAIL_NO_MEMORY(error);
    }
    free(edges);
    free(labels);
    return status;
}
