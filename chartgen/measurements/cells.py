"""Numbers from the cells of a measurement file, where a bad cell costs its row and not the file."""

from collections.abc import Sequence

import numpy as np

from chartgen.arrays import Floats
from chartgen.files.table import Table, check_decimal_mark
from chartgen.numerals import to_number

_LARGEST = 1e7


def numbers(table: Table, columns: Sequence[int]) -> Floats:
    """NaN where a cell holds no usable number, or its row has too many cells."""
    values = np.full((len(table.rows), len(columns)), np.nan)
    for index, column in enumerate(columns):
        cells = [_without_unit(row.cell(column)) if len(row.cells) <= len(table.header) else "" for row in table.rows]
        check_decimal_mark(cells, table.rows)
        values[:, index] = np.array([to_number(cell) for cell in cells], dtype=np.float64)
    return np.where(np.abs(values) <= _LARGEST, values, np.nan)


def _without_unit(cell: str) -> str:
    return cell.removesuffix("%").removesuffix("cd/m2").removesuffix("cd/m²").strip()


def largest(values: Floats) -> float:
    return float(np.max(values, initial=0, where=~np.isnan(values)))
