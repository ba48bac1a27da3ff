"""Prints a result as a table, as CSV or as JSON."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import click

from chartgen.cli.messages import printable

Cell = str | float | int | bool | None
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


class Listing(NamedTuple):
    """Rows under headings. A heading may end in `:` and a format, such as `Y:.4f`, for the table."""

    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def show(format: str, data: Mapping[str, Any], listing: Listing, after: Iterable[str] = ()) -> None:
    """`after` are lines for people: under the table, or on standard error beside CSV."""
    if format == "json":
        click.echo(json.dumps(_plain(data), allow_nan=False))
        return
    click.echo(as_csv(listing) if format == "csv" else as_table(listing), nl=False)
    for index, line in enumerate(after):
        click.echo("\n" * (format == "table" and not index) + printable(line), err=format == "csv")


def records(columns: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def as_table(listing: Listing) -> str:
    names, formats = zip(*(column.partition(":")[::2] for column in listing.columns), strict=True)
    rows = [[_cell(cell, spec) for cell, spec in zip(row, formats, strict=True)] for row in listing.rows]
    widths = [max(map(len, column)) for column in zip(names, *rows, strict=True)]
    aligned = (
        [
            cell.rjust(width) if spec else cell.ljust(width)
            for cell, width, spec in zip(row, widths, formats, strict=True)
        ]
        for row in (names, *rows)
    )
    return "".join("  ".join(row).rstrip() + "\n" for row in aligned)


def _cell(cell: Cell, spec: str) -> str:
    cell = _plain(cell)
    if cell is None:
        return "-"
    return printable(cell) if isinstance(cell, str) else _without_minus_zero(format(cell, spec))


def _without_minus_zero(numeral: str) -> str:
    return numeral if numeral.strip("-0.") else numeral.lstrip("-")


def as_csv(listing: Listing) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.partition(":")[0] for column in listing.columns)
    writer.writerows([_inert(_plain(cell)) for cell in row] for row in listing.rows)
    return text.getvalue()


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_STARTS_A_FORMULA) else cell


def _plain(value: Any) -> Any:
    """Python's own types, with None for a number that does not exist."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return _plain(value.tolist()) if hasattr(value, "tolist") else value
