/* A graph of any size: rules drawn by frequency, with no edits.
 *
 * Drawing a step draws its rule by frequency, and brings the degrees at which the rule was used. A
 * rule that copied edges wherever it landed would make the graph ever denser; held near those
 * degrees, it keeps the edges linear in the vertices. Where no vertex fits, the rule starts a new
 * component, so every turn adds a vertex. */
#include "generate/generator.h"

/* A vertex fits if the rule would copy no more than twice what the step did, plus this. */
enum { COPY_SLACK = 8 };

typedef struct {
    uint32_t *steps;                 /* by the size of their rule, ascending */
    size_t up_to[RULE_MAX_SIZE + 1]; /* how many have at most that size */
} step_deck;

static bool sort_steps(const bugge_model *model, step_deck *deck) {
    *deck = (step_deck){.steps = array_alloc(model->steps.count, sizeof *deck->steps)};
    size_t count = 0;
    for (unsigned size = 2; deck->steps && size <= RULE_MAX_SIZE; size++) {
        for (uint32_t s = 0; s < model->steps.count; s++) {
            if (model->keys.items[model->steps.items[s].rule].size == size) {
                deck->steps[count++] = s;
            }
        }
        deck->up_to[size] = count;
    }
    return deck->steps;
}

/* NO_VERTEX if none fits. */
static uint32_t place_step(generator *g, uint32_t s) {
    uint32_t rule = g->model->steps.items[s].rule;
    rule_key key = g->model->keys.items[rule];
    const uint32_t *degree = g->history.steps[s].degree;
    uint32_t vertex = generator_pick(g, rule, copied_edges(key, 1, 1) ? degree : NULL);
    if (vertex == NO_VERTEX) {
        return NO_VERTEX;
    }
    uint64_t copied = copied_edges(key, growth_degree(&g->graph, WAY_IN, vertex),
                                   growth_degree(&g->graph, WAY_OUT, vertex));
    uint64_t allowed = 2 * copied_edges(key, degree[WAY_IN], degree[WAY_OUT]) + COPY_SLACK;
    return generator_fits(g, rule, vertex) && copied <= allowed ? vertex : NO_VERTEX;
}

/* For a vertex that no rule asks for: the label of a random one of the input. */
static uint32_t draw_label(generator *g) {
    size_t count = g->model->vertex_labels.count;
    return count ? g->model->vertex_labels.items[random_below(&g->random, count)] : 0;
}

static bool take_turn(generator *g, const step_deck *deck) {
    uint32_t room = g->graph.vertices - g->vertices;
    size_t choices = deck->up_to[MIN(room + 1, RULE_MAX_SIZE)];
    if (g->vertices == 0 || choices == 0) {
        return generator_add_vertex(g, draw_label(g));
    }
    uint32_t s = deck->steps[random_below(&g->random, choices)];
    uint32_t rule = g->model->steps.items[s].rule;
    uint32_t vertex = place_step(g, s);
    if (vertex == NO_VERTEX) {
        vertex = g->vertices;
        if (!generator_add_vertex(g, history_head_label(g->model, rule))) {
            return false;
        }
        if (g->model->keys.items[rule].size > room) {
            return true;
        }
    }
    uint32_t members[RULE_MAX_SIZE];
    return generator_apply(g, rule, vertex, members);
}

bool generate_by_sampling(generator *g) {
    step_deck deck;
    bool ok = sort_steps(g->model, &deck);
    while (ok && g->vertices < g->graph.vertices) {
        ok = take_turn(g, &deck);
    }
    free(deck.steps);
    return ok;
}
