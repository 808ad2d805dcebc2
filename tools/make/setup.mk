.PHONY: setup setup-dev

## setup: install the missing Debian packages that building, testing and plotting need
setup:
	@sh tools/packages.sh install $(sort $(PACKAGES))

## setup-dev: also those for the linters, sanitizers, fuzzers, benchmarks and browser test
setup-dev: setup
	@sh tools/packages.sh install $(sort $(DEV_PACKAGES))

$(READY): | $(SETUP)
	@CC='$(CC)' CXX='$(CXX)' PKG_CONFIG='$(PKG_CONFIG)' sh tools/packages.sh check \
		libbliss-cxx=libbliss-dev gmp=libgmp-dev zlib=zlib1g-dev expat=libexpat1-dev \
		libutf8proc=libutf8proc-dev $(if $(value JEMALLOC),jemalloc=libjemalloc-dev)
	@mkdir -p $(@D) && touch $@
