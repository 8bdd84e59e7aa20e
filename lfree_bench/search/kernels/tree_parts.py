"""The kernels' side of walking one part of a tree."""

import numpy as np

from lfree_bench.runtime.compiled import inlined
from lfree_bench.search.kernels.pointers import is_raised
from lfree_bench.search.splitting.walks import Flag, Share


@inlined
def belongs(share: Share, serial: int) -> bool:
    """Deal by the golden section, so that no period in the tree can line up with the parts."""
    mixed = np.uint64(serial) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)
    return np.int64(mixed * np.uint64(share.parts) >> np.uint64(32)) == share.part


@inlined
def must_stop(share: Share, nodes: int, stop: Flag) -> bool:
    return nodes > share.budget or is_raised(stop)
