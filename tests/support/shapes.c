#include "support/shapes.h"

#include "base/array.h"
#include "base/random.h"
#include "base/status.h"

#include <string.h>

/* A graph in the making. Every vertex and edge has a label, which an unlabelled shape discards. */
typedef struct {
    random_source random;
    uint32_t wanted; /* edges */
    bool undirected;
    bool failed; /* memory ran out */
    uint32_t vertices;
    ARRAY(bugge_edge) edges;
    ARRAY(uint32_t) vertex_labels, edge_labels;
} drawing;

static uint32_t below(drawing *draft, uint32_t bound) {
    return (uint32_t)random_below(&draft->random, bound);
}

static bool one_in(drawing *draft, uint32_t odds) {
    return below(draft, odds) == 0;
}

/* As in Zipf's law: ranks 0, 1 to 2, 3 to 6 and so on are drawn equally often. */
static uint32_t popular(drawing *draft, uint32_t count) {
    uint32_t first = 1U << below(draft, 32 - (uint32_t)__builtin_clz(count));
    return first - 1 + below(draft, MIN(first, count + 1 - first));
}

static bool wants_more(const drawing *draft) {
    return !draft->failed && draft->edges.count < draft->wanted;
}

static uint32_t add_vertex(drawing *draft, uint32_t label) {
    draft->failed |= !ARRAY_PUSH(draft->vertex_labels, label);
    return draft->vertices++;
}

/* Returns the first. */
static uint32_t add_vertices(drawing *draft, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        (void)add_vertex(draft, 0);
    }
    return draft->vertices - count;
}

static void add_edge(drawing *draft, uint32_t source, uint32_t target, uint32_t label) {
    draft->failed |= !ARRAY_PUSH(draft->edges, (bugge_edge){source, target}) ||
                     !ARRAY_PUSH(draft->edge_labels, label);
}

enum { CARBON, OXYGEN, NITROGEN, CHLORINE };
enum { SINGLE, DOUBLE, AROMATIC };

static uint32_t bond_to(drawing *draft, uint32_t atom, uint32_t element, uint32_t bond) {
    uint32_t added = add_vertex(draft, element);
    add_edge(draft, atom, added, bond);
    return added;
}

/* Perhaps hangs a hydroxyl, a halogen, a methyl, a nitro group or a carboxyl on the atom. */
static void substitute(drawing *draft, uint32_t atom) {
    static const uint32_t ELEMENTS[] = {OXYGEN, CHLORINE, CARBON, NITROGEN, CARBON};
    enum { NITRO = 3 };
    if (one_in(draft, 4)) {
        uint32_t group = below(draft, COUNT_OF(ELEMENTS));
        uint32_t centre = bond_to(draft, atom, ELEMENTS[group], SINGLE);
        if (group >= NITRO) {
            (void)bond_to(draft, centre, OXYGEN, DOUBLE);
            (void)bond_to(draft, centre, OXYGEN, SINGLE);
        }
    }
}

/* Closes a ring with a path of new atoms from one atom to another, or back to the same. Returns the
 * first of them, and the others follow it. */
static uint32_t close_ring(drawing *draft, uint32_t from, uint32_t to, uint32_t atoms) {
    uint32_t bond = one_in(draft, 4) ? SINGLE : AROMATIC;
    uint32_t first = draft->vertices;
    for (uint32_t i = 0; i < atoms; i++) {
        from = bond_to(draft, from, one_in(draft, 10) ? NITROGEN : CARBON, bond);
    }
    add_edge(draft, from, to, bond);
    return first;
}

/* These two build on a carbon, and return the atom from which the molecule goes on. */

static uint32_t add_rings(drawing *draft, uint32_t atom) {
    uint32_t ring = close_ring(draft, atom, atom, one_in(draft, 4) ? 4 : 5);
    if (one_in(draft, 3)) {
        substitute(draft, close_ring(draft, ring, ring + 1, one_in(draft, 3) ? 3 : 4) + 1);
    } else {
        substitute(draft, ring);
        substitute(draft, ring + 1);
    }
    substitute(draft, ring + 3);
    return ring + 2;
}

static uint32_t add_chain(drawing *draft, uint32_t atom) {
    if (one_in(draft, 3)) {
        (void)bond_to(draft, atom, OXYGEN, DOUBLE);
    }
    for (uint32_t left = below(draft, 4); left; left--) {
        atom = bond_to(draft, atom, one_in(draft, 4) ? OXYGEN + below(draft, 2) : CARBON, SINGLE);
    }
    return atom;
}

static void draw_molecules(drawing *draft) {
    while (wants_more(draft)) {
        uint32_t atom = add_rings(draft, add_vertex(draft, CARBON));
        for (uint32_t parts = 1 + below(draft, 5); parts; parts--) {
            atom = bond_to(draft, atom, CARBON, SINGLE);
            atom = one_in(draft, 2) ? add_rings(draft, atom) : add_chain(draft, atom);
        }
    }
}

static uint32_t add_gate(drawing *draft, uint32_t a, uint32_t b) {
    uint32_t gate = add_vertex(draft, 0);
    add_edge(draft, a, gate, 0);
    add_edge(draft, b, gate, 0);
    return gate;
}

/* Returns the sum. Inverters are left out, as in the graph of an and-inverter circuit. */
static uint32_t add_half_adder(drawing *draft, uint32_t a, uint32_t b, uint32_t *carry) {
    *carry = add_gate(draft, a, b);
    return add_gate(draft, *carry, add_gate(draft, a, b));
}

/* Each unit reads two registers and replaces a third: by their sum, or by a choice between them. */
static void draw_circuit(drawing *draft) {
    enum { REGISTERS = 8, WIDTH = 16 };
    uint32_t wires[REGISTERS][WIDTH];
    for (unsigned i = 0; i < REGISTERS * WIDTH; i++) {
        wires[i / WIDTH][i % WIDTH] = add_vertex(draft, 0);
    }
    while (wants_more(draft)) {
        uint32_t a = below(draft, REGISTERS);
        uint32_t b = (a + 1 + below(draft, REGISTERS - 1)) % REGISTERS;
        uint32_t result = below(draft, REGISTERS);
        bool adds = one_in(draft, 2);
        uint32_t control = add_vertex(draft, 0); /* the carry, or the line that selects */
        for (unsigned bit = 0; bit < WIDTH; bit++) {
            uint32_t left = 0;
            uint32_t right = 0;
            if (adds) {
                uint32_t sum = add_half_adder(draft, wires[a][bit], wires[b][bit], &left);
                wires[result][bit] = add_half_adder(draft, sum, control, &right);
                control = add_gate(draft, left, right);
            } else {
                left = add_gate(draft, wires[a][bit], control);
                right = add_gate(draft, wires[b][bit], control);
                wires[result][bit] = add_gate(draft, left, right);
            }
        }
    }
}

enum { COMMUNITY = 96, LARGEST_FAMILY = 5, TWIN_LABELS = 3, NO_EDGE = TWIN_LABELS };

/* The label of each edge among a community's members, or NO_EDGE. */
typedef uint8_t community[COMMUNITY][COMMUNITY];

static uint8_t perhaps_edge(drawing *draft, uint32_t odds) {
    return (uint8_t)(one_in(draft, odds) ? below(draft, TWIN_LABELS) : NO_EDGE);
}

/* Joins the family from `first` to `end` to itself, and to each earlier family as a whole. */
static void join_family(drawing *draft, community ties, const uint32_t *eldest, uint32_t first,
                        uint32_t end) {
    uint8_t inside = one_in(draft, 4) ? NO_EDGE : (uint8_t)below(draft, TWIN_LABELS);
    uint8_t out = NO_EDGE;
    uint8_t in = NO_EDGE;
    for (uint32_t other = 0; other < end; other++) {
        if (eldest[other] == other) {
            out = other == first ? inside : perhaps_edge(draft, 3);
            in = other == first || one_in(draft, 2) ? out : perhaps_edge(draft, 3);
        }
        for (uint32_t member = first; member < end; member++) {
            ties[member][other] = out;
            ties[other][member] = in;
        }
    }
}

static void add_community(drawing *draft, uint32_t hubs) {
    community ties;
    uint32_t eldest[COMMUNITY]; /* the first member of each one's family */
    uint32_t base = draft->vertices;
    for (uint32_t first = 0, end = 0; first < COMMUNITY; first = end) {
        end = first + 1 + below(draft, MIN(LARGEST_FAMILY, COMMUNITY - first));
        uint32_t label = below(draft, TWIN_LABELS);
        for (uint32_t member = first; member < end; member++) {
            eldest[member] = first;
            (void)add_vertex(draft, one_in(draft, 8) ? below(draft, TWIN_LABELS) : label);
        }
        join_family(draft, ties, eldest, first, end);
        for (uint32_t hub = 0; hub < hubs; hub++) {
            uint32_t tie = one_in(draft, 5) ? NO_EDGE : below(draft, TWIN_LABELS);
            for (uint32_t member = first; member < end && tie != NO_EDGE; member++) {
                add_edge(draft, hub % 2 ? hub : base + member, hub % 2 ? base + member : hub, tie);
            }
        }
    }
    /* These edits turn about half of the twins into near twins. */
    for (unsigned edit = 0; edit < COMMUNITY / 2; edit++) {
        uint32_t source = below(draft, COMMUNITY);
        uint32_t target = below(draft, COMMUNITY);
        ties[source][target] = perhaps_edge(draft, 2);
    }
    for (uint32_t u = 0; u < COMMUNITY; u++) {
        for (uint32_t v = draft->undirected ? u : 0; v < COMMUNITY; v++) {
            if (u != v && ties[u][v] != NO_EDGE) {
                add_edge(draft, base + u, base + v, ties[u][v]);
            }
        }
    }
    for (unsigned leaf = 0; leaf < COMMUNITY / 8; leaf++) {
        uint32_t hub = below(draft, hubs);
        add_edge(draft, hub, add_vertex(draft, below(draft, TWIN_LABELS)), 0);
    }
}

static void draw_twins(drawing *draft) {
    enum { HUBS = 3 };
    (void)add_vertices(draft, HUBS);
    while (wants_more(draft)) {
        add_community(draft, HUBS);
    }
}

static void draw_records(drawing *draft) {
    enum { PROPERTIES = 8 };
    while (wants_more(draft)) {
        uint32_t entity = add_vertex(draft, 0);
        for (uint32_t property = 0; property < PROPERTIES; property++) {
            add_edge(draft, entity, add_vertex(draft, 0), property);
        }
    }
}

static void draw_tags(drawing *draft) {
    enum { TAGS = 200, MOST_ON_AN_ITEM = 5 };
    (void)add_vertices(draft, TAGS);
    while (wants_more(draft)) {
        uint32_t item = add_vertex(draft, 0);
        for (uint32_t left = 1 + below(draft, MOST_ON_AN_ITEM); left; left--) {
            add_edge(draft, item, popular(draft, TAGS), 0);
        }
    }
}

static void draw_taxonomy(drawing *draft) {
    enum { TYPES = 20 };
    (void)add_vertices(draft, TYPES + 1);
    while (wants_more(draft)) {
        uint32_t entry = add_vertex(draft, 0);
        add_edge(draft, TYPES + below(draft, entry - TYPES), entry, 0);
        add_edge(draft, entry, popular(draft, TYPES), 0);
    }
}

static void draw_forest(drawing *draft) {
    enum { SMALLEST = 10, LARGEST = 30, LABELS = 6 };
    while (wants_more(draft)) {
        uint32_t size = SMALLEST + below(draft, LARGEST - SMALLEST + 1);
        uint32_t root = add_vertices(draft, size);
        for (uint32_t child = 1; child < size; child++) {
            uint32_t parent = below(draft, child);
            add_edge(draft, root + parent, root + child, below(draft, LABELS));
        }
    }
}

static void draw_sparse(drawing *draft) {
    (void)add_vertices(draft, draft->wanted);
    while (wants_more(draft)) {
        uint32_t source = below(draft, draft->vertices);
        add_edge(draft, source, below(draft, draft->vertices), 0);
    }
}

static void draw_lattice(drawing *draft) {
    (void)add_vertices(draft, draft->wanted / 2);
    for (uint32_t v = 0; v < draft->vertices; v++) {
        add_edge(draft, v, (v + 1) % draft->vertices, 0);
        add_edge(draft, v, (v + 2) % draft->vertices, 0);
    }
}

enum { UNDIRECTED = 1, VERTEX_LABELS = 2, EDGE_LABELS = 4, LABELLED = VERTEX_LABELS | EDGE_LABELS };

static const struct {
    const char *name;
    void (*draw)(drawing *draft);
    unsigned style;
} SHAPES[] = {
    {"molecules", draw_molecules, LABELLED | UNDIRECTED},
    {"circuit", draw_circuit, 0},
    {"twins", draw_twins, 0},
    {"labelled-twins", draw_twins, LABELLED},
    {"undirected-twins", draw_twins, UNDIRECTED},
    {"labelled-undirected-twins", draw_twins, LABELLED | UNDIRECTED},
    {"records", draw_records, EDGE_LABELS},
    {"tags", draw_tags, 0},
    {"taxonomy", draw_taxonomy, 0},
    {"forest", draw_forest, EDGE_LABELS},
    {"sparse", draw_sparse, 0},
    {"lattice", draw_lattice, 0},
};

const char *shape_name(size_t index) {
    return index < COUNT_OF(SHAPES) ? SHAPES[index].name : NULL;
}

/* So that nothing can be gained from the order in which the vertices were made. */
static void renumber(drawing *draft) {
    uint32_t *numbers = array_alloc(draft->vertices, sizeof *numbers);
    uint32_t *labels =
        draft->failed ? NULL
                      : array_copy(draft->vertex_labels.items, draft->vertices, sizeof *labels);
    draft->failed |= !numbers || !labels;
    if (numbers && labels) {
        for (uint32_t v = 0; v < draft->vertices; v++) {
            numbers[v] = v;
        }
        random_shuffle(&draft->random, numbers, draft->vertices);
        for (uint32_t v = 0; v < draft->vertices; v++) {
            draft->vertex_labels.items[numbers[v]] = labels[v];
        }
        for (size_t i = 0; i < draft->edges.count; i++) {
            bugge_edge *edge = &draft->edges.items[i];
            *edge = (bugge_edge){numbers[edge->source], numbers[edge->target]};
        }
    }
    free(numbers);
    free(labels);
}

static bugge_status build(const drawing *draft, unsigned style, bugge_graph **graph,
                          bugge_error *error) {
    static const char *const TEXTS[] = {"a", "b", "c", "d", "e", "f", "g", "h"};
    bugge_label_column on_vertices = {NULL, COUNT_OF(TEXTS), TEXTS, draft->vertex_labels.items};
    bugge_label_column on_edges = {NULL, COUNT_OF(TEXTS), TEXTS, draft->edge_labels.items};
    bugge_options *options = NULL;
    bugge_status status = bugge_options_new(&options, error);
    if (status == BUGGE_OK && draft->undirected) {
        status = bugge_options_set(options, "grammar", "undirected", error);
    }
    if (status == BUGGE_OK) {
        status = bugge_graph_from_labelled_edges(
            draft->vertices, draft->edges.items, draft->edges.count, NULL,
            style & VERTEX_LABELS ? &on_vertices : NULL, style & EDGE_LABELS ? &on_edges : NULL,
            options, graph, error);
    }
    bugge_options_free(options);
    return status;
}

bugge_status shape_draw(const char *name, uint32_t edges, uint64_t seed, bugge_graph **graph,
                        bugge_error *error) {
    *graph = NULL;
    size_t index = 0;
    while (index < COUNT_OF(SHAPES) && strcmp(SHAPES[index].name, name) != 0) {
        index++;
    }
    if (index == COUNT_OF(SHAPES)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "there is no shape called '%s'", name);
    }
    unsigned style = SHAPES[index].style;
    drawing draft = {
        .random = random_seeded(seed), .wanted = edges, .undirected = style & UNDIRECTED};
    SHAPES[index].draw(&draft);
    renumber(&draft);
    bugge_status status = draft.failed ? FAIL_NO_MEMORY(error) : build(&draft, style, graph, error);
    free(draft.edges.items);
    free(draft.vertex_labels.items);
    free(draft.edge_labels.items);
    return status;
}
