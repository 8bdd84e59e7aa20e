"""The compiled loop of the search from sums."""

import lfree_bench.runtime.compiled  # noqa: F401  (first, so that the loading is off the clock)
