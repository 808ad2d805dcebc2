NEEDS_all = gcc g++ binutils pkg-config libbliss-dev libgmp-dev libjemalloc-dev zlib1g-dev \
	libexpat1-dev libutf8proc-dev
# Newer releases keep the layouts neato and circo in a package of their own.
GRAPHVIZ = graphviz libgvplugin-neato-layout8:optional
CLANG = clang libclang-rt-dev libomp-dev

.PHONY: setup setup-dev

## setup: install the Debian packages that the build and the targets named beside it need
setup:
	@sh tools/packages.sh install $(sort $(foreach goal,all $(MAKECMDGOALS),$(NEEDS_$(goal))))

## setup-dev: install those of every target
setup-dev: | $(filter setup,$(MAKECMDGOALS))
	@sh tools/packages.sh install $(sort $(foreach list,$(filter NEEDS_%,$(.VARIABLES)),$($(list))))

# What builds waits through $(READY). This holds back the rest.
test-asan test-tsan fuzz-build format: | $(SETUP)
