// The ways of telling which rule a labelled key is, from a hit in the memo to a call of bliss.
#include "rule/canonical.h"

#include <benchmark/benchmark.h>

#include <memory>
#include <vector>

extern "C" {
#include "base/random.h"
#include "rule/memo.h"
}

namespace {

// Random trees with one more edge, as most fragments are.
std::vector<rule_key> draw_rules(unsigned size) {
    random_source random = random_seeded(1);
    std::vector<rule_key> rules(256);
    for (rule_key &rule : rules) {
        rule = {rule_edge_bit(size - 1, 0), static_cast<uint8_t>(size), 1,
                static_cast<uint8_t>(1U << random_below(&random, size))};
        for (unsigned position = 1; position < size; position++) {
            rule.edges |= rule_edge_bit(random_below(&random, position), position);
        }
    }
    return rules;
}

template <typename Work> void over_rules(benchmark::State &state, Work work) {
    std::vector<rule_key> rules = draw_rules(state.range(0));
    for (size_t i = 0; state.KeepRunning(); i++) {
        benchmark::DoNotOptimize(work(rules[i % rules.size()]));
    }
}

void form_cached(benchmark::State &state) {
    auto memo = std::make_unique<rule_memo>();
    over_rules(state, [&](rule_key rule) { return rule_memo_refine(memo.get(), rule)->invariant; });
}

void form_refined(benchmark::State &state) {
    over_rules(state, [](rule_key rule) { return rule_refined(rule).invariant; });
}

void form_normal(benchmark::State &state) {
    over_rules(state, [](rule_key rule) { return rule_normal_form(rule, nullptr).edges; });
}

void form_bliss(benchmark::State &state) {
    over_rules(state, [](rule_key rule) { return rule_canonical_form(rule, nullptr, &rule); });
}

BENCHMARK(form_cached)->ArgName("size")->Arg(4)->Arg(8);
BENCHMARK(form_refined)->ArgName("size")->Arg(4)->Arg(8);
BENCHMARK(form_normal)->ArgName("size")->Arg(4)->Arg(8);
BENCHMARK(form_bliss)->ArgName("size")->Arg(4)->Arg(8);

} // namespace
