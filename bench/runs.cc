// Benchmarks on whole graphs: those named on the command line, or else two generated ones, and
// then the shapes that the extractor finds hardest.
#include "bugge.h"

#include <benchmark/benchmark.h>
#include <igraph.h>
#include <omp.h>

#include <cstdlib>
#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

extern "C" {
#include "support/shapes.h"
}

namespace {

using settings = std::map<std::string, std::string>;
using options_handle = std::unique_ptr<bugge_options, decltype(&bugge_options_free)>;
using graph_handle = std::shared_ptr<bugge_graph>;

// igraph would take a minute on a larger graph.
constexpr uint64_t LARGEST_CENSUS = 400000;
constexpr uint32_t SHAPE_EDGES[] = {10000, 100000};

bugge_error error;

void require(bugge_status status) {
    if (status != BUGGE_OK) {
        std::fprintf(stderr, "bench: %s\n", error.message);
        std::exit(EXIT_FAILURE);
    }
}

options_handle options_for(const settings &values) {
    bugge_options *options = nullptr;
    require(bugge_options_new(&options, &error));
    for (const auto &[name, value] : values) {
        require(bugge_options_set(options, name.c_str(), value.c_str(), &error));
    }
    return {options, bugge_options_free};
}

// Times the whole extraction, or one phase of it.
void extract(benchmark::State &state, const graph_handle &graph, const settings &values,
             const std::string &phase) {
    options_handle options = options_for(values);
    uint64_t items = 0;
    while (state.KeepRunning()) {
        bugge_model *model = nullptr;
        require(bugge_extract(graph.get(), options.get(), &model, &error));
        const bugge_run_info *run = bugge_model_run(model);
        const bugge_model_info *info = bugge_model_describe(model);
        double seconds = run->seconds;
        for (uint32_t i = 0; i < run->phase_count; i++) {
            seconds = phase == run->phases[i]->name ? run->phases[i]->seconds : seconds;
        }
        state.SetIterationTime(seconds);
        state.counters["best"] =
            static_cast<double>(info->best_bits) / static_cast<double>(info->original_bits);
        items += phase == "scan" ? run->sets : phase == "merge" ? run->occurrences : info->edges;
        state.counters["rounds"] = static_cast<double>(run->rounds);
        state.counters["stored_per_step"] =
            static_cast<double>(run->occurrences) / static_cast<double>(info->steps);
        bugge_model_free(model);
    }
    state.SetItemsProcessed(static_cast<int64_t>(items));
}

void count_with_bugge(benchmark::State &state, const graph_handle &graph) {
    options_handle options = options_for({{"kmax", "3"}, {"threads", "1"}});
    uint64_t sets[4] = {};
    while (state.KeepRunning()) {
        require(bugge_count_sets(graph.get(), options.get(), sets, 4, &error));
    }
    state.SetItemsProcessed(static_cast<int64_t>(sets[3]) * state.iterations());
}

// Like `bugge count`, this counts the connected sets and does not classify them.
void count_with_igraph(benchmark::State &state, const graph_handle &graph) {
    std::vector<igraph_integer_t> ends;
    uint32_t vertices = bugge_graph_describe(graph.get())->vertices;
    for (uint32_t v = 0; v < vertices; v++) {
        size_t count = 0;
        const uint32_t *targets = bugge_graph_successors(graph.get(), v, &count);
        for (size_t i = 0; i < count; i++) {
            ends.insert(ends.end(), {v, targets[i]});
        }
    }
    igraph_vector_int_t edges;
    igraph_vector_t cuts;
    igraph_t copy;
    igraph_vector_int_init_array(&edges, ends.data(), static_cast<igraph_integer_t>(ends.size()));
    igraph_create(&copy, &edges, vertices, IGRAPH_DIRECTED);
    igraph_vector_int_destroy(&edges);
    igraph_vector_init(&cuts, 3);
    std::conditional_t<IGRAPH_VERSION_MAJOR == 0, igraph_integer_t, igraph_real_t> sets = 0;
    while (state.KeepRunning()) {
        igraph_motifs_randesu_no(&copy, &sets, 3, &cuts);
    }
    state.SetItemsProcessed(static_cast<int64_t>(sets) * state.iterations());
    igraph_vector_destroy(&cuts);
    igraph_destroy(&copy);
}

void add_extraction(const std::string &name, const graph_handle &graph, const settings &values,
                    const std::string &phase = "") {
    std::string label = name;
    for (const auto &[option, value] : values) {
        label.append("/").append(option).append(":").append(value);
    }
    auto *added = benchmark::RegisterBenchmark(label.c_str(), extract, graph, values, phase);
    added->UseManualTime()->Unit(benchmark::kMillisecond);
    // Filling the usual time with a short phase would take hundreds of whole runs.
    if (!phase.empty()) {
        added->Iterations(3);
    }
}

void add_graph(const std::string &name, bugge_graph *owned) {
    graph_handle graph(owned, bugge_graph_free);
    benchmark::RegisterBenchmark(("count/bugge/" + name).c_str(), count_with_bugge, graph)
        ->Unit(benchmark::kMillisecond);
    if (bugge_graph_describe(owned)->edges <= LARGEST_CENSUS) {
        benchmark::RegisterBenchmark(("count/igraph/" + name).c_str(), count_with_igraph, graph)
            ->Unit(benchmark::kMillisecond);
    }
    for (const char *phase : {"scan", "merge"}) {
        add_extraction(phase + ("/" + name), graph, {{"kmax", "8"}, {"threads", "1"}}, phase);
    }
    int most = omp_get_max_threads();
    for (int threads = 1; threads < 2 * most; threads *= 2) {
        for (const char *kmax : {"4", "8"}) {
            for (const char *objective : {"pcr", "bits"}) {
                add_extraction("extract/" + name, graph,
                               {{"kmax", kmax},
                                {"objective", objective},
                                {"threads", std::to_string(std::min(threads, most))}});
            }
        }
    }
}

// At two sizes, since a cliff shows as fewer edges a second on the larger.
void add_shape(const std::string &name) {
    for (uint32_t edges : SHAPE_EDGES) {
        bugge_graph *owned = nullptr;
        require(shape_draw(name.c_str(), edges, 1, &owned, &error));
        graph_handle graph(owned, bugge_graph_free);
        for (const char *objective : {"pcr", "bits"}) {
            add_extraction("shape/" + name + "/edges:" + std::to_string(edges), graph,
                           {{"kmax", "8"}, {"objective", objective}, {"threads", "1"}});
        }
    }
}

} // namespace

int main(int count, char **arguments) {
    benchmark::Initialize(&count, arguments);
    bugge_graph *graph = nullptr;
    for (int i = 1; i < count; i++) {
        std::string path = arguments[i];
        require(bugge_graph_read(path.c_str(), nullptr, &graph, &error));
        add_graph(path.substr(path.find_last_of('/') + 1), graph);
    }
    if (count == 1) {
        for (const char *kind : {"tree", "skewed"}) {
            require(bugge_graph_synth(
                kind, options_for({{"vertices", "20000"}, {"rewire", "0.16"}}).get(), &graph,
                &error));
            add_graph(kind, graph);
        }
    }
    for (size_t i = 0; shape_name(i) != nullptr; i++) {
        add_shape(shape_name(i));
    }
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return EXIT_SUCCESS;
}
