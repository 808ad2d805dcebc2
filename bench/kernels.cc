// The vector kernels, each version beside the portable one.
#include <benchmark/benchmark.h>

#include <vector>

extern "C" {
#include "base/options.h"
#include "base/random.h"
#include "network/kernels.h"
}

namespace {

// Enough different inputs that the branch predictor cannot learn them.
constexpr size_t INPUTS = 256;

const kernels *version_for(benchmark::State &state) {
    static const char *const NAMES[] = {"auto", "portable", "avx2", "avx512"};
    const kernels *version = kernels_for(state.range(0));
    state.SetLabel(NAMES[state.range(0)]);
    if (version == nullptr) {
        state.SkipWithError("this processor lacks the instructions");
    }
    return version;
}

// Links to vertices spread over about 4096 numbers, and the padding that the kernels may read.
std::vector<uint32_t> draw_links(random_source *random, uint32_t count) {
    std::vector<uint32_t> links(count + 16);
    for (uint32_t i = 0, vertex = 0; i < count; i++) {
        vertex += 1 + random_below(random, 8192 / count);
        links[i] = vertex << 2 | 1;
    }
    return links;
}

void intersect(benchmark::State &state) {
    const kernels *version = version_for(state);
    auto count = static_cast<uint32_t>(state.range(1));
    auto other_count = static_cast<uint32_t>(state.range(2));
    random_source random = random_seeded(1);
    std::vector<std::vector<uint32_t>> lists(INPUTS);
    for (auto &list : lists) {
        list = draw_links(&random, count);
    }
    std::vector<uint32_t> others = draw_links(&random, other_count);
    std::vector<uint8_t> sides(count);
    for (size_t i = 0; state.KeepRunning(); i++) {
        version->intersect(lists[i % INPUTS].data(), count, others.data(), other_count,
                           sides.data());
        benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(state.iterations() * count);
}
BENCHMARK(intersect)
    ->ArgNames({"version", "links", "others"})
    ->ArgsProduct({{VECTOR_PORTABLE, VECTOR_AVX2, VECTOR_AVX512}, {16, 256}, {256, 4096}});

void score_masks(benchmark::State &state) {
    const kernels *version = version_for(state);
    unsigned members = (1U << state.range(1)) - 1;
    random_source random = random_seeded(1);
    pattern_histogram histogram = {static_cast<unsigned>(2 * state.range(1)), {}, {}};
    for (unsigned i = 0; i < histogram.count; i++) {
        histogram.patterns[i] = random_next(&random) & members;
        histogram.vertices[i] = static_cast<int32_t>(1 + random_below(&random, 20));
    }
    std::vector<int32_t> gains(256);
    while (state.KeepRunning()) {
        version->score_masks(&histogram, members, {1, 0}, gains.data());
        benchmark::ClobberMemory();
    }
}
BENCHMARK(score_masks)
    ->ArgNames({"version", "size"})
    ->ArgsProduct({{VECTOR_PORTABLE, VECTOR_AVX2, VECTOR_AVX512}, {4, 8}});

} // namespace
