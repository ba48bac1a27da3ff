"""The manifest: what a rendered file holds, so that a script can find every patch. It is also a test's key."""

import json
from typing import Any, Literal

import msgspec
from msgspec import UNSET, Struct, UnsetType

from chartgen.errors import ChartgenError, located
from chartgen.support.sources import Source, first_bytes, read_text
from chartgen.support.toml_files import check_format

FORMAT = 1


class PageEntry(Struct):
    width: float
    height: float
    unit: str


class SeriesEntry(Struct):
    id: str
    direction: str
    step: float
    realised: list[float | None]
    model: str = "labjnd"
    constants: dict[str, float] = {}
    # Of a series around a named colour:
    name: str | UnsetType = UNSET
    colour: str | UnsetType = UNSET  # as it was given
    gamut_miss: float | UnsetType = UNSET  # from it to the series' centre, in the model's unit


class CentreEntry(Struct):
    given: str
    XYZ: tuple[float, float, float]


class PatchEntry(Struct, omit_defaults=True):
    id: str
    page: int
    series: str | None
    box: tuple[float, float, float, float]
    XYZ: tuple[float, float, float] | None
    space: str
    values: list[float]
    in_gamut: bool
    level: list[float] | None = None  # of a plain device colour, before any correction curves


class TrialEntry(Struct, omit_defaults=True):
    trial: str
    direction: str
    level: float
    gap: str
    realised: float | None = None
    page: int | None = None
    box: tuple[float, float, float, float] | None = None
    # Of a ring in a check: its column, a box inside its stroke, and one in the field around it.
    column: str | None = None
    stroke: tuple[float, float, float, float] | None = None
    ground: tuple[float, float, float, float] | None = None


class OutlierEntry(Struct):
    name: str
    error: float


class FitEntry(Struct):
    """How well a measured device's model fits. The errors are in CIELAB, for patches that were held out."""

    model: str
    patches: int
    held_out: int
    median: float
    percentile_95: float
    worst: float
    outliers: list[OutlierEntry]


class Viewing(Struct):
    surround: str
    white: tuple[float, float, float]
    surround_y: float
    white_luminance: float
    adapt: bool
    flare: float
    linearized: bool
    white_share: float = 1  # of the device's white that the chart's has, where that is not adapted
    surround_in_gamut: bool = True
    emits: bool | None = None  # whether a profiled or measured device makes its own light
    # Of a print whose paper is known:
    intent: Literal["absolute", "relative"] | UnsetType = UNSET
    paper_Lab: tuple[float, float, float] | UnsetType = UNSET


class Manifest(Struct, omit_defaults=True):
    format: int
    pages: list[PageEntry] | None = None
    series: list[SeriesEntry] | None = None
    patches: list[PatchEntry] | None = None
    trials: list[TrialEntry] | None = None
    template: str | None = None
    device: str | None = None
    curve: str | None = None  # the device's transfer curve, if it is a standard one
    gamma: float | None = None  # the pure power that was asked for
    fit: FitEntry | None = None
    viewing: Viewing | None = None
    seed: int | None = None
    test: str | None = None
    earlier_test: str | None = None  # the name on answers to the same trials from an earlier release
    model: str | None = None
    centre: CentreEntry | None = None  # behind the rings of a blind test, unless that is the surround

    def as_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return data

    def as_json(self) -> bytes:
        """One line for each entry of a list, which keeps a large manifest readable."""

        def block(value: object) -> str:
            if not isinstance(value, list) or not value:
                return json.dumps(value)
            return "[\n" + ",\n".join(f"  {json.dumps(entry)}" for entry in value) + "\n ]"

        return ("{\n" + ",\n".join(f' "{k}": {block(v)}' for k, v in self.as_dict().items()) + "\n}\n").encode()


def read_manifest(path: Source) -> Manifest:
    if first_bytes(path, 4) == b"%PDF":
        raise ChartgenError(f"{path} is a PDF; a manifest is the JSON file that `render --manifest` writes beside it")
    text = read_text(path)
    with located(path):
        try:
            data = msgspec.json.decode(text)
            check_format(data.get("format") if isinstance(data, dict) else None, FORMAT)
            return msgspec.convert(data, Manifest)
        except (msgspec.DecodeError, RecursionError) as error:
            raise ChartgenError(f"this is not a chartgen manifest: {error}") from None
