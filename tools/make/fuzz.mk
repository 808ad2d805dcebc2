DEV_PACKAGES += clang libclang-rt-dev libomp-dev

# One target for each parser, one for detection, one for the writer and one for the model reader.
FUZZ_FORMATS := auto edges adjlist mtx gml graphml pajek
FUZZ_TARGETS ?= $(FUZZ_FORMATS) names model
FUZZ_SECONDS ?= 600
FUZZ_SEEDS := tests/fuzz/seeds
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_RUNS := $(FUZZ_TARGETS:%=fuzz-run-%)

.PHONY: fuzz fuzz-short fuzz-build fuzz-programs $(FUZZ_RUNS)

## fuzz: run each libFuzzer target for FUZZ_SECONDS (600); -j runs them side by side
fuzz: FUZZ_FLAGS = -max_total_time=$(FUZZ_SECONDS)
fuzz: FUZZ_CORPUS = corpus
fuzz: $(FUZZ_RUNS)

## fuzz-short: a few seconds of each libFuzzer target, from the seeds alone
fuzz-short: FUZZ_FLAGS = -seed=1 -runs=10000
fuzz-short: FUZZ_CORPUS = short
fuzz-short: $(FUZZ_RUNS)

fuzz-build:
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang CXX=clang++ SANITIZE=address,undefined,fuzzer-no-link \
		CFLAGS='-O1 -g' fuzz-programs

# The seeds that are not text are made from those that are.
$(FUZZ_BUILD)/made: $(PROGRAM) $(wildcard $(FUZZ_SEEDS)/*/*)
	@rm -rf $@ $@.new && mkdir -p $(addprefix $@.new/,$(FUZZ_FORMATS) names model)
	@cp tests/samples/*.bugge $@.new/model
	@for seed in edges/snap edges/written pajek/sections auto/adjacency; do \
		$(PROGRAM) extract --quiet $(FUZZ_SEEDS)/$$seed -o $@.new/model/$${seed#*/} >/dev/null \
		|| exit; done
	@gzip -n <$(FUZZ_SEEDS)/edges/snap >$@.new/auto/gzip
	@iconv -f UTF-8 -t UTF-16 <$(FUZZ_SEEDS)/edges/gephi >$@.new/auto/utf16
	@printf 'tr\350fle,\200\n' >$@.new/auto/cp1252
	@printf '<?xml version="1.0" encoding="KOI8-R"?><graphml>\301' >$@.new/graphml/declared
	@mv $@.new $@

$(FUZZ_RUNS): fuzz-run-%: fuzz-build $(FUZZ_BUILD)/made
	@rm -rf $(FUZZ_BUILD)/short/$* && mkdir -p $(FUZZ_BUILD)/$(FUZZ_CORPUS)/$*
	@$(FUZZ_BUILD)/fuzz-$* $(FUZZ_FLAGS) -max_len=4096 -timeout=25 \
		-artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/$(FUZZ_CORPUS)/$* $(FUZZ_BUILD)/made/$* \
		$(wildcard $(FUZZ_SEEDS)/$(subst auto,*,$*)) 2>$(FUZZ_BUILD)/$*.log || \
		{ tail -n 40 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

# From here on, $(BUILD) is the instrumented build.
fuzz-programs: $(FUZZ_TARGETS:%=$(BUILD)/fuzz-%)

$(FUZZ_FORMATS:%=$(BUILD)/tests/fuzz/%.c.o): $(BUILD)/tests/fuzz/%.c.o: tests/fuzz/graph.c | $(READY)
	@mkdir -p $(@D)
	$(SAY)$(COMPILE_C) -DFUZZ_FORMAT='"$*"' -c $< -o $@

$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.c.o \
		$(BUILD)/tests/fuzz/fuzz.c.o $(INTERNAL_LIB)
	$(SAY)$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

-include $(wildcard $(BUILD)/tests/fuzz/*.d)
