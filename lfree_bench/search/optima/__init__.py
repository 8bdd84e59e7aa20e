"""The largest independent set of a hypergraph."""
