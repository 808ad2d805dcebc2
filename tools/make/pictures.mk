NEEDS_compare-generated = python3-matplotlib python3-igraph
NEEDS_rules-picture = $(GRAPHVIZ)
NEEDS_labels-picture = $(GRAPHVIZ)
NEEDS_examples = $(GRAPHVIZ) python3

.PHONY: compare-generated rules-picture labels-picture examples

## compare-generated: redo the table and plot in results/generated.md, from the graphs in DATASETS
compare-generated: $(PROGRAM)
	$(PYTHON) tools/compare_generated.py '$(DATASETS)' --bugge $(PROGRAM)

## rules-picture: redraw the README's rules, from the demo and the DBLP graph in DATASETS
rules-picture: demo
	$(PROGRAM) rules $(BUILD)/demo.bugge --top 1 --format svg -o docs/images/demo.svg
	$(PROGRAM) extract '$(DATASETS)/out.dblp-cite' --kmax 8 --objective evidence -o $(BUILD)/dblp.bugge
	$(PROGRAM) rules $(BUILD)/dblp.bugge --top 3 -o docs/images/rules.svg

## labels-picture: redraw MUTAG's rules, from the TU Dortmund folder MUTAG in DATASETS
labels-picture: $(PROGRAM)
	printf '%s\t%s\n' 0 C 1 N 2 O 3 F 4 I 5 Cl 6 Br >$(BUILD)/atoms.tsv
	printf '%s\t%s\n' 0 aromatic 1 single 2 double 3 triple >$(BUILD)/bonds.tsv
	$(PROGRAM) extract '$(DATASETS)/MUTAG' --grammar undirected --kmax 8 -o $(BUILD)/mutag.bugge \
		--vertex-label-names $(BUILD)/atoms.tsv --edge-label-names $(BUILD)/bonds.tsv
	$(PROGRAM) rules $(BUILD)/mutag.bugge --sort bits --at best --top 3 -o docs/images/mutag.svg

## examples: redo the output and the picture in docs/recipes.md, from the graphs and MUTAG in DATASETS
examples: $(PROGRAM)
	$(PYTHON) -B tools/rerun_examples.py '$(DATASETS)' docs/recipes.md --bugge $(PROGRAM)
	$(PROGRAM) interesting '$(DATASETS)/out.maayan-Stelzl' --null swap --samples 999 --top 4 \
		-o docs/images/significance.svg
