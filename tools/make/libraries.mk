# Where the libraries are. pkg-config is asked, but none of them needs a .pc file.
# These are expanded in recipes, so that `make setup all` sees what it has just installed.

# A prefix that is searched before the system's: by default an active conda environment with bliss.
BUGGE_DEPS ?= $(and $(CONDA_PREFIX),$(wildcard $(CONDA_PREFIX)/include/bliss),$(CONDA_PREFIX))
DEPS_CFLAGS = $(addprefix -isystem ,$(BUGGE_DEPS:=/include))
DEPS_LIBS = $(foreach folder,$(BUGGE_DEPS:=/lib),$(RUN_PATH)$(folder) -L$(folder))
RUN_PATH := -Wl,-rpath,

# $(call ask,QUERY,FALLBACK)
ask = $(shell $(PKG_CONFIG) $1 2>/dev/null || echo $2)

# bliss's classes differ in size if it was built with GMP, so the flags must suit the very library
# that is linked: the system's .pc file says nothing of a private copy.
PRIVATE_BLISS = $(wildcard $(BUGGE_DEPS:=/lib/libbliss.*))
BLISS_FILE = $(firstword $(PRIVATE_BLISS) $(shell $(CXX) -print-file-name=libbliss.so 2>/dev/null))
if_gmp = $(shell grep -qs __gmpz_ '$(BLISS_FILE)' && echo $1)
ask_bliss = $(if $(PRIVATE_BLISS),$2,$(call ask,$1 libbliss-cxx,$2))
BLISS_CFLAGS ?= $(call ask_bliss,--cflags,$(call if_gmp,-DBLISS_USE_GMP))
BLISS_LIBS ?= $(call ask_bliss,--libs,-lbliss $(call if_gmp,-lgmp))

# GNU libiconv, which many conda environments hold, hides the C library's header behind its own.
ICONV_LIBS = $(if $(wildcard $(BUGGE_DEPS:=/lib/libiconv.*)),-liconv)

LIBS = $(DEPS_LIBS) $(BLISS_LIBS) $(call ask,--libs zlib expat libutf8proc,-lz -lexpat -lutf8proc) \
	$(ICONV_LIBS) -lstdc++ -lm

# A sanitizer brings its own allocator.
ifndef SANITIZE
JEMALLOC ?= -Wl,--push-state,--no-as-needed $(call ask,--libs jemalloc,-ljemalloc) -Wl,--pop-state
endif

# $(call check_headers,FLAGS) HEADER=PACKAGE...
check_headers = CC='$(CC)' CXX='$(CXX)' FLAGS='$(DEPS_CFLAGS) $(CPPFLAGS) $1' sh tools/packages.sh check

$(READY): | $(SETUP)
	@$(call check_headers,$(BLISS_CFLAGS)) bliss/graph.hh=libbliss-dev zlib.h=zlib1g-dev \
		expat.h=libexpat1-dev utf8proc.h=libutf8proc-dev \
		$(if $(findstring -ljemalloc,$(JEMALLOC)),jemalloc/jemalloc.h=libjemalloc-dev)
	@mkdir -p $(@D) && touch $@
