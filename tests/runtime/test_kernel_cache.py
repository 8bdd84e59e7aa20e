"""A damaged, full or shared cache costs a compilation and nothing else."""

import errno
import importlib
import sys

import numba
import pytest
from numba.core.caching import IndexDataCacheFile
from numba.core.codegen import JITCPUCodegen

SOURCE = """
from lfree_bench.runtime.compiled import kernel

@kernel
def double(x):
    return 2 * x
"""


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives the kernel as a new process would see it."""
    (tmp_path / "sample").mkdir()
    (tmp_path / "sample" / "doubling.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def load():
        sys.modules.pop("sample.doubling", None)
        return importlib.import_module("sample.doubling").double

    yield load
    sys.modules.pop("sample.doubling", None)
    sys.modules.pop("sample", None)


def was_cached(double):
    assert double(21) == 42
    return bool(double.stats.cache_hits)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_truncated_file_is_compiled_again_and_replaced(fresh, tmp_path, suffix, kept):
    assert not was_cached(fresh())
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:kept])
    assert not was_cached(fresh())
    assert was_cached(fresh())


def test_a_cache_that_cannot_be_written_is_named_and_left_out(fresh, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EFBIG, "File too large")

    warnings = []
    monkeypatch.setattr("lfree_bench.runtime.kernel_cache._warn_once", warnings.append)
    monkeypatch.setattr(IndexDataCacheFile, "_save_data", refuse)
    assert not was_cached(fresh()) and not was_cached(fresh())
    assert str(tmp_path / "cache") in warnings[0] and "File too large" in warnings[0]


def test_processors_and_signatures_share_no_file(fresh, tmp_path, monkeypatch):
    assert not was_cached(fresh()) and fresh()(0.25) == 0.5
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.nb?")}
    monkeypatch.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("another", "kind of", "processor"))
    assert not was_cached(fresh())
    assert len(before) == 4 and len(list(tmp_path.rglob("*.nb?"))) == 6
    assert all(path.read_bytes() == content for path, content in before.items())
