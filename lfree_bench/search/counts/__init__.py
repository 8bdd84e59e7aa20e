"""The number of independent sets of a hypergraph."""
