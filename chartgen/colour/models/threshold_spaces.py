"""LABJNDS 1985 and the threshold spaces ABY-JND1 to 5, which share their constants."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, channels_of, floats
from chartgen.colour.chromaticity import B_WEIGHT, to_ab
from chartgen.colour.directions import Direction
from chartgen.colour.models import labjnd
from chartgen.colour.models.labjnd import WHERE, WeightedModel
from chartgen.colour.models.model import WEIGHTS, Constants, Model, Section, display
from chartgen.colour.ostwald import ostwald_circle
from chartgen.colour.surround import Surround
from chartgen.support.words import Wording, Words, significant

# --- LABJNDS 1985: the threshold formula for complementary colours (K. Richter, chart UG11).


def published_constants(surround: Surround) -> Constants:
    """The constants of LABJNDS, and c and d of ABY-JND5, which shares its weights."""
    y0, a0, b0 = WEIGHTS[surround.constants_of]
    return Constants(
        {"y0": y0, "a0": a0, "b0": b0, "s": "0.0170", "q": "0.0058", "t": "1.0", "c": "0.017", "d": "0.580"}
    )


class Labjnds(WeightedModel):
    name = "labjnds"
    title = "LABJNDS 1985"
    compresses = False
    weight_names = ("y0", "a0", "b0")
    step_symbol = "k"  # s is one of the constants here
    threshold_tex = "s + q Y^t"

    def threshold(self, Y: Floats) -> Floats:
        s, q, t = self.constants.named("s", "q", "t")
        return s + q * Y**t

    def chroma(self, XYZ: Floats) -> Floats:
        """c_ab, the weighted distance from the surround's chromaticity."""
        return np.hypot(*self._weighted_offsets(XYZ))

    def purity(self, XYZ: Floats) -> Floats:
        """p, the chroma as a share of that of the Ostwald colour with the same hue."""
        circle = ostwald_circle(self.surround)
        full_chroma = np.interp(self._hue(XYZ), self._hue(circle), self.chroma(circle), period=2 * np.pi)
        return np.asarray(self.chroma(XYZ) / full_chroma)

    def _hue(self, XYZ: Floats) -> Floats:
        a, b = self._weighted_offsets(XYZ)
        return np.arctan2(b, a)

    def coordinates(self, XYZ: Floats) -> dict[str, Floats]:
        return super().coordinates(XYZ) | {"chroma": self.chroma(XYZ), "purity": self.purity(XYZ)}

    def _weighted_offsets(self, XYZ: Floats) -> tuple[Floats, Floats]:
        a, b = self.chromatic_offsets(XYZ)
        return self.constants["a0"] * a, self.constants["b0"] * b

    def sections(self) -> dict[str, Section]:
        definitions = display(
            r"a = \frac{X}{Y} \qquad b = -0.4\,\frac{Z}{Y} \qquad p = \frac{c_{ab}}{c_{ab,o}}",
            r"c_{ab} = \sqrt{a_0^2 (a - a_n)^2 + b_0^2 (b - b_n)^2}",
        )
        in_chroma = r"\Delta E^*_\text{JND} = \frac{y_0 \sqrt{(\Delta Y)^2 + (\Delta c_{ab} Y)^2}}{s + q Y^t}"
        return super().sections() | {
            "definitions": Section(WHERE, (*definitions, _PURITY)),
            "constants": self._constants_section("s", "q", "t", *self.weight_names),
            "chroma": Section(Words("Along one hue"), display(in_chroma)),
            "complementary": _COMPLEMENTARY,
        }


_PURITY = Words(
    "The index $n$ is the surround. The purity $p$ is $0$ for greys and $1$ for Ostwald colours (index $o$)."
)
_COMPLEMENTARY = Section(
    Words("A colour and its complement (index $c$)"),
    (
        *display(
            r"(a - a_n)\,Y = -(a_c - a_n)\,Y_c \qquad (b - b_n)\,Y = -(b_c - b_n)\,Y_c",
            r"c_{ab}\,Y = c_{ab,c}\,Y_c",
        ),
        Words(
            "For either colour of a pair, white and black ($p = 0$) or Ostwald colours ($p = 1$), one JND "
            "in luminance and in any chromatic direction is"
        ),
        *display(r"\Delta Y = \frac{s + q Y^t}{y_0} \qquad \Delta c_{ab}\,Y = \frac{s + q Y^t}{y_0}"),
    ),
)


# --- The threshold spaces ABY-JND1 to 5 (K. Richter, chart UG11). They work on XYZ scaled to white = 1.

# A grey typed with three decimals has A and B of this share of Y; dividing by that gives noise.
_GREY_TOLERANCE = 1e-4
_SMALL_STEP = 1e-4  # of Y
_WHITE_01 = np.ones(3)


class _Terms(NamedTuple):
    """What a form takes the norm of, as LaTeX. Its second form has `chroma` in place of `a` and `b`."""

    a: str
    b: str
    Y: str
    chroma: str


def _over(change: str, divisor: str) -> str:
    return rf"\frac{{\Delta {change}}}{{{divisor}}}"


_Y = "Y_{01}"
_TERMS = {
    1: _Terms(r"\Delta A", r"\Delta B", rf"\Delta {_Y}", r"\Delta C"),
    2: _Terms(r"\Delta A", r"\Delta B", _over(_Y, _Y), r"\Delta C"),
    3: _Terms(_over("A", "A"), _over("B", "B"), _over(_Y, _Y), _over("C", "C")),
    4: _Terms(_over("A", _Y), _over("B", _Y), _over(_Y, _Y), _over("C", _Y)),
    5: _Terms(rf"\Delta a_{{01}} {_Y}", rf"\Delta b_{{01}} {_Y}", rf"\Delta {_Y}", rf"\Delta c_{{01}} {_Y}"),
}


def chromatic_values(XYZ01: Floats) -> Floats:
    """A, B and Y01, on the last axis."""
    X01, Y01, Z01 = channels_of(XYZ01)
    A = X01 - Y01
    B = B_WEIGHT * (Z01 - Y01)
    return np.stack([A, B, Y01], axis=-1)


class AbyModel(Model):
    def __init__(self, surround: Surround, constants: Constants, number: int) -> None:
        super().__init__(surround, constants)
        self.number = number
        self.name = f"aby-jnd{number}"
        self.title = f"ABY-JND{number}"
        self.undefined_where = "where Y is 0"
        if number == 3:
            self.undefined_where = "where A or B is 0, so on every grey"

    def chroma_weights(self) -> tuple[float, float]:
        return self.constants["a0"], self.constants["b0"]

    def _difference(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        y0, a0, b0 = self.constants.named("y0", "a0", "b0")
        white = self.surround.white
        red_green, yellow_blue, white_black = self._terms(XYZ1 / white, XYZ2 / white)
        return floats(y0 * np.sqrt((a0 * red_green) ** 2 + (b0 * yellow_blue) ** 2 + white_black**2))

    def _terms(self, first: Floats, second: Floats) -> tuple[Floats, Floats, Floats]:
        """The three terms under the root, before their weights. A divisor is the pair's mean."""
        dA, dB, dY = channels_of(chromatic_values(second - first))
        A, B, Y = channels_of(chromatic_values((first + second) / 2))
        if self.number == 1:
            return dA, dB, dY
        if self.number == 2:
            return dA, dB, dY / Y
        if self.number == 3:
            return dA / _unless_grey(A, Y), dB / _unless_grey(B, Y), dY / Y
        if self.number == 4:
            return dA / Y, dB / Y, dY / Y
        a1, b1 = to_ab(first, _WHITE_01)
        a2, b2 = to_ab(second, _WHITE_01)
        threshold = self.constants["c"] + self.constants["d"] * Y
        return (a2 - a1) * Y / threshold, (b2 - b1) * Y / threshold, dY / threshold

    @property
    def difference_unit(self) -> str:
        """Only its steps are scaled to JND."""
        return "own unit"

    def steps(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        return self.scale * self.difference(XYZ1, XYZ2)

    @cached_property
    def scale(self) -> float:
        """The factor that makes a small WN step at the surround's grey agree with LABJND."""
        centre = self.surround.grey
        if self.number == 3:
            # It is undefined on grey, but its WN step is the same for every tint, so that is its limit.
            centre = centre * [1.1, 1, 1.1]
        darker = centre * (1 - _SMALL_STEP)
        lighter = centre * (1 + _SMALL_STEP)
        reference = labjnd.as_published(self.surround)
        return float(reference.difference(darker, lighter) / self.difference(darker, lighter))

    def series_remarks(self) -> list[Words]:
        remark = Words(
            "<name> is not in JND as printed; series scale it by $<scale>$, so that a small WN step at the "
            "surround agrees with LABJND."
        )
        return [*self.remarks(), remark.format(name=self.title, scale=significant(self.scale))]

    def caption(self, direction: Direction) -> str:
        return rf"s = {significant(self.scale)}\,{self._first_form_tex()}"

    def sections(self) -> dict[str, Section]:
        formula = rf"\Delta E_{self.number} = {self._first_form_tex()} = {self._second_form_tex()}"
        difference: tuple[Wording, ...] = display(formula)
        about_c0 = _C0_BY_HUE
        if self.number == 3:
            difference += (_UNDEFINED_ON_GREY,)
            about_c0 = _C0_OF_NUMBER_3
        constants = ["y0", "a0", "b0"]
        if self.number == 5:
            constants += ["c", "d"]
        return {
            "difference": Section(None, difference),
            "definitions": Section(_CHROMATIC_VALUES.heading, _CHROMATIC_VALUES.lines + about_c0),
            "chromatic-values": _CHROMATIC_VALUES,
            "constants": self._constants_section(*constants),
            "complementary": _COMPLEMENT_IN_ABY,
        }

    def _first_form_tex(self) -> str:
        terms = _TERMS[self.number]
        return self._norm_tex(rf"a_0\,{terms.a}", rf"b_0\,{terms.b}", terms.Y)

    def _second_form_tex(self) -> str:
        terms = _TERMS[self.number]
        return self._norm_tex(rf"c_0\,{terms.chroma}", terms.Y)

    def _norm_tex(self, *terms: str) -> str:
        squares = " + ".join(rf"\left({term}\right)^2" for term in terms)
        norm = rf"y_0 \sqrt{{{squares}}}"
        if self.number == 5:
            return rf"\frac{{{norm}}}{{c + d \cdot {_Y}}}"
        return norm


def _unless_grey(chromatic_value: Floats, Y01: Floats) -> Floats:
    """A or B as a divisor: NaN where it is 0 but for rounding."""
    return np.where(np.abs(chromatic_value) > _GREY_TOLERANCE * Y01, chromatic_value, np.nan)


_UNDEFINED_ON_GREY = Words(r"Here $c_0 = \sqrt{a_0^2 + b_0^2}$. Undefined on every grey, where $A = B = 0$.")
_CHROMATIC_VALUES = Section(
    Words("Chromatic values, with white at $1$ (index $w$; $n$ in the original)"),
    display(
        r"X_{01} = \frac{X}{X_w} \qquad Y_{01} = \frac{Y}{100} \qquad Z_{01} = \frac{Z}{Z_w}",
        r"a_{01} = \frac{X_{01}}{Y_{01}} \qquad b_{01} = -0.4\,\frac{Z_{01}}{Y_{01}} \qquad c_{01} = \frac{C}{Y_{01}}",
        r"A = (a_{01} - 1)\,Y_{01} = X_{01} - Y_{01} \qquad B = (b_{01} + 0.4)\,Y_{01} = -0.4\,(Z_{01} - Y_{01})",
        r"C = \sqrt{A^2 + B^2}",
    ),
)
# The chart gives no value for c0. This is the one at which both forms agree.
_C0_BY_HUE: tuple[Wording, ...] = (
    Words(
        "A divisor is the pair’s mean. The form with $c_0$ holds for a change in chroma alone, at the hue angle $h$:"
    ),
    *display(r"c_0 = \sqrt{(a_0 \cos h)^2 + (b_0 \sin h)^2}"),
)
# A change in chroma alone has dA/A = dB/B = dC/C, so in number 3 the hue drops out.
_C0_OF_NUMBER_3: tuple[Wording, ...] = (
    Words("A divisor is the pair’s mean. The form with $c_0$ holds for a change in chroma alone, at any hue:"),
    *display(r"c_0 = \sqrt{a_0^2 + b_0^2}"),
)
_COMPLEMENT_IN_ABY = Section(
    Words("The complementary colour (index $c$)"),
    display(
        r"X_{01,c} = 1 - X_{01} \qquad Y_{01,c} = 1 - Y_{01} \qquad Z_{01,c} = 1 - Z_{01}",
        r"A_c = -A \qquad B_c = -B \qquad C_c = C",
        r"|\Delta A_c| = |\Delta A| \qquad |\Delta B_c| = |\Delta B| \qquad \Delta C_c = \Delta C",
    ),
)
