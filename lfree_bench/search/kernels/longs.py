"""One integer type for the arguments of a kernel's helpers, which are compiled anew for every other."""

from typing import Any

import numpy as np

as_long: Any = np.int64  # which the type checker would not take for an int
