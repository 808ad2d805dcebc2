#include "match/host.h"

#include "base/pages.h"
#include "base/random.h"

enum { TASK_VERTICES = 4096 };
static const double LINK_SECONDS = 1e-8;

typedef struct builder builder;
typedef void (*vertex_step)(builder *builder, uint32_t vertex);

struct builder {
    team *team;
    const bugge_graph *graph;
    host *host;
    uint64_t *hashes; /* by vertex: of its label and its links */
    vertex_step step;
};

static void run_task(void *context, size_t index, unsigned thread) {
    builder *builder = context;
    if (team_poll(builder->team, thread)) {
        const size_t end = MIN((index + 1) * TASK_VERTICES, builder->host->vertex_count);
        for (size_t vertex = index * TASK_VERTICES; vertex < end; vertex++) {
            builder->step(builder, (uint32_t)vertex);
        }
    }
}

static size_t task_count(const builder *builder) {
    return ((size_t)builder->host->vertex_count + TASK_VERTICES - 1) / TASK_VERTICES;
}

static bool in_parallel(builder *builder, vertex_step step) {
    builder->step = step;
    team_for(builder->team, (team_job){.run = run_task,
                                       .context = builder,
                                       .count = task_count(builder),
                                       .seconds = LINK_SECONDS * (double)builder->graph->info.edges,
                                       .name = "prepare"});
    return !team_halted(builder->team);
}

static bool in_order(builder *builder, vertex_step step) {
    builder->step = step;
    for (size_t index = 0; index < task_count(builder); index++) {
        run_task(builder, index, 0);
    }
    return !team_halted(builder->team);
}

static uint32_t label_of(const bugge_graph *graph, uint32_t vertex) {
    return graph->vertex_labels ? graph->vertex_labels[vertex] : 0;
}

static bond half_bond(const bugge_graph *graph, uint64_t edge) {
    return graph->edge_labels ? (bond)graph->edge_labels[edge] + 1 : 1;
}

static void set_link(host *host, uint32_t link, uint32_t neighbour, bond joined) {
    host->links[link] = neighbour << HOST_SIDE_BITS | ((uint32_t)joined ? HOST_OUT : 0) |
                        (joined >> 32 ? HOST_IN : 0);
    if (host->bonds) {
        host->bonds[link] = joined;
    }
}

static uint64_t link_hash(uint32_t neighbour, bond joined) {
    return mix64(joined * 0x9E3779B97F4A7C15U + neighbour);
}

static void count_in_edges(builder *builder, uint32_t source) {
    const bugge_graph *graph = builder->graph;
    for (uint64_t edge = graph->offsets[source]; edge < graph->offsets[source + 1]; edge++) {
        builder->host->vertices[graph->targets[edge]].links++;
    }
}

/* Gives each vertex room for its out-edges and then its in-edges. Until its list is merged, `links`
 * is how much of that is taken. */
static bool make_room(builder *builder) {
    const bugge_graph *graph = builder->graph;
    host *host = builder->host;
    size_t total = 0;
    for (uint32_t v = 0; v < host->vertex_count; v++) {
        host_vertex *vertex = &host->vertices[v];
        const uint32_t in_edges = vertex->links;
        vertex->first_link = (uint32_t)total;
        vertex->links = (uint32_t)(graph->offsets[v + 1] - graph->offsets[v]);
        total += (size_t)vertex->links + in_edges;
    }
    host->links = pages_alloc(total, sizeof *host->links);
    host->bonds = graph->edge_labels ? pages_alloc(total, sizeof *host->bonds) : NULL;
    return (host->links && (host->bonds || !graph->edge_labels)) ||
           team_out_of_memory(builder->team);
}

static void send_in_edges(builder *builder, uint32_t source) {
    const bugge_graph *graph = builder->graph;
    for (uint64_t edge = graph->offsets[source]; edge < graph->offsets[source + 1]; edge++) {
        host_vertex *target = &builder->host->vertices[graph->targets[edge]];
        set_link(builder->host, target->first_link + target->links++, source,
                 bond_reversed(half_bond(graph, edge)));
    }
}

/* Merges the graph's out-edges with the in-edges, which lie far enough on not to be overwritten. */
static void merge_links(builder *builder, uint32_t v) {
    const bugge_graph *graph = builder->graph;
    host *host = builder->host;
    host_vertex *vertex = &host->vertices[v];
    uint64_t out = graph->offsets[v], hash = vertex->label = label_of(graph, v);
    const uint64_t out_end = graph->offsets[v + 1];
    uint32_t in = vertex->first_link + (uint32_t)(out_end - out);
    const uint32_t in_end = vertex->first_link + vertex->links;
    for (vertex->links = 0; out < out_end || in < in_end; vertex->links++) {
        const uint32_t target = out < out_end ? graph->targets[out] : UINT32_MAX;
        const uint32_t source = in < in_end ? host_neighbour(host, in) : UINT32_MAX;
        const uint32_t neighbour = MIN(source, target);
        bond joined = target == neighbour ? half_bond(graph, out++) : 0;
        joined |= source == neighbour ? host_bond(host, in++) : 0;
        joined |= graph->info.undirected ? bond_reversed(joined) : 0;
        set_link(host, vertex->first_link + vertex->links, neighbour, joined);
        vertex->neighbours |= neighbour_bit(joined, label_of(graph, neighbour));
        hash += link_hash(neighbour, joined);
    }
    vertex->degree = vertex->links;
    builder->hashes[v] = hash;
}

static bool are_twins(const host *host, uint32_t u, uint32_t v) {
    const host_vertex *a = &host->vertices[u], *b = &host->vertices[v];
    const bond between = host_bond_between(host, u, v);
    if (a->label != b->label || a->links != b->links || between != bond_reversed(between)) {
        return false;
    }
    for (uint32_t i = a->first_link, j = b->first_link; i < a->first_link + a->links; i++) {
        if (host_neighbour(host, i) != v) {
            j += host_neighbour(host, j) == u;
            if (host->links[i] != host->links[j] || host_bond(host, i) != host_bond(host, j)) {
                return false;
            }
            j++;
        }
    }
    return true;
}

/* Twins that are joined have the same links once each is given one to itself. */
static void find_joined_twin(builder *builder, uint32_t v) {
    host *host = builder->host;
    const host_vertex *vertex = &host->vertices[v];
    host->site_of[v] = v;
    for (uint32_t link = vertex->first_link; link < vertex->first_link + vertex->links; link++) {
        const uint32_t u = host_neighbour(host, link);
        if (u > v) {
            return;
        }
        const bond joined = host_bond(host, link);
        if (builder->hashes[u] + link_hash(u, joined) ==
                builder->hashes[v] + link_hash(v, joined) &&
            are_twins(host, u, v)) {
            host->site_of[v] = u;
            return;
        }
    }
}

/* The other twins have the same links as they are, and meet in a hash table. Vertices without links
 * are left apart, since they may be in different members. */
static bool find_unjoined_twins(builder *builder) {
    host *host = builder->host;
    const size_t size = 2 * (size_t)host->vertex_count + 1;
    uint32_t *table = pages_zeroed(size, sizeof *table); /* a site plus one */
    if (!table) {
        return team_out_of_memory(builder->team);
    }
    for (uint32_t v = 0; v < host->vertex_count; v++) {
        if (v % TASK_VERTICES == 0 && !team_poll(builder->team, 0)) {
            break;
        }
        if (host->site_of[v] != v || !host->vertices[v].links) {
            continue;
        }
        size_t slot = (mix64(builder->hashes[v]) >> 32) * size >> 32;
        while (table[slot] && !(builder->hashes[table[slot] - 1] == builder->hashes[v] &&
                                are_twins(host, table[slot] - 1, v))) {
            slot = slot + 1 < size ? slot + 1 : 0;
        }
        table[slot] = table[slot] ? table[slot] : v + 1;
        host->site_of[v] = table[slot] - 1;
    }
    free(table);
    return !team_halted(builder->team);
}

static void chain_twins(host *host) {
    for (uint32_t v = host->vertex_count; v--;) {
        host_vertex *site = &host->vertices[host->site_of[v]];
        site->twins++;
        if (host->site_of[v] != v) {
            host->vertices[v].next_twin = site->next_twin;
            site->next_twin = v;
        }
    }
}

static void keep_links_to_sites(builder *builder, uint32_t v) {
    host *host = builder->host;
    host_vertex *vertex = &host->vertices[v];
    if (!vertex->twins) {
        return;
    }
    const bond inner = vertex->next_twin ? host_bond_between(host, v, vertex->next_twin) : 0;
    uint32_t end = vertex->first_link;
    for (uint32_t link = end; link < vertex->first_link + vertex->links; link++) {
        const uint32_t neighbour = host_neighbour(host, link);
        if (host->site_of[neighbour] == neighbour) {
            set_link(host, end++, neighbour, host_bond(host, link));
        }
    }
    vertex->links = end - vertex->first_link + (inner != 0);
    if (inner) {
        for (; end > vertex->first_link && host_neighbour(host, end - 1) > v; end--) {
            set_link(host, end, host_neighbour(host, end - 1), host_bond(host, end - 1));
        }
        set_link(host, end, v, inner);
    }
}

static void list_sites(host *host, const uint32_t *member_of) {
    for (uint32_t v = 0; v < host->vertex_count; v++) {
        host_member *member = &host->members[member_of ? member_of[v] : 0];
        member->sites += host->site_of[v] == v;
        member->size += 2 + (uint64_t)host->vertices[v].degree;
    }
    for (host_member *member = host->members; member < host->members + host->member_count;
         member++) {
        member->first_site = host->site_count;
        host->site_count += member->sites;
        member->sites = 0;
        member->size /= 2;
    }
    for (uint32_t v = 0; v < host->vertex_count; v++) {
        host_member *member = &host->members[member_of ? member_of[v] : 0];
        if (host->site_of[v] == v) {
            host->sites[member->first_site + member->sites++] = v;
        }
    }
    for (uint32_t m = 0; m < host->member_count; m++) {
        const uint32_t *sites = &host->sites[host->members[m].first_site];
        for (uint32_t i = 0, count = host->members[m].sites; i < count; i++) {
            host->vertices[sites[i]].compact = sites[count - 1] - sites[0] < HOST_COMPACT_SPAN;
        }
    }
}

bool host_build(team *team, const bugge_graph *graph, const uint32_t *member_of, uint32_t members,
                host *built) {
    const uint32_t count = graph->info.vertices;
    *built = (host){.vertex_count = count, .member_count = member_of ? members : 1};
    built->vertices = pages_zeroed(count, sizeof *built->vertices);
    built->site_of = pages_alloc(count, sizeof *built->site_of);
    built->sites = pages_alloc(count, sizeof *built->sites);
    built->members = array_zeroed(built->member_count, sizeof *built->members);
    builder builder = {.team = team, .graph = graph, .host = built};
    builder.hashes = pages_alloc(count, sizeof *builder.hashes);
    const bool directed = !graph->info.undirected;
    if (!built->vertices || !built->site_of || !built->sites || !built->members ||
        !builder.hashes) {
        free(builder.hashes);
        return team_out_of_memory(team);
    }
    const bool linked = (!directed || in_order(&builder, count_in_edges)) && make_room(&builder) &&
                        (!directed || in_order(&builder, send_in_edges)) &&
                        in_parallel(&builder, merge_links) &&
                        in_parallel(&builder, find_joined_twin) && find_unjoined_twins(&builder);
    free(builder.hashes);
    if (!linked) {
        return false;
    }
    chain_twins(built);
    list_sites(built, member_of);
    return in_parallel(&builder, keep_links_to_sites);
}

void host_free(host *host) {
    free(host->vertices);
    free(host->site_of);
    free(host->links);
    free(host->bonds);
    free(host->sites);
    free(host->members);
}
