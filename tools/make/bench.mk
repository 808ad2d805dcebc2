NEEDS_bench-build = libbenchmark-dev libigraph-dev
NEEDS_bench = $(NEEDS_bench-build)

BENCH_OBJECTS := $(patsubst %,$(BUILD)/%.o,$(sort $(wildcard bench/*.cc)))
SHAPES_OBJECT := $(BUILD)/bench/shapes.c.o
BENCH_LIBS = $(call ask,--libs benchmark igraph,-lbenchmark -ligraph) $(LIBS)
IGRAPH_FLAGS = $(patsubst -I%,-isystem %,$(call ask,--cflags igraph))
BENCH_GRAPHS = $(wildcard $(addprefix $(DATASETS)/,out.moreno_blogs_blogs out.dblp-cite \
	wiki-Vote.txt.gz ca-HepPh.txt.gz cit-HepTh.txt.gz web-NotreDame.txt.gz))
FILTER = .

.PHONY: bench bench-build

$(BENCH_OBJECTS) $(BUILD)/tidy/bench/%: SOURCE_FLAGS += $(IGRAPH_FLAGS) -Itests
$(BENCH_OBJECTS): | $(BUILD)/bench.found

# The tests' generators, compiled apart from the tests so that the benchmarks do not need cmocka.
$(SHAPES_OBJECT): tests/support/shapes.c | $(READY)
	@mkdir -p $(@D)
	$(SAY)$(COMPILE_C) -Itests -c $< -o $@

$(BUILD)/bench.found: | $(READY)
	@$(call check_headers,$(IGRAPH_FLAGS)) benchmark/benchmark.h=libbenchmark-dev \
		igraph.h=libigraph-dev && touch $@

# The same benchmarks twice: with the program's allocator and its settings, and with glibc's.
$(BUILD)/bench/jemalloc: $(BENCH_OBJECTS) $(SHAPES_OBJECT) $(BUILD)/src/cli/allocator.c.o \
		$(BUILD)/src/cli/aligned_alloc.c.o $(INTERNAL_LIB)
	$(SAY)$(LINK) $^ $(JEMALLOC) $(BENCH_LIBS) -o $@

$(BUILD)/bench/glibc: $(BENCH_OBJECTS) $(SHAPES_OBJECT) $(INTERNAL_LIB)
	$(SAY)$(LINK) $^ $(BENCH_LIBS) -o $@

bench-build: $(BUILD)/bench/jemalloc $(BUILD)/bench/glibc

## bench: run the benchmarks (DATASETS=DIR FILTER=REGEX)
bench: bench-build
	@echo "With jemalloc:"
	@$(BUILD)/bench/jemalloc --benchmark_filter='$(FILTER)' $(BENCH_GRAPHS)
	$(if $(filter .,$(FILTER)),@echo "With glibc's allocator:"; \
		$(BUILD)/bench/glibc --benchmark_filter='^extract/.*kmax:8/objective:pcr' $(BENCH_GRAPHS))

-include $(BENCH_OBJECTS:.o=.d) $(SHAPES_OBJECT:.o=.d)
