"""Finds columns by the many names that programs give them."""

import re
from collections.abc import Sequence

from chartgen.errors import ChartgenError
from chartgen.files.table import column_key

IDS = ("sampleid", "id", "sample", "patch", "patchid", "no", "nr", "number", "index")
LOCATIONS = ("sampleloc", "samplename", "location", "name")
_LEVEL = re.compile(
    r"(gr[ae]y|input|device|drive|digital|pixel|rgb)?(level|value|code|gr[ae]y|graustufe|stufe|input|intensity|"
    r"grauwert|ddl|signal|device|rgb|stimulus|pvalue|ire|percent|tint|ink|tone|tonwert|dot)(percent|8bit)?"
)
_LUMINANCE = re.compile(
    r"(measured|mean)?(luminance|leuchtdichte|lum|lv|y|xyzy|cdm[2²]|nits)(measured|mean)?(in)?(cdm[2²]|nits)?\d*"
)
_DENSITY = ("dvis", "density", "dichte", "od", "visualdensity", "opticaldensity")
_WAVELENGTH = re.compile(r"(?:spectralnm|spectral|spectrum|spec|nm|r|wl)?(\d{3})(?:nm)?")
_HEX = ("hex", "colour", "color")

# For each kind of device value: the spellings of its columns, channel by channel.
_DEVICES: dict[str, list[Sequence[str]]] = {
    "CMYK": [[f"cmyk{ink}" for ink in "cmyk"], "cmyk", ["cyan", "magenta", "yellow", "black"]],
    "RGB": [[f"rgb{channel}" for channel in "rgb"], "rgb", ["red", "green", "blue"]],
    "CMY": [[f"cmy{ink}" for ink in "cmy"]],
    "K": [["grayk"], ["kk"], ["cmykk"], ["k"], ["black"]],
    "W": [["grayw"], ["ww"]],
}
_XYZ = (["xyzx", "xyzy", "xyzz"], "xyz")
_LAB = (["labl", "laba", "labb"], ["ciel", "ciea", "cieb"], ["lstar", "astar", "bstar"], "lab")
_XYY = (["xyyx", "xyyy", "xyycapy"],)


class Fields:
    """The indices of the columns. A repeated name goes to the first meaning that asks for it."""

    def __init__(self, header: Sequence[str]) -> None:
        self._header = header
        self._free = {index: column_key(name) for index, name in enumerate(header)}
        self.id, self.location = self._first(IDS), self._first(LOCATIONS)
        self.spectrum = self._spectrum()
        self.pairs = self._spectral_pairs()
        self.inks, self.device = self._device()
        self.xyY = self._group(_XYY) or self._xyY()
        self.XYZ, self.Lab = self._group(_XYZ), self._group(_LAB)
        self.luminance = [] if self.XYZ or self.xyY else self._repeats(self._matching(_LUMINANCE))
        self.lone_L = None if self.has_colour else self._first(("labl", "lstar", "lightness", "l"))
        self.density = None if self.has_colour or self.lone_L is not None else self._first(_DENSITY)
        self.hex = None if self.device else self._first(_HEX)

    @property
    def has_colour(self) -> bool:
        return bool(self.XYZ or self.Lab or self.xyY or self.spectrum or self.pairs or self.luminance)

    @property
    def is_measurement(self) -> bool:
        return self.has_colour or self.lone_L is not None or self.density is not None

    def _first(self, names: Sequence[str]) -> int | None:
        return next((found[0] for name in names if (found := self._group([[name]]))), None)

    def _group(self, spellings: Sequence[Sequence[str]]) -> list[int]:
        for names in spellings:
            found = [next((i for i, key in self._free.items() if key == name), -1) for name in names]
            if -1 not in found:
                return self._taken(found)
        return []

    def _matching(self, pattern: re.Pattern[str]) -> list[int]:
        return self._taken([index for index, key in self._free.items() if pattern.fullmatch(key)])

    def _taken(self, indices: list[int]) -> list[int]:
        for index in indices:
            del self._free[index]
        return indices

    def _device(self) -> tuple[str, list[int]]:
        for inks, spellings in _DEVICES.items():
            if found := self._group(spellings):
                return inks, found
        levels = self._matching(_LEVEL)
        if len(levels) > 1:
            names = " and ".join(self._header[index] for index in levels[:2])
            raise ChartgenError(f"both {names} could be the level; name the columns with --columns")
        return "level" if levels else "", levels

    def _xyY(self) -> list[int]:
        """Chromaticity beside a luminance. Where that is headed Y, only the letter case tells it from y."""
        names = {self._header[index].partition(" ")[0]: index for index in self._free}
        x, y = names.get("x"), names.get("y")
        others = [index for index, key in self._free.items() if index != y and _LUMINANCE.fullmatch(key)]
        if x is None or y is None or not others or "z" in self._free.values():
            return []
        return self._taken([x, y, others[0]])

    def _repeats(self, columns: list[int]) -> list[int]:
        """Several luminance columns are repeats only if nothing but a number tells their headings apart."""
        if len({column_key(self._header[index]).rstrip("0123456789") for index in columns}) > 1:
            names = " and ".join(self._header[index] for index in columns)
            raise ChartgenError(f"{names} could each be the luminance; name the columns with --columns")
        return columns

    @property
    def unknown(self) -> list[int]:
        return [index for index in self._free if self._header[index] not in ("", "-") and not self.spectrum]

    def _spectrum(self) -> dict[int, int]:
        """Columns by wavelength."""
        found = {index: _WAVELENGTH.fullmatch(key) for index, key in self._free.items()}
        by_wavelength = {
            int(match[1]): index for index, match in found.items() if match and 300 <= int(match[1]) <= 830
        }
        return dict(sorted(by_wavelength.items())) if len(by_wavelength) >= 10 else {}

    def _spectral_pairs(self) -> list[int]:
        """The columns of wavelengths that each have their value in the next."""
        values = ("spectraldec", "spectralpct", "spectralpc")
        return [i for i, key in self._free.items() if key == "spectralnm" and self._free.get(i + 1) in values]
