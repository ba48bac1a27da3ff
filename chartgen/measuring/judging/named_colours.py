"""Named colours as they were measured, against their aims: those of a list, or of a tolerance sheet."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour import shifts
from chartgen.colour.conversions import from_lab, from_lch, to_lab, to_lch
from chartgen.colour.models import make_model
from chartgen.colour.models.model import Model
from chartgen.colour.notation import parse_colour
from chartgen.colour.surround import make_surround
from chartgen.errors import ChartgenError, listed, located, quoted
from chartgen.measuring.colour_lists import read_named_colours, white_of
from chartgen.measuring.measurement import Measurement
from chartgen.support.sources import NameOrFile, Source
from chartgen.support.words import Words
from chartgen.tables.reading_notes import Notes, cited

# A part is put into words if it is at least this large, and this share of the largest.
_NOTICEABLE = 0.3
_SHARE_OF_LARGEST = 0.4

_SPARE = Words("These readings have no aim, and were not judged: <names>.")
_HEX_AS_IT_STANDS = Words(
    "Aims in hex or RGB were taken as they stand, since the paper is not known. A tolerance sheet puts their white on "
    "the paper: measure that as 'Paper', or give it with --white."
)
_HEX_ON_PAPER = Words("Aims in hex or RGB have their white on the paper.")

_Aim = tuple[Floats, Words | None]  # XYZ, and a caveat


@dataclass(frozen=True, eq=False)
class JudgedColour:
    """Its figures are kept, since the verdict, the table and the report each ask for them."""

    name: str
    model: Model
    aim: Floats  # XYZ, under the white of the model's surround
    readings: Floats  # a row for each; none if the colour was not measured
    caveat: Words | None = None  # what a reader of the verdict must know of the aim

    @property
    def aimed_Lab(self) -> Floats:
        return to_lab(self.aim, self.model.surround.white)

    @cached_property
    def Lab(self) -> Floats | None:
        """The mean of the readings, as an instrument takes it."""
        return floats(to_lab(self.readings, self.model.surround.white).mean(axis=0)) if len(self.readings) else None

    @cached_property
    def delta_e(self) -> float | None:
        """None if it was not measured, or the model has no value for it."""
        difference = np.nan if self.Lab is None else self._from_aim(self.Lab)
        return None if np.isnan(difference) else difference

    @cached_property
    def worst_reading(self) -> float:
        return float(np.max(self.model.difference(self.aim, self.readings), initial=0))

    def passes(self, tolerance: float) -> bool:
        return self.delta_e is not None and self.delta_e <= tolerance

    @cached_property
    def parts(self) -> Floats | None:
        """In lightness, chroma and hue: the difference that each would make alone, with its sign."""
        if self.Lab is None:
            return None
        aim, change = to_lch(self.aimed_Lab), to_lch(self.Lab) - to_lch(self.aimed_Lab)
        change[2] = (change[2] + 180) % 360 - 180
        return floats([np.sign(alone.sum()) * self._from_aim(from_lch(aim + alone)) for alone in np.diag(change)])

    @cached_property
    def direction(self) -> list[Words]:
        """The words for the two parts that matter most, the largest first."""
        if self.Lab is None:
            return []
        worded = [(abs(size), word) for size, word in self._worded_parts(self.Lab) if abs(size) >= _NOTICEABLE]
        worded.sort(key=lambda each: -each[0])
        return [word for size, word in worded[:2] if size >= _SHARE_OF_LARGEST * worded[0][0]]

    def as_dict(self, tolerance: float | None) -> dict[str, Any]:
        parts = [None] * 3 if self.parts is None else self.parts.tolist()
        return {
            "name": self.name,
            "delta_e": self.delta_e,
            "passes": None if tolerance is None and self.delta_e is not None else self.passes(tolerance or 0),
            **dict(zip(("lightness", "chroma", "hue"), parts, strict=True)),
            "direction": " and ".join(word.en for word in self.direction),
            "model": self.model.name,
            "unit": self.model.unit,
            "aim": self.aimed_Lab,
            "measured": self.Lab,
            "readings": len(self.readings),
            "worst_reading": self.worst_reading if len(self.readings) else None,
        }

    def _worded_parts(self, Lab: Floats) -> Iterator[tuple[float, Words]]:
        assert self.parts is not None
        lightness, chroma, hue = self.parts
        yield lightness, shifts.LIGHTER if lightness > 0 else shifts.DARKER
        _, aimed_chroma, aimed_hue = to_lch(self.aimed_Lab)
        if aimed_chroma >= shifts.NEAR_GREY:
            yield chroma, shifts.PURER if chroma > 0 else shifts.GREYER
            yield hue, shifts.hue_word(aimed_hue, 1 if hue > 0 else -1)
            return
        _, a, b = np.diag(Lab - self.aimed_Lab)
        yield self._from_aim(self.aimed_Lab + a), shifts.REDDER if a.sum() > 0 else shifts.GREENER
        yield self._from_aim(self.aimed_Lab + b), shifts.YELLOWER if b.sum() > 0 else shifts.BLUER

    def _from_aim(self, Lab: Floats) -> float:
        return float(self.model.difference(self.aim, np.maximum(from_lab(Lab, self.model.surround.white), 0)))


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def rows_by_name(measurement: Measurement) -> dict[str, list[int]]:
    """A file may have its names in the column of ids. The number of a row is never a name."""
    counts_rows = measurement.ids == [str(number + 1) for number in range(len(measurement.ids))]
    rows: dict[str, list[int]] = {}
    for row, (name, id) in enumerate(zip(measurement.names, measurement.ids, strict=True)):
        is_number = id.isdecimal() and (counts_rows or bool(name))
        for key in dict.fromkeys(map(name_key, (name, "" if is_number else id))):
            if key:
                rows.setdefault(key, []).append(row)
    return rows


def paper_rows(measurement: Measurement) -> list[int]:
    return rows_by_name(measurement).get("paper", [])


def against_list(
    measurement: Measurement, aims_file: Source, model_name: NameOrFile, paper: Floats | None, notes: Notes
) -> list[JudgedColour]:
    """Both are compared under the lamp of the readings. `paper` is its XYZ, if the user gives that."""
    XYZ, white = _as_seen(measurement, paper)
    model = make_model(model_name, make_surround(white))
    rows = rows_by_name(measurement)
    if paper is None and (bare := paper_rows(measurement)):
        paper = XYZ[bare].mean(axis=0)
    aims = _aims(aims_file, model.surround.white, model.surround.white if measurement.emits else paper, notes)
    colours = [
        JudgedColour(name, model, aim, XYZ[rows.get(name_key(name), [])], caveat)
        for name, (aim, caveat) in aims.items()
    ]
    used = {row for name in aims for row in rows.get(name_key(name), [])}
    names = measurement.labels
    if not used:
        raise ChartgenError(
            f"no reading of {measurement.path} ({listed(names, 4)}) is named like a colour of {aims_file} "
            f"({listed(list(aims), 4)}); give the readings a column name"
        )
    used.update(paper_rows(measurement))
    if spare := dict.fromkeys(name for row, name in enumerate(names) if row not in used):
        notes.add(_SPARE, names=cited(*spare))
    return colours


def _as_seen(measurement: Measurement, given_white: Floats | None) -> tuple[Floats, Floats]:
    """XYZ and their white, with that at Y = 100: the lamp for a print, and its own for a display."""
    if measurement.XYZ is None:
        raise ChartgenError(f"{measurement.path} has luminances alone, and named colours need Lab, XYZ or spectra")
    XYZ = np.maximum(measurement.XYZ, 0)
    white = white_of(measurement, XYZ)
    white = given_white if white is None else white
    if white is None:
        raise ChartgenError(f"{measurement.path} lacks the display's white; give it with --white")
    return 100 * XYZ / white[1], 100 * white / white[1]


def _aims(path: Source, white: Floats, paper: Floats | None, notes: Notes) -> dict[str, _Aim]:
    aims: dict[str, _Aim] = {}
    keys: set[str] = set()
    for name, colour in read_named_colours(path, None, None).colours:
        with located(path):
            if not name or name_key(name) in keys:
                fault = f"{quoted(name)} is there twice" if name else f"{quoted(colour)} has none"
                raise ChartgenError(f"each colour needs a name of its own, and {fault}")
            aims[name] = _aim(name, colour, white, paper, notes)
        keys.add(name_key(name))
    return aims


def _aim(name: str, colour: str, white: Floats, paper: Floats | None, notes: Notes) -> _Aim:
    written = parse_colour(colour)
    if written.notation == "cmyk":
        raise ChartgenError(
            f"{quoted(name)} is given in inks, which are no aim for an instrument; give its Lab, "
            "or the --manifest of its tolerance sheet in place of --colours"
        )
    XYZ = np.maximum(written.under(white), 0)
    if written.notation != "rgb":
        return XYZ, None
    if paper is None:
        return XYZ, _HEX_AS_IT_STANDS
    notes.add(_HEX_ON_PAPER)
    return floats(XYZ * paper / white), None
