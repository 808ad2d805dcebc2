// The C interface of bliss has no directed graphs, hence this shim.
#include "rule/canonical.h"

extern "C" {
#include "rule/labelled.h"
}

#include <algorithm>

#if __has_include(<bliss/digraph.hh>)
#include <bliss/digraph.hh>
#define LABEL_CANONICALLY(graph, stats) (graph).canonical_form(stats)
#else
#include <bliss/graph.hh>
#define LABEL_CANONICALLY(graph, stats) (graph).canonical_form(stats, nullptr, nullptr)
#endif

namespace {

constexpr unsigned MEMBER_COLOURS = 4 * RULE_MAX_SIZE;

// An edge with any label but the least passes through a vertex of that label's colour. Two opposite
// edges with one label share it.
void add_edge(bliss::Digraph &graph, const rule_labels &ranks, unsigned from, unsigned to) {
    const uint32_t rank = ranks.edge[from][to];
    const bool mutual = ranks.edge[to][from] == rank;
    if (!rank) {
        graph.add_edge(from, to);
    } else if (!mutual || from < to) {
        const unsigned middle = graph.add_vertex(MEMBER_COLOURS + rank);
        graph.add_edge(mutual ? middle : from, mutual ? from : middle);
        graph.add_edge(middle, to);
    }
}

} // namespace

bool rule_canonical_form(rule_key rule, rule_labels *labels, rule_key *form) {
    rule_labels ranks = {};
    if (labels) {
        rule_rank_labels(rule, labels, &ranks);
    }
    uint8_t order[RULE_MAX_SIZE] = {0, 1, 2, 3, 4, 5, 6, 7};
    try {
        bliss::Digraph graph;
        // With component recursion, bliss 0.73 leaks on every asymmetric graph.
        graph.set_component_recursion(false);
        for (unsigned v = 0; v < rule.size; v++) {
            graph.add_vertex(4 * ranks.vertex[v] + 2 * (rule.in >> v & 1) + (rule.out >> v & 1));
        }
        for (uint64_t left = rule.edges; left; left &= left - 1) {
            add_edge(graph, ranks, rule_first_source(left), rule_first_target(left));
        }
        bliss::Stats stats;
        const unsigned *places = LABEL_CANONICALLY(graph, stats);
        for (uint8_t v = 0; v < rule.size; v++) {
            order[std::count_if(places, places + rule.size,
                                [&](unsigned place) { return place < places[v]; })] = v;
        }
    } catch (...) {
        return false;
    }
    *form = rule_reorder(rule, order);
    if (labels) {
        rule_reorder_labels(*form, labels, order);
    }
    return true;
}
