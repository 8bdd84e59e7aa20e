"""Our own search: optima, counts and intervals, each beside its kernels."""
