"""Lightness, threshold, sensitivity or contrast against Y, on logarithmic axes."""

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour.models.lightness import FORMULA_RANGE, NOTATION, CielabFunction, LightnessFunction, Quantity
from chartgen.colour.surround import DARKEST_Y, LIGHTEST_Y
from chartgen.layout.blocks import Content, equation
from chartgen.layout.context import Context
from chartgen.layout.panel import PanelWithEquations
from chartgen.layout.plotting.drawing import figure_blocks
from chartgen.layout.plotting.figure import Axis, Band, Curve, Figure, Note
from chartgen.panels.teaching.formulae import labjnd_in_force
from chartgen.scene.items import Box
from chartgen.support.words import Wording, Words, fixed, significant
from chartgen.typesetting.markup import labelled

_DECADES = (-1.95, 3.0)  # the curve's ends, from the surround's Y, as on chart DGQ1
_TANGENT_REACH = 40  # a factor in Y, to either side of the surround
_LOWEST_WITH_GRID = 135.0  # a lower cell gets the compact plot
_CONSTANTS = Words("$a = A_2/A_1$, $t = A_0/A_1$ and $b = a Y_u$ give <values>, from <constants>.")
_TANGENT = Words("The short, thin dashed line is the tangent at $Y_u$.")
_MARKS = Words("Shaded is the working range $Y_N = <N>$ to $Y_W = <W>$, and $m$ is the slope at $Y_u$.").format(
    N=f"{DARKEST_Y:g}", W=f"{LIGHTEST_Y:g}"
)


class LightnessPlot(PanelWithEquations, frozen=True, kw_only=True):
    quantity: Quantity
    normalised: bool = False
    formula: bool = True
    numbered: bool = False
    cielab: bool = False  # sets CIELAB beside LABJND, and gives its formula
    footnote: bool = True  # on the constants of the formulae, and on the marks of the plot

    def equation_lines(self, context: Context) -> list[str]:
        if not self.formula:
            return []
        function = self._cielab_function(context) if self.cielab else self._function(context)
        line = f"$${function.formula}$$"
        if not self.numbered:
            return [line]
        label = f"{'cielab' if self.cielab else 'labjnd'}.{self.quantity}"
        return [labelled(line, f"{label}.normalised" if self.normalised else label)]

    def content(self, context: Context, room: Box) -> Content:
        function = self._function(context)
        title = NOTATION[self.quantity].name
        if self.normalised:
            title = Words("<name>, normalised").format(name=title)
        is_compact = room.height < _LOWEST_WITH_GRID
        blocks = []
        for line in self.equation_lines(context):
            if self.cielab and not is_compact:
                line = line.replace("$$", r"$$\text{CIELAB: }", 1)
            blocks += equation(context, line, room.width, context.small if is_compact else context.size, compact=True)
        if self.cielab:
            title = Words("<name>, with CIELAB").format(name=title)
            figure = _beside_cielab(function, self._cielab_function(context))
        else:
            figure = _figure(function)
        figure = figure._replace(compact=is_compact)
        return Content(title, blocks + figure_blocks(context, figure, room))

    def notes(self, context: Context) -> list[Wording]:
        function = self._function(context)
        if not self.footnote:
            return list(function.model.remarks())
        if self.cielab:
            return [_MARKS, *function.model.remarks()]
        constants = [function.model.constants.tex(name) for name in ("A0", "A1", "A2")]
        note = _CONSTANTS.format(values=_listed(function.derived_constants()), constants=_listed(constants))
        return [note, _MARKS, _TANGENT, *function.model.remarks()]

    def _function(self, context: Context) -> LightnessFunction:
        return LightnessFunction(labjnd_in_force(context), self.quantity, self.normalised)

    def _cielab_function(self, context: Context) -> CielabFunction:
        return CielabFunction(context.surround.Y, self.quantity, self.normalised)


def _listed(formulae: list[str]) -> str:
    return ", ".join(f"${formula}$" for formula in formulae)


def _figure(function: LightnessFunction) -> Figure:
    Yu = function.model.surround.Y
    Y = Yu * np.logspace(*_DECADES, 100)
    values = function(Y)
    margin = max(values.max() / values.min(), 2) ** 0.3  # a factor above and below the curve, for its notes
    bottom = values.min() / margin
    top = values.max() * margin
    pointer_to_Yu = Curve(floats([Yu, Yu]), floats([top / margin**0.3, top]), style="guide")
    return Figure(
        x=Axis("$Y$", log=True, range=(Y[0] / 3, Y[-1] * 2)),
        y=Axis(f"${function.symbol}$", log=True, range=(bottom, top)),
        curves=[Curve(Y, values), _tangent(function, Yu), pointer_to_Yu],
        notes=[_end_note(Y[0], values[0]), _end_note(Y[-1], values[-1]), *_surround_notes(function, Yu)],
        bands=[Band("x", DARKEST_Y, LIGHTEST_Y)],
        marks=[(Yu, "$Y_u$"), (DARKEST_Y, "$Y_N$"), (LIGHTEST_Y, "$Y_W$")],
    )


def _beside_cielab(labjnd: LightnessFunction, cielab: CielabFunction) -> Figure:
    """Both models side by side, over the greys for which CIELAB is made.

    The legend gives each curve's slope at the surround.
    """
    Yu = labjnd.model.surround.Y
    Y = np.geomspace(*FORMULA_RANGE, 100)
    curves = [
        Curve(Y, labjnd(Y), f"LABJND, $m = {fixed(labjnd.slope(Yu), 3)}$"),
        Curve(Y, cielab(Y), f"CIELAB, $m = {fixed(cielab.slope(Yu), 3)}$", pen=1),
    ]
    symbols = _listed(list(dict.fromkeys([labjnd.symbol, cielab.symbol])))
    return Figure(
        x=Axis("$Y$", log=True, range=FORMULA_RANGE),
        y=Axis(symbols, log=True, range=_labelled_range(np.concatenate([labjnd(Y), cielab(Y)]))),
        curves=curves,
        notes=[Note(Yu, float(function(Yu)), "") for function in (labjnd, cielab)],
        bands=[Band("x", DARKEST_Y, LIGHTEST_Y)],
        marks=[(Yu, "$Y_u$"), (DARKEST_Y, "$Y_N$"), (LIGHTEST_Y, "$Y_W$")],
    )


def _labelled_range(values: Floats) -> tuple[float, float] | None:
    """A low plot labels only powers of ten, so a range of more than one decade must hold two of them."""
    low = np.log10(values.min())
    high = np.log10(values.max())
    if high - low < 0.9 or np.floor(high) > np.ceil(low):
        return None
    return float(10 ** np.floor(low)), float(10 ** np.ceil(high))


def _tangent(function: LightnessFunction, Yu: float) -> Curve:
    """A straight line on logarithmic axes is a power of Y."""
    Y = Yu * floats([1 / _TANGENT_REACH, _TANGENT_REACH])
    return Curve(Y, function(Yu) * (Y / Yu) ** function.slope(Yu), style="guide", pen=2)


def _end_note(Y: float, value: float) -> Note:
    figures = 3 if value < 1 else 4
    return Note(Y, value, f"${significant(value, figures)}$")


def _surround_notes(function: LightnessFunction, Yu: float) -> list[Note]:
    value = float(function(Yu))
    equation = ""  # a normalised value is 1 there, which needs no label
    if not function.normalised:
        equation = f"${NOTATION[function.quantity].at_surround} = {significant(value)}$"
    slope = f"$m = {fixed(function.slope(Yu), 3)}$"
    return [Note(Yu, value, equation), Note(Yu, value, slope, dot=False)]
