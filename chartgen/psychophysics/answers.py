"""Reads an observer's answers from a table or a filled-in PDF, and checks that they belong to the key."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any, NamedTuple

from chartgen import limits
from chartgen.errors import ChartgenError, inform, listed, located, quoted, warn
from chartgen.psychophysics.trials import GAPS
from chartgen.support.manifest import Manifest
from chartgen.support.numerals import to_number
from chartgen.support.sources import Source, first_bytes, name_of, read_bytes
from chartgen.tables.choices import TableOptions
from chartgen.tables.columns import (
    Columns,
    WantedColumns,
    note_unused,
    one_column_each,
    table_with,
    wanted_columns,
)

# --- Reads the answers that someone has typed into the fields of a blind test's PDF.

_FIELD_NAME = re.compile(r"trial-(\d+)(_\d+)?")  # a second answer sheet's fields are numbered
_TEST_NAME = re.compile(r"\bT[0-9A-F]{7}\b")


class AnswerField(NamedTuple):
    page: int
    trial: str
    value: str


class Form(NamedTuple):
    fields: list[AnswerField]
    tests: set[str]  # the names that are printed on the pages with fields


def is_pdf(source: Source) -> bool:
    """Whether a file starts as a PDF does. A pipe cannot be read twice, so there the suffix tells."""
    start = first_bytes(source, 4)
    return name_of(source).suffix.casefold() == ".pdf" if start is None else start == b"%PDF"


def read_form(path: Source) -> Form:
    data = read_bytes(path)
    with located(path), _as_refusals():
        form = _form_in(data)
        if not form.fields:
            raise ChartgenError(
                "this PDF has no answer fields. Printing or scanning removes them: save the filled-in file itself, "
                "or type the answers into a table"
            )
    return form


def _form_in(data: bytes) -> Form:
    import pypdf  # 0.1 s that a table does not need

    reader = pypdf.PdfReader(io.BytesIO(data))
    if reader.is_encrypted and not reader.decrypt(""):
        raise ChartgenError("this PDF needs a password; save it without one")
    limits.PAGES.check(len(reader.pages))
    # Most programs keep a value in the form's own list of fields, and some only in the field on the page.
    listed = {name: field.get("/V") for name, field in (reader.get_fields() or {}).items()}
    form = Form([], set())
    for number, page in enumerate(reader.pages, start=1):
        fields = list(_fields_on(page, number, listed))
        if fields:
            form.fields.extend(fields)
            form.tests.update(_TEST_NAME.findall(page.extract_text()))
    return form


def _fields_on(page: Any, number: int, listed: dict[str, Any]) -> Iterator[AnswerField]:
    for annotation in page.annotations or ():
        field = annotation.get_object()
        if "/T" not in field and "/Parent" in field:
            field = field["/Parent"]
        name = _text(field.get("/T"))
        if found := _FIELD_NAME.fullmatch(name):
            yield AnswerField(number, trial=found[1], value=_text(field.get("/V")) or _text(listed.get(name)))


def _text(entry: Any) -> str:
    """A value may be a string, a stream or null, and may stand elsewhere in the file."""
    if entry is None:
        return ""
    value = entry.get_object()
    if hasattr(value, "get_data"):
        value = value.get_data()
    if isinstance(value, bytes):
        value = value.decode("utf-16" if value.startswith(b"\xfe\xff") else "latin-1")
    return value.strip() if isinstance(value, str) else ""


@contextmanager
def _as_refusals() -> Iterator[None]:
    """pypdf logs each fault that it repairs, and raises errors of many kinds for those that it cannot."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    except ChartgenError:
        raise
    except Exception as error:
        raise ChartgenError(f"this PDF is damaged, cut off or encrypted: {error}") from None
    finally:
        logger.setLevel(level)


# --- Reads an observer's answers, and checks that they belong to the key.

ANSWER_COLUMNS = WantedColumns(texts=("trial", "answer", "test", "observer"), optional=("test", "observer"))
_TRIAL_COLUMNS = WantedColumns(texts=("trial", "test"), optional=("test",))  # beside a column for each observer
NUMBER_PAD = {"8": "N", "9": "NE", "6": "E", "3": "SE", "2": "S", "1": "SW", "4": "W", "7": "NW"}
_GERMAN = {"O": "E", "NO": "NE", "SO": "SE"}  # Ost is east
_NOT_SEEN = ("", "5", "0", "?")
_SPELLINGS = {gap: gap for gap in GAPS} | NUMBER_PAD | _GERMAN | dict.fromkeys(_NOT_SEEN, "")


class Entry(NamedTuple):
    """One answer as it was written."""

    place: str  # in its file, for messages
    trial: str
    answer: str


class _Written(NamedTuple):
    place: str
    tests: set[str]
    by_observer: dict[str, list[Entry]]


def read_answers(path: Source, key: Manifest, options: TableOptions) -> dict[str, dict[str, str]]:
    """For each observer in a table or a filled-in PDF, the gap named in each trial; empty where none was seen.

    The one observer of a file that names none is called by the empty string.
    """
    place, tests, by_observer = _in_form(path) if is_pdf(path) else _in_table(path, options)
    with located(place):
        check_test(tests, key.test, key.earlier_test)
    return {
        name: _checked(entries, key, f"{place}, observer {quoted(name)}" if name else place)
        for name, entries in by_observer.items()
    }


def _in_form(path: Source) -> _Written:
    form = read_form(path)
    entries = [Entry(f"page {field.page}", field.trial, field.value) for field in form.fields]
    return _Written(str(path), form.tests, {"": entries})


def _in_table(path: Source, options: TableOptions) -> _Written:
    found = table_with(path, options, [ANSWER_COLUMNS, _TRIAL_COLUMNS])
    if ANSWER_COLUMNS.are_among(found.header):
        table = wanted_columns(found, ANSWER_COLUMNS)
        by_observer = _by_name_in_row(table)
    else:
        table = one_column_each(found, _TRIAL_COLUMNS.texts, ANSWER_COLUMNS, _holds_remarks)
        by_observer = {name: _entries(table, name) for name in table.texts if name not in _TRIAL_COLUMNS.texts}
    note_unused(found, table)
    found.notes.tell(found.place)
    table.warn_of_unused_units(["answer"], "an answer is a point of the compass or a digit of the number pad")
    return _Written(table.place, set(table.texts.get("test", ())), by_observer)


def _by_name_in_row(table: Columns) -> dict[str, list[Entry]]:
    """A name may stand only in its first row."""
    by_observer: dict[str, list[Entry]] = {}
    name = ""
    for own, entry in zip(table.texts.get("observer", repeat("")), _entries(table, "answer"), strict=False):
        name = own or name
        by_observer.setdefault(name, []).append(entry)
    return by_observer


def _entries(table: Columns, heading: str) -> list[Entry]:
    rows = zip(table.lines, table.texts["trial"], table.texts[heading], strict=True)
    return [Entry(f"line {line}", trial, answer) for line, trial, answer in rows]


def _holds_remarks(cells: Iterable[str]) -> bool:
    spellings = set(map(_spelling, cells)) - {""}
    return bool(spellings) and spellings.isdisjoint(_SPELLINGS)


def _checked(entries: list[Entry], key: Manifest, place: str) -> dict[str, str]:
    trials = dict.fromkeys(trial.trial for trial in key.trials or ())
    with located(place):
        answers = gaps_by_trial(entries)
        if unknown := [name for name in answers if name not in trials]:
            raise ChartgenError(f"the key has no trial {listed(unknown)}; does this sheet belong to another key?")
    if missing := [name for name in trials if name not in answers]:
        warn(f"{place} has no row for the trials {listed(missing)}; they are left out (a blank answer is 'not seen')")
    return answers


def check_test(named: Iterable[str], test: str | None, earlier: str | None = None) -> None:
    """`earlier` is the name that an earlier release gave the same trials."""
    others = {name.upper() for name in named if name} - {str(test).upper()}
    if earlier in others:
        others -= {earlier}
        inform(
            f"{earlier} is an earlier release's name for these trials, and does not tell the device, model or "
            "viewing conditions; the result holds if the key was made with the options of that test"
        )
    if test and others:
        raise ChartgenError(f"these answers belong to another key: test {listed(sorted(others))}, not {test}")


def gaps_by_trial(entries: Iterable[Entry]) -> dict[str, str]:
    answers: dict[str, str] = {}
    places: dict[str, str] = {}
    for place, trial, written in entries:
        name = _plain(trial)
        spelling = _spelling(written)
        if not name:
            raise ChartgenError(f"{place} names no trial")
        if name in answers:
            raise ChartgenError(
                f"trial {name} is repeated, on {places[name]} and {place}; "
                "several observers need their names in a column headed observer"
            )
        if spelling not in _SPELLINGS:
            raise ChartgenError(
                f"{place}, trial {name}: {quoted(written)} is no answer; "
                f"use {', '.join(GAPS)}, a number-pad digit, or a blank"
            )
        answers[name] = _SPELLINGS[spelling]
        places[name] = place
    return answers


def _spelling(written: str) -> str:
    return _plain(written).upper().replace("-", "").replace(" ", "")


def _plain(cell: str) -> str:
    """A spreadsheet may have turned 7 into 7.0 or 007."""
    number = to_number(cell)
    if number is not None and number.is_integer() and abs(number) < 1e9:
        return str(int(number))
    return cell
