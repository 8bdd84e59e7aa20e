"""Grow and improve free subsets of sets that are too large for an exact search."""
