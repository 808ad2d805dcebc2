/* The sets of a root that is a hub: its shortlist, and the sets that start from each entry. */
#include "search/branch.h"
#include "search/gate.h"
#include "search/shortlist.h"

/* In a shortlist longer than LONG_SHORTLIST, sets of alike neighbours do not overlap. */
enum { LOOK_AHEAD = 12, LONG_SHORTLIST = 16 };

static void prefetch_neighbour(const network *net, const network_vertex *hub, uint32_t place) {
    __builtin_prefetch(&net->vertices[link_vertex(hub->links[MIN(place, hub->count - 1)])]);
}

/* Fills the shortlist in vertex order, and as many efforts. Returns how many. */
static uint32_t list_viable(scanner *scan, gate *gate, shortlist_entry *shortlist,
                            uint64_t *efforts) {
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
            efforts[count] = shortlist_effort(cost, heavy ? MIN(neighbour->count, hub->count) : 0);
            shortlist[count++] = shortlist_entry_for(neighbour, candidate.vertex, sides);
        }
    }
    return count;
}

void enumerate_list_shortlist(scanner *scan, uint32_t root) {
    const scan_setting *setting = scan->setting;
    const network_vertex *hub = &setting->net->vertices[root];
    branch path;
    set_match match;
    if (!ARRAY_RESERVE(scan->shortlists, scan->shortlists.count + 2 * (size_t)hub->count)) {
        (void)team_out_of_memory(setting->team);
        return;
    }
    for (uint32_t i = 0; i < LOOK_AHEAD; i++) {
        prefetch_neighbour(setting->net, hub, i);
    }
    if (!branch_start(scan, (shortlist_part){.root = root}, false, &path, &match)) {
        return;
    }
    gate gate;
    gate_open(&gate, scan, path.level, &match);
    shortlist_entry *shortlist = scan->shortlists.items + scan->shortlists.count;
    uint32_t count = list_viable(scan, &gate, shortlist, shortlist + hub->count);
    gate_close(&gate, scan);
    uint32_t kept = shortlist_trim(shortlist, shortlist + hub->count, count,
                                   (uint64_t)hub->count * setting->policy->shortlist_walks);
    shortlist_sort(shortlist, kept);
    if (kept < count) {
        wake_at(scan, 0);
    }
    scan->shortlists.count += kept;
    set_pop(&scan->set);
}

/* The larger of two hubs is the one to probe, so the root is walked for once. */
static void include_larger_hub(scanner *scan, const branch *path, contact seed) {
    vertex_set *set = &scan->set;
    contact root = {.vertex = scan->part.root};
    set_pop(set);
    if (set_push(set, root, true)) {
        branch pair = {set_top(set)->contacts, scan->part.count, .level = path->level};
        uint32_t reached = scan->shortlist_reached;
        (void)branch_include(scan, &pair, seed, false);
        scan->shortlist_reached = reached;
        set_pop(set);
    } else {
        (void)team_out_of_memory(scan->setting->team);
    }
    (void)set_push(set, root, false); /* it had room before */
}

/* Whether a stored set has taken this entry, and one that starts here would add little. */
static bool is_covered(const scanner *scan, uint32_t place) {
    const shortlist_entry *shortlist = scan->part.shortlist;
    if (place >= scan->shortlist_reached) {
        return false;
    }
    uint32_t count = scan->setting->net->vertices[shortlist_vertex(shortlist[place])].count;
    return count > enumerate_hub_size(scan->setting->level) ||
           (scan->part.count > LONG_SHORTLIST &&
            shortlist_alike(shortlist[place - 1], shortlist[place]));
}

void enumerate_shortlist(scanner *scan, shortlist_part part) {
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
            network_prefetch_around(scan->setting->net,
                                    shortlist_vertex(part.shortlist[place + 1]));
        }
        scan->seed = part.shortlist[place];
        path.next_in_shortlist = place + 1;
        contact seed = shortlist_contact(scan->seed);
        if (vertices[seed.vertex].count > size) {
            include_larger_hub(scan, &path, seed);
        } else {
            (void)branch_include(scan, &path, seed, true);
        }
    }
    branch_finish(scan);
}
