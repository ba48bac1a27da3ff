"""The built-in templates by the job that they serve, and the settings that a template follows."""

from chartgen.chart.template import Template

JOBS = {
    "Judge a printer": ("printer-check", "jnd-series", "visual-assessment", "rgb-cmyk"),
    "Judge a display": ("display-check", "display-steps", "display-ramps", "display-hdr"),
    "Agree on a colour": ("colour-tolerance",),
    "Find a threshold": ("quick-test", "threshold-test"),
    "Measure a device": ("measure-grey", "measure-colour", "display-patches"),
    "Teach": (
        "first-lesson",
        "worksheet",
        "labjnd-formula",
        "lightness-functions",
        "threshold-ellipses",
        "threshold-laws",
        "threshold-spaces",
        "threshold-potentials",
    ),
}
PANEL_SETTINGS = (
    "model",
    "centre",
    "colours",
    "anchor",
    "patches",
    "steps",
    "repeats",
    "instrument",
    "distance",
    "background",
    "copies",
)


def followed_settings(template: Template) -> list[str]:
    """Of the settings that only some panels follow, those that have an effect on this template."""
    followed = {name for panel in template.panels for name in panel.follows if getattr(panel, name, None) is None}
    return [name for name in PANEL_SETTINGS if name in followed]
