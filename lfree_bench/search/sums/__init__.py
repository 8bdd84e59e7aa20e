"""Exact search from the sums of the chosen elements, for equations whose solutions are too many to list."""
