"""Scores a printer or display check: the verdict on each, and which of several is best."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from chartgen.errors import ChartgenError, choose, listed, located, quoted, warn
from chartgen.psychophysics import ring_check
from chartgen.psychophysics.answers import is_pdf
from chartgen.psychophysics.observers import distinct_names
from chartgen.psychophysics.ring_check import DIRECTIONS, DISPLAY_FAULTS, FAULTS, RINGS, TONES
from chartgen.support.manifest import Manifest
from chartgen.support.numerals import to_number
from chartgen.support.sources import Source, first_bytes
from chartgen.support.toml_files import check_format
from chartgen.support.words import Words, literal, say
from chartgen.tables.choices import TableOptions
from chartgen.tables.columns import Columns, WantedColumns, one_column_each, table_with, wanted_columns

HEADINGS = ("column", "seen")
_SAVED = ("check", "noticed", "curve", "name", "date", "ratio", "gamut", "format")  # by the page of the display check
COUNT_COLUMNS = WantedColumns(texts=(*HEADINGS, *_SAVED), optional=_SAVED)
_LETTERS = WantedColumns(texts=("column",))  # beside a column for each print
_BLANKS = ("", "-", "–")
_CLEAR_LEAD = 3  # rings; two readings of one print often differ by two in their worst tone

_SOUND = Words("The printer is sound: it keeps detail from deep shadow to almost bare paper.")
_NOTICED = Words("Judged by eye, <meaning>.")
_FAULTY = Words("The printer does not pass.")
_FAULT = Words("Column <column> got to ring <seen> and needs <needed>: <meaning>.")
_FAINT = Words("The middle mark of C, D and E is <seen> and needs to be <needed>: <meaning>.")
_PASSES = Words("“<name>” passes.")
_FAILS = Words("“<name>” does not pass.")
_EVENLY_FAINT = Words("But it is faint throughout: its middle mark is <fewer>, where another has <most>.")
_NO_COLOUR = Words("Column <column> shows no ring. On a colour printer, turn off Greyscale, and check the cartridges.")
_NO_COLOUR_ON_DISPLAY = Words(
    "But you found no ring in column <column> (H is red–green, I yellow–blue). Unless your eyes or the light explain "
    "that, turn off colour filters and reset the saturation."
)
_BEST = Words("“<name>” is best: its worst tone shows <most> rings, and that of “<other>” shows <fewer>.")
_BEST_THOUGH_UNEVEN = Words("Choose it, although it does not pass: even where it falls short, it keeps more detail.")
_TAKE_THE_SOUND_ONE = Words("If you must choose, take “<name>”, which passes.")
_ALONE = Words("“<name>” is best: no other passes.")
_NONE_PASSES = Words("None of these displays passes.")
_TOO_CLOSE = Words(
    "Too close to call: the worst tone of “<name>” shows <most> rings, and that of “<other>” shows <fewer>. "
    "It takes a lead of <lead>."
)
_COLOUR_LEAD = Words("In <colours>, “<name>” shows <most> rings, and “<other>” only <fewer>.")
_COLOURS = {"H": Words("column H (red–green)"), "I": Words("column I (yellow–blue)")}
_BY_EYE = Words("A pale black, a colour cast and stripes are not in these counts: judge them on the sheet.")
_SAME_VIEWER = Words("Displays compare only if one person looked at them all in the same light.")
_SAME_READER = Words("Prints compare only if one person read them all in the same light.")


class Print(NamedTuple):
    """One printed sheet or one display, as one reader saw it."""

    name: str
    seen: dict[str, int]  # rings, by column
    is_display: bool = False
    noticed: tuple[str, ...] = ()  # faults of a display that no ring shows

    @property
    def faults(self) -> list[str]:
        return [*ring_check.faults_of(self.seen), *self.noticed]

    @property
    def worst(self) -> int:
        return min(self.seen[column] for column in TONES)

    @property
    def middle(self) -> int:
        return ring_check.middle_count(self.seen)

    def findings(self) -> Iterator[Words]:
        """Each fault in plain words, and what to try."""
        middle = self.middle
        faults = DISPLAY_FAULTS if self.is_display else FAULTS
        for fault, columns in ring_check.faults_of(self.seen).items():
            meaning = faults[fault].meaning
            if fault == "faint":
                yield _FAINT.format(seen=middle, needed=ring_check.FEWEST_IN_THE_MIDDLE, meaning=meaning)
            else:
                column = min(columns, key=self.seen.__getitem__)
                needed = ring_check.rings_needed(column, middle)
                yield _FAULT.format(column=column, seen=self.seen[column], needed=needed, meaning=meaning)
            yield ring_check.TRY_THIS.format(remedy=faults[fault].remedy)
        for fault in self.noticed:
            yield _NOTICED.format(meaning=faults[fault].meaning)
            yield ring_check.TRY_THIS.format(remedy=faults[fault].remedy)
        if empty := next((column for column in _COLOURS if self.seen.get(column) == 0), None):
            yield (_NO_COLOUR_ON_DISPLAY if self.is_display else _NO_COLOUR).format(column=empty)


class Finding(NamedTuple):
    """A part of a verdict."""

    headline: Words
    details: list[Words]


class CheckScore(NamedTuple):
    test: str | None
    prints: list[Print]

    @property
    def is_of_displays(self) -> bool:
        return self.prints[0].is_display

    @property
    def faults(self) -> list[str]:
        """The faults of any print."""
        return [fault for fault in DISPLAY_FAULTS if any(fault in each.faults for each in self.prints)]

    @property
    def best(self) -> str | None:
        """The print whose worst tone is clearly ahead of all others'. A display must also pass."""
        first, *others = self.ranked()
        if self.is_of_displays and others and others[0].faults:
            return None if first.faults else first.name
        return first.name if others and first.worst - others[0].worst >= _CLEAR_LEAD else None

    @property
    def caveats(self) -> list[Words]:
        if self.is_of_displays:
            return [*([_SAME_VIEWER] if self.prints[1:] else []), ring_check.ORIGIN_OF_THE_RULE]
        return [*([_SAME_READER] if self.prints[1:] else []), _BY_EYE, ring_check.ORIGIN_OF_THE_RULE]

    def verdict(self) -> Iterator[Finding]:
        """The answer first."""
        if len(self.prints) == 1:
            sound, faulty = (
                (ring_check.DISPLAY_SOUND, ring_check.DISPLAY_FAULTY) if self.is_of_displays else (_SOUND, _FAULTY)
            )
            yield Finding(faulty if self.faults else sound, list(self.prints[0].findings()))
            return
        prints = [each._replace(name=literal(each.name)) for each in self.ranked()]
        first, second, *_ = prints
        comparison = (_BEST if self.best else _TOO_CLOSE).format(
            name=first.name, most=first.worst, other=second.name, fewer=second.worst, lead=_CLEAR_LEAD
        )
        if self.is_of_displays and second.faults:
            comparison = _NONE_PASSES if first.faults else _ALONE.format(name=first.name)
        yield Finding(comparison, [*self._advice(first, second), *_colour_leads(prints)])
        best_middle = max((each.middle for each in prints if not (each.is_display and each.faults)), default=0)
        for each in prints:
            details = list(each.findings())
            if not each.faults and best_middle - each.middle >= _CLEAR_LEAD:  # one sheet alone would blame the eye
                details.insert(0, _EVENLY_FAINT.format(fewer=each.middle, most=best_middle))
            yield Finding((_FAILS if each.faults else _PASSES).format(name=each.name), details)

    def _advice(self, first: Print, second: Print) -> Iterator[Words]:
        """A print passes by being even, and wins by its worst tone. This says what to do where the two disagree."""
        if self.is_of_displays:
            return
        if self.best and first.faults:
            yield _BEST_THOUGH_UNEVEN
        sound, other = (second, first) if first.faults else (first, second)
        is_faint = other.middle - sound.middle >= _CLEAR_LEAD
        if not self.best and other.faults and not sound.faults and not is_faint:
            yield _TAKE_THE_SOUND_ONE.format(name=sound.name)

    def verdict_lines(self) -> list[str]:
        """The verdict in English, with the details indented."""
        lines = []
        for headline, details in self.verdict():
            lines += [headline.en, *(f"  {detail.en}" for detail in details)]
        return lines

    def as_dict(self) -> dict[str, Any]:
        return {
            "test": self.test,
            "verdict": " ".join(line.strip() for line in self.verdict_lines()),
            "faults": self.faults,
            "observers": [
                {"name": each.name, "faults": each.faults, "seen": each.seen, "worst": each.worst}
                for each in self.prints
            ],
            "best": self.best,
            "note": " ".join(say(caveat, "en") for caveat in self.caveats),
        }

    def ranked(self) -> list[Print]:
        """The prints, from the best."""
        return sorted(self.prints, key=lambda each: (each.is_display and bool(each.faults), -each.worst))


def _colour_leads(prints: Sequence[Print]) -> Iterator[Words]:
    for column, colours in _COLOURS.items():
        ranked = sorted((each for each in prints if column in each.seen), key=lambda each: each.seen[column])
        if ranked and ranked[-1].seen[column] - ranked[0].seen[column] >= _CLEAR_LEAD:
            last, *_, first = ranked
            yield _COLOUR_LEAD.format(
                colours=colours, name=first.name, most=first.seen[column], other=last.name, fewer=last.seen[column]
            )


def is_check(key: Manifest) -> bool:
    return any(trial.column for trial in key.trials or ())


def is_saved_check(path: Source) -> bool:
    """Whether the page of the display check has saved this file, which needs no key."""
    start = (first_bytes(path, 200) or b"").lower().replace(b"\0", b"")
    return b"seen" in start and b"noticed" in start


def score_check(key: Manifest | None, answer_files: Sequence[Source], options: TableOptions) -> CheckScore:
    """Reads the counts of each print. They do not depend on the gaps, so any check's key serves."""
    is_display = bool(key and key.test and key.test.startswith(ring_check.DISPLAY_PREFIX))
    found = [(path, each) for path in answer_files for each in _read_prints(path, options, is_display)]
    prints = [each for _, each in found]
    if len({each.is_display for each in prints}) > 1:
        raise ChartgenError("some of these files are of a display and some of a print; score them apart")
    names = distinct_names([(path, each.name) for path, each in found])
    prints = [each._replace(name=name) for each, name in zip(prints, names, strict=True)]
    return CheckScore(key.test if key else None, prints)


def _read_prints(path: Source, options: TableOptions, is_display: bool) -> list[Print]:
    if is_pdf(path):
        raise ChartgenError(f"{path}: the PDF holds no counts; type them into the table that came with the key")
    found = table_with(path, options, [COUNT_COLUMNS, _LETTERS])
    if COUNT_COLUMNS.are_among(found.header):
        table = wanted_columns(found, COUNT_COLUMNS)
        found.notes.tell(found.place)
        return [_single_print(table, is_display)]
    table = one_column_each(found, _LETTERS.texts, COUNT_COLUMNS, _holds_no_counts)
    found.notes.tell(found.place)
    if table.unused:
        warn(f"{table.place}: these columns hold no counts, and were not used: {listed(table.unused)}")
    return [Print(name, _read_counts(table, name), is_display) for name in table.texts if name not in _LETTERS.texts]


def _holds_no_counts(cells: Iterable[str]) -> bool:
    return all(to_number(cell) is None for cell in cells)


def _single_print(table: Columns, is_display: bool) -> Print:
    table.warn_of_unused_units(["seen"], "it is a number of rings")
    if unused := table.unused:
        warn(f"{table.place}: only 'seen' is scored, and not {listed(unused)}; name each column after its print")
    if "check" not in table.texts:
        return Print("", _read_counts(table), is_display)
    with located(table.place):
        check_format(next(iter(table.texts.get("format", ())), None), ring_check.DISPLAY_FORMAT)
        words = {word for cell in table.texts.get("noticed", ()) for word in cell.split()}
        by_eye = [fault for fault in DISPLAY_FAULTS if fault not in FAULTS]
        noticed = {choose("fault", word, by_eye) for word in words}
    name = next(filter(None, table.texts.get("name", ())), "")
    return Print(name, _read_counts(table), is_display=True, noticed=tuple(each for each in by_eye if each in noticed))


def _read_counts(table: Columns, heading: str = "seen") -> dict[str, int]:
    written: dict[str, str] = {}
    with located(table.place):
        for line, letter, cell in zip(table.lines, table.texts["column"], table.texts[heading], strict=True):
            with located(f"line {line}"):
                column = choose("column", letter, DIRECTIONS)
                if column in written:
                    raise ChartgenError(f"column {column} is repeated; keep each print in a file of its own")
                written[column] = cell
        cells = {column: written[column] for column in DIRECTIONS if written.get(column, "") not in _BLANKS}
        return _counts(cells, heading)


def _counts(cells: dict[str, str], heading: str) -> dict[str, int]:
    """Names every slip at once."""
    numbers = {column: to_number(cell) for column, cell in cells.items()}
    whose = "" if heading == "seen" else f"{quoted(heading)}, "
    slips = [
        f"{whose}column {column}: {quoted(cells[column])} is not a count of rings from 0 to {RINGS}"
        for column, number in numbers.items()
        if number not in range(RINGS + 1)
    ]
    if missing := [column for column in TONES if column not in cells]:
        slips.append(f"{quoted(heading)} has no count for {listed(missing)} (write 0 where you read no ring)")
    if slips:
        raise ChartgenError("; ".join(slips))
    return {column: int(number or 0) for column, number in numbers.items()}
