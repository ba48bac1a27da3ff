"""The shape that LABJND and its relatives share: a weighted distance over a luminance threshold."""

from abc import abstractmethod

import numpy as np

from chartgen.arrays import Floats
from chartgen.colorimetry.chromaticity import from_ab, to_ab
from chartgen.colorimetry.direction import RG, WN, YB, Direction
from chartgen.models.base import WEIGHTS, Model, Section, display
from chartgen.models.constants import Constants, symbol
from chartgen.words import Words

WHERE = Words("where", "mit")
_CHROMATICITY = r"a = \frac{X}{Y} = \frac{x}{y} \qquad b = -0.4\,\frac{Z}{Y} = -0.4\,\frac{z}{y}"
_OF_THE_PAIR = Words(
    r"Index $n$ is the surround, and $\Delta$ is colour $1$ less colour $2$. In $\Delta E$, $Y$ is their mean.",
    r"Index $n$ ist das Umfeld, $\Delta$ ist Farbe $1$ minus Farbe $2$. In $\Delta E$ ist $Y$ ihr Mittelwert.",
)
_COMPRESSION = r"a'' = a_n + \frac{a - a_n}{1 + 0.5\,|a - a_n|} \qquad b'' = b_n + \frac{b - b_n}{1 + 0.5\,|b - b_n|}"


def compress(offset: Floats) -> Floats:
    return offset / (1 + 0.5 * np.abs(offset))


def expand(compressed: Floats) -> Floats:
    """The inverse of `compress`. No colour lies at 2 or beyond."""
    room = 1 - 0.5 * np.abs(compressed)
    return compressed / np.where(room > 0, room, np.nan)


class WeightedModel(Model):
    compresses = True
    weight_names = ("A0", "A3", "A4")
    difference_symbol = r"\Delta E^*_\text{JND}"
    threshold_tex: str

    @abstractmethod
    def threshold(self, Y: Floats) -> Floats:
        """The divisor: one JND in luminance, times the overall weight."""

    def chroma_weights(self) -> tuple[float, float]:
        return self.constants[self.weight_names[1]], self.constants[self.weight_names[2]]

    @property
    def overall_weight(self) -> float:
        return self.constants[self.weight_names[0]]

    def chromatic_offsets(self, XYZ: Floats) -> tuple[Floats, Floats]:
        """a" - an and b" - bn; without compression, a - an and b - bn."""
        (a, b), (an, bn) = to_ab(XYZ, self.surround.white), self.surround.ab
        return (compress(a - an), compress(b - bn)) if self.compresses else (a - an, b - bn)

    def chromatic_steps(self, XYZ1: Floats, XYZ2: Floats) -> tuple[Floats, Floats]:
        """The signed red-green and yellow-blue parts of the difference from colour 1 to colour 2."""
        (a1, b1), (a2, b2) = self.chromatic_offsets(XYZ1), self.chromatic_offsets(XYZ2)
        a_weight, b_weight = self.chroma_weights()
        Y = (XYZ1[..., 1] + XYZ2[..., 1]) / 2
        contrast = self.overall_weight * Y / self.threshold(Y)
        return a_weight * (a2 - a1) * contrast, b_weight * (b2 - b1) * contrast

    def _difference(self, XYZ1: Floats, XYZ2: Floats) -> Floats:
        Y1, Y2 = XYZ1[..., 1], XYZ2[..., 1]
        white_black = self.overall_weight * (Y2 - Y1) / self.threshold((Y1 + Y2) / 2)
        red_green, yellow_blue = self.chromatic_steps(XYZ1, XYZ2)
        return np.sqrt(white_black**2 + red_green**2 + yellow_blue**2)

    def walk(self, start: Floats, direction: Direction, step: float, counts: Floats) -> Floats | None:
        if direction.degrees is None:
            return None
        Y, (a, b), (an, bn) = start[1], self.chromatic_offsets(start), self.surround.ab
        (cos, sin), (a_weight, b_weight) = direction.cos_sin, self.chroma_weights()
        distance = counts * step * self.threshold(Y) / (self.overall_weight * Y)
        a, b = a + distance * cos / a_weight, b + distance * sin / b_weight
        if self.compresses:
            a, b = expand(a), expand(b)
        return from_ab(Y, an + a, bn + b)

    def caption(self, direction: Direction) -> str:
        overall, a_weight, b_weight = map(symbol, self.weight_names)
        (da, db), s = self._chromatic_symbols(), self.step_symbol
        if direction.degrees is None:
            return rf"\Delta Y = {s}\,\frac{{{self.threshold_tex}}}{{{overall}}}"
        along_a = rf"\frac{{{self.threshold_tex}}}{{{overall} {a_weight} Y}}"
        along_b = rf"\frac{{{self.threshold_tex}}}{{{overall} {b_weight} Y}}"
        if direction in (RG, YB):
            return rf"{da} = {s}\,{along_a}" if direction == RG else rf"{db} = {s}\,{along_b}"
        return rf"{da} = {s} \cos h\,{along_a} \qquad {db} = {s} \sin h\,{along_b}"

    def sections(self) -> dict[str, Section]:
        overall, a_weight, b_weight = map(symbol, self.weight_names)
        da, db = self._chromatic_symbols()
        distance = rf"\sqrt{{(\Delta Y)^2 + ({a_weight}\,{da}\,Y)^2 + ({b_weight}\,{db}\,Y)^2}}"
        formula = rf"{self.difference_symbol} = \frac{{{overall} {distance}}}{{{self.threshold_tex}}}"
        definitions = (_CHROMATICITY, _COMPRESSION) if self.compresses else (_CHROMATICITY,)
        others = tuple(name for name in self.constants if name not in self.weight_names)
        return {
            "difference": Section(None, display(formula)),
            "definitions": Section(WHERE, (*display(*definitions), _OF_THE_PAIR)),
            "constants": self._constants_section((*others, *self.weight_names)),
            "surround": self._surround_section(),
            "lamps": self._lamps_section(),
            "steps": self._steps_section(),
        }

    def _chromatic_symbols(self) -> tuple[str, str]:
        return (r"\Delta a''", r"\Delta b''") if self.compresses else (r"\Delta a", r"\Delta b")

    def _surround_section(self) -> Section:
        an, bn = self.surround.ab
        values = rf"a_n = {an:.4f} \qquad b_n = {bn:.4f} \qquad Y_u = {self.surround.Y:g}"
        return Section(None, display(values))

    def _lamps_section(self) -> Section:
        lines = (
            Constants(dict(zip(self.weight_names, weights, strict=True))).tex() + rf" \qquad \text{{({lamp})}}"
            for lamp, weights in WEIGHTS.items()
        )
        return Section(Words("Published weights", "Veröffentlichte Gewichte"), display(*lines))

    def _steps_section(self) -> Section:
        s = self.step_symbol
        white_black, red_green, yellow_blue, any_hue = (
            self.caption(direction) for direction in (WN, RG, YB, Direction("h", 45.0))
        )
        heading = Words("A step of $<s>$ JND in WN, RG and YB", "Ein Schritt von $<s>$ JND in WN, RG und YB").format(
            s=s
        )
        hue = Words(
            "At the hue angle $h$, counted from red towards yellow:",
            "Beim Bunttonwinkel $h$, von Rot nach Gelb gezählt:",
        )
        along_axes = rf"{white_black} \qquad {red_green} \qquad {yellow_blue}"
        return Section(heading, (*display(along_axes), hue, *display(any_hue)))
