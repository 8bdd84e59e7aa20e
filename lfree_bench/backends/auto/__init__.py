"""The default back end, which chooses a method from the problem's structure."""

from lfree_bench.backends.auto.count_choice import count
from lfree_bench.backends.auto.optimum_choice import maximise

__all__ = ["count", "maximise"]
