NEEDS_test-library = $(GRAPHVIZ) libcmocka-dev
NEEDS_test-cli = $(GRAPHVIZ) python3 python3-networkx python3-igraph python3-pandas \
	$(NEEDS_reproduce) $(NEEDS_scaling)
NEEDS_test = $(NEEDS_test-library) $(NEEDS_test-cli)
NEEDS_test-asan = $(NEEDS_test)
NEEDS_test-tsan = $(NEEDS_test-library) $(CLANG)

# ONLY=NAME narrows a run to the files test_NAME*.c and test_NAME*.py.
C_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/test_$(ONLY)*.c tests/*/test_$(ONLY)*.c)))
CLI_TESTS := $(sort $(wildcard tests/cli/test_$(ONLY)*.py))
SUPPORT_OBJECTS := $(patsubst %,$(BUILD)/%.o,$(wildcard tests/support/*.c))
WRAPPED := malloc calloc realloc reallocarray aligned_alloc posix_memalign strdup strndup free
# Seconds for each test program, so that a loop that never ends is a failure.
TEST_SECONDS ?= 600
LIMITED = timeout --verbose --foreground --kill-after=10 $(TEST_SECONDS)

.PHONY: test test-library test-cli test-asan test-tsan $(C_TESTS:=.run) $(CLI_TESTS:=.run)
.SECONDARY: $(C_TESTS:=.c.o) $(SUPPORT_OBJECTS)

$(BUILD)/tests/%.c.o: SOURCE_FLAGS += -Itests
$(C_TESTS:=.c.o) $(SUPPORT_OBJECTS): | $(BUILD)/cmocka.found

$(BUILD)/cmocka.found: | $(READY)
	@$(call check_headers) cmocka.h=libcmocka-dev && touch $@

$(C_TESTS): %: %.c.o $(SUPPORT_OBJECTS) $(INTERNAL_LIB)
	$(SAY)$(LINK) $(WRAPPED:%=-Wl,--wrap=%) $(filter %.o,$^) $(INTERNAL_LIB) $(LIBS) \
		-lcmocka -o $@

$(BUILD)/tests/test_arguments: $(patsubst %,$(BUILD)/src/cli/%.c.o,arguments call progress signals)

## test: run the library's tests and the commands' tests
test: test-library test-cli
	@$(if $(C_TESTS)$(CLI_TESTS),echo "All tests passed.",echo "No test matches."; exit 1)

test-library: $(C_TESTS:=.run)
test-cli: $(CLI_TESTS:=.run)

$(C_TESTS:=.run): %.run: %
	@$(LIMITED) $<

$(CLI_TESTS:=.run): %.run: % $(PROGRAM)
	$(SAY)BUGGE=$(abspath $(PROGRAM)) SANITIZE=$(SANITIZE) PYTHONPATH=tests/cli \
		$(LIMITED) $(PYTHON) -B -m unittest $(basename $(<F))

## test-asan: the tests under AddressSanitizer and UndefinedBehaviorSanitizer
test-asan:
	$(MAKE) BUILD=$(BUILD)/asan SANITIZE=address,undefined CFLAGS='-O1 -g' test

# libgomp's own synchronisation is invisible to ThreadSanitizer; libomp's is not.
## test-tsan: the library's tests under ThreadSanitizer, with clang and libomp
test-tsan:
	TSAN_OPTIONS='ignore_noninstrumented_modules=1 halt_on_error=1' $(MAKE) BUILD=$(BUILD)/tsan \
		CC=clang CXX=clang++ SANITIZE=thread CFLAGS='-O1 -g' test-library

-include $(C_TESTS:=.c.d) $(SUPPORT_OBJECTS:.o=.d)
