"""Exercises on LABJND, and their worked solutions."""

import math
from collections.abc import Callable
from random import Random
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour.chromaticity import to_ab
from chartgen.colour.models.labjnd import Labjnd
from chartgen.colour.models.lightness import LightnessFunction
from chartgen.colour.models.model import numeral
from chartgen.layout.blocks import Block, Content, paragraph, prose
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel, first_set
from chartgen.panels.teaching.formulae import labjnd_in_force
from chartgen.scene.items import Box
from chartgen.support.schema import Between
from chartgen.support.words import Wording, Words, fixed, significant

# --- Exercises on LABJND with drawn numbers, and their worked solutions.


class Exercise(NamedTuple):
    question: Words
    solution: tuple[Wording, ...]
    result: str  # a formula with the final numbers alone, for marking


class _Given:
    """The model, its constants as printed, and the source of the numbers."""

    def __init__(self, model: Labjnd, seed: str) -> None:
        self.model = model
        self._random = Random(seed)
        texts = model.constants.texts
        self.A0 = numeral(texts["A0"])
        self.A1 = numeral(texts["A1"])
        self.A2 = numeral(texts["A2"])
        self.A3 = numeral(texts["A3"])
        self.A4 = numeral(texts["A4"])

    def draw(self, low: float, high: float, decimals: int = 0) -> float:
        # Only `random()` is promised to give the same numbers in every Python.
        return round(low + (high - low) * self._random.random(), decimals)

    def divisor(self, Y: float) -> str:
        """A1 + A2 Y with the numbers put in."""
        return rf"{self.A1} + {self.A2} \cdot {Y:g}"

    def threshold(self, Y: float) -> float:
        """dY for one JND."""
        return float(LightnessFunction(self.model, "threshold")(Y))


def _threshold(given: _Given) -> Exercise:
    Y = given.draw(5, 85)
    dY = given.threshold(Y)
    question = Words("A grey has $Y = <Y>$. Which change $dY$ is just noticeable, and what share of $Y$ is that?")
    working = (
        rf"$$dY = \frac{{{given.divisor(Y)}}}{{{given.A0}}} = {significant(dY)} \qquad "
        rf"\frac{{dY}}{{Y}} = {significant(100 * dY / Y, 3)}\,\%$$"
    )
    result = rf"{significant(dY)};\ {significant(100 * dY / Y, 3)}\,\%"
    return Exercise(question.format(Y=f"{Y:g}"), (working,), result)


def _two_greys(given: _Given) -> Exercise:
    Y1 = given.draw(10, 70, decimals=1)
    Y2 = round(Y1 + 2 * given.draw(0.1, 0.6, decimals=1), 1)  # so that the mean has one decimal too
    white = given.model.surround.white / 100
    delta_e = float(given.model.difference(white * Y1, white * Y2))
    question = Words("Two touching greys have $Y_1 = <Y1>$ and $Y_2 = <Y2>$. How many JND apart are they?")
    mean = round((Y1 + Y2) / 2, 2)
    working = (
        rf"$$Y = {mean:g} \qquad \Delta E = \frac{{{given.A0} \cdot {Y2 - Y1:.1f}}}{{{given.divisor(mean)}}} "
        rf"= {significant(delta_e, 3)}$$"
    )
    return Exercise(question.format(Y1=f"{Y1:.1f}", Y2=f"{Y2:.1f}"), (working,), significant(delta_e, 3))


def _jnd_in_a_range(given: _Given) -> Exercise:
    dark = given.draw(4, 12)
    light = given.draw(60, 90)
    L1, L2 = given.model.lightness(floats([dark, light]))
    question = Words(
        "A print runs from $Y = <dark>$ to $Y = <light>$. How many JND lie between? "
        r"Add up small steps: $L^*_{85} = (A_0/A_2) \ln(1 + (A_2/A_1)\,Y)$."
    )
    working = (
        rf"$$\Delta L^*_{{85}} = \frac{{{given.A0}}}{{{given.A2}}} \ln \frac{{{given.divisor(light)}}}"
        rf"{{{given.divisor(dark)}}} = {fixed(L2 - L1, 1)}$$"
    )
    return Exercise(question.format(dark=f"{dark:g}", light=f"{light:g}"), (working,), fixed(L2 - L1, 1))


def _slope(given: _Given) -> Exercise:
    Y = given.draw(4, 40)
    slope = LightnessFunction(given.model, "threshold").slope(Y)
    question = Words(
        r"Weber’s law gives $\log dY$ a slope of $1$ over $\log Y$. What is the slope in LABJND at $Y = <Y>$?"
    )
    working = (
        rf"$$m = \frac{{A_2 Y}}{{A_1 + A_2 Y}} = \frac{{{given.A2} \cdot {Y:g}}}{{{given.divisor(Y)}}} "
        rf"= {fixed(slope, 3)} < 1$$"
    )
    return Exercise(question.format(Y=f"{Y:g}"), (working,), fixed(slope, 3))


def _chromatic_step(given: _Given) -> Exercise:
    Y = given.draw(8, 60)
    step = given.draw(2, 8)
    A3, A4 = given.model.chroma_weights()
    da = step * given.threshold(Y) / (A3 * Y)
    db = step * given.threshold(Y) / (A4 * Y)
    question = Words(
        r"At $Y = <Y>$, how large are $\Delta a''$ and $\Delta b''$ for a step of $<s>$ JND in RG and in YB?"
    )
    working = (
        rf"$$\Delta a'' = {step:g} \cdot \frac{{{given.divisor(Y)}}}{{{given.A0} \cdot {given.A3} \cdot {Y:g}}} "
        rf"= {significant(da, 3)} \qquad \Delta b'' = \Delta a'' \cdot \frac{{{given.A3}}}{{{given.A4}}} "
        rf"= {significant(db, 3)}$$"
    )
    result = rf"{significant(da, 3)};\ {significant(db, 3)}"
    return Exercise(question.format(Y=f"{Y:g}", s=f"{step:g}"), (working,), result)


def _two_colours(given: _Given) -> Exercise:
    model = given.model
    first, second = _orange_pair(given)
    Y = first[1]
    a1, b1 = to_ab(first, model.surround.white)
    a2, b2 = to_ab(second, model.surround.white)
    compressed_a1, compressed_b1 = _compressed_as_printed(model, first)
    compressed_a2, compressed_b2 = _compressed_as_printed(model, second)
    da = fixed(abs(compressed_a2 - compressed_a1), 5)
    db = fixed(abs(compressed_b2 - compressed_b1), 5)
    delta_e = float(model.difference(first, second))
    question = Words("Two colours have $X$, $Y$, $Z$ of <first> and of <second>. How many JND apart are they?")
    working = (
        rf"$$a_1 = {a1:.5f} \quad a_2 = {a2:.5f} \quad b_1 = {b1:.5f} \quad b_2 = {b2:.5f}$$",
        rf"$$a''_1 = {compressed_a1:.5f} \quad a''_2 = {compressed_a2:.5f} \quad "
        rf"b''_1 = {compressed_b1:.5f} \quad b''_2 = {compressed_b2:.5f}$$",
        rf"$$\Delta E = \frac{{{given.A0} \cdot {Y:g} \sqrt{{({given.A3} \cdot {da})^2 + ({given.A4} \cdot {db})^2}}}}"
        rf"{{{given.divisor(Y)}}} = {significant(delta_e, 3)}$$",
    )
    return Exercise(question.format(first=_triple(first), second=_triple(second)), working, significant(delta_e, 3))


def _orange_pair(given: _Given) -> tuple[Floats, Floats]:
    """Two colours of one Y, far enough from grey for the compression to matter."""
    grey = given.model.surround.white * given.draw(15, 45) / 100
    more_X = given.draw(1.1, 1.4, decimals=2)
    less_Z = given.draw(0.5, 0.8, decimals=2)
    first = np.round(grey * [more_X, 1, less_Z], 1)
    dX = given.draw(0.2, 0.6, decimals=1)
    dZ = given.draw(0.2, 0.6, decimals=1)
    return first, first + floats([dX, 0, dZ])


def _compressed_as_printed(model: Labjnd, XYZ: Floats) -> tuple[float, float]:
    """a" and b" to five decimals, so that the next line follows from the printed numbers."""
    an, bn = model.surround.ab
    a_offset, b_offset = model.chromatic_offsets(XYZ)
    return round(float(an + a_offset), 5), round(float(bn + b_offset), 5)


def _triple(XYZ: Floats) -> str:
    X, Y, Z = XYZ
    return rf"$({X:.1f};\, {Y:.1f};\, {Z:.1f})$"


def _bits(given: _Given) -> Exercise:
    Y = given.draw(10, 80)
    gamma = given.draw(1.8, 2.6, decimals=1)
    v = (Y / 100) ** (1 / gamma)
    dY = given.threshold(Y)
    dv = v * dY / (gamma * Y)  # from dY/dv = gamma Y / v
    bits = math.log2(1 / dv)
    question = Words(
        r"A display follows $Y = 100\,v^{<g>}$ for $v$ from $0$ to $1$. How many bits resolve one JND at $Y = <Y>$?"
    )
    working = (
        rf"$$v = {v:.4f} \qquad dY = {significant(dY)} \qquad "
        rf"dv = \frac{{v\,dY}}{{{gamma:g}\,Y}} = {significant(dv, 3)}$$",
        rf"$$\log_2 (1/dv) = {_not_whole(bits)} \Rightarrow {math.ceil(bits)}\,\text{{bit}}$$",
    )
    return Exercise(question.format(Y=f"{Y:g}", g=f"{gamma:g}"), working, str(math.ceil(bits)))


def _not_whole(value: float) -> str:
    """With two decimals, or as many as show why 10.003 is rounded up to 11."""
    decimals = 2
    while value > round(value, decimals) == math.floor(value):
        decimals += 1
    return fixed(value, decimals)


_KINDS: tuple[Callable[[_Given], Exercise], ...] = (
    _threshold,
    _two_greys,
    _jnd_in_a_range,
    _slope,
    _chromatic_step,
    _two_colours,
    _bits,
)
EXERCISE_COUNT = len(_KINDS)


def exercise(number: int, model: Labjnd, seed: int) -> Exercise:
    """Each has a generator of its own, so its numbers do not depend on which others a sheet shows."""
    given = _Given(model, f"{seed}/{number}")
    return _KINDS[number - 1](given)


# --- How the solution of each exercise follows from the numbered equations of LABJND.

REASONS = (
    Words(r"A grey keeps $a$ and $b$. Set \eqref{labjnd.difference} to one JND, and solve it for the change in $Y$."),
    Words(r"Greys share $a$ and $b$, so the root in \eqref{labjnd.difference} is $\Delta Y$."),
    Words(r"Equation \eqref{labjnd.difference} holds for small steps alone. $L^*_{85}$ is its integral from black."),
    Words(
        r"The threshold $dY$ follows the divisor of \eqref{labjnd.difference}. On logarithmic axes, the slope $m$ is "
        r"its derivative times $Y/dY$. The constant $A_1$ keeps that below Weber’s value, most of all in the dark."
    ),
    Words(
        r"In RG only $a''$ changes, and in YB only $b''$, so one term is left under the root of "
        r"\eqref{labjnd.difference}. The two steps differ by the weights $A_3$ and $A_4$ alone."
    ),
    Words(
        r"Find each colour’s $a$ and $b$ by \eqref{labjnd.definitions}, compress them by "
        r"\eqref{labjnd.definitions.2}, and put their differences into \eqref{labjnd.difference}. Both colours have "
        r"the same $Y$, so $\Delta Y$ drops out."
    ),
    Words(
        r"Equation \eqref{labjnd.difference} gives the threshold $dY$, and the display’s slope turns it into a "
        r"change $dv$ of the signal. The codes must lie no further apart than that."
    ),
)


# --- Exercises, or their worked solutions.

_TITLES = {"questions": Words("Exercises"), "solutions": Words("Solutions")}
_WHERE_TO_WRITE = Words("Write each result under its question, and your working on the back.")
_ROOM_TO_WORK = 90.0
_BETWEEN_SOLUTIONS = 12.0


class ExercisesPanel(Panel, frozen=True, kw_only=True):
    show: Literal["questions", "solutions"] = "questions"
    numbers: tuple[Annotated[int, Between(1, EXERCISE_COUNT)], ...] = tuple(range(1, EXERCISE_COUNT + 1))

    follows: ClassVar[tuple[str, ...]] = ("copies",)

    def results(self, context: Context) -> list[tuple[int, str]]:
        """The final numbers of each exercise, with its number."""
        model = labjnd_in_force(context)
        return [(number, f"${exercise(number, model, _seed(context)).result}$") for number in self.numbers]

    def content(self, context: Context, room: Box) -> Content:
        model = labjnd_in_force(context)
        blocks: list[Block] = []
        for number in self.numbers:
            question, solution, _ = exercise(number, model, _seed(context))
            asked = paragraph(context, f"$\\mathbf{{{number}}}$\u00a0\u00a0{context.say(question)}", room.width)
            blocks += [block._replace(keep=True) for block in asked]
            if self.show == "solutions":
                blocks += prose(context, [*_reasoning(context, number), *solution], room.width)
                blocks.append(Block(5, stretch=_BETWEEN_SOLUTIONS))
            else:
                blocks.append(Block(5, stretch=_ROOM_TO_WORK))
        return Content(_TITLES[self.show], blocks)

    def notes(self, context: Context) -> list[Wording]:
        if context.settings.copies:  # a student could draw the solutions from the seed, so only the key states it
            return [_WHERE_TO_WRITE] if self.show == "questions" else []
        return [Words("Numbers from the seed <n>.").format(n=_seed(context))]


def _reasoning(context: Context, number: int) -> list[Wording]:
    """It cites LABJND by number, so it is left out where the sheet does not number those equations."""
    if all(label in context.equations for label in ("labjnd.difference", "labjnd.definitions")):
        return [REASONS[number - 1]]
    return []


def _seed(context: Context) -> int:
    return first_set(context.settings.seed, default=1)
