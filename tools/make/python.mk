NEEDS_wheel = python3 python3-venv
NEEDS_test-python = $(NEEDS_wheel) $(GRAPHVIZ)
NEEDS_test-wheel = $(NEEDS_wheel) git

VENV ?= $(BUILD)/venv
PIP = $(VENV)/bin/python -m pip --quiet --disable-pip-version-check

.PHONY: wheel test-python test-wheel

$(VENV)/installed: python/requirements-dev.txt | $(SETUP)
	$(SAY)$(PYTHON) -m venv $(VENV) && $(PIP) install --upgrade -r $< && touch $@

## wheel: build a Python wheel that carries its libraries, in build/wheel/
wheel: $(VENV)/installed $(PROGRAM) $(SHARED_LIB)
	@rm -rf $(BUILD)/wheel
	BUGGE_BUILD=$(BUILD) $(VENV)/bin/python -B python/portable_wheel.py $(BUILD)/wheel

## test-python: pytest, the example notebook and mypy, on the installed Python package
test-python: $(VENV)/installed $(PROGRAM) $(SHARED_LIB)
	BUGGE_BUILD=$(BUILD) $(PIP) install --no-build-isolation --no-deps --force-reinstall .
	$(LIMITED) $(VENV)/bin/python -B -m pytest -q $(if $(ONLY),-k '$(ONLY)')
	$(VENV)/bin/python -m mypy --cache-dir=$(BUILD)/mypy-python python

## test-wheel: install the Python package from a git URL, a clone and the wheel, in new environments
test-wheel: wheel
	WHEELS=$(abspath $(BUILD)/wheel) $(PYTHON) -B -m unittest discover -s tests/wheel
