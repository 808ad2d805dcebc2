PACKAGES += graphviz
DEV_PACKAGES += chromium chromium-driver python3-selenium

.PHONY: test-browser

## test-browser: open the HTML report in headless Chromium (needs `make setup-dev`)
test-browser: $(PROGRAM)
	BUGGE=$(abspath $(PROGRAM)) PYTHONPATH=tests/cli $(PYTHON) -B -m unittest discover -s tests/browser
