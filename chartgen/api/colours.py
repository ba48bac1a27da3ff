"""Differences and series, from Python."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.api.arguments import FilePath, as_one_row, is_table_with_headings, table_source, taken
from chartgen.arrays import Flags, Floats
from chartgen.colour.centre import Centre, read_centre
from chartgen.colour.chromaticity import in_any_channel
from chartgen.colour.conversions import to_d50_lab
from chartgen.colour.directions import BY_NAME, parse_direction
from chartgen.colour.models import Changes, select_models, warn_of
from chartgen.colour.models.model import Model
from chartgen.colour.notation import Colours, Intent, device_channels, read_colours
from chartgen.colour.series import parse_anchor, real_series
from chartgen.colour.surround import GREY_Y, WHITE_LUMINANCE, Surround, make_surround
from chartgen.devices.device import Device
from chartgen.devices.paper import pair_on_paper, placed, warn_if_idle
from chartgen.devices.reproduction import Quantizer, Reproduction
from chartgen.errors import ChartgenError, UndefinedError, inform, listed, quoted, warn
from chartgen.measuring.device_factory import make_device
from chartgen.psychophysics.pairs import (
    Comparison,
    Pairs,
    check_real,
    compare_colours,
    pair_differences,
    rank_models,
    read_pairs,
)
from chartgen.support.plain_data import plain
from chartgen.tables.choices import ColourOptions, advising_only


def difference(
    colour1: ArrayLike,
    colour2: ArrayLike,
    *,
    model: FilePath = "labjnd",
    surround: ArrayLike = "D65",
    surround_y: float = GREY_Y,
    white_luminance: float = WHITE_LUMINANCE,
    constants: Changes | None = None,
    device: FilePath | None = None,
    intent: Intent | None = None,
) -> Floats:
    """The difference between two colours, or between two arrays of them that broadcast.

    Numbers are XYZ with white at Y = 100, in the shape (..., 3). Text may be in any notation, such as `"#E30613"`
    or `"lab 48 68 48"`; inks need a `device`. A data frame is read by its headings, such as L, a and b.
    A colour with a NaN or a masked value gives NaN. So does a pair for which the model is undefined, with a warning;
    if that is every pair, it is an error.
    """
    built = _model(
        model, surround=surround, surround_y=surround_y, white_luminance=white_luminance, constants=constants
    )
    press = _optional_device(device, {"white_luminance": white_luminance})
    first = _as_colours(colour1, "colour1", built.surround, press)
    second = _as_colours(colour2, "colour2", built.surround, press)
    is_missing = _missing_pairs(first, second)
    first, second = pair_on_paper(first, second, built.surround.white, press, _checked(intent))
    check_real(built, first, second)
    delta_e = np.where(is_missing, np.nan, pair_differences(built, first, second))
    warn_of(built.remarks())
    if undefined := int((np.isnan(delta_e) & ~is_missing).sum()):
        message = f"{built.name} is undefined {built.undefined_where}"
        if undefined == delta_e.size:
            raise UndefinedError(message)
        warn(f"{message}: {undefined} of the differences are NaN")
    return delta_e[()]


def _as_colours(colours: Any, what: str, surround: Surround, press: Device | None) -> Colours:
    if (row := as_one_row(colours)) is not None:
        return _by_headings(row, what, surround, press).part(0)
    if is_table_with_headings(colours):
        return _by_headings(colours, what, surround, press)
    if isinstance(colours, np.ma.MaskedArray) and colours.dtype.kind in "iuf":
        colours = np.ma.filled(colours.astype(float), np.nan)
    return read_colours(colours, surround.white, press)


def _by_headings(frame: Any, what: str, surround: Surround, press: Device | None) -> Colours:
    """Three columns whose headings name no colours are XYZ, as in an array."""
    from chartgen.tables.colour_columns import colours_in_rows  # late: `diff` of two colours needs no reader

    with advising_only({}):
        found = colours_in_rows(table_source(frame, what, name=what), len(frame), surround, press)
    if found is None:
        inform(f"{what} has no headings that name a notation, so its columns are read as X, Y and Z")
    return found or read_colours(frame, surround.white, press)


def _missing_pairs(first: Colours, second: Colours) -> Flags:
    try:
        return np.asarray(in_any_channel(np.isnan(first.XYZ)) | in_any_channel(np.isnan(second.XYZ)))
    except ValueError:
        raise ChartgenError(f"arrays of the shapes {first.XYZ.shape} and {second.XYZ.shape} do not pair up") from None


class ComparedPairs(NamedTuple):
    """What the command `diff` tells of a file of pairs."""

    pairs: Pairs
    ranked: list[Comparison]  # the best model first
    first: Comparison  # that of the model which was named first
    units: dict[str, str]  # of each model


def compare_pairs(
    path: Path, model_names: Sequence[str], device: str | None, intent: Intent | None = None, **viewing: Any
) -> ComparedPairs:
    """The differences of the pairs in a file, in each model. `viewing` also has the options of the table.

    Without `model_names`, they are those that someone who writes such colours expects.
    """
    options = taken(ColourOptions, viewing)
    white_luminance = viewing.get("white_luminance")
    press = _optional_device(device, viewing)
    white = _surround(viewing).white
    pairs = read_pairs(path, white, options=options, white_luminance=white_luminance, press=press)
    first, second = pair_on_paper(pairs.first, pairs.second, white, press, intent)
    pairs = pairs._replace(first=first, second=second)
    models = select_models(model_names or _usual_models(first, second), **viewing)
    ranked = rank_models(pairs, models)
    units = {name: model.difference_unit for name, model in models}
    return ComparedPairs(pairs, ranked, next(each for each in ranked if each.model == models[0][0]), units)


def compare_two(
    colours: Sequence[str], model_names: Sequence[str], device: str | None, intent: Intent | None = None, **viewing: Any
) -> list[tuple[str, float, str]]:
    """Each model's name, with its difference between two colours and its unit."""
    press = _optional_device(device, viewing, taken(ColourOptions, viewing))
    white = _surround(viewing).white
    first, second = (read_colours(colour, white, press) for colour in colours)
    first, second = pair_on_paper(first, second, white, press, intent)
    models = select_models(model_names or _usual_models(first, second), **viewing)
    differences = compare_colours(first, second, models)
    return [
        (name, delta_e, model.difference_unit) for (name, delta_e), (_, model) in zip(differences, models, strict=True)
    ]


def _usual_models(first: Colours, second: Colours) -> list[str]:
    """Printers and designers count in CIEDE2000."""
    are_measured = first.are_in("XYZ", "xyY").all() and second.are_in("XYZ", "xyY").all()
    return ["labjnd"] if are_measured else ["labjnd", "ciede2000"]


def colour_series(
    direction: str | float = "WN",
    *,
    centre: ArrayLike | None = None,
    patches: int = 7,
    step: float = 1.0,
    anchor: str = "centre",
    model: FilePath = "labjnd",
    surround: ArrayLike = "D65",
    surround_y: float = GREY_Y,
    white_luminance: float = WHITE_LUMINANCE,
    constants: Changes | None = None,
    device: FilePath | None = None,
    intent: Intent | None = None,
) -> Floats:
    """XYZ of `patches` colours whose neighbours differ by `step`, as an array of the shape (patches, 3).

    `direction` is WN, RG, YB, lightness, chroma, hue, or a hue angle in degrees. `centre` is a grey's Y, a colour
    in any notation or a name such as `ostwald:475`; by default the surround. With `anchor` as `first` or `last`,
    the series starts or ends there. `device` gives inks their colour, and warns of patches that it cannot show.
    """
    described = describe_series(
        direction,
        centre=centre,
        patches=patches,
        step=step,
        anchor=anchor,
        model=model,
        device=device,
        intent=intent,
        surround=surround,
        surround_y=surround_y,
        white_luminance=white_luminance,
        constants=constants,
    )
    return described.XYZ


class OnDevice(NamedTuple):
    """The values that a file for this device would hold."""

    device: Device
    values: Floats  # from 0 to 1
    in_gamut: Flags

    def as_written(self) -> dict[str, Floats]:
        """Each channel on the scale of our notation: 0 to 255, or percent of ink."""
        unit = "%" if self.device.space == "cmyk" else ""
        pairs = zip(device_channels(self.device.space), self.values.T, strict=True)
        return {channel.name + unit: channel.high * values for channel, values in pairs}


class DescribedSeries(NamedTuple):
    """A series with all that the command `series` tells of it."""

    model: Model
    direction: str
    centre: Centre
    XYZ: Floats
    on_device: OnDevice | None

    @property
    def Lab(self) -> Floats:
        return to_d50_lab(self.XYZ, self.model.surround.white)

    @property
    def coordinates(self) -> dict[str, Floats]:
        return self.model.coordinates(self.XYZ)

    @property
    def steps(self) -> list[float | None]:
        """Each patch's step from the one before."""
        return [None, *self.model.steps(self.XYZ[:-1], self.XYZ[1:]).tolist()]

    def as_dict(self) -> dict[str, Any]:
        about = {
            "model": self.model.name,
            "unit": self.model.unit,
            "surround": self.model.surround.name,
            "direction": self.direction,
            "centre": self.centre.given,
        }
        columns: dict[str, Any] = {"XYZ": self.XYZ, **self.coordinates, "step": self.steps, "Lab": self.Lab}
        if shown := self.on_device:
            about |= {"device": shown.device.name, "space": shown.device.space}
            columns |= {"values": shown.values, "in_gamut": shown.in_gamut}
        patches = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        return {**about, "patches": plain(patches)}


def describe_series(
    direction: str | float,
    *,
    centre: ArrayLike | None = None,
    patches: int = 7,
    step: float = 1.0,
    anchor: str = "centre",
    model: FilePath = "labjnd",
    device: FilePath | None = None,
    intent: Intent | None = None,
    **viewing: Any,
) -> DescribedSeries:
    output = _optional_device(device, viewing, taken(ColourOptions, viewing))
    built = _model(model, **viewing)
    start = read_centre(centre, built.surround, output)
    warn_if_idle(_checked(intent), output)
    reproduction = _reproduction(output, built.surround, intent) if output else None
    if reproduction:
        start = placed(start, reproduction, intent)
    heading = parse_direction(direction)
    XYZ = real_series(built, heading, start.XYZ, patches, step, parse_anchor(anchor)).XYZ
    warn_of(built.series_remarks())
    return DescribedSeries(
        model=built,
        direction=heading.name if heading.name in BY_NAME else str(direction),
        centre=start,
        XYZ=XYZ,
        on_device=_on_device(reproduction, XYZ, start.inks) if reproduction else None,
    )


def _reproduction(device: Device, surround: Surround, intent: Intent | None) -> Reproduction:
    """A measured display makes its own light, as in an image. Anything else is treated as in a PDF."""
    is_measured_display = device.emits and device.accuracy is not None
    return Reproduction(device, surround, Quantizer(), adapt=not is_measured_display, flare=0, intent=intent)


def _on_device(reproduction: Reproduction, XYZ: Floats, inks: Floats | None) -> OnDevice:
    device = reproduction.device
    values, in_gamut = reproduction.encode(XYZ, near=inks)
    if not in_gamut.all():
        numbers = (np.flatnonzero(~in_gamut) + 1).tolist()
        warn(f"these patches are out of gamut for {device.name}, and have the values of others: {listed(numbers)}")
    return OnDevice(device, values, in_gamut)


def _optional_device(
    name: FilePath | None, viewing: dict[str, Any], options: ColourOptions | None = None
) -> Device | None:
    """A measured display's white goes into `viewing`, unless that has one."""
    if name is None:
        return None
    device = make_device(_name_or_path(name, "device"), _surround(viewing).white_luminance, options=options)
    if device.white_luminance:
        viewing.setdefault("white_luminance", device.white_luminance)
    return device


def _surround(viewing: Mapping[str, Any]) -> Surround:
    luminance = viewing.get("white_luminance", WHITE_LUMINANCE)
    return make_surround(viewing.get("surround", "D65"), viewing.get("surround_y", GREY_Y), luminance)


def _checked(intent: Intent | None) -> Intent | None:
    if intent not in (None, "absolute", "relative"):
        raise ChartgenError(f"intent must be 'absolute' or 'relative', not {quoted(intent)}")
    return intent


def _model(name: FilePath, *, constants: Changes | None = None, **viewing: Any) -> Model:
    if constants is not None and not (isinstance(constants, Mapping) and all(type(key) is str for key in constants)):
        raise ChartgenError(f"constants must be a dictionary such as {{'A1': 0.02}}, not {quoted(constants)}")
    ((_, model),) = select_models([_name_or_path(name, "model")], constants=constants, **viewing)
    return model


def _name_or_path(value: object, what: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ChartgenError(f"{what} must be a name or a path, not {quoted(value)}")
    return os.fsdecode(value)
