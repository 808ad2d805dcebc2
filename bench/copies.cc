// Counting the copies of a grammar's rules in its own graph, for each of the hard shapes.
#include "bugge.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <string>

extern "C" {
#include "support/shapes.h"
}

namespace {

constexpr uint32_t EDGES = 30000;

void match(benchmark::State &state, const char *shape, const char *per) {
    bugge_error error;
    bugge_options *options = nullptr;
    bugge_graph *graph = nullptr;
    bugge_model *model = nullptr;
    bool fine = bugge_options_new(&options, &error) == BUGGE_OK &&
                bugge_options_set(options, "kmax", "8", &error) == BUGGE_OK &&
                bugge_options_set(options, "threads", "1", &error) == BUGGE_OK &&
                bugge_options_set(options, "per", per, &error) == BUGGE_OK &&
                shape_draw(shape, EDGES, 1, &graph, &error) == BUGGE_OK &&
                bugge_extract(graph, options, &model, &error) == BUGGE_OK;
    while (fine && state.KeepRunning()) {
        const bugge_matches *matches = nullptr;
        fine = bugge_model_match(model, graph, options, &matches, &error) == BUGGE_OK;
        if (fine) {
            const uint64_t counts = matches->starts[matches->rows];
            state.counters["counts"] = static_cast<double>(counts);
            state.counters["lower_bounds"] = static_cast<double>(
                std::count(matches->lower_bound, matches->lower_bound + counts, true));
            state.counters["extract_ms"] = 1000 * bugge_model_run(model)->seconds;
        }
        bugge_matches_free(matches);
    }
    if (!fine) {
        state.SkipWithError(error.message);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
    bugge_options_free(options);
}

bool add_benchmarks() noexcept {
    for (size_t i = 0; shape_name(i) != nullptr; i++) {
        for (const char *per : {"graph", "vertex"}) {
            const std::string name = std::string("match/") + shape_name(i) + "/per:" + per;
            benchmark::RegisterBenchmark(name.c_str(), match, shape_name(i), per)
                ->Unit(benchmark::kMillisecond)
                ->Iterations(1);
        }
    }
    return true;
}

[[maybe_unused]] const bool ADDED = add_benchmarks();

} // namespace
