"""The threshold spaces ABY-JND1 to 5 (K. Richter, chart UG11). They work on XYZ scaled to white = 1."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry.chromaticity import B_WEIGHT, to_ab
from chartgen.colorimetry.direction import Direction
from chartgen.colorimetry.surround import Surround
from chartgen.models import labjnd
from chartgen.models.base import Model, Section, display
from chartgen.models.constants import Constants
from chartgen.words import Wording, Words, significant

# A grey typed with three decimals has A and B of this share of Y; dividing by that gives noise.
_GREY_TOLERANCE = 1e-4


class _Terms(NamedTuple):
    """What a form takes the norm of, as LaTeX."""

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
    """A, B and Y, on the last axis."""
    X, Y, Z = np.moveaxis(XYZ01, -1, 0)
    return np.stack([X - Y, B_WEIGHT * (Z - Y), Y], axis=-1)


class AbyModel(Model):
    def __init__(self, surround: Surround, constants: Constants, number: int) -> None:
        super().__init__(surround, constants)
        self.number = number
        self.name, self.title = f"aby-jnd{number}", f"ABY-JND{number}"
        self.undefined_where = "where A or B is 0, so on every grey" if number == 3 else "where Y is 0"

    def chroma_weights(self) -> tuple[float, float]:
        return self.constants["a0"], self.constants["b0"]

    def _difference(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        terms = self._terms(XYZ1 / self.surround.white, XYZ2 / self.surround.white)
        return floats(self.constants["y0"] * np.linalg.norm(terms * [*self.chroma_weights(), 1], axis=-1))

    def _terms(self, first: Floats, second: Floats) -> Floats:
        """The changes in A, B and Y, each over this form's divisor."""
        change, mean = chromatic_values(second - first), chromatic_values((first + second) / 2)
        Y = mean[..., 2:]
        if self.number == 1:
            return change
        if self.number == 2:
            return np.concatenate([change[..., :2], change[..., 2:] / Y], axis=-1)
        if self.number == 3:
            return change / np.where(np.abs(mean) > _GREY_TOLERANCE * Y, mean, np.nan)
        if self.number == 4:
            return change / Y
        (a1, b1), (a2, b2) = to_ab(first, np.ones(3)), to_ab(second, np.ones(3))
        change[..., :2] = np.stack([a2 - a1, b2 - b1], axis=-1) * Y
        return change / (self.constants["c"] + self.constants["d"] * Y)

    def steps(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        return self.scale * self.difference(XYZ1, XYZ2)

    @cached_property
    def scale(self) -> float:
        """The factor that makes a small WN step at the surround's grey agree with LABJND."""
        # Number 3 is undefined on grey, but its WN step is the same for every tint, so that is its limit.
        centre = self.surround.grey * ([1.1, 1, 1.1] if self.number == 3 else 1)
        darker, lighter = centre * (1 - 1e-4), centre * (1 + 1e-4)
        reference = labjnd.as_published(self.surround)
        return float(reference.difference(darker, lighter) / self.difference(darker, lighter))

    def series_remarks(self) -> list[Words]:
        remark = Words(
            "<name> is not in JND as printed; series scale it by $<scale>$, so that a small WN step at the "
            "surround agrees with LABJND.",
            "<name> misst nicht in JND; Reihen skalieren es mit $<scale>$, sodass ein kleiner WN-Schritt am "
            "Umfeld mit LABJND übereinstimmt.",
        )
        return [*self.remarks(), remark.format(name=self.title, scale=significant(self.scale))]

    def caption(self, direction: Direction) -> str:
        terms = _TERMS[self.number]
        return rf"s = {significant(self.scale)}\,{self._norm(terms)}"

    def sections(self) -> dict[str, Section]:
        terms, name = _TERMS[self.number], rf"\Delta E_{self.number}"
        forms = display(f"{name} = {self._norm(terms)} = {self._norm(terms, in_chroma=True)}")
        names = ("y0", "a0", "b0", "c", "d") if self.number == 5 else ("y0", "a0", "b0")
        return {
            "difference": Section(None, (*forms, _UNDEFINED_ON_GREY) if self.number == 3 else forms),
            "definitions": _CHROMATIC_VALUES._replace(lines=_CHROMATIC_VALUES.lines + _SECOND_FORM),
            "chromatic-values": _CHROMATIC_VALUES,
            "constants": self._constants_section(names),
            "complementary": _COMPLEMENTARY,
        }

    def _norm(self, terms: _Terms, in_chroma: bool = False) -> str:
        chromatic = [rf"c_0\,{terms.chroma}"] if in_chroma else [rf"a_0\,{terms.a}", rf"b_0\,{terms.b}"]
        squares = " + ".join(rf"\left({term}\right)^2" for term in [*chromatic, terms.Y])
        norm = rf"y_0 \sqrt{{{squares}}}"
        return rf"\frac{{{norm}}}{{c + d \cdot {_Y}}}" if self.number == 5 else norm


# A change in chroma alone has dA/A = dB/B = dC/C, so here c0 does not depend on the hue.
_UNDEFINED_ON_GREY = Words(
    r"Here $c_0 = \sqrt{a_0^2 + b_0^2}$. Undefined on every grey, where $A = B = 0$.",
    r"Hier ist $c_0 = \sqrt{a_0^2 + b_0^2}$. Nicht definiert für Grau, wo $A = B = 0$.",
)
_CHROMATIC_VALUES = Section(
    Words("Chromatic values, with the white $n$ at $1$", "Buntwerte, mit dem Weiß $n$ bei $1$"),
    display(
        r"X_{01} = \frac{X}{X_n} \qquad Y_{01} = \frac{Y}{Y_n} \qquad Z_{01} = \frac{Z}{Z_n}",
        r"a_{01} = \frac{X_{01}}{Y_{01}} \qquad b_{01} = -0.4\,\frac{Z_{01}}{Y_{01}} \qquad c_{01} = \frac{C}{Y_{01}}",
        r"A = (a_{01} - 1)\,Y_{01} = X_{01} - Y_{01} \qquad B = (b_{01} + 0.4)\,Y_{01} = -0.4\,(Z_{01} - Y_{01})",
        r"C = \sqrt{A^2 + B^2}",
    ),
)
_SECOND_FORM: tuple[Wording, ...] = (
    Words(
        "A divisor is the pair’s mean. The form with $c_0$ holds for a change in chroma alone, at the hue angle $h$:",
        "Im Nenner steht der Mittelwert des Paares. Die Form mit $c_0$ gilt, wenn sich nur die Buntheit ändert, beim "
        "Bunttonwinkel $h$:",
    ),
    *display(r"c_0 = \sqrt{(a_0 \cos h)^2 + (b_0 \sin h)^2}"),
)
_COMPLEMENTARY = Section(
    Words("The complementary colour (index $c$)", "Die Komplementärfarbe (Index $c$)"),
    display(
        r"X_{01,c} = 1 - X_{01} \qquad Y_{01,c} = 1 - Y_{01} \qquad Z_{01,c} = 1 - Z_{01}",
        r"A_c = -A \qquad B_c = -B \qquad C_c = C",
        r"|\Delta A_c| = |\Delta A| \qquad |\Delta B_c| = |\Delta B| \qquad \Delta C_c = \Delta C",
    ),
)
