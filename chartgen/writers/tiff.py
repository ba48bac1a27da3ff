"""TIFF, a file for each page: grey, RGB or CMYK, with its profile."""

import io
from collections.abc import Iterator

import tifffile

from chartgen.scene.items import Scene
from chartgen.writers.raster import rasterised

_PHOTOMETRIC = {"gray": "minisblack", "rgb": "rgb", "cmyk": "separated"}


def write(scene: Scene) -> Iterator[bytes]:
    encoding = scene.encoding
    for pixels in rasterised(scene):
        output = io.BytesIO()
        tifffile.imwrite(
            output,
            pixels[..., 0] if encoding.space == "gray" else pixels,
            photometric=_PHOTOMETRIC[encoding.space],
            compression="zlib",
            iccprofile=encoding.profile,
            resolution=(encoding.dpi, encoding.dpi) if encoding.dpi else None,
            resolutionunit="inch" if encoding.dpi else None,
            software="chartgen",
            metadata=None,
        )
        yield output.getvalue()
