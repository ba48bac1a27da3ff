"""TIFF, a file for each page: grey, RGB or CMYK, with its profile.

The image filter of CUPS refuses one with 16 bits, and turns a CMYK one solid black on a CMYK queue.
"""

import io
from collections.abc import Iterator

import tifffile

from chartgen.scene.items import Scene
from chartgen.writers.raster import rasterised

_PHOTOMETRIC = {"gray": "minisblack", "rgb": "rgb", "cmyk": "separated"}


def write(scene: Scene) -> Iterator[bytes]:
    pixel_format = scene.pixel_format
    for pixels in rasterised(scene):
        output = io.BytesIO()
        tifffile.imwrite(
            output,
            pixels[..., 0] if pixel_format.space == "gray" else pixels,
            photometric=_PHOTOMETRIC[pixel_format.space],
            compression="zlib",
            iccprofile=pixel_format.profile,
            resolution=(pixel_format.dpi, pixel_format.dpi) if pixel_format.dpi else None,
            resolutionunit="inch" if pixel_format.dpi else None,
            software="chartgen",
            metadata=None,
        )
        yield output.getvalue()
