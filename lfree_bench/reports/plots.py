"""One look for every figure. Nothing here touches pyplot or leaves the caller's settings changed."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666")
_MARKERS = "os^Dv<>PX"
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a name with dollar signs is not a formula
    "text.usetex": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "svg.fonttype": "none",  # the viewer draws the text, in whatever script it is
    "svg.hashsalt": "lfree-bench",  # the same figure gives the same bytes
}


@contextmanager
def new_plot(width: float = 7.0, height: float = 4.0) -> Iterator[Axes]:
    """Axes in the house style, sized in inches. Draw, and call `image_bytes`, inside the block."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height), layout="constrained").subplots()


def series_style(index: int) -> dict[str, Any]:
    """A colour and a marker; the pair differs for the first 63 series."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def use_log_scale(axes: Axes, which: str) -> None:
    """Make the axes named in `which` ("x", "y" or "xy") logarithmic, with plain numbers as labels."""
    from matplotlib.ticker import LogLocator, NullFormatter

    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def image_bytes(axes: Axes, kind: str = "svg") -> bytes:
    """The figure as `svg` or `png`."""
    stream = io.BytesIO()
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.savefig(stream, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
    return stream.getvalue()
