"""A graph's own answers, in plain Python that shares nothing with the solvers of sets."""
