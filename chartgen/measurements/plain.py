"""Plain tables of level and luminance, Lab or XYZ, with or without a header."""

import re
from collections import Counter
from itertools import islice

from chartgen.errors import ChartgenError
from chartgen.files.table import DELIMITERS, Row, Table, split_rows, table_under
from chartgen.measurements.fields import Fields
from chartgen.measurements.source import Source
from chartgen.numerals import to_number

HEX_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")
_ROWS_TO_JUDGE_BY = 300
_UNNAMED = "name them with --columns, such as 'level,Y', 'level,X,Y,Z' or 'level,L,a,b' (a dash skips one)"


def read_plain(text: str, columns: str | None) -> Source:
    table = None if columns else table_under(text, _is_header)
    if table and _width(table.rows) == len(table.header):
        return Source("plain table", {}, table, [])
    rows = _numeric_rows(text)
    if columns:
        return Source("plain table", {}, Table(_padded(re.split(r"[,;\s]+", columns.strip()), rows), rows), [])
    if table and (header := _worded_header(text, rows)):
        return Source("plain table", {}, Table(header, rows), [])
    if (
        table
        and not any(row.line < table.rows[0].line for row in rows if table.rows)
        and _width(table.rows) < len(table.header)
    ):
        return Source("plain table", {}, table, [])
    header, meaning = _guessed_header(rows)
    return Source("plain table", {}, Table(_padded(header, rows), rows), [f"No column names were found: {meaning}."])


def _is_header(cells: list[str]) -> bool:
    return (
        len(cells) > 1
        and not any(to_number(cell) is not None and "." in cell for cell in cells)
        and Fields(cells).is_measurement
    )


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


def _worded_header(text: str, rows: list[Row]) -> list[str] | None:
    """Headings of several words, over columns that only spaces separate."""
    above = [line for line in text.split("\n")[: rows[0].line - 1] if line.strip()]
    line = above[-1].lstrip("# ").strip() if above else ""
    words = re.sub(r"\s*[(\[][^)\]]*[)\]]|\s+(in\s+)?cd/m\S*", "", line[:2000])
    joined = re.sub(
        r"(?i)\b(gr[ae]y|input|device|drive|pixel|sample|patch|measured|mean) +(?=level|value|code|id\b|lum)",
        r"\1_",
        words,
    )
    splits = (re.split(r"\s{2,}|\t", line), words.split(), joined.split())
    return next((cells for cells in splits if len(cells) == _width(rows) and _is_header(cells)), None)


def _guessed_header(rows: list[Row]) -> tuple[list[str], str]:
    cells = rows[0].cells
    colours = [index for index, cell in enumerate(cells) if HEX_COLOUR.fullmatch(cell)]
    if colours == [2]:
        return [
            "id",
            "luminance",
            "hex",
        ], "they were read as number, luminance and hex colour, as pacsDisplay writes them"
    if _width(rows) == 2:
        return ["hex" if colours == [0] else "level", "luminance"], "the two were read as level and luminance"
    raise ChartgenError(f"the {_width(rows)} columns have no names that chartgen knows; {_UNNAMED}")


def _padded(header: list[str], rows: list[Row]) -> list[str]:
    return header + ["-"] * (_width(rows) - len(header))
