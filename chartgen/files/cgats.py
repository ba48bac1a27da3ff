"""Reads and writes CGATS.17 and its dialects. Only the data are needed; every header is optional."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from chartgen.errors import ChartgenError
from chartgen.files.table import Row, Table, split_line

_TOKEN = re.compile(r'"((?:[^"]|"")*)"?|(#.*)|([^\s"]+)')
_KEYWORD = re.compile(r'[\s"]*([A-Za-z][\w.]*)(.*)')
_Lines = Iterator[tuple[int, str]]


class CgatsTable(NamedTuple):
    identifier: str
    keywords: dict[str, str]  # in upper case; the values of a repeated keyword are joined
    table: Table


def is_cgats(text: str) -> bool:
    return bool(re.search(r'(?im)^[ \t"]*BEGIN_DATA(_FORMAT)?\b', text))


def read_cgats(text: str) -> list[CgatsTable]:
    lines = enumerate(text.split("\n"), start=1)
    tables: list[CgatsTable] = []
    keywords: dict[str, str] = {}
    identifier, names = "", list[Row]()
    for number, line in lines:
        word, rest = _keyword(line)
        if word == "BEGIN_DATA_FORMAT":
            names = _block(chain([(number, rest)], lines), "END_DATA_FORMAT")
        elif word == "BEGIN_DATA":
            table = _table(names, _block(lines, "END_DATA"), keywords.get("NUMBER_OF_SETS", ""))
            tables.append(CgatsTable(identifier, keywords, table))
            identifier, keywords = "", {}
        elif word.startswith("BEGIN_"):
            _block(lines, word.replace("BEGIN_", "END_", 1))  # free text
        elif word and (value := _value(rest)):
            keywords[word] = f"{keywords[word]}; {value}" if word in keywords else value
        elif not keywords:
            identifier = word or identifier
    if not tables:
        raise ChartgenError("there is no BEGIN_DATA; is the file cut off?")
    return tables


def _keyword(line: str) -> tuple[str, str]:
    found = _KEYWORD.match(line)
    return (found[1].upper(), found[2]) if found else ("", "")


def _value(rest: str) -> str:
    """A keyword's value, whether it is quoted, bare, or quoted once more by a spreadsheet."""
    bare = rest if '"' in rest else rest.partition("#")[0]
    return " ".join(re.sub(r'"\s+#.*', "", bare[:2000]).replace('"', " ").split()).strip(" ,;")


def _block(lines: Iterable[tuple[int, str]], end: str) -> list[Row]:
    """The lines up to the keyword `end`, each as a row of one cell."""
    rows = []
    for number, line in lines:
        before, closed = line, line.rstrip(' \t",;').upper().endswith(end) or _keyword(line)[0] == end
        if closed:
            before = line[: line.upper().rindex(end)]
        if before.strip(' \t",;') and not before.lstrip(' \t"').startswith("#"):
            rows.append(Row(number, [before]))
        if closed:
            return rows
    raise ChartgenError(f"{end} is missing; the file is cut off")


def _table(names: list[Row], lines: list[Row], stated_sets: str) -> Table:
    if not names:
        raise ChartgenError("there is no BEGIN_DATA_FORMAT to name the columns")
    # A spreadsheet may have changed the separator. Field names hold none, so they tell which it is.
    delimiter = next((mark for mark in ";,\t" if mark in names[0].cells[0].strip(" \t;,")), " ")
    header = [name for row in names for name in _cells(row, delimiter, 0)]
    rows = [Row(row.line, _cells(row, delimiter, len(header))) for row in lines]
    cells = [(row.line, cell) for row in rows for cell in row.cells]
    if stated_sets.isdecimal() and len(stated_sets) < 10 and int(stated_sets) * len(header) == len(cells):
        # A set may run over several lines.
        sets = [cells[start : start + len(header)] for start in range(0, len(cells), len(header))]
        rows = rows if len(rows) == len(sets) else [Row(each[0][0], [c for _, c in each]) for each in sets]
    return Table(header, rows)


def _cells(row: Row, delimiter: str, expected: int) -> list[str]:
    line = row.cells[0]
    if delimiter != " ":
        cells = [cell.strip('"') for cell in split_line(line, delimiter, row.line)]
        if delimiter != "\t" or len(cells) == expected or "" in cells:
            return cells
    tokens = _tokens(line.rstrip(";,"))
    # A spreadsheet that found no separator has put the whole line in quotes.
    return _tokens(tokens[0]) if len(tokens) == 1 else tokens


def _tokens(line: str) -> list[str]:
    return [bare or text.replace('""', '"') for text, comment, bare in _TOKEN.findall(line) if not comment]


def write_cgats(
    identifier: str, keywords: Mapping[str, str], fields: Sequence[str], rows: Sequence[Sequence[str]]
) -> str:
    """One table. Cells are written as they are given."""
    lines = [identifier.ljust(7), ""]
    for name, value in keywords.items():
        lines += [f'KEYWORD "{name}"'] * name.startswith("CHARTGEN") + [f"{name} {quote(value)}"]
    lines += ["", f"NUMBER_OF_FIELDS {len(fields)}", "BEGIN_DATA_FORMAT", " ".join(fields), "END_DATA_FORMAT"]
    lines += ["", f"NUMBER_OF_SETS {len(rows)}", "BEGIN_DATA", *map(" ".join, rows), "END_DATA", ""]
    return "\n".join(lines)


def quote(text: str) -> str:
    """CGATS is ASCII, so other characters are named by their code."""
    plain = " ".join(text.split()).encode("ascii", "backslashreplace").decode()
    return '"' + "".join(filter(str.isprintable, plain)).replace('"', '""') + '"'
