PACKAGES += python3 ca-certificates
DATASETS ?= datasets

.PHONY: datasets demo

## datasets: download and verify the real graphs, in DATASETS=DIR if given
datasets: | $(SETUP)
	@$(PYTHON) tools/datasets.py '$(DATASETS)' $(if $(MIRROR),--mirror '$(MIRROR)')

## demo: extract a grammar from a generated graph
demo: $(PROGRAM)
	$(PROGRAM) synth rings --vertices 3000 -o $(BUILD)/demo.tsv
	$(PROGRAM) extract $(BUILD)/demo.tsv --shortcut 2 -o $(BUILD)/demo.bugge
