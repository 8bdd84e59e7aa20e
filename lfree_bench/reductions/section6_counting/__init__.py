"""Section 6: the number of free subsets gives the number of independent sets."""
