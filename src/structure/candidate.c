#include "structure/candidate.h"

#include "match/copies.h"
#include "structure/measure.h"
#include "structure/shapes.h"
#include "structure/tuning.h"

#include <string.h>

candidate *candidate_new(const pattern *shape, uint64_t positions) {
    candidate *made = array_alloc(1, sizeof *made);
    if (!made) {
        return NULL;
    }
    memset(made, 0, offsetof(candidate, shape));
    uint8_t order[PATTERN_MAX_SIZE];
    shape_restrict(shape, positions, &made->shape, order);
    if (!form_find(&made->shape, &made->form)) {
        free(made);
        return NULL;
    }
    return made;
}

bool candidate_add_rule(candidate *found, uint32_t rule) {
    size_t at = 0;
    while (at < found->rules.count && found->rules.items[at] < rule) {
        at++;
    }
    if (at < found->rules.count && found->rules.items[at] == rule) {
        return true;
    }
    if (!ARRAY_PUSH(found->rules, rule)) {
        return false;
    }
    uint32_t *rules = found->rules.items;
    memmove(rules + at + 1, rules + at, (found->rules.count - 1 - at) * sizeof *rules);
    rules[at] = rule;
    return true;
}

void candidate_free(candidate *found) {
    if (found) {
        free(found->rules.items);
        free(found->copies.items);
        free(found);
    }
}

void candidates_free(candidate_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        candidate_free(list->items[i]);
    }
    free(list->items);
    *list = (candidate_list){0};
}

typedef struct {
    candidate *found;
    bool failed;
} collector;

static bool keep_copy(void *context, const uint32_t *vertices) {
    collector *into = context;
    number_array *copies = &into->found->copies;
    unsigned size = into->found->shape.size;
    into->failed = !ARRAY_RESERVE(*copies, copies->count + size);
    if (!into->failed) {
        memcpy(copies->items + copies->count, vertices, size * sizeof *vertices);
        copies->count += size;
    }
    return !into->failed;
}

static bool could_fill(const terrain *land, const pattern *shape, const uint32_t *copy,
                       unsigned position, uint32_t site) {
    bool fits = land->host.vertices[site].label == shape->labels[position];
    for (unsigned other = 0; fits && other < shape->size; other++) {
        fits =
            other == position || host_bond_between(&land->host, site, land->site_of[copy[other]]) ==
                                     pattern_bond(shape, position, other);
    }
    return fits;
}

/* Looks among the neighbours of the vertex at `beside`. */
static void tighten_position(const terrain *land, const pattern *shape, uint32_t *copy,
                             unsigned position, unsigned beside, bool *taken) {
    const host *graph = &land->host;
    const host_vertex *anchor = &graph->vertices[land->site_of[copy[beside]]];
    for (uint32_t i = 0; i < MIN(anchor->links, NEWCOMERS); i++) {
        uint32_t site = host_neighbour(graph, anchor->first_link + i);
        uint32_t vertex = site;
        for (unsigned tried = 1; taken[vertex] && tried < MIN(graph->vertices[site].twins, FRINGE);
             tried++) {
            vertex = graph->vertices[vertex].next_twin;
        }
        if (!taken[vertex] &&
            graph->vertices[site].degree < graph->vertices[land->site_of[copy[position]]].degree &&
            could_fill(land, shape, copy, position, site)) {
            taken[copy[position]] = false;
            taken[copy[position] = vertex] = true;
        }
    }
}

/* The matcher takes the first vertex that fits, which may belong to the surroundings. So exchange
 * each for a free one that fits as well and has fewer edges to the outside. */
static bool tighten(candidate *found, const terrain *land) {
    bool *taken = array_zeroed(land->host.vertex_count, sizeof *taken);
    if (!taken) {
        return false;
    }
    adjacency joined = shape_adjacency(&found->shape);
    for (size_t i = 0; i < found->copies.count; i++) {
        taken[found->copies.items[i]] = true;
    }
    for (size_t c = 0; c < candidate_copies(found); c++) {
        uint32_t *copy = found->copies.items + c * found->shape.size;
        for (unsigned p = 0; p < found->shape.size; p++) {
            uint32_t degree = land->host.vertices[land->site_of[copy[p]]].degree;
            if (degree > (uint32_t)__builtin_popcountll(joined.of[p])) {
                tighten_position(land, &found->shape, copy, p, first_position(joined.of[p]), taken);
            }
        }
    }
    free(taken);
    return true;
}

bool candidate_match(candidate *found, const terrain *land, team *team, unsigned thread) {
    collector into = {.found = found};
    visit_request request = {.visit = keep_copy,
                             .context = &into,
                             .disjoint = true,
                             .root_steps = ROOT_STEPS,
                             .steps = LEAST_STEPS + STEPS_PER_ITEM * land->host.members[0].size,
                             .team = team,
                             .thread = thread};
    visit_outcome outcome = copies_visit(&land->host, &found->shape, &request);
    if (outcome == VISIT_NO_MEMORY || into.failed) {
        return false;
    }
    if (team_halted(team)) {
        return true;
    }
    found->matched = true;
    found->cut_short = outcome == VISIT_CUT;
    return candidate_copies(found) < 2 ||
           (tighten(found, land) &&
            measure_bits(land, &found->shape, &found->form, found->copies.items,
                         candidate_copies(found), &found->bits));
}
