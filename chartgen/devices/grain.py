"""The grain that carries a fraction of an 8-bit code to paper: whole codes whose mean is the value asked for.

Each channel of each cell is the sum of two parts, and neither moves the mean of an area.

1. The code below the value or the one above it, chosen by blue noise. This carries the fraction.
2. Layers of noise in whole codes. A program that interpolates the cells or converts their colours rounds
   again, and would lose a fraction that rested on two codes alone; over many codes its errors cancel.
   A layer puts dots at random corners between the cells. Each dot raises two opposite cells of its four and lowers
   the other two, so it adds nothing to any row or column, and its power lies on the finest diagonals, where
   the eye is weakest.

Below 300 dpi, a rasteriser averages the cells and rounds again. The channels differ in each cell, so a grey in RGB is
not neutral to a driver that prints neutrals in black ink alone.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from chartgen.arrays import Floats
from chartgen.support.blue_noise import SIDE, blue_noise

TOP_CODE = 255
# Two pixels or more at 300 dpi, and no simple fraction of any usual resolution.
CELLS_PER_INCH = 141
# Each adds a variance of one code squared. With fewer, an 8-bit conversion after interpolation costs over 0.4 JND.
LAYERS = 5
_REACH_OF_A_LAYER = 2  # codes: a cell has four corners, two of either sign
_DOT_LEVELS = 256
_TABLE_STEPS = 16  # for each code
# Where each channel starts in the tile of blue noise, so that the channels are independent.
_TILE_OFFSETS = ((0, 0), (23, 41), (45, 17), (11, 29))

Codes = NDArray[np.uint8]


def scatter(bands: Iterable[Floats], seed: int, picture: int) -> Iterator[Codes]:
    """Whole codes for mean codes, which come as bands of rows of cells of channels.

    With the same `seed`, `picture` and bands, each cell gets the same noise whatever its mean.
    """
    random = np.random.default_rng([seed, picture])
    top = 0
    last_corners = None
    for means in bands:
        rows, columns, channels = means.shape
        corners = _random_bytes(random, (LAYERS, rows + 1, columns + 1, channels))
        if last_corners is not None:
            corners[:, 0] = last_corners
        last_corners = corners[:, -1]
        thresholds = _thresholds(seed, columns, channels)[np.arange(top, top + rows) % SIDE]
        codes = (means + thresholds).astype(np.uint8)
        for layer, density in zip(corners, _dot_densities(means), strict=True):
            _add_layer(codes, layer, density)
        yield codes
        top += rows


def _random_bytes(random: "np.random.Generator", shape: tuple[int, ...]) -> Codes:
    """Random bytes. They are drawn four at a time, which is that much faster."""
    count = math.prod(shape)
    words = random.integers(1 << 32, size=math.ceil(count / 4), dtype=np.uint32).astype("<u4", copy=False)
    return words.view(np.uint8)[:count].reshape(shape)


def distribution(means: Floats) -> tuple[Floats, Floats]:
    """The codes that `scatter` uses for each mean, and their shares of the cells, on a new last axis."""
    lower = np.floor(means)
    fraction = means - lower
    shares = np.stack([1 - fraction, fraction], axis=-1)
    for density in _dot_densities(means):
        for sign in (1, 1, -1, -1):
            shares = _with_corner(shares, density[..., None] / _DOT_LEVELS, sign)
    offsets = np.arange(shares.shape[-1]) - LAYERS * _REACH_OF_A_LAYER
    return np.clip(lower[..., None] + offsets, 0, TOP_CODE), shares


def _with_corner(shares: Floats, chance: Floats, sign: int) -> Floats:
    """The shares after one more corner, which moves a cell by `sign` with this chance."""
    nothing = np.zeros_like(shares[..., :1])
    lower = np.concatenate([shares, nothing], axis=-1)
    higher = np.concatenate([nothing, shares], axis=-1)
    unmoved, moved = (lower, higher) if sign > 0 else (higher, lower)
    return (1 - chance) * unmoved + chance * moved


def _dot_densities(means: Floats) -> Iterator[Codes]:
    """For each layer, how many of `_DOT_LEVELS` corners get a dot."""
    index = np.rint(means * _TABLE_STEPS).astype(np.intp)
    return (densities.take(index) for densities in _density_table())


@cache
def _density_table() -> Codes:
    """The layers fade out towards 0 and 255, so that no code is clipped: no ink stays none, and a solid stays solid.

    They also give way to the blue noise, so that the grain is equally strong whatever the fraction.
    """
    means = np.arange(TOP_CODE * _TABLE_STEPS + 1) / _TABLE_STEPS
    headroom = np.minimum(means, TOP_CODE - means)
    fraction = means % 1
    wanted_variance = np.minimum(headroom / _REACH_OF_A_LAYER - 1, LAYERS) - fraction * (1 - fraction)
    variance = np.clip(wanted_variance - np.arange(LAYERS)[:, None], 0, 1)
    chance = (1 - np.sqrt(1 - variance)) / 2  # four corners give the variance 4 p (1 - p)
    return np.asarray(np.round(chance * _DOT_LEVELS), np.uint8)


def _add_layer(codes: Codes, corners: Codes, density: Codes) -> None:
    """Raises and lowers each cell by the dots at its four corners. The densities keep it within 0 and 255."""
    codes += (corners[:-1, :-1] < density).view(np.uint8)
    codes += (corners[1:, 1:] < density).view(np.uint8)
    codes -= (corners[:-1, 1:] < density).view(np.uint8)
    codes -= (corners[1:, :-1] < density).view(np.uint8)


@lru_cache(maxsize=1)  # every band of a picture asks for the same
def _thresholds(seed: int, columns: int, channels: int) -> Floats:
    """The blue noise between 0 and 1, for one tile's rows across a picture."""
    tile = (blue_noise(seed) + 0.5) / SIDE**2
    planes = [
        tile[np.ix_((np.arange(SIDE) + down) % SIDE, (np.arange(columns) + across) % SIDE)]
        for down, across in _TILE_OFFSETS[:channels]
    ]
    return np.stack(planes, axis=-1)
