"""Results as a notebook shows them. Whatever came from the caller is escaped."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

MAX_ROWS = 8
LABELS = ("site", "item", "vertex", "source", "target", "key", "index", "group")
"""The columns whose numbers are names."""


def table(caption: str, columns: Mapping[str, Sequence[Any]], most: int = MAX_ROWS) -> str:
    """The first rows, or nothing if there are none."""
    rows = list(zip(*columns.values(), strict=True))
    shown = [str if name in LABELS else figure for name in columns]
    if not rows:
        return ""
    if len(rows) > most:
        caption += f" ({most} of {len(rows):,})"
    head = "".join(f"<th>{escape(name)}</th>" for name in columns)
    cells = [[escape(show(value)) for show, value in zip(shown, row, strict=True)] for row in rows[:most]]
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in cells)
    html = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f"<div><p><b>{escape(caption)}</b></p>{html}</div>"


def ranked(columns: Mapping[str, Sequence[Any]], by: str, descending: bool) -> Mapping[str, Sequence[Any]]:
    """In the order of one column, if there is such a one."""
    if by not in columns:
        return columns
    order = sorted(range(len(columns[by])), key=columns[by].__getitem__, reverse=descending)
    return {name: [values[row] for row in order] for name, values in columns.items()}


def figure(value: Any) -> str:
    if type(value) is not float:
        return f"{value:,}" if type(value) is int else str(value)
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.5g}"


def block(headline: str, tables: Sequence[str], page: str | None) -> str:
    """A sentence, tables side by side, and a whole page in a frame where its styles cannot leak out."""
    html = (
        f'<p>{escape(headline)}</p><div style="display:flex;flex-wrap:wrap;gap:0 2em">{"".join(tables)}</div>'
    )
    if page is not None:
        style = "width:100%;height:820px;border:0"
        frame = f'<iframe sandbox title="Report" style="{style}" srcdoc="{escape(page)}"></iframe>'
        html += f"<details open><summary>Report</summary>{frame}</details>"
    return f"<div>{html}</div>"
