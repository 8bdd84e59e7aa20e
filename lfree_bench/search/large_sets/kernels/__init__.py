"""The compiled loops that grow and improve a free set."""

import lfree_bench.runtime.compiled  # noqa: F401  (first, so that the loading is off the clock)
