#include "structure/candidate.h"

#include "match/copies.h"
#include "structure/measure.h"
#include "structure/tuning.h"

#include <math.h>
#include <string.h>

/* Measures the shape on the places that hold it, as if they were all its copies. */
static bool estimate(candidate *made, const terrain *land, const sprout *grown, cutting cut,
                     double scale) {
    uint8_t order[PATTERN_MAX_SIZE];
    shape_restrict(&grown->shape, cut.positions, &made->shape, order);
    uint32_t sites[SAMPLE_SIZE * PATTERN_MAX_SIZE];
    unsigned holders = grown->holders[cut.size - 1];
    for (unsigned h = 0; h < holders; h++) {
        for (unsigned p = 0; p < made->shape.size; p++) {
            sites[h * made->shape.size + p] = grown->holdings[cut.size - 1][h].sites[order[p]];
        }
    }
    saving bits;
    if (!form_find(&made->shape, &made->form) ||
        !measure_bits(land, &made->shape, &made->form, sites, holders, &bits)) {
        return false;
    }
    /* The shape was made to fit at least one of the places, so that one stands only for itself. */
    made->expected = 1 + scale * (holders - 1);
    double each = bits.each + log2(made->expected / holders) + HOPED_BITS;
    made->promise = made->expected * each - bits.description;
    return true;
}

static candidate *blank_candidate(void) {
    candidate *made = array_alloc(1, sizeof *made);
    return made ? memset(made, 0, offsetof(candidate, shape)) : NULL;
}

candidate *candidate_new(const terrain *land, const sprout *grown, cutting cut, double scale) {
    candidate *made = blank_candidate();
    if (made && !estimate(made, land, grown, cut, scale)) {
        free(made);
        return NULL;
    }
    return made;
}

candidate *candidate_trimmed(const candidate *parent) {
    candidate *made = blank_candidate();
    if (!made) {
        return NULL;
    }
    uint8_t order[PATTERN_MAX_SIZE];
    shape_restrict(&parent->shape, parent->firm, &made->shape, order);
    made->promise = parent->bits;
    made->expected = (double)candidate_copies(parent);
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

/* A copy of a large or dense shape takes many false starts. */
static uint64_t steps_for_a_copy(const pattern *shape) {
    adjacency joined = shape_adjacency(shape);
    uint64_t ends = 0;
    for (unsigned p = 0; p < shape->size; p++) {
        ends += (uint64_t)__builtin_popcountll(joined.of[p]);
    }
    return COPY_STEPS * MIN(ends * ends / 4, MOST_EDGES_SQUARED);
}

/* As in a growth, but over all the copies, which no seed has chosen for their profiles. */
static bool is_steady(const candidate *found, const terrain *land, unsigned position) {
    size_t count = candidate_copies(found);
    const uint32_t *vertices = found->copies.items + position;
    uint32_t leader = 0; /* has the majority, if any profile does */
    for (size_t c = 0, lead = 0; c < count; c++) {
        uint32_t profile = land->profile_of[land->site_of[vertices[c * found->shape.size]]];
        leader = lead ? leader : profile;
        lead = profile == leader ? lead + 1 : lead - 1;
    }
    size_t alike = 0;
    size_t leaves = 0;
    for (size_t c = 0; c < count; c++) {
        uint32_t profile = land->profile_of[land->site_of[vertices[c * found->shape.size]]];
        alike += profile == leader;
        leaves += profile_neighbours(land, profile) == 1;
    }
    return 100 * alike >= STEADY * count || 100 * leaves >= STEADY_LEAF * count;
}

static uint64_t firm_positions(const candidate *found, const terrain *land) {
    uint64_t steady = 0;
    for (unsigned p = 0; p < found->shape.size; p++) {
        steady |= is_steady(found, land, p) ? position_bit(p) : 0;
    }
    adjacency joined = shape_adjacency(&found->shape);
    return shape_trim(&joined, first_positions(found->shape.size), steady);
}

/* A search that runs out of steps while it is still finding copies is made again with more. */
static bool find_copies(candidate *found, const terrain *land, visit_request request,
                        uint64_t *steps) {
    host graph = land->host;
    graph.sites = land->roots;
    collector into = {.found = found};
    uint64_t each = steps_for_a_copy(&found->shape);
    uint64_t expected = MIN((uint64_t)found->expected, graph.vertex_count / found->shape.size);
    uint64_t base = *steps;
    request.context = &into;
    request.root_steps = (ROOT_STEPS + 4 * each) * (found->retried ? 2 * RETRY_SHARES : 1);
    for (*steps = 0;; expected = 4 * candidate_copies(found)) {
        uint64_t share = base + expected * each;
        request.steps = MAX(share, LEAST_MATCH_STEPS);
        found->copies.count = 0;
        visit_outcome outcome = copies_visit(&graph, &found->shape, &request);
        if (outcome == VISIT_NO_MEMORY || into.failed) {
            return false;
        }
        found->cut_short = outcome == VISIT_CUT;
        *steps +=
            found->cut_short ? MIN(request.steps, 2 * share) : base / 3 + 10 * found->copies.count;
        if (!found->cut_short || team_halted(request.team) ||
            2 * candidate_copies(found) * each < request.steps) {
            return true;
        }
    }
}

bool candidate_match(candidate *found, const terrain *land, team *team, unsigned thread,
                     uint64_t *steps) {
    visit_request request = {.visit = keep_copy, .disjoint = true, .team = team, .thread = thread};
    if (!find_copies(found, land, request, steps)) {
        return false;
    }
    found->matched = true;
    size_t count = candidate_copies(found);
    saving bits = {0};
    bool ok = count < 2 ||
              (tighten(found, land) &&
               measure_bits(land, &found->shape, &found->form, found->copies.items, count, &bits));
    found->bits = ok ? (double)count * bits.each - bits.description : 0;
    found->firm = firm_positions(found, land);
    return ok;
}
