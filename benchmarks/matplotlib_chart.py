"""The baseline for PDF: a manifest's patches and ten formulae, drawn by matplotlib."""

import json
import sys
from pathlib import Path

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

FORMULAE = [
    r"\Delta E^*_{JND} = \frac{A_0 \sqrt{(\Delta Y)^2 + (A_3 \Delta a'' Y)^2 + (A_4 \Delta b'' Y)^2}}{A_1 + A_2 Y}",
    r"\Delta Y = s \frac{A_1 + A_2 Y}{A_0}",
    r"\Delta a'' = s \frac{A_1 + A_2 Y}{A_0 A_3 Y}",
    r"\Delta b'' = s \frac{A_1 + A_2 Y}{A_0 A_4 Y}",
    r"a = \frac{X}{Y} \quad b = -0.4 \frac{Z}{Y} \quad Y = \frac{Y_1 + Y_2}{2}",
    r"a'' = a_n + \frac{a - a_n}{1 + 0.5 |a - a_n|}",
    r"b'' = b_n + \frac{b - b_n}{1 + 0.5 |b - b_n|}",
    r"A_1 = 0.0170 \quad A_2 = 0.0058",
    r"A_0 = 1.5 \quad A_3 = 1.0 \quad A_4 = 1.8",
    r"a_n = 0.9505 \quad b_n = -0.4356 \quad Y_u = 18",
]


def main(manifest_path: str, output: str) -> None:
    manifest = json.loads(Path(manifest_path).read_text(encoding="utf-8"))
    with PdfPages(output) as pdf:
        for number, page in enumerate(manifest["pages"], start=1):
            figure = Figure((page["width"] / 72, page["height"] / 72))
            axes = figure.add_axes((0, 0, 1, 1), xlim=(0, page["width"]), ylim=(page["height"], 0))
            axes.set_axis_off()
            for patch in (patch for patch in manifest["patches"] if patch["page"] == number):
                axes.add_patch(Rectangle(patch["box"][:2], *patch["box"][2:], facecolor=patch["values"], linewidth=0))
            for line, formula in enumerate(FORMULAE if number == 1 else ()):
                axes.text(440, 320 + 22 * line, f"${formula}$", fontsize=9)
            pdf.savefig(figure)


if __name__ == "__main__":
    main(*sys.argv[1:])
