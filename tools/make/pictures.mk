NEEDS_compare-generated = python3-matplotlib python3-igraph
NEEDS_rules-picture = $(GRAPHVIZ)

.PHONY: compare-generated rules-picture

## compare-generated: redo the table and plot in docs/generating.md, from the graphs in DATASETS
compare-generated: $(PROGRAM)
	$(PYTHON) tools/compare_generated.py '$(DATASETS)' --bugge $(PROGRAM)

## rules-picture: redraw the README's rules, from the demo and the DBLP graph in DATASETS
rules-picture: demo
	$(PROGRAM) rules $(BUILD)/demo.bugge --top 1 --format svg -o docs/images/demo.svg
	$(PROGRAM) extract '$(DATASETS)/out.dblp-cite' --kmax 8 -o $(BUILD)/dblp.bugge
	$(PROGRAM) rules $(BUILD)/dblp.bugge --top 8 --format svg -o docs/images/rules.svg
