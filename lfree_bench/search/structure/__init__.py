"""What optima and counts both take from a hypergraph's shape: presolve, parts, tree decompositions."""
