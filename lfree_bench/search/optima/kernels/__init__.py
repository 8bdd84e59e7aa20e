"""The compiled loops that find and prove optima."""

import lfree_bench.runtime.compiled  # noqa: F401  (first, so that the loading is off the clock)
