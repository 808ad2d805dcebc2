// The C interface of bliss has no directed graphs, hence this shim.
#include "rule/canonical.h"

#if __has_include(<bliss/digraph.hh>)
#include <bliss/digraph.hh>
#define LABEL_CANONICALLY(graph, stats) (graph).canonical_form(stats)
#else
#include <bliss/graph.hh>
#define LABEL_CANONICALLY(graph, stats) (graph).canonical_form(stats, nullptr, nullptr)
#endif

bool rule_canonical_form(rule_key rule, rule_key *form) {
    try {
        bliss::Digraph graph;
        // With component recursion, bliss 0.73 leaks on every asymmetric graph.
        graph.set_component_recursion(false);
        for (unsigned v = 0; v < rule.size; v++) {
            graph.add_vertex(2 * (rule.in >> v & 1) + (rule.out >> v & 1));
        }
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            graph.add_edge(__builtin_ctzll(left) / 8, __builtin_ctzll(left) % 8);
        }
        bliss::Stats stats;
        const unsigned *labels = LABEL_CANONICALLY(graph, stats);
        uint8_t order[RULE_MAX_SIZE] = {};
        for (uint8_t v = 0; v < rule.size; v++) {
            order[labels[v]] = v;
        }
        *form = rule_relabel(rule, order);
        return true;
    } catch (...) {
        return false;
    }
}
