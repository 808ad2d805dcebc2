# The linters read the headers and modules that the tests, benchmarks and tools use.
NEEDS_lint = clang-format clang-tidy flake8 mypy shellcheck libomp-dev libcmocka-dev \
	$(NEEDS_bench) python3-matplotlib
NEEDS_format = clang-format

# FILES='a.c b.py' narrows `make lint` and `make format` to those files.
FILES = $(sort $(shell find $(wildcard include src tests bench tools examples python) -type f)) \
	$(wildcard .ci/run)
C_FILES = $(filter %.c %.h %.cc,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
TYPED_FILES = $(filter tools/%,$(PYTHON_FILES))
SHELL_FILES = $(filter %.sh %.bash .ci/run,$(FILES))
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cc,$(FILES)))
HEADERS := $(wildcard include/*.h src/*/*.h src/*/*/*.h tests/*.h tests/*/*.h bench/*.h)
# Paths for each function, as in the analyser's shallow mode. The default takes minutes longer.
TIDY_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=75000

.PHONY: lint lint-format lint-tidy lint-scripts format

## lint: run clang-format, clang-tidy, flake8, mypy and shellcheck
lint: lint-format lint-scripts lint-tidy

lint-format: | $(READY)
	$(if $(C_FILES),@clang-format --dry-run --Werror $(C_FILES))

lint-scripts: | $(READY)
	$(if $(PYTHON_FILES),@$(PYTHON) -m flake8 $(PYTHON_FILES))
	$(if $(TYPED_FILES),@$(PYTHON) -m mypy --cache-dir=$(BUILD)/mypy $(TYPED_FILES))
	$(if $(SHELL_FILES),@shellcheck $(SHELL_FILES))

lint-tidy: $(TIDY_STAMPS)

$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy | $(READY)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(if $(filter %.cc,$<),-std=c++17 $(BLISS_CFLAGS),-std=c11) \
		$(SOURCE_FLAGS) -Itests -fno-caret-diagnostics $(TIDY_BUDGET)
	@touch $@

## format: lay out the C and C++ sources
format:
	@clang-format -i $(C_FILES)
