"""Section 5: free subsets with a given proportion of the elements."""
