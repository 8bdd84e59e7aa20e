"""What the compiled loops of optima, counts and intervals share. Importing any kernel loads Numba."""

import lfree_bench.runtime.compiled  # noqa: F401  (first, so that the loading is off the clock)
