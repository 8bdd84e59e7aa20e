"""Bounds on the optimum that need no search."""
