"""Numbers and tables as a notebook shows them, in the reader's language."""

from __future__ import annotations

import html
import inspect
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ionoteach.arguments import Refusal
from ionoteach.language import _, number

__all__ = ["show", "show_source", "show_table"]

_SYMBOL = re.compile(r"(?<![A-Za-z0-9_])([fghpxyzθλμN]′?)_([0-9cjkmnrvEFHNOTX])(?![A-Za-z0-9_])")
#: A docstring from its first heading, such as "Parameters", to its end.
_DOCSTRING_SECTIONS = re.compile(r'\n\n( *)\w+\n *-{3,}\n.*?"""', re.DOTALL)


def markup(text: str) -> str:
    """`text` as HTML that shows it literally, but for subscripts on symbols such as f_v."""
    return _SYMBOL.sub(r"\1<sub>\2</sub>", html.escape(text))


@dataclass(frozen=True, repr=False)
class Line:
    """One line of plain text."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<p>{markup(self.text)}</p>"


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of plain text under a header, and a closing line."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    closing: str = ""

    def __repr__(self) -> str:
        rows = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, self.closing]).rstrip()

    def _repr_html_(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{markup(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(row(cells, "td") for cells in self.rows)
        closing = Line(self.closing)._repr_html_() if self.closing else ""
        return (
            f"<table><thead>{row(self.header, 'th')}</thead><tbody>{body}</tbody></table>{closing}"
        )


@dataclass(frozen=True, repr=False)
class Source:
    """Code, folded under the name of its file."""

    title: str
    code: str

    def __repr__(self) -> str:
        return f"# {self.title}\n{self.code}"

    def _repr_html_(self) -> str:
        title, code = html.escape(self.title), html.escape(self.code)
        return f"<details><summary><code>{title}</code></summary><pre>{code}</pre></details>"


def show_source(function: Any) -> Source:
    """The installed code of a part of the package, folded under the name of its file.

    Each docstring is cut to its opening, so that the code is in view. `help` shows the rest.

    Parameters
    ----------
    function : function, class or module
        The part to show.

    Returns
    -------
    Source
        A notebook shows it when it is a cell's last line.

    Examples
    --------
    >>> from ionoteach import true_height
    >>> show_source(true_height).title
    'ionoteach/rule.py: true_height'
    """
    code = _DOCSTRING_SECTIONS.sub(r'\n\1"""', inspect.getsource(function))
    if inspect.ismodule(function):
        return Source(function.__name__.replace(".", "/") + ".py", code)
    return Source(f"{function.__module__.replace('.', '/')}.py: {function.__name__}", code)


def show(symbol: str, value: ArrayLike, unit: str = "", spec: str = ".1f") -> Line:
    """A named number, or several, with the decimal mark of the reader's language.

    Parameters
    ----------
    symbol : str
        The name. A notebook shows the T of "h_T" as a subscript.
    value : float or array_like
        The number or numbers.
    unit : str
        The unit to write after them.
    spec : str
        Their format, as for Python's `format`.

    Returns
    -------
    Line
        A notebook shows it when it is a cell's last line.

    Examples
    --------
    >>> show("h_T", 114.5, "km")
    h_T = 114.5 km
    """
    values = "; ".join(_cell(one, spec) for one in np.ravel(value))
    return Line(f"{symbol} = {values} {unit}".rstrip())


def show_table(columns: dict[str, Sequence[float]], spec: str | Sequence[str] = "g") -> Table:
    """A table of numbers, with the decimal mark of the reader's language.

    Parameters
    ----------
    columns : dict
        For each heading, a list of numbers. All lists have the same length.
    spec : str or list of str
        One format, as for Python's `format`, or one for each column.

    Returns
    -------
    Table
        A notebook shows it when it is a cell's last line.

    Examples
    --------
    >>> show_table({"f (MHz)": [2, 5], "h (km)": [204.17, 230.02]}, ["g", ".1f"])
    f (MHz)  h (km)
          2   204.2
          5   230.0
    """
    specs = [spec] * len(columns) if isinstance(spec, str) else spec
    shapes = {np.shape(column) for column in columns.values()}
    if len(shapes) != 1 or len(shapes.pop()) != 1 or len(specs) != len(columns):
        raise Refusal(_("The columns must be lists of one length, with one format for each."))
    rows = [
        [_cell(value, spec) for value, spec in zip(row, specs, strict=True)]
        for row in zip(*columns.values(), strict=True)
    ]
    return Table(list(columns), rows)


def _cell(value: Any, spec: str) -> str:
    if isinstance(value, str):
        return value
    try:
        text = number(
            value if spec.endswith("d") or isinstance(value, complex) else float(value), spec
        )
    except (TypeError, ValueError):
        raise Refusal(
            _("The value {value} cannot be shown as {spec}.", value=repr(value), spec=repr(spec))
        ) from None
    # The sign of a value that rounds to zero is noise, and differs between machines.
    return (
        text.replace("-", "−") if re.search("[1-9i]", text.partition("×")[0]) else text.lstrip("+-")
    )
