"""Plain tables of level and luminance, Lab or XYZ, with or without a header."""

import re
from collections import Counter
from itertools import islice, pairwise

from chartgen.errors import ChartgenError, quoted
from chartgen.files.table import DELIMITERS, Row, Table, split_line, split_rows, table_under
from chartgen.measurements.fields import Fields
from chartgen.measurements.source import Source
from chartgen.numerals import to_number

HEX_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")
_ROWS_TO_JUDGE_BY = 300
_UNNAMED = "name them with --columns, such as 'level,Y', 'level,X,Y,Z' or 'level,L,a,b' (a dash skips one)"


def read_plain(text: str, columns: str | None) -> Source:
    if columns:
        rows = _numeric_rows(text)
        return _source(Table(_padded(re.split(r"[,;\s]+", columns.strip()), rows), rows))
    table = table_under(text, _is_header)
    if table and _width(table.rows) == len(table.header):
        return _with_level(table)
    rows = _numeric_rows(text)
    if header := _worded_header(text, rows):
        return _with_level(Table(header, rows))
    if table and 1 < _width(table.rows) < len(table.header) and re.search(r"[\t;,|]", _line_above(text, rows)):
        return _with_level(table)  # its last columns are mostly empty
    header, meaning = _guessed_header(rows, _line_above(text, rows))
    return _source(Table(_padded(header, rows), rows), f"No column names were found: {meaning}.")


def _source(table: Table, *assumptions: str) -> Source:
    return Source("plain table", {}, table, list(assumptions))


def _with_level(table: Table) -> Source:
    """Beside the readings, a single column of another name can only be the level."""
    fields = Fields(table.header)
    if fields.inks or fields.hex is not None or len(fields.unknown) != 1:
        return _source(table)
    (column,) = fields.unknown
    if any(to_number(row.cell(column).removesuffix("%")) is None for row in table.rows[:3]):
        return _source(table)
    name = table.header[column]
    header = [*table.header[:column], "level (%)" if "%" in name else "level", *table.header[column + 1 :]]
    return _source(Table(header, table.rows), f"The column {quoted(name)} was read as the level.")


def _is_header(cells: list[str]) -> bool:
    if len(cells) < 2 or any("." in cell and to_number(cell) is not None for cell in cells):
        return False
    try:
        return Fields(cells).is_measurement
    except ChartgenError:  # headings, though ambiguous ones: that is said once it is clear how they are split
        return True


def _width(rows: list[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0


def _is_numeric(row: Row) -> bool:
    numbers = sum(to_number(cell) is not None or bool(HEX_COLOUR.fullmatch(cell)) for cell in row.cells)
    return numbers >= 2 and 2 * numbers > len(row.cells)


def _numeric_rows(text: str) -> list[Row]:
    """The rows from the first that is mostly numbers, split at the separator that makes most of them so."""
    lines = text.split("\n")

    def score(delimiter: str) -> int:
        return sum(map(_is_numeric, islice(split_rows(lines, delimiter), _ROWS_TO_JUDGE_BY)))

    # Spaces come before commas here: `0 1,5` is a level and a luminance, and `0,1.5` has no space.
    rows = list(split_rows(lines, max((*DELIMITERS[:3], " ", ","), key=score)))
    first = next((index for index, row in enumerate(rows) if _is_numeric(row)), None)
    if first is None:
        raise ChartgenError("this is not CGATS, not CxF, and no table of numbers with two columns or more")
    return rows[first:]


def _line_above(text: str, rows: list[Row]) -> str:
    above = [line for line in text.split("\n")[: rows[0].line - 1] if line.strip(" \t;,")]
    return above[-1].strip() if above else ""


def _worded_header(text: str, rows: list[Row]) -> list[str] | None:
    """Headings of several words, over columns that only spaces separate."""
    line = _line_above(text, rows).lstrip("# ")
    words = re.sub(r"\s*[(\[][^)\]]*[)\]]|\s+(in\s+)?cd/m\S*", "", line[:2000])
    joined = re.sub(
        r"(?i)\b(gr[ae]y|input|device|drive|pixel|sample|patch|measured|mean) +(?=level|value|code|id\b|lum)",
        r"\1_",
        words,
    )
    splits = (re.split(r"\s{2,}|\t", line), words.split(), joined.split())
    return next((cells for cells in splits if len(cells) == _width(rows) and _is_header(cells)), None)


def _guessed_header(rows: list[Row], above: str) -> tuple[list[str], str]:
    cells = rows[0].cells
    colours = [index for index, cell in enumerate(cells) if HEX_COLOUR.fullmatch(cell)]
    if colours == [2]:
        return [
            "id",
            "luminance",
            "hex",
        ], "they were read as number, luminance and hex colour, as pacsDisplay writes them"
    if (
        not above.startswith("#")
        and 2 in (len(split_line(above, mark, 0)) for mark in DELIMITERS)
        and _width(rows) == 2
    ):
        raise ChartgenError(f"the headings {quoted(above)} name no luminance, density, Lab or XYZ; {_UNNAMED}")
    if _width(rows) == 2 and _is_even(rows, 1) and not _is_even(rows, 0):
        return ["luminance", "level"], "the evenly spaced second was read as the level, and the first as luminance"
    if _width(rows) == 2:
        return ["hex" if colours == [0] else "level", "luminance"], "the two were read as level and luminance"
    raise ChartgenError(f"the {_width(rows)} columns have no names that chartgen knows; {_UNNAMED}")


def _is_even(rows: list[Row], column: int) -> bool:
    values = sorted({value for row in rows if (value := to_number(row.cell(column))) is not None})
    gaps = [high - low for low, high in pairwise(values)]
    return len(gaps) > 1 and max(gaps) < 1.2 * min(gaps)


def _padded(header: list[str], rows: list[Row]) -> list[str]:
    return header + ["-"] * (_width(rows) - len(header))
