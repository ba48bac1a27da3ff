"""Lightness, threshold, sensitivity and contrast as functions of Y (K. Richter, chart DGQ1)."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Floats, floats
from chartgen.models.labjnd import Labjnd
from chartgen.words import Words, significant

Quantity = Literal["lightness", "threshold", "sensitivity", "contrast"]


class Notation(NamedTuple):
    name: Words
    symbol: str
    at_surround: str
    absolute: tuple[str, ...]
    normalised: tuple[str, ...]


NOTATION: dict[Quantity, Notation] = {
    "lightness": Notation(
        Words("Lightness", "Helligkeit"),
        "L^*",
        "L^*_u",
        (r"(t/a) \ln(1 + a Y)", r"(t/a) \ln(1 + b Y/Y_u)"),
        (r"\ln(1 + a Y) / \ln(1 + a Y_u)", r"\ln(1 + b Y/Y_u) / \ln(1 + b)"),
    ),
    "threshold": Notation(
        Words("Threshold", "Schwelle"),
        "dY",
        "dY_u",
        ("(A_1 + A_2 Y)/A_0", "(1 + a Y)/t", "(1 + b Y/Y_u)/t"),
        ("(1 + a Y)/(1 + a Y_u)", "(1 + b Y/Y_u)/(1 + b)"),
    ),
    "sensitivity": Notation(
        Words("Sensitivity", "Empfindlichkeit"),
        "S",
        "S_u",
        ("dY/Y", r"(1 + a Y)/(t\,Y)"),
        ("(dY/Y)/(dY_u/Y_u)", "[(1 + a Y)/Y]/[(1 + a Y_u)/Y_u]"),
    ),
    "contrast": Notation(
        Words("Contrast", "Kontrast"),
        "C",
        "C_u",
        ("Y/dY", r"t\,Y/(1 + a Y)"),
        ("(Y/dY)/(Y_u/dY_u)", "[Y/(1 + a Y)]/[Y_u/(1 + a Y_u)]"),
    ),
}


class LightnessFunction(NamedTuple):
    model: Labjnd
    quantity: Quantity
    normalised: bool = False

    @property
    def symbol(self) -> str:
        notation = NOTATION[self.quantity]
        return f"{notation.symbol}/{notation.at_surround}" if self.normalised else notation.symbol

    def __call__(self, Y: ArrayLike) -> Floats:
        unit = self._absolute(floats(self.model.surround.Y)) if self.normalised else 1
        return self._absolute(floats(Y)) / unit

    def _absolute(self, Y: Floats) -> Floats:
        if self.quantity == "lightness":
            return self.model.lightness(Y)
        dY = self.model.threshold(Y) / self.model.constants["A0"]
        return {"threshold": dY, "sensitivity": dY / Y, "contrast": Y / dY}[self.quantity]

    def slope(self, Y: float) -> float:
        """The slope in a log-log plot. Normalising does not change it."""
        aY = self.model.constants["A2"] / self.model.constants["A1"] * Y
        m = aY / (1 + aY)
        slopes = {"lightness": m / np.log1p(aY), "threshold": m, "sensitivity": m - 1, "contrast": 1 - m}
        return float(slopes[self.quantity])

    @property
    def formula(self) -> str:
        notation = NOTATION[self.quantity]
        forms = notation.normalised if self.normalised else notation.absolute
        return " = ".join([self.symbol, *forms])

    def derived_constants(self) -> list[str]:
        A0, A1, A2 = (self.model.constants[name] for name in ("A0", "A1", "A2"))
        values = {"a": A2 / A1, "t": A0 / A1, "t/a": A0 / A2, "b": A2 / A1 * self.model.surround.Y}
        return [f"{name} = {significant(value)}" for name, value in values.items()]
