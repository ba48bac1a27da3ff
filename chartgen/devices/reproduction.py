"""A device in its viewing situation: from the XYZ that should be seen to what a file can hold, and back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

import numpy as np

from chartgen.arrays import Flags, Floats, floats
from chartgen.colour.chromaticity import is_real
from chartgen.colour.conversions import bradford
from chartgen.colour.models import labjnd
from chartgen.colour.notation import Intent
from chartgen.colour.surround import Surround
from chartgen.devices import grain
from chartgen.devices.device import CHANNELS, Device

# --- How finely a file can hold a device value, and what light comes of what it holds.

ToXyz = Callable[[Floats], Floats]
_OPERAND_STEPS = 1e6  # a vector file's operands have six decimals
_WHOLE = 1e-6  # of a code
_PIXEL_CORRECTIONS = 4
_GRAIN_CORRECTIONS = 2
_LARGEST_GRAIN_CORRECTION = 0.25  # codes, in one round


@dataclass(frozen=True)
class Quantizer:
    """The decimal operands of a vector file."""

    bits: int | None = None
    dither: ClassVar[bool] = False

    @property
    def top(self) -> int:
        """The highest code."""
        return (1 << (self.bits or 0)) - 1

    def without_dither(self) -> "Quantizer":
        """What holds the same file's text and lines."""
        return self

    def hold(self, values: Floats, device: Device) -> Floats:
        """What the file will hold for `values`; with dither, the mean that gives the same light."""
        # Upwards, because some viewers truncate: 128/255 must not come out as code 127. Adding 0 turns -0 into 0.
        return np.ceil(values * _OPERAND_STEPS - 1e-4) / _OPERAND_STEPS + 0.0

    def over_area(self, held: Floats, area: float) -> Floats:
        """The mean values of a patch of this area, in the file's unit."""
        return held

    def mean_light(self, held: Floats, to_xyz: ToXyz) -> Floats:
        """The XYZ of patches that hold these values, a row for each."""
        return to_xyz(held)


class Rounding(Quantizer):
    """The nearest code."""

    def hold(self, values: Floats, device: Device) -> Floats:
        return np.round(values * self.top) / self.top


def pixel_shares(mean_codes: Floats, top: int) -> tuple[Floats, Floats, Floats]:
    """The nearest code, and the shares of pixels that lie one above and one below it.

    Two neighbouring codes would give a texture whose strength follows the colour, and shows an edge by itself. These
    three have a variance of a quarter at any mean. A whole code stays flat, and the ends have no third neighbour.
    viewer/page/dither.js does the same.
    """
    nearest = np.round(mean_codes)
    offset = mean_codes - nearest
    has_three = (nearest > 0) & (nearest < top) & (np.abs(offset) > _WHOLE)
    lowered = np.where(has_three, (0.5 - offset) ** 2 / 2, np.maximum(-offset, 0))
    return nearest, lowered + offset, lowered


class PixelDither(Quantizer):
    """Each pixel of an image has the code nearest to the value, or one beside it."""

    dither = True

    def without_dither(self) -> Quantizer:
        return Rounding(self.bits)

    def hold(self, values: Floats, device: Device) -> Floats:
        """Light is not linear in the code, so the mean code must lie a little off the flat one."""
        aim = device.to_light(values)
        codes = values * self.top
        is_whole = np.abs(codes - np.round(codes)) <= _WHOLE
        for _ in range(_PIXEL_CORRECTIONS):
            nearest, raised, lowered = pixel_shares(codes, self.top)
            below, own, above = (
                device.to_light(np.clip(nearest + step, 0, self.top) / self.top) for step in (-1, 0, 1)
            )
            light = own + raised * (above - own) + lowered * (below - own)
            upward = np.where((nearest > 0) & (nearest < self.top), 0.5 + codes - nearest, nearest == 0)
            slope = upward * (above - own) + (1 - upward) * (own - below)
            codes = np.clip(codes + (aim - light) / np.maximum(slope, 1e-30), 0, self.top)
        return np.where(is_whole, np.round(values * self.top), codes) / self.top

    def over_area(self, held: Floats, area: float) -> Floats:
        """The sum of the codes is a whole number."""
        return np.round(held * self.top * area) / (self.top * area)

    def mean_light(self, held: Floats, to_xyz: ToXyz) -> Floats:
        """All channels go by one rank for each pixel: the first ranks are raised, and the last lowered."""
        nearest, raised, lowered = pixel_shares(held * self.top, self.top)
        edges = np.sort(np.hstack([raised, 1 - lowered]), axis=1)
        XYZ = np.zeros((len(held), 3))
        for start, end in pairwise(np.pad(edges, ((0, 0), (1, 1)), constant_values=(0, 1)).T[..., None]):
            rank = (start + end) / 2
            XYZ += (end - start) * to_xyz(
                np.clip(nearest + (rank < raised) - (rank > 1 - lowered), 0, self.top) / self.top
            )
        return XYZ


class GrainDither(Quantizer):
    """The grain of a print, which spans several 8-bit codes in each channel."""

    dither = True

    def without_dither(self) -> Quantizer:
        return Quantizer()

    def hold(self, values: Floats, device: Device) -> Floats:
        """Light is not linear in the code, so the mean code must lie a little off the flat one."""
        aim = device.to_xyz(values)
        free = (values > 0) & (values < 1)  # bare paper and solids have no grain, and stay
        codes_for_light = np.linalg.pinv(self._light_per_code(values, device) * free[:, None], rtol=1e-3)
        held = values
        for _ in range(_GRAIN_CORRECTIONS):
            miss = aim - self.mean_light(held, device.to_xyz)
            correction = np.einsum("ncx,nx->nc", codes_for_light, miss) * free
            correction = np.clip(correction, -_LARGEST_GRAIN_CORRECTION, _LARGEST_GRAIN_CORRECTION)
            held = np.clip(held + correction / self.top, 0, 1)
        return np.round(held, 9)

    def mean_light(self, held: Floats, to_xyz: ToXyz) -> Floats:
        """The channels' grains are independent and small, so what each does to the light adds up."""
        codes, shares = grain.distribution(held * self.top)
        flat = to_xyz(held)
        XYZ = flat.copy()
        for channel in range(held.shape[1]):
            cells = np.repeat(held[:, None], codes.shape[-1], axis=1)
            cells[..., channel] = codes[:, channel] / self.top
            XYZ += np.einsum("nk,nkx->nx", shares[:, channel], to_xyz(cells)) - flat
        return XYZ

    def _light_per_code(self, values: Floats, device: Device) -> Floats:
        """For each row, the change in X, Y and Z for one code in each channel."""
        one_code = np.eye(values.shape[1]) / self.top
        above = np.minimum(values[:, None] + one_code, 1)
        below = np.maximum(values[:, None] - one_code, 0)
        codes_apart = (above - below).sum(axis=-1, keepdims=True) * self.top
        slopes = (device.to_xyz(above) - device.to_xyz(below)) / codes_apart
        return floats(slopes.transpose(0, 2, 1))


# --- A device in its viewing situation: from the XYZ that should be seen to what a file holds, and back.

# ISO 9241-306, contrast step 5: the black and white of a display in an office.
_OFFICE_STEP = 5
_OFFICE_BLACK = 2.52
_OFFICE_WHITE = 88.59


def flare_of_contrast_step(step: int) -> float:
    """Reflected light in percent of the display's white. Black doubles with each step down."""
    black = _OFFICE_BLACK * 2.0 ** (_OFFICE_STEP - step)
    return 100 * black / (_OFFICE_WHITE - black)


class DeviceColours(NamedTuple):
    values: Floats
    in_gamut: Flags


class Reproduction:
    def __init__(
        self,
        device: Device,
        surround: Surround,
        quantizer: Quantizer,
        adapt: bool,
        flare: float,
        intent: Intent | None = None,
    ) -> None:
        """`flare` is the room light that the device reflects, in percent of its own white.

        That light is taken to have the surround's chromaticity. Under the absolute `intent`, the colours on a print
        are those that an instrument reads.
        """
        self.device = device
        self.surround = surround
        self.quantizer = quantizer
        self.adapt = adapt
        self.flare = flare
        self.white_share = 1.0 if adapt else device.brightest(surround.white)  # the frame's Y over the device's
        to_device = bradford(surround.white, device.white) if adapt else np.eye(3) * self.white_share
        self.intent = None if device.to_absolute is None else intent or "relative"
        self._onto_paper = np.eye(3)
        if device.to_absolute is not None and intent == "absolute":
            self._onto_paper = np.linalg.inv(to_device) @ device.to_absolute @ to_device
            to_device = np.linalg.inv(device.to_absolute) @ to_device
        # The white frame stays at Y = 100 with the room light added.
        veil = flare / 100 / self.white_share
        self._veil = surround.white * veil / (1 + veil)
        self._to_device = to_device * (1 + veil)
        self._judge = labjnd.as_published(surround)
        self._single_colours: dict[bytes, DeviceColours] = {}

    def on_paper(self, XYZ: Floats) -> Floats:
        """Colours that are relative to a white of their own, as sRGB and inks are, with that white on the paper."""
        return floats(XYZ @ self._onto_paper.T)

    def values_for(self, XYZ: Floats) -> Floats:
        """The values for one colour."""
        return floats(self._single_colour(XYZ).values[0])

    def _single_colour(self, XYZ: Floats) -> DeviceColours:
        """Remembered, because every field asks for the surround again, and a profile is slow to answer."""
        key = XYZ.tobytes()
        if key not in self._single_colours:
            self._single_colours[key] = self.encode(XYZ[None])
        return self._single_colours[key]

    def encode(self, XYZ: Floats, near: Floats | None = None) -> DeviceColours:
        """The values for one series, or for several of one length on a first axis.

        A colour that does not exist repeats its nearest neighbour. `near` is a mixture of inks to keep to.
        """
        all_series = XYZ if XYZ.ndim == 3 else XYZ[None]
        aims = floats([self._with_real_colours(series) for series in all_series])
        values = np.concatenate(list(self.device.from_series(floats((aims - self._veil) @ self._to_device.T), near)))
        miss = self._judge.difference(aims.reshape(-1, 3), self.light(values)).reshape(XYZ.shape[:-1])
        held = self.quantizer.hold(values, self.device).reshape(*XYZ.shape[:-1], -1)
        return DeviceColours(held, is_real(XYZ) & (miss <= self.device.tolerance))

    def _with_real_colours(self, series: Floats) -> Floats:
        real = is_real(series)
        return series[_nearest(real)] if real.any() else np.tile(self.surround.grey, (len(series), 1))

    def seen(self, held: Floats) -> Floats:
        """The mean light of patches that hold these values."""
        return self.quantizer.mean_light(held, self.light)

    def seen_at_8_bits(self, held: Floats) -> Floats:
        """The light of those patches on a path that has 8 bits."""
        if self.quantizer.bits == 8:
            return self.seen(held)
        return self.light(Rounding(8).hold(held, self.device))

    def identity(self) -> tuple[object, ...]:
        """Plain values that tell this reproduction from any other, and are the same on every machine."""
        device = self.device
        probes = np.outer(np.linspace(0.05, 0.95, 7), np.ones(CHANNELS[device.space]))
        response = device.to_xyz(probes).round(3).tolist()  # tells curves, and two profiles of one name, apart
        surround = self.surround
        viewing = (surround.name, float(surround.Y), float(surround.white_luminance), self.adapt, float(self.flare))
        intent = ("absolute",) if self.intent == "absolute" else ()
        return device.name, response, self.quantizer.bits, self.quantizer.dither, viewing, *intent

    @cached_property
    def shows_surround(self) -> bool:
        return bool(self._single_colour(self.surround.grey).in_gamut[0])

    @cached_property
    def darkest_Y(self) -> float:
        """The darkest grey that can be seen, with the device's own black and the room light."""
        low = 0.0
        high = self.surround.Y
        for _ in range(3):  # each round narrows the range to a 64th
            Y = np.linspace(low, high, 65)
            shown = np.flatnonzero(self.encode(np.outer(Y, self.surround.white / 100)).in_gamut)
            if not shown.size or shown[0] == 0:
                return low
            low = float(Y[shown[0] - 1])
            high = float(Y[shown[0]])
        return high

    def light(self, values: Floats) -> Floats:
        """What is seen of flat patches with these values."""
        return floats(self.device.to_xyz(values) @ np.linalg.inv(self._to_device).T + self._veil)


def _nearest(real: Flags) -> list[int]:
    """For each index, the closest one that is real. The real colours of a series lie together."""
    indices = np.flatnonzero(real)
    return list(indices[np.minimum(np.searchsorted(indices, np.arange(len(real))), len(indices) - 1)])
