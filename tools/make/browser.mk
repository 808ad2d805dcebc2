NEEDS_test-browser = $(GRAPHVIZ) python3 chromium chromium-driver python3-selenium

.PHONY: test-browser

## test-browser: open the HTML report in headless Chromium
test-browser: $(PROGRAM)
	BUGGE=$(abspath $(PROGRAM)) PYTHONPATH=tests/cli $(PYTHON) -B -m unittest discover -s tests/browser
