"""What the reports share."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import floats
from chartgen.chart.template import Template
from chartgen.layout.plotting.figure import Style
from chartgen.panels.general import TextPanel
from chartgen.panels.plot import CurveKeys
from chartgen.rendering.pipeline import build, order_for
from chartgen.support.safe_writing import write_files
from chartgen.support.words import Wording, Words, significant
from chartgen.writers import format_of


def curve(x: ArrayLike, y: ArrayLike, label: Wording = "", style: Style = "line", pen: int | None = None) -> CurveKeys:
    points = np.column_stack([floats(x), floats(y)])
    return CurveKeys(points=tuple(map(tuple, points.tolist())), label=label, style=style, pen=pen)


def verdict_panel(verdict: Iterable[Wording]) -> TextPanel:
    """Its first line is the answer, in bold."""
    first, *others = verdict
    return TextPanel(title=Words("Verdict"), lines=(bold(first), *others))


def bold(text: Wording) -> Words:
    return Words("**<text>**").format(text=text)


def figure_or_dash(value: float | None, digits: int = 3) -> str:
    return "–" if value is None or not np.isfinite(value) else significant(value, digits)


def report_files(report: Template, path: Path, options: Mapping[str, Any]) -> Iterator[tuple[Path, bytes]]:
    return build(order_for(report, options), format_of(path)).files(path)


def write_report(report: Template, path: Path, options: Mapping[str, Any]) -> None:
    write_files(report_files(report, path, options))
