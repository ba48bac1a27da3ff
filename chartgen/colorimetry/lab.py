"""CIE 1976 L*a*b*, for the paths that should not wait for colour-science to load."""

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Floats, floats

_KNEE = 6 / 29


def lightness(Y: ArrayLike) -> Floats:
    return 116 * _compress(floats(Y) / 100) - 16


def luminance(L: ArrayLike) -> Floats:
    return 100 * _expand((floats(L) + 16) / 116)


def to_lab(XYZ: Floats, white: Floats) -> Floats:
    x, y, z = np.moveaxis(_compress(XYZ / white), -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def from_lab(Lab: Floats, white: Floats) -> Floats:
    L, a, b = np.moveaxis(Lab, -1, 0)
    y = (L + 16) / 116
    return white * _expand(np.stack([y + a / 500, y, y - b / 200], axis=-1))


def _compress(ratio: Floats) -> Floats:
    return np.where(ratio > _KNEE**3, np.cbrt(ratio), ratio / (3 * _KNEE**2) + 4 / 29)


def _expand(root: Floats) -> Floats:
    return np.where(root > _KNEE, root**3, 3 * _KNEE**2 * (root - 4 / 29))
