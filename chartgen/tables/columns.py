"""Reads named columns of a table, with their units. Every cell must be sound.

It works in batches, so only the values stay in memory.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chartgen.arrays import Flags, Floats
from chartgen.errors import ChartgenError, listed, located, quoted, warn
from chartgen.support.numerals import in_range
from chartgen.support.sources import Source
from chartgen.tables import vocabulary as words
from chartgen.tables.choices import NoTableError, TableOptions
from chartgen.tables.column_values import NumberColumn, TextColumn, Texts
from chartgen.tables.delimited import check_width
from chartgen.tables.found_tables import FoundTable
from chartgen.tables.headers import LINES_ABOVE_HEADER
from chartgen.tables.meanings import name_column
from chartgen.tables.reader import find_table
from chartgen.tables.reading_notes import UNUSED_COLUMNS, cited
from chartgen.tables.units import NO_UNIT, Unit, split_heading
from chartgen.tables.vocabulary import heading_key
from chartgen.tables.workbook import TableText, table_texts

_ROWS_IN_A_BATCH = 10_000


class WantedColumns(NamedTuple):
    """The columns that a table may have. Those also listed as `optional` may be missing or empty."""

    numbers: Sequence[str] = ()
    texts: Sequence[str] = ()
    optional: Sequence[str] = ()

    @property
    def required(self) -> list[str]:
        return [name for name in (*self.numbers, *self.texts) if name not in self.optional]

    def are_among(self, headings: Sequence[str]) -> bool:
        return len(_present(self.required, headings)) == len(self.required)


class Columns(NamedTuple):
    place: str  # the file and its sheet, for messages
    lines: NDArray[np.int64]
    numbers: dict[str, Floats]
    texts: dict[str, Texts]
    units: dict[str, Unit]
    names: Texts | None  # of the rows, if the table has a column for them
    unused: list[str]  # the headings of the other columns

    def refuse_rows(self, faulty: Flags, fault: str) -> None:
        if faulty.any():
            raise ChartgenError(f"{self.place}: line {self.lines[faulty.argmax()]}: {fault}")

    def warn_of_unused_units(self, names: Sequence[str], reason: str) -> None:
        stated = [name for name in names if self.units.get(name, NO_UNIT) != NO_UNIT]
        for written in dict.fromkeys(self.units[name].written for name in stated):
            sharing = [name for name in stated if self.units[name].written == written]
            warn(f"{self.place}: the unit {quoted(written)} of {listed(sharing)} is not used: {reason}")


def read_columns(path: Source, options: TableOptions, wanted: WantedColumns, *, names_unused: bool = True) -> Columns:
    """The first table that has these columns. What else the file holds is told to the user."""
    table = table_with(path, options, [wanted])
    columns = wanted_columns(table, wanted)
    if names_unused:
        note_unused(table, columns)
    table.notes.tell(table.place)
    return columns


def table_with(path: Source, options: TableOptions, layouts: Sequence[WantedColumns]) -> FoundTable:
    sheets = table_texts(path, options.sheet)
    table = find_table(path, sheets, options, [layout.are_among for layout in layouts])
    if table is None:
        raise missing_header(path, sheets, options, [layout.required for layout in layouts])
    return table


def wanted_columns(table: FoundTable, wanted: WantedColumns) -> Columns:
    with located(table.place):
        numbers, texts = (
            {name: index for name in names if (index := find_column(table.header, name)) is not None}
            for names in (wanted.numbers, wanted.texts)
        )
    return collect(table, numbers, texts, wanted.optional)


def one_column_each(
    table: FoundTable, shared: Sequence[str], usual: WantedColumns, are_remarks: Callable[[Texts], bool]
) -> Columns:
    """The `shared` columns, and all others as texts under their own headings, which are names such as observers'.

    With fewer than two of those, the table more likely has the `usual` columns under other headings.
    Columns of remarks are left unused, unless there are no others: the caller then refuses their first cell.
    """
    with located(table.place):
        own = {name: index for name in shared if (index := find_column(table.header, name)) is not None}
        others = [(name, i) for i, name in enumerate(table.header) if i not in own.values() and name not in ("", "-")]
        if len(others) < 2:
            missing = [name for name in usual.required if name not in own]
            raise ChartgenError(_no_header(usual.required, missing, examples=[usual.required]))
        if len(dict(others)) < len(others):
            raise ChartgenError("two columns have the same heading; give each a name of its own")
    columns = collect(table, {}, own | dict(others))
    remarks = [name for name, _ in others if are_remarks(columns.texts[name])]
    if len(remarks) == len(others):
        return columns
    texts = {name: cells for name, cells in columns.texts.items() if name not in remarks}
    return columns._replace(texts=texts, unused=[*columns.unused, *remarks])


def note_unused(table: FoundTable, columns: Columns) -> None:
    if columns.unused:
        table.notes.add(UNUSED_COLUMNS, names=cited(*columns.unused))


def collect(
    table: FoundTable,
    numbers: Mapping[str, int],
    texts: Mapping[str, int],
    optional: Collection[str] = (),
    *,
    claimed: Collection[int] = (),
) -> Columns:
    """Reads the columns at these positions. Those that are `claimed` serve another end, and hold no names."""
    used = {*numbers.values(), *texts.values(), *claimed}
    free = {index: heading_key(name) for index, name in enumerate(table.header) if index not in used and name != "-"}
    name_index = name_column(table.sample, free)
    number_columns = [NumberColumn(name, i, table.units[i], name in optional) for name, i in numbers.items()]
    text_columns = {name: TextColumn(index) for name, index in texts.items()}
    name_columns = [] if name_index is None else [TextColumn(name_index)]
    with located(table.place):
        lines = _fill(table, [*number_columns, *text_columns.values(), *name_columns])
        values = {column.name: each for column in number_columns if (each := column.values()) is not None}
    names = name_columns[0].values() if name_columns else None
    units = {column.name: column.unit for column in number_columns if column.name in values}
    return Columns(
        place=table.place,
        lines=lines,
        numbers=values,
        texts={name: column.values() for name, column in text_columns.items()},
        units=units | {name: table.units[index] for name, index in texts.items()},
        names=names if names is not None and any(names) else None,
        unused=[table.header[index] for index in free if index != name_index and table.header[index]],
    )


def _fill(table: FoundTable, columns: Sequence[NumberColumn | TextColumn]) -> NDArray[np.int64]:
    """Also gives the line of each row."""
    rows = table.rows()
    lines = []
    while batch := list(islice(rows, _ROWS_IN_A_BATCH)):
        for row in batch:
            check_width(row, len(table.header))
        for column in columns:
            column.add(batch)
        lines.append(np.array([row.line for row in batch]))
    if not lines:
        raise ChartgenError("there are no rows under the header")
    return np.concatenate(lines)


# --- Finds a column by its name.


def find_column(headings: Sequence[str], name: str) -> int | None:
    """Letter case counts only where it tells columns apart, as with the luminance Y and the chromaticity y."""
    found = [index for index, heading in enumerate(headings) if _key(heading) == _key(name)]
    spellings = set(map(_spelling, headings))
    if name == "Y" and "x" in spellings and "dy" not in spellings:
        luminances = [index for index in found if _spelling(headings[index]) != "y"]
        if found and not luminances and not _other_luminances(headings):
            raise ChartgenError("the column y beside x is a chromaticity; head the luminances with a capital Y")
        found = luminances
    if name == "Y" and not found:
        found = _other_luminances(headings)
    return _the_one(found, headings, name) if found else None


def _the_one(found: list[int], headings: Sequence[str], name: str) -> int:
    as_written = [index for index in found if headings[index] == name]
    same_case = [index for index in found if _spelling(headings[index]) == name]
    without_ratio = [index for index in same_case if not split_heading(headings[index])[1].written.startswith("/")]
    for candidates in (found, same_case, without_ratio if name == "dY" else [], as_written if "(" in name else []):
        if len(candidates) == 1:
            return candidates[0]
    raise ChartgenError(f"{len(found)} columns are headed {name}; say which to read with --columns")


def _other_luminances(headings: Sequence[str]) -> list[int]:
    """Y under another name. `Y1` is that of a pair."""
    return [index for index, heading in enumerate(headings) if _is_other_luminance(_key(heading))]


def _is_other_luminance(key: str) -> bool:
    return key != "y" and not key[-1:].isdigit() and bool(words.LUMINANCE.fullmatch(key))


def _key(heading: str) -> str:
    return heading_key(heading) or heading


def _spelling(heading: str) -> str:
    name, _ = split_heading(heading)
    return re.sub(r"[\s_*]", "", name).replace("Δ", "d").replace("∆", "d")


def _present(names: Sequence[str], headings: Sequence[str]) -> list[str]:
    """A heading counts for one name only."""
    unclaimed = Counter(map(_key, headings))
    present = []
    for name in names:
        others = filter(_is_other_luminance, unclaimed) if name == "Y" else ()
        if key := next((key for key in (_key(name), *others) if unclaimed[key]), None):
            unclaimed[key] -= 1
            present.append(name)
    return present


def missing_header(
    path: Source, sheets: Sequence[TableText], options: TableOptions, layouts: Sequence[Sequence[str]]
) -> NoTableError:
    """Names the layout that some line comes closest to."""
    lines = (line for sheet in sheets for line in islice(sheet.lines(), LINES_ABOVE_HEADER))
    headers = [options.column_names] if options.columns else [re.split(r"[\t;|, ]", line[:2000]) for line in lines]
    matches = ((layout, _present(layout, header)) for header in headers for layout in layouts)
    required, found = max(matches, key=lambda match: len(match[1]), default=(layouts[0], []))
    missing = [name for name in required if name not in found]
    if options.columns:
        fault = f"--columns lacks {', '.join(missing)}" if missing else "there are no rows of values"
        return NoTableError(f"{path}: {fault}")
    names = [quoted(sheet.sheet_name) for sheet in sheets if sheet.sheet_name is not None]
    message = _no_header(required, missing if found else [], [required] if found else layouts[:2], names)
    return NoTableError(f"{path}: {message}")


def _no_header(
    required: Sequence[str], missing: Sequence[str], examples: Sequence[Sequence[str]], sheets: Sequence[str] = ()
) -> str:
    message = f"no header line names the columns {', '.join(required)}"
    if sheets:
        message += f" in the sheet {listed(sheets)}"
    if missing:
        message += f"; missing: {', '.join(missing)}"
    such_as = " or ".join(f"'{','.join(layout)}'" for layout in examples)
    advice = f"If they have other headings, name them in their order with --columns, such as {such_as}"
    return f"{message}. {advice} (a dash skips one)"


# --- Brings luminances and tristimulus values from the units of their table to ours, with white at 100.


def relative_luminances(
    table: Columns, wanted: Sequence[str], white_luminance: float | None, alike: Sequence[str] = ()
) -> list[Floats]:
    """The named columns. One that states no unit has that of the others, as X and Z beside `Y (cd/m2)`.

    `alike` are all the columns that share a unit, if they are more than those wanted.
    """
    names = alike or wanted
    if white_luminance is not None:
        in_range("the white luminance in cd/m2", white_luminance, 1, 10_000)
    for name in names:
        if table.units[name].kind in ("logarithm", "percent of Y", "share of Y"):
            written = quoted(table.units[name].written)
            raise ChartgenError(f"{table.place}: {name} has the unit {written}; give the plain values of {name}")
    unknown = [name for name in names if table.units[name].kind == "unknown"]
    table.warn_of_unused_units(unknown, "the values are taken as they stand")
    stated = {name: table.units[name] for name in names if name not in unknown and table.units[name] != NO_UNIT}
    shared = next(iter(stated.values()), NO_UNIT)
    if white_luminance is None:
        white_luminance = _assumed_white(table, stated)
    return [table.numbers[name] * _factor(stated.get(name, shared), white_luminance) for name in wanted]


def _assumed_white(table: Columns, stated: dict[str, Unit]) -> float:
    """The white in cd/m2 that leaves the first luminance as it is written."""
    luminances = [unit for unit in stated.values() if unit.kind == "luminance"]
    if not luminances:
        return 100.0
    written = quoted(luminances[0].written)
    if len(luminances) < len(stated):
        raise ChartgenError(f"{table.place}: some columns are in {written} and some relative; give --white-luminance")
    warn(
        f"{table.place}: the unit {written} is not used: the values are taken as they stand, as if white were 100. "
        "Give --white-luminance to scale them to your white"
    )
    return 100 * luminances[0].factor


def _factor(unit: Unit, white_luminance: float) -> float:
    if unit.kind == "luminance":
        return 100 * unit.factor / white_luminance
    return unit.factor
