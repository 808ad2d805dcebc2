NEEDS_reproduce = $(GRAPHVIZ) python3-matplotlib librsvg2-bin
NEEDS_scaling = python3-matplotlib time
RESULTS ?= results

# A value counts only if it is on make's command line: names like these are often in environments.
on_command_line = $(filter command,$(origin $1))
pass_on = $(if $(call on_command_line,$1),--$2='$($1)')
RESULTS_FLAGS = --bugge='$(PROGRAM)' --results='$(RESULTS)' --datasets='$(DATASETS)'

.PHONY: reproduce scaling

## reproduce: redo the paper's experiments in results/ (DATASETS=DIR SEEDS=N SAMPLES=N)
reproduce: $(PROGRAM) | $(filter datasets,$(MAKECMDGOALS))
	@$(PYTHON) -B tools/reproduce.py $(RESULTS_FLAGS) $(call pass_on,SEEDS,seeds) \
		$(call pass_on,SAMPLES,samples) $(if $(call on_command_line,DATASETS),--need-datasets)

## scaling: time one thread to all, in results/ (GRAPHS='A B' OPTIONS='...' REPEATS=N THREADS=N)
scaling: $(PROGRAM) | $(filter datasets reproduce,$(MAKECMDGOALS))
	@$(PYTHON) -B tools/scaling.py $(RESULTS_FLAGS) $(call pass_on,GRAPH,graph) \
		$(call pass_on,GRAPHS,graphs) $(call pass_on,OPTIONS,options) \
		$(call pass_on,REPEATS,repeats) $(call pass_on,THREADS,threads)
