NEEDS_test-install = $(GRAPHVIZ) python3 git groff-base

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

INSTALLED_PROGRAM = $(DESTDIR)$(BINDIR)/bugge
INSTALLED_LIB = $(DESTDIR)$(LIBDIR)
INSTALLED_HEADER = $(DESTDIR)$(INCLUDEDIR)/bugge.h
INSTALLED_PC = $(INSTALLED_LIB)/pkgconfig/bugge.pc
INSTALLED_MANUAL = $(DESTDIR)$(DATADIR)/man/man1/bugge.1
INSTALLED_COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/bugge
# The loader finds libraries under the system's prefixes only through its cache.
REFRESH_LOADER = $(if $(DESTDIR),,$(if $(filter /usr /usr/local,$(PREFIX)),-ldconfig))

DIST := bugge-$(VERSION)
DIST_FILES = $(wildcard Makefile README.md LICENSE .ci .clang-format .clang-tidy .flake8 \
	.gitignore .mypy.ini pyproject.toml bench docs examples include python results src tests tools) \
	datasets/README.md datasets/example.txt datasets/manifest.tsv

.PHONY: install uninstall dist test-install

all: $(BUILD)/bugge.1

$(BUILD)/bugge.1: tools/manual.sh $(PROGRAM)
	$(SAY)sh tools/manual.sh $(PROGRAM) > $@

## install: install under PREFIX (/usr/local), staged in DESTDIR if given
install: all
	install -D -m 755 $(PROGRAM) '$(INSTALLED_PROGRAM)'
	install -D -m 644 -t '$(INSTALLED_LIB)' $(STATIC_LIB) $(SHARED_LIB)
	ln -sf $(notdir $(SHARED_LIB)) '$(INSTALLED_LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(INSTALLED_LIB)/libbugge.so'
	install -D -m 644 include/bugge.h '$(INSTALLED_HEADER)'
	install -D -m 644 $(BUILD)/bugge.1 '$(INSTALLED_MANUAL)'
	install -D -m 644 tools/bugge.bash '$(INSTALLED_COMPLETION)'
	install -D -m 644 /dev/null '$(INSTALLED_PC)'
	@printf '%s\n' 'prefix=$(PREFIX)' 'libdir=$(LIBDIR)' 'includedir=$(INCLUDEDIR)' '' \
		'Name: bugge' 'Description: Vertex-replacement grammars of directed graphs' \
		'Version: $(VERSION)' 'Cflags: -I"$${includedir}"' 'Libs: -L"$${libdir}" -lbugge' \
		'Libs.private: $(LIBS) -fopenmp' > '$(INSTALLED_PC)'
	$(REFRESH_LOADER)

## uninstall: remove what install put under the same PREFIX and DESTDIR
uninstall:
	rm -f '$(INSTALLED_PROGRAM)' '$(INSTALLED_HEADER)' '$(INSTALLED_PC)' '$(INSTALLED_MANUAL)' \
		'$(INSTALLED_COMPLETION)' \
		$(foreach file,libbugge.a libbugge.so $(SONAME) $(notdir $(SHARED_LIB)),'$(INSTALLED_LIB)/$(file)')
	$(REFRESH_LOADER)

## dist: pack the sources into a tarball that builds without git
dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(DIST).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --exclude=.mypy_cache --transform='s,^,$(DIST)/,S' $(DIST_FILES)

## test-install: install from a tarball and from a clone, then use only the installed files
test-install: | $(READY)
	$(PYTHON) -B -m unittest discover -s tests/install
