"""The way from a template to its files. Each step is a function here, in the order in which they run.

1. `order_for` puts the user's options into the template.
2. `build` lays that order out for one file format, reads the manifest from the scene, and warns of what is amiss.
3. `render_files` writes the chart, and beside it the manifest, a test's key and Argyll's files.
"""

from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from msgspec import structs

from chartgen.chart.compose import ComposedChart, compose
from chartgen.chart.manifest_builder import Placed, manifest_of, placed_samples
from chartgen.chart.template import Template, with_named_colours
from chartgen.devices.paper import warn_if_idle
from chartgen.errors import warn
from chartgen.layout.settings import ChartSettings
from chartgen.rendering import keys
from chartgen.rendering.audit import audit, warn_of_idle_options
from chartgen.support.manifest import Manifest
from chartgen.support.safe_writing import check_destination, write_files
from chartgen.support.schema import convert_fields
from chartgen.writers import FileFormat, file_contents, format_of, page_path

if TYPE_CHECKING:
    from chartgen.viewer.presentation import Presentation

# An option for one of a pair replaces the template's value for the other.
_ALTERNATIVES = {
    "colours": "centre",
    "centre": "colours",
    "paper": "size",
    "size": "paper",
    "flare": "contrast_step",
    "contrast_step": "flare",
}


class Order(NamedTuple):
    """What to draw, in whichever format."""

    template: Template  # with the options in it
    options: tuple[str, ...] = ()  # the names of those that were given
    panel: str | None = None


class Destinations(NamedTuple):
    chart: Path
    manifest: Path | None = None
    ti1: Path | None = None
    ti2: Path | None = None


class BuiltChart(NamedTuple):
    """A chart that is laid out for one format, and ready to be written."""

    chart: ComposedChart
    format: FileFormat
    placed: list[Placed]
    manifest: Manifest
    presentation: "Presentation | None"  # for the viewer

    def contents(self) -> Iterator[bytes]:
        """The bytes of the chart's file, or of one file for each page."""
        if self.presentation:
            from chartgen.viewer import html_page

            return html_page.write(self.presentation)
        scene = self.chart.scene
        if self.format.takes_grain and self.chart.context.settings.dither:
            from chartgen.rendering.graining import with_grain  # a flat chart starts faster without it

            scene = with_grain(scene)
        if self.chart.context.settings.pdfx:
            from chartgen.writers.pdfx import conforming

            scene = conforming(scene)
        return file_contents(scene, self.format)

    def files(self, path: Path) -> Iterator[tuple[Path, bytes]]:
        """Those contents, each with the path to write it to."""
        for number, data in enumerate(self.contents(), start=1):
            yield page_path(path, number), data


class Rendered(NamedTuple):
    manifest: Manifest
    files: list[Path]


def order_for(template: Template, options: Mapping[str, Any], panel: str | None = None) -> Order:
    """Checks the options, and puts them into the template. An option that is None was not given."""
    given = convert_fields({key: value for key, value in options.items() if value is not None}, ChartSettings)
    template = with_named_colours(_with_options(template, given), given.get("intent"))
    if keys.is_blind(template):
        template = keys.with_seed(template)
    return Order(template, tuple(given), panel)


def _with_options(template: Template, given: Mapping[str, Any]) -> Template:
    replaced = {other: None for name, other in _ALTERNATIVES.items() if name in given}
    constants = {**template.settings.constant_changes, **given.get("constants", {})}
    changes = {**replaced, **given, "constants": constants}
    return template._replace(settings=structs.replace(template.settings, **changes))


def build(order: Order, format: FileFormat) -> BuiltChart:
    """Lays an order out for one format, and warns of whatever it does not do as asked. Nothing is written yet."""
    template = order.template
    if template.settings.copies:
        from chartgen.rendering import copies  # other charts start faster without the exercises

        copies.check_copies(template, format, order.panel)
    warn_of_idle_options(order.options, template, format)
    if keys.is_blind(template):
        template = keys.prepared(template, format)
    if template.settings.copies:
        chart = copies.composed_sheets(template, format)
    else:
        chart = compose(template, format, order.panel)
    if "intent" in order.options:
        warn_if_idle(template.settings.intent, chart.context.reproduction.device)
    placed = placed_samples(chart)
    manifest = manifest_of(chart, placed)
    audit(chart, placed, manifest)
    presentation = None
    if format.interactive:
        from chartgen.viewer.presentation import presentation_of  # other formats start faster without it

        presentation = presentation_of(chart, order.template, format, order.panel)
    return BuiltChart(chart, format, placed, manifest, presentation)


def render_files(order: Order, to: Destinations, format: FileFormat | None = None) -> Rendered:
    """Builds an order, and writes all of its files or none. Unless `format` is given, the suffix picks it."""
    format = format or format_of(to.chart)
    for path in filter(None, to):
        check_destination(path)
    if "device_class" in order.options and not (to.ti1 or to.ti2):
        warn("the option 'class' has no effect: it is for the targets that 'ti1' and 'ti2' write")
    built = build(order, format)
    beside = list(_side_files(built, to))
    if order.template.settings.copies:
        from chartgen.rendering.copies import composed_key

        solutions = built._replace(chart=composed_key(order.template, format))
        beside += solutions.files(to.chart.with_stem(f"{to.chart.stem}-key"))
    return Rendered(built.manifest, write_files(chain(built.files(to.chart), beside)))


def _side_files(built: BuiltChart, to: Destinations) -> Iterator[tuple[Path, bytes]]:
    """What is written beside the chart."""
    manifest = built.manifest
    key = to.manifest or keys.default_key_path(to.chart)
    is_guided = built.presentation and built.presentation.check  # it needs no key, and saves its own answers
    if to.manifest or (manifest.test and not is_guided):
        yield key, manifest.as_json()
        yield from keys.rescued_key(key, manifest.test)
    viewer_saves_answers = is_guided or (built.presentation and built.presentation.blind_test)
    if manifest.test and not viewer_saves_answers:
        yield from keys.blank_answer_table(to.chart, key, manifest)
    if to.ti1 or to.ti2:
        from chartgen.rendering.argyll import ArgyllTarget  # with the table readers, 10 ms that most charts do not need

        target = ArgyllTarget(built.chart, built.placed)
        if to.ti1:
            yield to.ti1, target.ti1().encode()
        if to.ti2:
            yield to.ti2, target.ti2().encode()
