"""Finds the sets within one table, in its columns or its rows. Readings of different sets are no repeats."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.errors import ChartgenError
from chartgen.tables import vocabulary as words
from chartgen.tables.cells import column_of, mostly, number_in
from chartgen.tables.choices import SetChoice
from chartgen.tables.extents import IsHeader
from chartgen.tables.found_tables import FoundTable
from chartgen.tables.lighting import lamp_columns, lamp_in_heading
from chartgen.tables.meanings import ColumnMeanings, find_columns
from chartgen.tables.units import luminance_unit_in, split_heading
from chartgen.tables.vocabulary import heading_key

_MOST_SETS = 200
_FEWEST_LEVELS = 3
_SCATTER_OF_REPEATS = 0.05  # the median share by which repeats may differ; meters and prints stay well below it
_HEADED_AS_SET = ("set", "condition", "measurementcondition", "messbedingung")
# The measurement conditions of ISO 13655, and whether gloss is included.
_CONDITION = re.compile(r"(?i)M[0-3]|SC[IE]|SP(IN|EX)|(specular )?(in|ex)cluded")
_LUMINANCE_WORD = re.compile(r"(?i)^(lum\w*|lv?|y)[\s_]+|[\s_]+(lum\w*|lv?|y)$")
_GREY = re.compile(r"(?i)gr[ae]y(scale)?|grau|white|wei(ss|ß)|neutral|w|rgb|all")


def one_set(table: FoundTable, choice: SetChoice, is_header: IsHeader, lamp: str | None) -> FoundTable:
    """The table with the columns and rows of one set. `lamp` is the illuminant that the user asks for."""
    if sets := _side_by_side(table, is_header) or _by_lamp(table) or _by_channel(table, choice, is_header):
        table = _with_columns(table, sets, _choose(list(sets), choice, lamp))
    for column in condition_columns(table):
        split = _with_rows(table, column, choice, lamp)
        table = table if split is table else split.renamed({column: "-"})
    for column in _lamp_columns(table):
        table = _with_rows(table, column, choice, lamp)
    splitting = _splitting_column(table)
    if splitting is not None and is_header(table.renamed({splitting: "-"}).header):  # unless the caller reads it
        table = _with_rows(table, splitting, choice, lamp).renamed({splitting: "-"})
    if choice.unmet and (named := _column_that_holds(table, choice.unmet)) is not None:
        table = _with_rows(table, named, choice, lamp).renamed({named: "-"})
    return table


def _choose(names: list[str], choice: SetChoice, lamp: str | None) -> str:
    """Unless told: the set for the user's lamp, a display's greys, or the first that is not another kind of Lab."""
    preferred = [
        *(name for name in names if lamp and lamp.casefold() in re.split(r"\W+", name.casefold())),
        *(name for name in names if _GREY.fullmatch(name)),
        *(name for name in names if not words.NOT_CIELAB.search(name)),
        *names,
    ]
    return names[choice.among(names, usual=names.index(preferred[0]))]


# --- Sets of columns.

ColumnSets = dict[str, list[int]]


def _with_columns(table: FoundTable, sets: ColumnSets, chosen: str) -> FoundTable:
    others = [column for name, columns in sets.items() if name != chosen for column in columns]
    names = dict.fromkeys(others, "-")
    if len(sets[chosen]) == 1:  # a channel's name would pass for a level
        (column,) = sets[chosen]
        if unit := luminance_unit_in(table.header[column]):
            names[column] = f"luminance ({unit.written})"
        elif column in words.channel_columns(table.header):
            names[column] = "luminance"
    columns = sets[chosen]
    return table.renamed(names).only(lambda row: any(map(row.cell, columns)))


def _side_by_side(table: FoundTable, is_header: IsHeader) -> ColumnSets:
    """The same headings twice: under titles of their own, or with an empty column between."""
    width = len(table.header)
    empty = [index for index in range(width) if not table.header[index] and not any(table.sample.cells(index))]
    titled = [index for index, title in enumerate(table.over[:width]) if title and title != table.header[index]]
    for starts in (titled, [0, *(index + 1 for index in empty)]):
        spans = [[i for i in range(start, stop) if i not in empty] for start, stop in pairwise([*starts, width])]
        spans = [span for span in spans if span]
        keys = {tuple(heading_key(table.header[index]) for index in span) for span in spans}
        if len(spans) > 1 and len(keys) == 1 and is_header(table.header[: spans[0][-1] + 1]):
            titles = [table.over[span[0]] if span[0] < len(table.over) else "" for span in spans]
            return dict(zip(distinct(titles), spans, strict=True))
    return {}


def _by_lamp(table: FoundTable) -> ColumnSets:
    sets: ColumnSets = {}
    for index, heading in enumerate(table.header):
        if lamp := lamp_in_heading(heading):
            sets.setdefault(lamp, []).append(index)
    keys = [{heading_key(table.header[index]) for index in columns} for columns in sets.values()]
    return sets if len(sets) > 1 and len(set.intersection(*keys)) >= 3 else {}


def _by_channel(table: FoundTable, choice: SetChoice, is_header: IsHeader) -> ColumnSets:
    """A column of luminances for each of a display's channels, or for each of several displays."""
    lit = [index for index, heading in enumerate(table.header) if luminance_unit_in(heading)]
    lit = [index for index in lit if not words.is_aim_or_statistic(table.header[index])] or words.channel_columns(
        table.header
    )
    names = [_LUMINANCE_WORD.sub("", split_heading(table.header[index])[0]) for index in lit]
    others = [heading for index, heading in enumerate(table.header) if index not in lit]
    are_parts_of_one = any(heading_key(name).rstrip("12") in ("x", "z", "dy") for name in names)
    has_level = any(words.LEVEL.fullmatch(heading_key(heading)) for heading in others)
    if not (len(set(names)) == len(names) > 1 and has_level and is_header([*others, "Y"])) or are_parts_of_one:
        return {}
    is_picked = any(part.casefold() in name.casefold() for part in choice.unmet for name in names if not part.isdigit())
    are_repeats = any(words.READING.fullmatch(heading_key(name)) or name.isdigit() for name in names)
    first, *further = (column_of(table.sample, index) for index in lit)
    differ = not are_repeats and any(_differ(first, other) for other in further)
    if is_picked or differ or any(map(_GREY.fullmatch, names)):
        return {name: [index] for name, index in zip(names, lit, strict=True)}
    return {}


def _differ(first: Floats, second: Floats) -> bool:
    """Whether two series of readings at the same levels are too far apart to be repeats."""
    both = (first > 0) & (second > 0)
    gaps = np.abs(np.log(first[both] / second[both]))
    return len(gaps) >= _FEWEST_LEVELS and bool(np.median(gaps) > _SCATTER_OF_REPEATS)


def distinct(titles: Sequence[str]) -> list[str]:
    """A name for each set: its title, or its number where that does not tell it from the others."""
    return [title if title and titles.count(title) == 1 else str(number) for number, title in enumerate(titles, 1)]


# --- Sets of rows.


def _with_rows(table: FoundTable, column: int, choice: SetChoice, lamp: str | None) -> FoundTable:
    names = _values_in(table, column)
    if not names:
        return table
    chosen = _choose(names, choice, lamp)
    if len(names) == 1:
        return table
    return table.only(lambda row: _set_key(row.cell(column)) in (_set_key(chosen), ""))


def _values_in(table: FoundTable, column: int) -> list[str]:
    """The different cells of a column; none if they are too many to be the names of sets."""
    names: dict[str, str] = {}
    for row in table.rows():
        names.setdefault(_set_key(row.cell(column)), row.cell(column))
        if len(names) > _MOST_SETS:
            return []
    return [name for key, name in names.items() if key]


def _set_key(cell: str) -> str:
    """People type `Grey` in one row and `grey` in the next."""
    return unicodedata.normalize("NFKC", cell).casefold().rstrip(".")


def condition_columns(table: FoundTable) -> list[int]:
    """Those that state how each row was measured. A few samples may as well be named M1, M2 and M3."""
    found = []
    for column in range(len(table.header)):
        cells = table.sample.cells(column)
        are_names = len(set(cells)) == len(cells) and not all(cell.upper().startswith("S") for cell in cells)
        is_headed_so = heading_key(table.header[column]) in _HEADED_AS_SET
        if mostly(_CONDITION.fullmatch, cells) and (is_headed_so or not are_names):
            found.append(column)
    return found


def _lamp_columns(table: FoundTable) -> list[int]:
    """A bare 2 under `Observer` may be a person."""
    return [index for index in lamp_columns(table.sample) if not all(map(str.isdecimal, table.sample.cells(index)))]


def _meanings(table: FoundTable) -> ColumnMeanings | None:
    """Those of a table of readings."""
    with suppress(ChartgenError):  # a caller that needs them will say what is wrong
        meanings = find_columns(table.sample)
        return None if meanings.brightness is None else meanings
    return None


def _splitting_column(table: FoundTable) -> int | None:
    """Among readings of a device: one that is headed as a set, or whose groups read differently at the same levels."""
    meanings = _meanings(table)
    if meanings is None or not meanings.device:
        return None
    for column in sorted(index for index in (*meanings.unknown, meanings.name, meanings.id) if index is not None):
        key = heading_key(table.header[column])
        cells = table.sample.cells(column)
        if column in condition_columns(table) or words.READING.fullmatch(key):
            continue
        if key in _HEADED_AS_SET and number_in(cells[0]) is None:
            return column
        if _FEWEST_LEVELS * len(set(cells)) <= len(cells) and _groups_differ(table, column, meanings):
            return column
    return None


def _groups_differ(table: FoundTable, column: int, meanings: ColumnMeanings) -> bool:
    assert meanings.brightness is not None
    groups: dict[str, dict[tuple[str, ...], float]] = {}
    for row in table.rows():
        if (reading := number_in(row.cell(meanings.brightness))) is not None and reading > 0:
            groups.setdefault(_set_key(row.cell(column)), {})[tuple(map(row.cell, meanings.device))] = reading
        if len(groups) > _MOST_SETS:
            return False
    first, *others = sorted(groups.values(), key=len, reverse=True) or [{}]
    readings = floats(list(first.values()))
    return any(_differ(readings, floats([other.get(level, np.nan) for level in first])) for other in others)


def _column_that_holds(table: FoundTable, wanted: list[str]) -> int | None:
    """Any column of words splits the rows, if the user names one of them."""
    spellings = {part.casefold() for part in wanted if number_in(part) is None}
    worded = [index for index in range(len(table.header)) if any(map(str.isalpha, "".join(table.sample.cells(index))))]
    return next((index for index in worded if spellings & set(map(str.casefold, _values_in(table, index)))), None)
