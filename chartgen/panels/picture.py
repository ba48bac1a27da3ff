"""A PNG or JPEG picture, as large as its cell allows.

While it is read, it takes about 5 bytes of memory for each pixel, or up to twice that in a very large cell.
"""

import io
import math
import warnings
from functools import partial
from pathlib import Path
from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageCms, ImageOps, UnidentifiedImageError

from chartgen import limits
from chartgen.devices.device import CHANNELS
from chartgen.errors import ChartgenError, located, warn
from chartgen.layout.blocks import Block, Content, check_width, height_of, line_block
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.scene.items import Box, Picture
from chartgen.support.schema import Between
from chartgen.support.sources import read_bytes
from chartgen.support.words import Wording
from chartgen.typesetting.paragraphs import set_paragraph

_FINEST = 600 / 25.4  # pixels to the millimetre that a file keeps
_LOWEST = 0.25  # of the cell, which a picture takes at least
_CAPTION_GAP = 3.0
_ROWS_AT_A_TIME = 64
_SPARE_RESOLUTION = 2  # times what the file keeps, for the final resampling to work from
_ON_ITS_SIDE = (5, 6, 7, 8)  # the orientations of Exif that swap width and height
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError)  # what Pillow raises for a broken file


class PicturePanel(Panel, frozen=True, kw_only=True):
    file: str
    caption: Wording = ""
    width: Annotated[float, Between(1, 5000)] | None = None  # in mm

    shrinks: ClassVar[bool] = False

    def content(self, context: Context, room: Box) -> Content:
        image = read_picture(Path(self.file), _most_pixels(context, room))
        caption = _centred(context, self.caption, room.width)
        aspect = image.height / image.width
        if self.width is None:
            tallest = min(aspect * room.width, room.height)
            height = min(tallest, _LOWEST * room.height)
        else:
            check_width("the picture", self.width * context.medium.mm, room, context)
            tallest = height = aspect * self.width * context.medium.mm
        picture = Block(height, partial(_draw, context, image), stretch=tallest - height, keep=height_of(caption) > 0)
        return Content("", [picture, Block(_CAPTION_GAP, keep=True), *caption])


def _centred(context: Context, caption: Wording, width: float) -> list[Block]:
    style = context.type(context.small)
    lines = set_paragraph(context.say(caption), style, width, flush_left=True)
    return [line_block(context, line, style.size, indent=(width - line.width) / 2) for line in lines]


def _most_pixels(context: Context, box: Box) -> tuple[int, int]:
    """How many pixels the file keeps of a picture that fills this box."""
    medium = context.medium
    per_unit = medium.scale if medium.in_pixels else _FINEST / medium.mm
    return max(1, round(box.width * per_unit)), max(1, round(box.height * per_unit))


def read_picture(path: Path, most_pixels: tuple[int, int]) -> Image.Image:
    """The picture in sRGB, upright, and on white. One that has far more than `most_pixels` is reduced at once."""
    data = read_bytes(path)
    with located(path), warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # our own limits apply
        try:
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            limits.IMAGE_SIDE.check(max(image.size))
            limits.IMAGE_PIXELS.check(image.width * image.height)
            return _prepared(image, most_pixels, path)
        except ChartgenError:
            raise
        except UnidentifiedImageError:
            raise ChartgenError("this is neither a PNG nor a JPEG picture") from None
        except Image.DecompressionBombError:
            raise ChartgenError(f"too many pixels in an image, and the limit is {limits.IMAGE_PIXELS.most:,}") from None
        except _DAMAGE as error:
            raise ChartgenError(f"the picture is damaged or cut off: {error}") from None


def _prepared(image: Image.Image, most_pixels: tuple[int, int], path: Path) -> Image.Image:
    """The picture as `read_picture` gives it.

    It works strip by strip, so that a large picture is in memory only once.
    """
    orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    width, height = most_pixels[::-1] if orientation in _ON_ITS_SIDE else most_pixels
    factor = max(1, int(max(image.width / width, image.height / height) / _SPARE_RESOLUTION))
    to_srgb = _transform_to_srgb(image, path)
    prepared = Image.new("RGB", (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    for top in range(0, prepared.height, _ROWS_AT_A_TIME):
        strip = image.crop((0, top * factor, image.width, min(image.height, (top + _ROWS_AT_A_TIME) * factor)))
        prepared.paste(_on_white(strip, to_srgb).reduce(factor), (0, top))
    image.close()
    prepared.getexif()[ExifTags.Base.Orientation] = orientation
    ImageOps.exif_transpose(prepared, in_place=True)
    return prepared


def _colour_mode(image: Image.Image) -> str:
    return "L" if image.mode.startswith(("1", "L", "I")) else "CMYK" if image.mode == "CMYK" else "RGB"


def _transform_to_srgb(image: Image.Image, path: Path) -> ImageCms.ImageCmsTransform | None:
    """The transform from the picture's own profile; None if it has none that can be used."""
    profile = image.info.get("icc_profile")
    if not profile:
        return None
    try:
        return ImageCms.buildTransform(io.BytesIO(profile), ImageCms.createProfile("sRGB"), _colour_mode(image), "RGB")
    except ImageCms.PyCMSError:
        warn(f"{path}: its colour profile cannot be used, so it is taken as sRGB")
        return None


def _on_white(image: Image.Image, to_srgb: ImageCms.ImageCmsTransform | None) -> Image.Image:
    if image.mode.startswith("I"):  # grey of 16 bits, which Pillow would clip to 8
        image = Image.fromarray(np.round(np.asarray(image) / 257).astype(np.uint8))
    opacity = image.convert("RGBA").getchannel("A") if image.has_transparency_data else None
    colours = image.convert(_colour_mode(image))
    on_white = Image.new("RGB", image.size, "white")
    on_white.paste(to_srgb.apply(colours) if to_srgb else colours.convert("RGB"), mask=opacity)
    return on_white


def _draw(context: Context, image: Image.Image, box: Box) -> list[Picture]:
    scale = min(box.width / image.width, box.height / image.height)
    place = box.middle(scale * image.width, scale * image.height)
    size = _most_pixels(context, place)
    if size[0] < image.width:
        image = image.resize(size, Image.Resampling.LANCZOS)
    device = context.reproduction.device
    profile = device.profile() if context.settings.tag else None
    return [Picture(place, _device_codes(context, image), device.space, profile)]


def _device_codes(context: Context, image: Image.Image) -> NDArray[np.uint8]:
    """The picture's codes, by the device's profile. Without one that ends at white, by the rule for plain colours."""
    device = context.reproduction.device
    profile = device.profile()
    shape = (image.height, image.width, CHANNELS[device.space])
    if profile and device.css != "srgb" and device.from_rgb(np.ones(3)).max() in (0, 1):
        mode = {"rgb": "RGB", "cmyk": "CMYK", "gray": "L"}[device.space]
        converted = ImageCms.profileToProfile(
            image, ImageCms.createProfile("sRGB"), io.BytesIO(profile), outputMode=mode
        )
        return np.asarray(converted).reshape(shape)
    rgb = np.asarray(image)
    codes = np.empty(shape, np.uint8)
    for top in range(0, image.height, _ROWS_AT_A_TIME):
        rows = slice(top, top + _ROWS_AT_A_TIME)
        codes[rows] = np.round(255 * device.from_rgb(rgb[rows] / 255))
    return codes
