/* The steps are taken last to first. By then each member of a step has become a finished subgraph,
 * and an edge of the rule joins every exit of one such subgraph to every entrance of another. So no
 * edge is ever moved, and their number is known before any is stored. */
#include "generate/planted.h"

#include "base/array.h"
#include "base/random.h"
#include "base/status.h"
#include "rule/words.h"

#include <inttypes.h>

enum { DEFAULT_RULE_SIZE = 6 };

/* A random tree keeps it connected. One position in each mask keeps the graph's edges linear. */
static rule_key draw_rule(random_source *source, unsigned size, unsigned edges) {
    rule_key rule = {.size = (uint8_t)size};
    for (unsigned child = 1; child < size; child++) {
        unsigned parent = random_below(source, child);
        rule.edges |=
            random_below(source, 2) ? rule_edge_bit(parent, child) : rule_edge_bit(child, parent);
    }
    while ((unsigned)__builtin_popcountll(rule.edges) < edges) {
        unsigned from = random_below(source, size);
        unsigned to = random_below(source, size);
        rule.edges |= from == to ? 0 : rule_edge_bit(from, to);
    }
    rule.in = 1U << random_below(source, size);
    rule.out = 1U << random_below(source, size);
    return rule;
}

static bugge_status random_rule(const bugge_options *options, rule_key *rule, bugge_error *error) {
    unsigned size = options->rule_size == OPTION_UNSET ? DEFAULT_RULE_SIZE : options->rule_size;
    unsigned edges = options->rule_edges == OPTION_UNSET ? size : options->rule_edges;
    if (edges < size - 1 || edges > size * (size - 1)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "a rule of %u vertices has %u to %u edges, not --rule-edges %u", size, size - 1,
                    size * (size - 1), edges);
    }
    /* Apart from the seed's other uses, so that giving this rule as text gives the same graph. */
    random_source source = random_seeded(~options->seed);
    *rule = draw_rule(&source, size, edges);
    return BUGGE_OK;
}

static bugge_status given_rule(const bugge_options *options, rule_key *rule, bugge_error *error) {
    if (options->rule_size != OPTION_UNSET || options->rule_edges != OPTION_UNSET) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--rule-size and --rule-edges shape a random rule, so --rule excludes them");
    }
    bugge_status status = rule_from_words(options->rule, rule, error);
    if (status == BUGGE_OK && !(rule->in && rule->out)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "a planted rule must fit any vertex, so outside edges must enter and leave it");
    }
    return status;
}

bugge_status planted_choose(const bugge_options *options, planting *plant, bugge_error *error) {
    rule_key rule;
    bugge_status status = (*options->rule ? given_rule : random_rule)(options, &rule, error);
    if (status != BUGGE_OK) {
        return status;
    }
    rule = rule_normal_form(rule, NULL);
    if (options->vertices < rule.size) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--vertices %" PRIu64 " is too few for one rule of %u", options->vertices,
                    rule.size);
    }
    *plant = (planting){rule, (options->vertices - 1) / (rule.size - 1), options->seed};
    return BUGGE_OK;
}

uint32_t planted_site(const planting *plant, uint64_t step) {
    random_source source = random_seeded(mix64(plant->seed) + step + 1);
    return random_below(&source, 1 + step * (plant->rule.size - 1));
}

/* For one direction: the vertices that have inherited a vertex's outside edges, as a linked list.
 */
typedef struct {
    uint32_t first, last, count;
    uint32_t next; /* after this vertex, in whichever list holds it */
} heirs;

static void join(const heirs *exits, uint32_t from, const heirs *entrances, uint32_t to,
                 bugge_edge *edges) {
    uint32_t source = exits[from].first;
    for (uint32_t i = 0; i < exits[from].count; i++, source = exits[source].next) {
        uint32_t target = entrances[to].first;
        for (uint32_t j = 0; j < entrances[to].count; j++, target = entrances[target].next) {
            *edges++ = (bugge_edge){source, target};
        }
    }
}

static void inherit(heirs *lists, const uint32_t *members, unsigned mask) {
    heirs all = lists[members[__builtin_ctz(mask)]];
    for (mask &= mask - 1; mask; mask &= mask - 1) {
        const heirs *more = &lists[members[__builtin_ctz(mask)]];
        lists[all.last].next = more->first;
        all.last = more->last;
        all.count += more->count;
    }
    all.next = lists[members[0]].next;
    lists[members[0]] = all;
}

bool planted_edges(const planting *plant, bugge_edge *edges, uint64_t *count) {
    rule_key rule = plant->rule;
    uint32_t vertices = planted_vertices(plant);
    heirs *entrances = array_alloc(vertices, 2 * sizeof *entrances);
    if (!entrances) {
        return false;
    }
    heirs *exits = entrances + vertices;
    for (uint32_t v = 0; v < vertices; v++) {
        entrances[v] = exits[v] = (heirs){.first = v, .last = v, .count = 1};
    }
    *count = 0;
    for (uint64_t step = plant->steps; step-- > 0;) {
        uint32_t members[RULE_MAX_SIZE] = {planted_site(plant, step)};
        for (unsigned position = 1; position < rule.size; position++) {
            members[position] = step * (rule.size - 1) + position;
        }
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            uint32_t from = members[__builtin_ctzll(left) / 8];
            uint32_t to = members[__builtin_ctzll(left) % 8];
            if (edges) {
                join(exits, from, entrances, to, edges + *count);
            }
            *count += (uint64_t)exits[from].count * entrances[to].count;
        }
        inherit(entrances, members, rule.in);
        inherit(exits, members, rule.out);
    }
    free(entrances);
    return true;
}
