# `make` builds the program and the libraries. `make help` lists the other targets.
#
# The fragments in tools/make/ may use:
#   COMPILE_C, COMPILE_CXX   a compiler with every flag but -c
#   INTERNAL_LIB, LIBS       the library with its private names visible, and what it links
#   LIB_SOURCES, PROGRAM, JEMALLOC, PYTHON, and READY (an order-only prerequisite: the packages)
# They may set NEEDS_target to the Debian packages that `make setup target` adds to the build's.
# A comment that starts with "## target:" is a line of `make help`.

BUILD ?= build
CFLAGS ?= -O3 -g
CXXFLAGS ?= $(CFLAGS)
PYTHON ?= /usr/bin/python3
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory

# V=1 shows each command in full.
QUIET = $(if $(V),,@)
SAY = $(if $(V),,@echo "  $@"; )

VERSION := $(shell sed -n 's/^.define BUGGE_VERSION "\(.*\)"/\1/p' include/bugge.h)
SONAME := libbugge.so.0

ifdef SANITIZE
SANITIZE_FLAGS := -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer \
	-DBUGGE_CHECK_INVARIANTS
endif

SOURCE_FLAGS = -D_GNU_SOURCE -Iinclude -Isrc -fopenmp -Wall -Wextra $(DEPS_CFLAGS) $(CPPFLAGS)
# Every x86-64 processor since 2008 counts bits, and those without a prefetch for writing ignore it.
# Anything newer is chosen at run time.
BASELINE_FLAGS := $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),-mpopcnt -mprfchw)
CODE_FLAGS = $(BASELINE_FLAGS) $(if $(WERROR),-Werror) -fPIC -fvisibility=hidden -fno-semantic-interposition \
	$(SANITIZE_FLAGS) -MMD -MP
COMPILE_C = $(CC) -std=c11 $(SOURCE_FLAGS) $(CODE_FLAGS) $(CFLAGS)
COMPILE_CXX = $(CXX) -std=c++17 $(SOURCE_FLAGS) $(BLISS_CFLAGS) $(CODE_FLAGS) $(CXXFLAGS)
LINK = $(CC) -fopenmp $(SANITIZE_FLAGS) $(CFLAGS) $(LDFLAGS)

CLI_SOURCES := $(sort $(wildcard src/cli/*.c))
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(sort $(wildcard src/*/*.c src/*/*/*.c src/*/*.cc)))
CLI_OBJECTS := $(CLI_SOURCES:%=$(BUILD)/%.o)
LIB_OBJECTS := $(LIB_SOURCES:%=$(BUILD)/%.o)

PROGRAM := $(BUILD)/bugge
STATIC_LIB := $(BUILD)/libbugge.a
SHARED_LIB := $(BUILD)/libbugge.so.$(VERSION)
INTERNAL_LIB := $(BUILD)/internal.a
READY := $(BUILD)/packages.found
# As an order-only prerequisite, this keeps `make -j setup test` in order.
SETUP := $(filter setup setup-dev,$(MAKECMDGOALS))

.PHONY: all clean help

## all: build the program and the libraries (the default)
all: $(PROGRAM) $(STATIC_LIB) $(SHARED_LIB)

$(BUILD)/%.c.o: %.c | $(READY)
	@mkdir -p $(@D)
	$(SAY)$(COMPILE_C) -c $< -o $@

$(BUILD)/%.cc.o: %.cc | $(READY)
	@mkdir -p $(@D)
	$(SAY)$(COMPILE_CXX) -c $< -o $@

$(INTERNAL_LIB): $(LIB_OBJECTS)
	$(SAY)rm -f $@ && $(AR) rcs $@ $^

# One object with only the public names global, so that the rest cannot clash with a user's.
$(STATIC_LIB): $(LIB_OBJECTS)
	$(QUIET)$(LD) -r --force-group-allocation $^ -o $(BUILD)/bugge.o
	$(QUIET)$(OBJCOPY) --wildcard --keep-global-symbol='bugge_*' $(BUILD)/bugge.o
	$(SAY)rm -f $@ && $(AR) rcs $@ $(BUILD)/bugge.o

$(SHARED_LIB): $(LIB_OBJECTS) src/libbugge.map
	$(SAY)$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=src/libbugge.map $(LIB_OBJECTS) \
		$(LIBS) -o $@
	$(QUIET)ln -sf $(@F) $(BUILD)/$(SONAME)
	$(QUIET)ln -sf $(SONAME) $(BUILD)/libbugge.so

$(PROGRAM): $(CLI_OBJECTS) $(STATIC_LIB)
	$(SAY)$(LINK) $^ $(JEMALLOC) $(LIBS) -o $@

## clean: remove what was built
clean:
	rm -rf $(BUILD)

help:
	@sed -n 's/^## //p' Makefile tools/make/*.mk | sort -t: -k1,1 | \
		awk '{ name = $$1; sub(/:/, "", name); $$1 = ""; printf "  make %-14s%s\n", name, $$0 }'

include $(sort $(wildcard tools/make/*.mk))
-include $(CLI_OBJECTS:.o=.d) $(LIB_OBJECTS:.o=.d)
