"""The graph sizes that the manual states are the ones that the limits allow."""

import re
from pathlib import Path

import pytest

from lfree_bench import TooLargeError
from lfree_bench.api.inputs import as_systems
from lfree_bench.reductions.registry import require_reducible

PAGE = Path(__file__).parents[2] / "docs" / "reductions.md"


def test_each_stated_size_is_the_last_that_fits():
    rows = re.findall(r"\| (\S+=\S+) \| ([\d,]+) \| ([\d,]+) ", PAGE.read_text(encoding="utf-8"))
    assert len(rows) == 10
    for equation, *sizes in rows:
        for reduction, size in zip(("max", "count"), sizes, strict=True):
            system, vertices = as_systems(equation)[0], int(size.replace(",", ""))
            require_reducible(reduction, system, f"cubic:{vertices}", complement=False)
            with pytest.raises(TooLargeError):
                require_reducible(reduction, system, f"cubic:{vertices + 2}", complement=False)
