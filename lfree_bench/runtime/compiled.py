"""How kernels are compiled: cached on disk, free of the GIL, announced, and off the clock."""

import logging
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from lfree_bench.runtime.control import CLOCK

CLOCK.pause()
try:
    import numba
    from numba import extending
    from numba.core import event

    from lfree_bench.runtime.kernel_cache import KernelCache
finally:
    CLOCK.resume()

Function = TypeVar("Function", bound=Callable[..., Any])

# Callers leave out an intrinsic's first parameter, which no annotation can say.
intrinsic: Callable[[Any], Any] = extending.intrinsic

_log = logging.getLogger(__name__)


def _may_be_inlined(home: str, package: str) -> bool:
    return home.startswith(package) or (home.startswith("lfree_bench.") and ".kernels." in home)


def _source_stamp(module: str) -> int:
    """A checksum of a module and of the neighbours and kernels from which it takes names, directly or not."""
    package, found = module.rpartition(".")[0], [module]
    for name in found:
        homes = {str(getattr(value, "__module__", "")) for value in vars(sys.modules[name]).values()}
        found += sorted(home for home in homes.difference(found) if _may_be_inlined(home, package))
    return zlib.crc32(b"".join(Path(str(sys.modules[name].__file__)).read_bytes() for name in found))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    # Numba watches only a kernel's own file, and would keep old code after a change to a helper.
    function.__qualname__ += f"_{_source_stamp(function.__module__):x}"
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # there is no writable folder for the cache
        compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a helper into the kernels that call it."""
    return cast(Function, numba.njit(error_model="numpy", forceinline=True)(function))


class _PauseClock(event.Listener):
    def on_start(self, _: event.Event) -> None:
        CLOCK.pause()

    def on_end(self, _: event.Event) -> None:
        CLOCK.resume()


class _Announce(event.Listener):
    def __init__(self) -> None:
        self.announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith("lfree_bench"):
            self.announced = True
            _log.info("compiling kernels for this kind of problem; later runs reuse them")

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compiler_lock", _PauseClock())
event.register("numba:compile", _Announce())
