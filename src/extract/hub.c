/* The sets of a root that is a hub: its ring, and the sets that start from each entry. */
#include "extract/branch.h"
#include "extract/gate.h"
#include "extract/ring.h"

/* In a ring longer than LONG_RING, sets of alike neighbours do not overlap. */
enum { LOOK_AHEAD = 12, LONG_RING = 16 };

static void prefetch_neighbour(const network *net, const network_vertex *hub, uint32_t place) {
    __builtin_prefetch(&net->vertices[link_vertex(hub->links[MIN(place, hub->count - 1)])]);
}

/* Fills the ring in vertex order, and as many efforts. Returns how many. */
static uint32_t list_viable(scanner *scan, gate *gate, ring_entry *ring, uint64_t *efforts) {
    const network *net = scan->setting->net;
    const network_vertex *hub = &net->vertices[scan->part.root];
    uint32_t count = 0;
    for (uint32_t i = 0; i < hub->count; i++) {
        prefetch_neighbour(net, hub, i + LOOK_AHEAD);
        unsigned sides = link_sides(hub->links[i]);
        contact candidate = contact_of_root(link_vertex(hub->links[i]), sides);
        const network_vertex *neighbour = &net->vertices[candidate.vertex];
        int32_t cost = is_earlier_root(scan, candidate.vertex)
                           ? INT32_MAX
                           : gate_weigh(gate, scan, candidate, true);
        if (cost <= gate->limit) {
            __builtin_prefetch(neighbour->links);
            bool heavy = neighbour->count > enumerate_hub_size(scan->setting->level);
            efforts[count] = ring_effort(cost, heavy ? MIN(neighbour->count, hub->count) : 0);
            ring[count++] = ring_entry_for(neighbour, candidate.vertex, sides);
        }
    }
    return count;
}

void enumerate_list_ring(scanner *scan, uint32_t root) {
    const scan_setting *setting = scan->setting;
    const network_vertex *hub = &setting->net->vertices[root];
    branch path;
    set_match match;
    if (!ARRAY_RESERVE(scan->rings, scan->rings.count + 2 * (size_t)hub->count)) {
        (void)team_out_of_memory(setting->team);
        return;
    }
    for (uint32_t i = 0; i < LOOK_AHEAD; i++) {
        prefetch_neighbour(setting->net, hub, i);
    }
    if (!branch_start(scan, (ring_part){.root = root}, false, &path, &match)) {
        return;
    }
    gate gate;
    gate_open(&gate, scan, path.level, &match);
    ring_entry *ring = scan->rings.items + scan->rings.count;
    uint32_t count = list_viable(scan, &gate, ring, ring + hub->count);
    gate_close(&gate, scan);
    uint32_t kept = ring_trim(ring, ring + hub->count, count,
                              (uint64_t)hub->count * setting->policy->ring_walks);
    ring_sort(ring, kept);
    if (kept < count) {
        wake_at(scan, 0);
    }
    scan->rings.count += kept;
    set_pop(&scan->set);
}

/* The larger of two hubs is the one to probe, so the root is walked for once. */
static void include_larger_hub(scanner *scan, const branch *path, contact seed) {
    vertex_set *set = &scan->set;
    contact root = {.vertex = scan->part.root};
    set_pop(set);
    if (set_push(set, root, true)) {
        branch pair = {set_top(set)->contacts, scan->part.count, .level = path->level};
        uint32_t reached = scan->ring_reached;
        (void)branch_include(scan, &pair, seed, false);
        scan->ring_reached = reached;
        set_pop(set);
    } else {
        (void)team_out_of_memory(scan->setting->team);
    }
    (void)set_push(set, root, false); /* it had room before */
}

/* Whether a stored set has taken this entry, and one that starts here would add little. */
static bool is_covered(const scanner *scan, uint32_t place) {
    const ring_entry *ring = scan->part.ring;
    if (place >= scan->ring_reached) {
        return false;
    }
    uint32_t count = scan->setting->net->vertices[ring_vertex(ring[place])].count;
    return count > enumerate_hub_size(scan->setting->level) ||
           (scan->part.count > LONG_RING && ring_alike(ring[place - 1], ring[place]));
}

void enumerate_ring(scanner *scan, ring_part part) {
    const network_vertex *vertices = scan->setting->net->vertices;
    int64_t size = vertices[part.root].count;
    branch path;
    set_match match;
    if (!branch_start(scan, part, false, &path, &match)) {
        return;
    }
    /* Enough for one set of hubs as large as the root. */
    scan->heavy_links += part.first ? 0 : RULE_MAX_SIZE * size;
    for (uint32_t place = part.first; place < part.end; place++) {
        if (is_covered(scan, place)) {
            continue;
        }
        if (place + 1 < part.end) {
            network_prefetch_around(scan->setting->net, ring_vertex(part.ring[place + 1]));
        }
        scan->seed = part.ring[place];
        path.next_in_ring = place + 1;
        contact seed = ring_contact(scan->seed);
        if (vertices[seed.vertex].count > size) {
            include_larger_hub(scan, &path, seed);
        } else {
            (void)branch_include(scan, &path, seed, true);
        }
    }
    branch_finish(scan);
}
