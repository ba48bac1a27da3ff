"""The samples of a measurement file in any format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from chartgen.arrays import Flags, Floats, floats
from chartgen.colour.conversions import ICC_WHITE
from chartgen.devices.curves import Curves
from chartgen.support.sources import Source
from chartgen.support.words import Wording
from chartgen.tables.reading_notes import Notes, in_english

DeviceClass = Literal["display", "printer"]


class SkippedRow(NamedTuple):
    line: int
    id: str
    reason: str


class DeviceValues(NamedTuple):
    """`channels` is RGB, W, CMYK, CMY, K, or 7CLR and the like for any inks.

    It is `level` for one channel that may be light or ink, and empty if the file has no device values.
    """

    channels: str
    values: Floats  # from 0 to 1: a row for each sample

    @property
    def are_inks(self) -> bool:
        return self.channels in ("CMYK", "CMY", "K") or self.are_numbered_inks

    @property
    def are_numbered_inks(self) -> bool:
        return self.channels.endswith("CLR")

    @property
    def channel_names(self) -> list[str]:
        if self.are_numbered_inks:
            return [str(number + 1) for number in range(self.values.shape[1])]
        return ["level"] if self.channels == "level" else list(self.channels)

    def is_white(self) -> Flags:
        """Marks the rows without ink, or with full light."""
        if not self.channels:
            return np.zeros(len(self.values), dtype=bool)
        white = 0 if self.are_inks else 1
        return np.asarray(np.all(np.abs(self.values - white) < 1e-4, axis=1))


@dataclass(frozen=True, kw_only=True)
class Measurement:
    path: Source
    format: Wording
    ids: list[str]
    locations: list[str]
    names: list[str]  # empty strings if the file has none
    device: DeviceValues
    even_levels: Floats | None = None  # from the order of the rows, where that stands for missing device values
    XYZ: Floats | None
    reference_white: Floats  # of the illuminant that reflected colours refer to: D50, unless another is stated
    readings: Floats  # of Y: a column for each repeat within a row, NaN where one is missing
    absolute: bool  # in cd/m2
    white_luminance: float | None = None  # cd/m2, where the user or a file of relative values states it
    ambient: float | None = None  # cd/m2 of reflected room light that the file states, and its readings lack
    stated_class: DeviceClass | None = None
    condition: str | None = None  # M0 to M3 of ISO 13655
    curves_in_force: Curves | None = None  # the device values went through these on their way to the device
    unused_columns: Sequence[str] = ()
    notes: Notes
    skipped: Sequence[SkippedRow] = ()
    shown: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # further columns for `read`, such as `colour`

    @classmethod
    def of_rows(cls, path: Source, format: Wording, names: list[str], notes: Notes) -> "Measurement":
        """Rows that have no readings, for `read` to show."""
        return cls(
            path=path,
            format=format,
            ids=[str(number + 1) for number in range(len(names))],
            locations=[""] * len(names),
            names=names,
            device=DeviceValues("", np.empty((len(names), 0))),
            XYZ=None,
            reference_white=ICC_WHITE,
            readings=np.full((len(names), 1), np.nan),
            absolute=False,
            notes=notes,
        )

    @property
    def labels(self) -> list[str]:
        """Each sample's name, or else its id."""
        return [name or id for name, id in zip(self.names, self.ids, strict=True)]

    @property
    def emits(self) -> bool:
        """Whether the file itself shows that it is of a display."""
        return self.absolute or self.stated_class == "display"

    @property
    def Y(self) -> Floats:
        return floats(self.readings[:, 0] if self.readings.shape[1] == 1 else np.nanmean(self.readings, axis=1))

    def only(self, rows: Sequence[int]) -> "Measurement":
        """This measurement with just these samples."""
        kept = list(rows)
        return replace(
            self,
            ids=[self.ids[row] for row in kept],
            locations=[self.locations[row] for row in kept],
            names=[self.names[row] for row in kept],
            device=self.device._replace(values=self.device.values[kept]),
            even_levels=None if self.even_levels is None else self.even_levels[kept],
            XYZ=None if self.XYZ is None else self.XYZ[kept],
            readings=self.readings[kept],
            shown={name: [cells[row] for row in kept] for name, cells in self.shown.items()},
        )

    def about(self) -> dict[str, Any]:
        """What the JSON of `read` and of `assess` says of the file."""
        return {
            "file_format": in_english(self.format),
            "unit": "cd/m2" if self.absolute else "relative",
            "white_luminance": self.white_luminance,
            "ambient": self.ambient,
            "condition": self.condition,
            "assumptions": self.notes.in_english(),
            "skipped": [row._asdict() for row in self.skipped],
        }

    def as_dict(self) -> dict[str, Any]:
        samples = [self._sample(row, Y) for row, Y in enumerate(self.Y.tolist())]
        return self.about() | {"channels": self.device.channels, "samples": samples}

    def _sample(self, row: int, Y: float) -> dict[str, Any]:
        sample = {"id": self.ids[row], "device": self.device.values[row].tolist(), "Y": Y}
        if self.names[row] or "colour" in self.shown:
            sample["name"] = self.names[row]
        if self.locations[row]:
            sample["location"] = self.locations[row]
        if self.XYZ is None:
            sample["readings"] = self.readings[row].tolist()
        else:
            sample["XYZ"] = self.XYZ[row].tolist()
        return sample | {name: cells[row] for name, cells in self.shown.items()}
