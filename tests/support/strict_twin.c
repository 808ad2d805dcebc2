#include "support/strict_twin.h"

#include "support/support.h"

#include <math.h>
#include <string.h>

enum { NONE = -1, MUTUAL = 0, OUT = 1, IN = 2 };

typedef struct {
    int label, component, rule, holder, orbit;
    int members[RULE_MAX_SIZE];
} node;

typedef struct {
    int source, target, negative, label;
} loose_edge;

typedef struct {
    char *context, *value;
    int item; /* what the caller needs to spell a new value */
} draw;

typedef ARRAY(draw) urn;

typedef struct {
    const bugge_model *model;
    int vertices, components;
    bool undirected;
    int *matrix;  /* an edge's label, or NONE */
    int *node_of; /* by vertex */
    ARRAY(node) nodes;
    ARRAY(loose_edge) loose;
    ARRAY(char *) texts;
    double a, b;
} twin;

__attribute__((format(printf, 2, 3))) static char *text(twin *t, const char *format, ...) {
    char *made = NULL;
    va_list arguments;
    va_start(arguments, format);
    assert_true(vasprintf(&made, format, arguments) >= 0 && ARRAY_PUSH(t->texts, made));
    va_end(arguments);
    return made;
}

static double log_factorial(int n) {
    double bits = 0;
    for (int i = 2; i <= n; i++) {
        bits += log2(i);
    }
    return bits;
}

static int length_of(int number) {
    return number ? 1 + length_of(number / 2) : 0; /* NOLINT(misc-no-recursion) */
}

static void put(urn *to, char *context, char *value, int item) {
    assert_true(ARRAY_PUSH(*to, (draw){context, value, item}));
}

static int by_text(const void *first, const void *second) {
    const draw *a = first;
    const draw *b = second;
    int order = strcmp(a->context, b->context);
    return order ? order : strcmp(a->value, b->value);
}

/* Codes the draws, and leaves only the first of each value in each context. */
static double drain(urn *draws) {
    if (draws->count) {
        qsort(draws->items, draws->count, sizeof *draws->items, by_text);
    }
    double bits = 0;
    size_t kept = 0;
    double drawn = 0;
    double distinct = 0;
    double seen = 0;
    for (size_t i = 0; i < draws->count; i++, drawn++, seen++) {
        draw now = draws->items[i];
        if (!kept || strcmp(now.context, draws->items[kept - 1].context) != 0) {
            drawn = distinct = 0;
        }
        if (kept && by_text(&now, &draws->items[kept - 1]) == 0) {
            bits -= log2((seen - 0.5) / (drawn + 1));
        } else {
            bits -= log2((1 + distinct++ / 2) / (drawn + 1));
            seen = 0;
            draws->items[kept++] = now;
        }
    }
    draws->count = kept;
    return bits;
}

/* Each draw's item is a positive number. */
static double drain_numbers(twin *t, urn *draws) {
    double bits = 0;
    for (size_t i = 0; i < draws->count; i++) {
        draws->items[i].item = length_of(draws->items[i].item);
        draws->items[i].value = text(t, "%d", draws->items[i].item);
        bits += draws->items[i].item - 1;
    }
    bits += drain(draws);
    for (size_t i = 0; i < draws->count; i++) {
        bits += 2 * length_of(draws->items[i].item) - 1;
    }
    free(draws->items);
    return bits;
}

static int *cell(const twin *t, int source, int target) {
    return &t->matrix[(size_t)source * (size_t)t->vertices + (size_t)target];
}

static void set_edge(const twin *t, int source, int target, int label) {
    *cell(t, source, target) = label;
    if (t->undirected) {
        *cell(t, target, source) = label;
    }
}

static void spread(twin *t, int vertex) { /* NOLINT(misc-no-recursion) */
    t->nodes.items[vertex].component = t->components;
    for (int other = 0; other < t->vertices; other++) {
        if (t->nodes.items[other].component == NONE &&
            (*cell(t, vertex, other) != NONE || *cell(t, other, vertex) != NONE)) {
            spread(t, other);
        }
    }
}

static void start(twin *t, const bugge_graph *graph) {
    size_t cells = (size_t)t->vertices * (size_t)t->vertices;
    t->matrix = array_alloc(cells, sizeof *t->matrix);
    t->node_of = array_alloc((size_t)t->vertices, sizeof *t->node_of);
    assert_true(t->matrix && t->node_of);
    memset(t->matrix, 0xFF, cells * sizeof *t->matrix);
    for (int v = 0; v < t->vertices; v++) {
        int label = graph->vertex_labels ? (int)graph->vertex_labels[v] : 0;
        assert_true(ARRAY_PUSH(t->nodes, (node){label, NONE, NONE, NONE, NONE, {0}}));
        t->node_of[v] = v;
        for (uint64_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
            *cell(t, v, (int)graph->targets[e]) =
                graph->edge_labels ? (int)graph->edge_labels[e] : 0;
        }
    }
    for (int v = 0; v < t->vertices; v++) {
        if (t->nodes.items[v].component == NONE) {
            spread(t, v);
            t->components++;
        }
    }
}

static int move_down(const twin *t, int at, int side) {
    while (t->nodes.items[at].rule != NONE) {
        rule_key rule = t->model->keys.items[t->nodes.items[at].rule];
        unsigned mask = side == OUT ? rule.out : rule.in;
        if (__builtin_popcount(mask) != 1) {
            break;
        }
        at = t->nodes.items[at].members[__builtin_ctz(mask)];
    }
    return at;
}

/* Takes the edge as it stands in the matrix, if it does. */
static void loosen(twin *t, int source, int target, int negative) {
    loose_edge edge = {move_down(t, t->node_of[source], OUT), move_down(t, t->node_of[target], IN),
                       negative, *cell(t, source, target)};
    assert_true(edge.label == NONE || ARRAY_PUSH(t->loose, edge));
    edge = (loose_edge){edge.target, edge.source, negative, edge.label};
    assert_true(edge.label == NONE || !t->undirected || ARRAY_PUSH(t->loose, edge));
}

/* Counts the automorphisms among the orders that start with the first `placed` of `order`. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static int try_orders(rule_key rule, const rule_labels *labels, uint8_t *order, unsigned placed,
                      int *orbits) {
    if (placed == rule.size) {
        bool same = rule_equal(rule_reorder(rule, order), rule);
        for (unsigned at = 0; same && labels && at < placed * placed; at++) {
            unsigned i = at / placed;
            unsigned j = at % placed;
            same = labels->vertex[i] == labels->vertex[order[i]] &&
                   labels->edge[i][j] == labels->edge[order[i]][order[j]];
        }
        for (unsigned i = 0; same && i < placed; i++) {
            orbits[i] = MIN(orbits[i], order[i]);
        }
        return same;
    }
    int found = 0;
    for (uint8_t next = 0; next < rule.size; next++) {
        if (!memchr(order, next, placed)) {
            order[placed] = next;
            found += try_orders(rule, labels, order, placed + 1, orbits);
        }
    }
    return found;
}

typedef struct {
    int automorphisms, orbits[RULE_MAX_SIZE];
} symmetry;

static void contract(twin *t, const model_step *step, const symmetry *known) {
    const bugge_model *model = t->model;
    for (size_t e = step->first_edit; e < step->first_edit + step->edit_count; e++) {
        int source = (int)model->edits.items[e].source;
        int target = (int)model->edits.items[e].target;
        int toggled = *cell(t, source, target) == NONE ? 0 : NONE;
        loosen(t, source, target, 0);
        set_edge(t, source, target,
                 model->edit_labels.count ? (int)model->edit_labels.items[e].after : toggled);
        loosen(t, source, target, 1);
    }
    const uint32_t *members = model->members.items + step->first_member;
    const bugge_rule *rule = &model->rules[step->rule];
    int into = (int)members[step->into];
    const node *head = &t->nodes.items[t->node_of[members[rule->head]]];
    node group = {head->label, head->component, (int)step->rule, NONE, NONE, {0}};
    for (unsigned i = 0; i < rule->size; i++) {
        int member = (int)members[i];
        group.members[i] = t->node_of[member];
        t->nodes.items[group.members[i]].holder = (int)step->rule;
        t->nodes.items[group.members[i]].orbit = known->orbits[i];
        for (int other = 0; member != into && other < t->vertices; other++) {
            *cell(t, into, other) = MAX(*cell(t, into, other), *cell(t, member, other));
            *cell(t, other, into) = MAX(*cell(t, other, into), *cell(t, other, member));
            *cell(t, member, other) = *cell(t, other, member) = NONE;
        }
    }
    *cell(t, into, into) = NONE;
    t->node_of[into] = (int)t->nodes.count;
    assert_true(ARRAY_PUSH(t->nodes, group));
}

/* Returns log of the steps' automorphisms. */
static double take_steps(twin *t, size_t steps) {
    const bugge_model *model = t->model;
    symmetry *known = array_zeroed(model->keys.count, sizeof *known);
    assert_non_null(known);
    double bits = 0;
    for (size_t s = 0; s < steps; s++) {
        uint32_t id = model->steps.items[s].rule;
        if (!known[id].automorphisms) {
            known[id] = (symmetry){0, {0, 1, 2, 3, 4, 5, 6, 7}};
            known[id].automorphisms =
                try_orders(model->keys.items[id],
                           model->rule_labels.count ? &model->rule_labels.items[id] : NULL,
                           (uint8_t[RULE_MAX_SIZE]){0}, 0, known[id].orbits);
        }
        bits += log2(known[id].automorphisms);
        contract(t, &model->steps.items[s], &known[id]);
    }
    for (int source = 0; source < t->vertices; source++) {
        for (int target = t->undirected ? source : 0; target < t->vertices; target++) {
            loosen(t, source, target, 0);
        }
    }
    free(known);
    return bits;
}

static double names_and_roots(twin *t) {
    double bits = 2 * length_of(t->vertices) - 1 + MAX(1, ceil(log2(t->vertices))) +
                  log_factorial(t->vertices) - log_factorial(t->components);
    urn counts = {0};
    urn labels = {0};
    for (int component = 0; component < t->components; component++) {
        int roots = 0;
        for (const node *x = t->nodes.items; x < t->nodes.items + t->nodes.count; x++) {
            if (x->component == component && x->holder == NONE) {
                roots++;
                put(&labels, "", text(t, "%d", x->label), 0);
            }
        }
        put(&counts, "", NULL, roots);
        bits -= log_factorial(roots);
    }
    bits += drain(&labels);
    bits += t->a * (double)labels.count;
    free(labels.items);
    return bits + drain_numbers(t, &counts);
}

static double rules(twin *t) {
    urn draws = {0};
    for (int i = 0; i < (int)t->nodes.count; i++) {
        node x = t->nodes.items[i];
        put(&draws, text(t, "%d %d %d", x.label, x.holder, x.orbit), text(t, "%d", x.rule), i);
    }
    double bits = drain(&draws);
    for (size_t i = 0; i < draws.count; i++) {
        draws.items[i].context = text(t, "%d", t->nodes.items[draws.items[i].item].label);
    }
    bits += drain(&draws);
    for (size_t i = 0; i < draws.count; i++) {
        int id = t->nodes.items[draws.items[i].item].rule;
        bits += 1;
        if (id != NONE) {
            double k = t->model->rules[id].size;
            bits += k * (ceil(log2(k)) + 2 - t->undirected + t->a) +
                    k * (k - 1) / (1 + t->undirected) + 1 + t->b * t->model->rules[id].edge_count;
        }
    }
    free(draws.items);
    return bits;
}

/* The loose edges before number `end` that equal this one. */
static int copies_of(const twin *t, loose_edge edge, size_t end) {
    int copies = 0;
    for (size_t i = 0; i < end; i++) {
        copies += memcmp(&t->loose.items[i], &edge, sizeof edge) == 0;
    }
    return copies;
}

/* Of a fixed width, so that these sort as stubs do. */
static char *stub_text(twin *t, loose_edge edge, int side, int far) {
    return text(t, "%d%d%08d%08d", edge.negative, side, edge.label, t->nodes.items[far].label);
}

/* Lists the stubs by node, and returns the matching's bits before the degrees take theirs off. */
static double list_stubs(twin *t, urn *stubs) {
    urn kinds = {0};
    double bits = 0;
    for (size_t i = 0; i < t->loose.count; i++) {
        loose_edge edge = t->loose.items[i];
        loose_edge back = {edge.target, edge.source, edge.negative, edge.label};
        int earlier = copies_of(t, edge, i);
        int opposite = copies_of(t, back, t->loose.count);
        bool mutual = earlier < opposite;
        if (mutual && edge.source > edge.target) {
            continue;
        }
        bits += log2(1 + earlier - (mutual ? 0 : opposite));
        char *near = stub_text(t, edge, mutual ? MUTUAL : OUT, edge.target);
        char *far = stub_text(t, edge, mutual ? MUTUAL : IN, edge.source);
        put(stubs, text(t, "%08d", edge.source), near, edge.source);
        put(stubs, text(t, "%08d", edge.target), far, edge.target);
        int order = strcmp(near, far);
        put(&kinds, text(t, "%d", t->nodes.items[edge.source].component),
            text(t, "%s %s", order < 0 ? near : far, order < 0 ? far : near), order == 0);
    }
    if (kinds.count) {
        qsort(kinds.items, kinds.count, sizeof *kinds.items, by_text);
        qsort(stubs->items, stubs->count, sizeof *stubs->items, by_text);
    }
    for (size_t i = 0, nth = 0; i < kinds.count; i++) {
        nth = i && by_text(&kinds.items[i], &kinds.items[i - 1]) == 0 ? nth + 1 : 1;
        bits += log2((double)(kinds.items[i].item ? 2 * nth - 1 : nth));
    }
    free(kinds.items);
    return bits;
}

/* A degree's text has "STUB*COUNT " for each of its stubs. */
static double spell_degrees(twin *t, const urn *degrees) {
    urn stubs = {0};
    urn counts = {0};
    for (size_t i = 0; i < degrees->count; i++) {
        int label = t->nodes.items[degrees->items[i].item].label;
        const char *before = "start";
        for (char *rest = degrees->items[i].value; *rest; rest++) {
            char *stub = text(t, "%.*s", (int)strcspn(rest, "*"), rest);
            int count = (int)strtol(rest + strlen(stub) + 1, &rest, 10);
            put(&stubs, text(t, "%d %s", label, before), stub, 0);
            put(&counts, text(t, "%d %s", label, stub), NULL, count);
            before = stub;
        }
        put(&stubs, text(t, "%d %s", label, before), "end", 1);
    }
    double bits = drain(&stubs);
    for (size_t i = 0; i < stubs.count; i++) {
        bits += stubs.items[i].item ? 1 : 4 + t->a + t->b;
    }
    free(stubs.items);
    return bits + drain_numbers(t, &counts);
}

static double degrees_and_matching(twin *t) {
    urn stubs = {0};
    urn degrees = {0};
    double bits = list_stubs(t, &stubs);
    size_t at = 0;
    for (int i = 0; i < (int)t->nodes.count; i++) {
        char *degree = "";
        while (at < stubs.count && stubs.items[at].item == i) {
            const draw *first = &stubs.items[at];
            int count = 0;
            for (; at < stubs.count && by_text(first, &stubs.items[at]) == 0; at++) {
                count++;
            }
            degree = text(t, "%s%s*%d ", degree, first->value, count);
            bits -= log_factorial(count);
        }
        node x = t->nodes.items[i];
        if (move_down(t, i, OUT) == i || move_down(t, i, IN) == i) {
            put(&degrees, text(t, "%d %d %d %d", x.label, x.holder, x.orbit, x.rule == NONE),
                degree, i);
        }
    }
    bits += drain(&degrees);
    bits += spell_degrees(t, &degrees);
    free(stubs.items);
    free(degrees.items);
    return bits;
}

double strict_twin_bits(const bugge_model *model, const bugge_graph *graph, size_t steps) {
    twin t = {model, (int)graph->info.vertices, .undirected = graph->info.undirected,
              .a = ceil(log2(MAX(graph->info.vertex_labels, 1))),
              .b = ceil(log2(MAX(graph->info.edge_labels, 1)))};
    start(&t, graph);
    double bits = -take_steps(&t, steps);
    bits += names_and_roots(&t) + rules(&t) + degrees_and_matching(&t);
    for (size_t i = 0; i < t.texts.count; i++) {
        free(t.texts.items[i]);
    }
    free((void *)t.texts.items);
    free(t.matrix);
    free(t.node_of);
    free(t.nodes.items);
    free(t.loose.items);
    return bits;
}
