"""Self-contained HTML pages. Everything given to a template is escaped.

A report's template extends `page.html`, fills the block `content`, and shows a `Table` with the macro
`table` and an image with the macro `plot`, both from `parts.html`.
"""

import base64
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from urllib.parse import quote

import jinja2

from lfree_bench.model.integers import to_decimal
from lfree_bench.runtime.files import write_text
from lfree_bench.version import __version__

if TYPE_CHECKING:
    import pandas as pd

Tone = Literal["good", "bad", "warn", "quiet"]
_FILTERED = ("family", "verdict")


@dataclass(frozen=True)
class Table:
    """A table that can be sorted and filtered. The browser draws one page of rows at a time.

    A cell is a string, a number, None, or `[text, sort key, tone, *details]`. A detail is a line of small
    print, or a `link`. `tones` colours cells by their text. `filters` has, for each menu above the table,
    the choices that keep each row; a column named "family" or "verdict" gets its menu anyway.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    tones: Mapping[str, Tone] = field(default_factory=dict)
    filters: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)

    @classmethod
    def of(cls, frame: "pd.DataFrame", tones: Mapping[str, Tone] | None = None) -> "Table":
        rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        return cls([str(column) for column in frame.columns], rows, tones or {})

    def cells(self) -> list[list[Any]]:
        """Each cell as its text, or as `[text, sort key, tone]` where the text does not say it all."""
        return [[self._cell(value) for value in row] for row in self.rows]

    def menus(self) -> list[tuple[str, Sequence[Sequence[str]]]]:
        menus: dict[str, Sequence[Sequence[str]]] = {}
        for index, column in enumerate(self.columns):
            if column in _FILTERED:
                cells = (row[index] for row in self.rows)
                menus[column] = [[cell[0] if isinstance(cell, list) else cell_text(cell)] for cell in cells]
        return list((self.filters or menus).items())

    def _cell(self, value: Any) -> Any:
        if isinstance(value, list):
            return value
        text = cell_text(value)
        if isinstance(value, float) and math.isfinite(value):
            return [text, value, ""]
        return [text, text, self.tones[text]] if text in self.tones else text


def link(text: str, path: str) -> list[str]:
    """A detail of a cell that leads to a file, given by its path from the page's folder."""
    return [text, quote(path, safe="/+")]


def cell_text(value: Any) -> str:
    """A value as people read it in a table: every digit of an integer, three decimals of a float."""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.3f}"
    if value is None:
        return ""
    return to_decimal(value) if isinstance(value, int) else str(value)


def significant(number: float) -> str:
    """Three significant digits, and no exponent."""
    if not number or not math.isfinite(number):
        return "" if math.isnan(number) else "\N{INFINITY}" if number else "0"
    return f"{number:.{max(0, 2 - math.floor(math.log10(abs(number))))}f}"


def write_page(path: Path, template: str, *, title: str, **context: Any) -> None:
    """Fill `templates/<template>` and write it to `path`."""
    page = _environment().get_template(template).render(title=title, version=__version__, **context)
    write_text(path, page)


def _data_uri(image: bytes) -> str:
    kind = "png" if image.startswith(b"\x89PNG") else "svg+xml"
    return f"data:image/{kind};base64,{base64.b64encode(image).decode()}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lfree_bench.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["data_uri"] = _data_uri
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
