"""What every colour-difference model offers, and how it keeps its constants."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats
from chartgen.colour.chromaticity import to_ab
from chartgen.colour.directions import Direction
from chartgen.colour.surround import Surround
from chartgen.errors import ChartgenError, choose
from chartgen.support.numerals import parse_number
from chartgen.support.words import Wording, Words

# --- A model's constants, kept as text so that 0.0170 is printed with its published digits.

_SMALLEST = 1e-30
_LARGEST = 1e15
_MOST_FIGURES = 7


class Constants(Mapping[str, float]):
    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = dict(texts)

    def __getitem__(self, name: str) -> float:
        return float(self.texts[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts)

    def __len__(self) -> int:
        return len(self.texts)

    def named(self, *names: str) -> list[float]:
        """The values of these constants, in this order."""
        return [self[name] for name in names]

    def changed(self, changes: Mapping[str, str | float], signed: tuple[str, ...] = ()) -> "Constants":
        """These constants with some replaced. Only those in `signed` may be negative."""
        texts = dict(self.texts)
        for name, value in changes.items():
            if name not in texts:
                name = choose("constant", name, texts)
            _check_value(name, value, may_be_negative=name in signed)
            texts[name] = str(value).strip().replace(",", ".").replace("−", "-")
        return Constants(texts)

    def tex(self, *names: str) -> str:
        """`A_1 = 0.0170 \\qquad A_2 = 0.0058`, for these names or for all."""
        equations = (f"{symbol(name)} = {numeral(self.texts[name])}" for name in names or self)
        return r" \qquad ".join(equations)


def _check_value(name: str, value: str | float, may_be_negative: bool) -> None:
    number = parse_number(str(value), f"the constant {name}")
    allowed = "above 0"
    if may_be_negative:
        number = abs(number)
        allowed = "a number other than 0"
    if not _SMALLEST <= number <= _LARGEST:
        raise ChartgenError(f"the constant {name} must be {allowed}, and at most 1e15, not {value}")


def symbol(name: str) -> str:
    """A constant's name for a formula: all after its first letter is an index."""
    if len(name) == 1:
        return name
    return f"{name[0]}_{{{name[1:]}}}"


def numeral(text: str) -> str:
    """A number for a formula, with a power of ten in place of `e-05`. A long one is rounded to five figures."""
    figures = sum(character.isdigit() for character in text.lstrip("-0."))
    if figures > _MOST_FIGURES:
        text = f"{float(text):.5g}"
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return mantissa
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}"


# --- What every colour-difference model offers.


class Weights(NamedTuple):
    """A0, A3 and A4 of LABJND, as text, so that they print with their published digits."""

    overall: str
    red_green: str
    yellow_blue: str


# Under the two lamps for which they were measured (K. Richter, chart AGQ2).
WEIGHTS = {
    "D65": Weights(overall="1.5", red_green="1.0", yellow_blue="1.8"),
    "A": Weights(overall="1.0", red_green="1.0", yellow_blue="1.7"),
}


class Section(NamedTuple):
    """A part of a model's notation. A line is prose with `$formulae$`, or one `$$formula$$`."""

    heading: Words | None
    lines: tuple[Wording, ...]


def display(*formulae: str) -> tuple[str, ...]:
    """Lines for a section, with each formula on a line of its own."""
    return tuple(f"$${formula}$$" for formula in formulae)


class Model(ABC):
    name: str  # on the command line and in files
    title: Wording  # on a page
    unit = "JND"
    is_richters = True  # so a page that shows it credits him
    step_symbol = "s"
    undefined_where = ""  # completes "the model is undefined ..."

    def __init__(self, surround: Surround, constants: Constants) -> None:
        self.surround = surround
        self.constants = constants

    @abstractmethod
    def _difference(self, XYZ1: Floats, XYZ2: Floats) -> Floats: ...

    @abstractmethod
    def sections(self) -> dict[str, Section]:
        """The model's formulae and constants, for a sheet."""

    @abstractmethod
    def caption(self, direction: Direction) -> str:
        """The formula for a step of size s in `direction`."""

    def difference(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        """The difference as the formula prints it; NaN where the formula is undefined."""
        with np.errstate(all="ignore"):
            delta_e = self._difference(XYZ1, XYZ2)
        return np.where(np.isfinite(delta_e), delta_e, np.nan)

    @property
    def difference_unit(self) -> str:
        return self.unit

    def steps(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        """The difference in the unit that a series steps in."""
        return self.difference(XYZ1, XYZ2)

    def walk(self, start: Floats, direction: Direction, step: float, counts: Floats) -> Floats | None:
        """The colours `counts` steps from `start`, where a closed form gives them."""
        return None

    def chroma_weights(self) -> tuple[float, float]:
        """How much more a change in a or in b counts. They fix what a hue angle means."""
        weights = WEIGHTS[self.surround.constants_of]
        return float(weights.red_green), float(weights.yellow_blue)

    @property
    def darkest_Y(self) -> float:
        """Where the model's range begins."""
        return 0.0

    def coordinates(self, XYZ: Floats) -> dict[str, Floats]:
        """What the model describes a colour by, beside XYZ."""
        a, b = to_ab(XYZ, self.surround.white)
        return {"a": a, "b": b}

    def check_direction(self, direction: Direction) -> None:
        """Raises UndefinedError where the model cannot step in `direction`."""
        return

    def remarks(self) -> list[Words]:
        """What a user must know about any result of this model."""
        if not self.surround.borrows_constants:
            return []
        remark = Words("No constants are published for <lamp>; those of <known>, nearer in colour temperature, apply.")
        return [remark.format(lamp=self.surround.title, known=self.surround.constants_of)]

    def series_remarks(self) -> list[Words]:
        """What a user must know about a series in this model."""
        return self.remarks()

    def _constants_section(self, *names: str) -> Section:
        heading = Words("Constants for the surround <lamp>")
        lines = display(self.constants.tex(*names))
        return Section(heading.format(lamp=self.surround.title), lines)
