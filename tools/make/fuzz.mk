NEEDS_fuzz = $(CLANG)
NEEDS_fuzz-short = $(CLANG)

# One target for each parser, and for detection, the tables of labels, reading on threads, the
# writers and the model reader.
FUZZ_FORMATS := auto edges adjlist triples mtx gml graphml pajek gspan subdue
FUZZ_OTHERS := tu ogb tables threads names model
FUZZ_TARGETS ?= $(FUZZ_FORMATS) $(FUZZ_OTHERS)
FUZZ_SECONDS ?= 600
FUZZ_CORES ?= $(shell nproc)
FUZZ_SEEDS := tests/fuzz/seeds
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_RUNS := $(FUZZ_TARGETS:%=fuzz-run-%)

.PHONY: fuzz fuzz-short fuzz-build fuzz-programs $(FUZZ_RUNS)

## fuzz: give each libFuzzer target a core for FUZZ_SECONDS (600), as many at once as there are cores
fuzz: FUZZ_RUN = FUZZ_FLAGS=-max_total_time=$(FUZZ_SECONDS) FUZZ_CORPUS=corpus

## fuzz-short: a few seconds of each libFuzzer target, from the seeds alone
fuzz-short: FUZZ_RUN = FUZZ_FLAGS='-seed=1 -runs=10000' FUZZ_CORPUS=short

# The limit is on wall time, so -j must not put more targets to work than there are cores.
fuzz fuzz-short: fuzz-build $(FUZZ_BUILD)/made
	@printf '%s\n' $(FUZZ_RUNS) | xargs -n 1 -P $(FUZZ_CORES) $(MAKE) $(FUZZ_RUN)

fuzz-build:
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang CXX=clang++ SANITIZE=address,undefined,fuzzer-no-link \
		CFLAGS='-O1 -g' fuzz-programs

# The seeds that are not text are made from those that are.
$(FUZZ_BUILD)/made: $(PROGRAM) $(wildcard $(FUZZ_SEEDS)/*/*)
	@rm -rf $@ $@.new && mkdir -p $(addprefix $@.new/,$(FUZZ_FORMATS) $(FUZZ_OTHERS))
	@cp tests/samples/*.bugge $@.new/model
	@for seed in edges/snap edges/written pajek/sections auto/adjacency; do \
		$(PROGRAM) extract --quiet $(FUZZ_SEEDS)/$$seed -o $@.new/model/$${seed#*/} >/dev/null \
		|| exit; done
	@gzip -n <$(FUZZ_SEEDS)/edges/snap >$@.new/auto/gzip
	@iconv -f UTF-8 -t UTF-16 <$(FUZZ_SEEDS)/edges/gephi >$@.new/auto/utf16
	@printf 'tr\350fle,\200\n' >$@.new/auto/cp1252
	@printf '<?xml version="1.0" encoding="KOI8-R"?><graphml>\301' >$@.new/graphml/declared
	@mv $@.new $@

# One thread takes every task of a parallel job, which keeps a target on its core and repeatable.
$(FUZZ_RUNS): fuzz-run-%:
	@rm -rf $(FUZZ_BUILD)/short/$* && mkdir -p $(FUZZ_BUILD)/$(FUZZ_CORPUS)/$*
	@OMP_MAX_ACTIVE_LEVELS=0 $(FUZZ_BUILD)/fuzz-$* $(FUZZ_FLAGS) -max_len=4096 -timeout=25 \
		-artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/$(FUZZ_CORPUS)/$* $(FUZZ_BUILD)/made/$* \
		$(wildcard $(FUZZ_SEEDS)/$(subst threads,edges,$(subst auto,*,$*))) 2>$(FUZZ_BUILD)/$*.log || \
		{ tail -n 40 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

# From here on, $(BUILD) is the instrumented build.
fuzz-programs: $(FUZZ_TARGETS:%=$(BUILD)/fuzz-%)

$(FUZZ_FORMATS:%=$(BUILD)/tests/fuzz/%.c.o): $(BUILD)/tests/fuzz/%.c.o: tests/fuzz/graph.c | $(READY)
	@mkdir -p $(@D)
	$(SAY)$(COMPILE_C) -DFUZZ_FORMAT='"$*"' -c $< -o $@

$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.c.o \
		$(BUILD)/tests/fuzz/fuzz.c.o $(BUILD)/tests/fuzz/round_trip.c.o $(INTERNAL_LIB)
	$(SAY)$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

-include $(wildcard $(BUILD)/tests/fuzz/*.d)
