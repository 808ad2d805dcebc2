"""The parts of `make reproduce` and `make scaling`."""
