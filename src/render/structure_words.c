#include "render/structure_words.h"

#include "render/palette.h"
#include "render/phrase.h"

#include <string.h>

/* By source, a bit for each target. An undirected edge is in both directions. */
typedef struct {
    uint64_t targets[MOST_DRAWN];
} edge_set;

static uint64_t bit(unsigned position) {
    return UINT64_C(1) << position;
}

static unsigned lowest(uint64_t set) {
    return (unsigned)__builtin_ctzll(set);
}

/* "0,2,5..9" */
static void write_positions(FILE *stream, uint64_t set) {
    while (set) {
        uint64_t run = set & ~(set + bit(lowest(set)));
        run = __builtin_popcountll(run) > 2 ? run : bit(lowest(set));
        fprintf(stream, "%u", lowest(run));
        if (run & (run - 1)) {
            fprintf(stream, "..%d", 63 - __builtin_clzll(run));
        }
        set &= ~run;
        fputs(set ? "," : "", stream);
    }
}

static void write_set(FILE *stream, uint64_t set) {
    fputs(set & (set - 1) ? "{" : "", stream);
    write_positions(stream, set);
    fputs(set & (set - 1) ? "}" : "", stream);
}

static void write_vertices(FILE *stream, const bugge_rule *shape, text_medium medium) {
    for (uint64_t left = UINT64_MAX >> (MOST_DRAWN - shape->size); left;) {
        const char *label = shape->labels[lowest(left)];
        uint64_t alike = 0;
        for (unsigned v = 0; v < shape->size; v++) {
            alike |= strcmp(shape->labels[v], label) == 0 ? bit(v) : 0;
        }
        left &= ~alike;
        (void)text_write_label(stream, label, medium);
        fputc('(', stream);
        write_positions(stream, alike);
        fputs(left ? ") " : "); ", stream);
    }
}

/* The targets of a vertex's mutual edges. */
static uint64_t returned(const edge_set *edges, unsigned from) {
    uint64_t mutual = 0;
    for (uint64_t left = edges->targets[from]; left; left &= left - 1) {
        mutual |= edges->targets[lowest(left)] & bit(from) ? bit(lowest(left)) : 0;
    }
    return mutual;
}

static void remove_edges(edge_set *edges, unsigned from, uint64_t targets) {
    edges->targets[from] &= ~targets;
    for (; targets; targets &= targets - 1) {
        edges->targets[lowest(targets)] &= ~bit(from);
    }
}

/* Takes vertices for as long as each has mutual edges with all so far. */
static uint64_t clique_from(const edge_set *edges, unsigned from) {
    uint64_t clique = bit(from);
    for (uint64_t left = returned(edges, from); left; left &= returned(edges, lowest(left))) {
        clique |= bit(lowest(left));
    }
    return clique;
}

/* Writes and removes edges from `from`. It follows one branch that leads on, so that a ring reads
 * as one chain, unless there are many. */
static void write_chain(FILE *stream, edge_set *edges, unsigned from, bool undirected,
                        text_medium medium) {
    uint64_t clique = clique_from(edges, from);
    if (__builtin_popcountll(clique) > 3) {
        write_set(stream, clique);
        fputs(undirected ? " all linked" : " all linked both ways", stream);
        for (uint64_t left = clique; left; left &= left - 1) {
            remove_edges(edges, lowest(left), clique);
        }
        return;
    }
    fprintf(stream, "%u", from);
    while (edges->targets[from]) {
        uint64_t mutual = returned(edges, from);
        uint64_t targets = mutual ? mutual : edges->targets[from];
        if (__builtin_popcountll(targets) < 4 && edges->targets[lowest(targets)] & ~bit(from)) {
            targets = bit(lowest(targets));
        }
        remove_edges(edges, from, targets);
        text_write(stream, undirected ? "-" : mutual ? "<->" : "->", medium);
        write_set(stream, targets);
        from = lowest(targets);
        if (targets != bit(from)) {
            break;
        }
    }
}

static bool are_alike(const bugge_rule *shape, uint32_t one, uint32_t other) {
    return !shape->edge_labels ||
           label_sets_equal(shape->edge_labels[one], shape->edge_labels[other]);
}

/* Writes the edges that are labelled like the one at `first`, and adds them to `written`. */
static void write_edges(FILE *stream, const bugge_rule *shape, bool undirected, uint32_t first,
                        edge_set *written, text_medium medium) {
    edge_set edges = {0};
    for (uint32_t e = first; e < shape->edge_count; e++) {
        bugge_edge edge = shape->edges[e];
        if (are_alike(shape, e, first)) {
            written->targets[edge.source] |= bit(edge.target);
            edges.targets[edge.source] |= bit(edge.target);
            edges.targets[edge.target] |= undirected ? bit(edge.source) : 0;
        }
    }
    const char *before = "";
    for (unsigned from = 0; from < shape->size; from++) {
        for (; edges.targets[from]; before = ", ") {
            fputs(before, stream);
            write_chain(stream, &edges, from, undirected, medium);
        }
    }
}

void structure_write_words(FILE *stream, const bugge_rule *shape, bool undirected,
                           text_medium medium) {
    if (shape->labels) {
        write_vertices(stream, shape, medium);
    }
    edge_set written = {0};
    for (uint32_t e = 0; e < shape->edge_count; e++) {
        if (written.targets[shape->edges[e].source] & bit(shape->edges[e].target)) {
            continue;
        }
        if (shape->edge_labels) {
            fputs(e ? " " : "", stream);
            (void)text_write_label_set(stream, shape->edge_labels[e], text_write_label, medium);
            fputc('(', stream);
        }
        write_edges(stream, shape, undirected, e, &written, medium);
        fputs(shape->edge_labels ? ")" : "", stream);
    }
}
