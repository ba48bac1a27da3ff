"""The kinds of panel, and the pages that hold them."""

from importlib import import_module
from typing import TYPE_CHECKING

from chartgen.errors import choose

if TYPE_CHECKING:
    from chartgen.panels.base import Panel

# module:class, imported when a template uses the kind.
KINDS = {
    "series": "series:SeriesPanel",
    "ramp": "ramp:RampPanel",
    "frames": "frames:FramesPanel",
    "text": "text:TextPanel",
    "formula": "formula:FormulaPanel",
    "table": "table:TablePanel",
    "plot": "plot:PlotPanel",
    "lightness-plot": "lightness_plot:LightnessPlot",
    "step-table": "step_table:StepTable",
    "model-table": "model_table:ModelTable",
    "law-table": "law_table:LawTable",
    "luminance-table": "luminance_table:LuminanceTable",
    "ostwald-plane": "ostwald_plane:OstwaldPlane",
    "ostwald-patches": "ostwald_pairs:OstwaldPatches",
    "ostwald-table": "ostwald_pairs:OstwaldTable",
    "exercises": "exercises:ExercisesPanel",
    "grey-scales": "scales:GreyScales",
    "colour-scales": "scales:ColourScales",
    "four-greys": "scales:FourGreys",
    "siemens-stars": "siemens_stars:SiemensStars",
    "landolt-rings": "landolt_rings:LandoltRings",
    "line-rasters": "line_rasters:LineRasters",
    "questions": "questions:QuestionsPanel",
    "trials": "trials:TrialsPanel",
    "answer-sheet": "answer_sheet:AnswerSheet",
    "grey-target": "grey_target:GreyTarget",
}


def panel_class(kind: str) -> "type[Panel]":
    module, _, name = KINDS[choose("kind", kind, KINDS)].partition(":")
    found: type[Panel] = getattr(import_module(f"{__name__}.{module}"), name)
    return found
