"""The disk cache of compiled kernels. It only saves time, so nothing that is wrong with it may end a run."""

import hashlib
import logging
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

_log = logging.getLogger(__name__)


class _SeparateEntries:
    """An index of its own for each signature and kind of processor.

    Numba numbers the entries of one index without a lock. Two processes that compile different entries at
    once can take the same number, and one's key then leads to the other's code.
    """

    def __init__(self, folder: str, name: str, stamp: Any) -> None:
        self.folder, self.name, self.stamp = folder, name, stamp

    def _name(self, key: Any) -> str:
        return f"{self.name}.{hashlib.sha256(repr((key, numba.__version__)).encode()).hexdigest()[:16]}"

    def load(self, key: Any) -> Any:
        return IndexDataCacheFile(self.folder, self._name(key), self.stamp).load(key)

    def save(self, key: Any, data: Any) -> None:
        entry = IndexDataCacheFile(self.folder, self._name(key), self.stamp)
        with suppress(OSError):  # saving reads the index first, and it may be damaged
            Path(self.folder, f"{self._name(key)}.nbi").unlink()
        entry.save(key, data)


@cache
def _warn_once(reason: str) -> None:
    _log.warning("compiled kernels cannot be kept (%s); set NUMBA_CACHE_DIR to another folder", reason)


class KernelCache(FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        entries = _SeparateEntries(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )
        vars(self)["_cache_file"] = entries

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError as error:
            _warn_once(f"{self.cache_path}: {error.strerror or error}")
