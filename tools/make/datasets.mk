NEEDS_datasets = python3 ca-certificates
NEEDS_demo = $(GRAPHVIZ)
DATASETS ?= datasets

.PHONY: datasets demo

## datasets: download and verify the real graphs, in DATASETS=DIR if given
datasets: | $(SETUP)
	@$(PYTHON) tools/datasets.py '$(DATASETS)' $(if $(MIRROR),--mirror '$(MIRROR)')

# A ring of six with a chord, lettered as the program will print it.
DEMO_RULE := a->e->d->b->f->c->{a,d}; outside edges enter a and leave b

## demo: grow a graph from one rule, and find that rule again
demo: $(PROGRAM)
	$(PROGRAM) synth planted --vertices 3000 --rule '$(DEMO_RULE)' -o $(BUILD)/demo.tsv
	$(PROGRAM) extract $(BUILD)/demo.tsv -o $(BUILD)/demo.bugge
	$(PROGRAM) report $(BUILD)/demo.bugge -o $(BUILD)/demo.html
