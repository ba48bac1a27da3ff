"""The scales in which a device's grey steps can be made equal."""

from typing import Literal, NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry import lab
from chartgen.colorimetry.surround import WHITE_LUMINANCE, make_surround
from chartgen.models import gsdf, labjnd

AimName = Literal["lightness", "labjnd", "gsdf"]
# The lamp changes only A0, which scales every step alike, so one model serves for all.
_LABJND = labjnd.as_published(make_surround())


class Aim(NamedTuple):
    """Equal steps from the device's own black to its own white, at Y = 100."""

    name: AimName
    black_Y: float
    white_luminance: float = WHITE_LUMINANCE

    @property
    def unit(self) -> str:
        return {"lightness": "L*", "labjnd": "JND", "gsdf": "GSDF JND"}[self.name]

    @property
    def darkest_Y(self) -> float:
        return 100 * gsdf.DARKEST / self.white_luminance if self.name == "gsdf" else 0

    def scale(self, Y: Floats) -> Floats:
        if self.name == "gsdf":
            return gsdf.jnd_index(np.clip(Y * self.white_luminance / 100, gsdf.DARKEST, gsdf.BRIGHTEST))
        return lab.lightness(Y) if self.name == "lightness" else _LABJND.lightness(np.maximum(Y, 0))

    def _luminance(self, scale: Floats) -> Floats:
        if self.name == "gsdf":
            return gsdf.index_luminance(scale) * 100 / self.white_luminance
        return lab.luminance(scale) if self.name == "lightness" else _LABJND.luminance(scale)

    @property
    def ends(self) -> Floats:
        return self.scale(floats([self.black_Y, 100]))

    def Y_at(self, level: Floats) -> Floats:
        black, white = self.ends
        return self._luminance(black + level * (white - black))

    def level_of(self, Y: Floats) -> Floats:
        black, white = self.ends
        return floats((self.scale(Y) - black) / (white - black))
