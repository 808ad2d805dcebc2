NEEDS_test-slurm = python3 parallel munge slurmctld slurmd slurm-client

.PHONY: test-slurm

## test-slurm: run the recipes of docs/clusters.md, on a one-node Slurm of their own
test-slurm: $(PROGRAM)
	BUGGE=$(abspath $(PROGRAM)) PYTHONPATH=tests/cli $(LIMITED) \
		$(PYTHON) -B -m unittest discover -s tests/cluster
