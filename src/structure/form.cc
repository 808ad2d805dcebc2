#include "structure/form.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#if __has_include(<bliss/digraph.hh>)
#include <bliss/digraph.hh>
#define BLISS_TAKES_FUNCTORS
#else
#include <bliss/graph.hh>
#endif

namespace {

struct Orbits {
    uint8_t *least;
    unsigned size;
};

void join_orbits(void *context, unsigned /* vertices */, const unsigned *image) {
    const Orbits *orbits = static_cast<Orbits *>(context);
    for (unsigned v = 0; v < orbits->size; v++) {
        const uint8_t one = orbits->least[v];
        const uint8_t other = orbits->least[image[v]];
        std::replace(orbits->least, orbits->least + orbits->size, std::max(one, other),
                     std::min(one, other));
    }
}

// Positions have even colours. An edge with any label but the first passes through a vertex whose
// colour is odd, and which therefore no symmetry exchanges with a position.
void describe(const pattern *shape, bliss::Digraph &graph) {
    for (unsigned v = 0; v < shape->size; v++) {
        graph.add_vertex(2 * shape->labels[v]);
    }
    for (unsigned from = 0; from < shape->size; from++) {
        for (uint64_t left = shape->successors[from]; left; left &= left - 1) {
            const unsigned to = first_position(left);
            const uint32_t label = shape->edge_labels[from][to];
            const unsigned last = label ? graph.add_vertex(2 * label - 1) : from;
            if (label) {
                graph.add_edge(from, last);
            }
            graph.add_edge(last, to);
        }
    }
}

} // namespace

bool form_find(const pattern *shape, form *found) {
    std::iota(found->order, found->order + shape->size, 0);
    std::iota(found->orbit, found->orbit + shape->size, 0);
    Orbits orbits = {found->orbit, shape->size};
    try {
        bliss::Digraph graph;
        // With component recursion, bliss 0.73 leaks on every asymmetric graph.
        graph.set_component_recursion(false);
        describe(shape, graph);
        bliss::Stats stats;
#ifdef BLISS_TAKES_FUNCTORS
        const unsigned *places = graph.canonical_form(
            stats, [&](unsigned n, const unsigned *image) { join_orbits(&orbits, n, image); });
#else
        const unsigned *places = graph.canonical_form(stats, join_orbits, &orbits);
#endif
        std::sort(found->order, found->order + shape->size,
                  [&](uint8_t a, uint8_t b) { return places[a] < places[b]; });
        found->symmetry_bits = static_cast<double>(std::log2(stats.get_group_size_approx()));
    } catch (...) {
        return false;
    }
    return true;
}

bool form_same(const pattern *a, const form *of_a, const pattern *b, const form *of_b) {
    bool same = a->size == b->size;
    for (unsigned i = 0; same && i < a->size; i++) {
        same = a->labels[of_a->order[i]] == b->labels[of_b->order[i]];
        for (unsigned j = 0; same && j < i; j++) {
            same = pattern_bond(a, of_a->order[i], of_a->order[j]) ==
                   pattern_bond(b, of_b->order[i], of_b->order[j]);
        }
    }
    return same;
}
