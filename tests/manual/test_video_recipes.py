"""The manual's recipes for video, run as they are printed, and measured from the decoded picture."""

import json
import re
import shlex

import numpy as np
import pytest
from helpers import outside, pages, reference

from chartgen import render

MANUAL = (outside.PROJECT / "docs" / "displays.md").read_text(encoding="utf-8")
FIGURES = (outside.PROJECT / "docs" / "figures.md").read_text(encoding="utf-8")
COMMANDS = [shlex.split(line) for line in re.findall(r"(?m)^ffmpeg .*", MANUAL.replace("\\\n", ""))]
RECIPES = {command[-1]: command for command in COMMANDS}
WIDTH = 1920
HEIGHT = 1080
CHROMA_BLUR = 4  # pixels at a patch's edge, which 4:2:0 mixes with its neighbour


def encode(name):
    """Two frames in place of ten seconds. Returns what the file says about itself."""
    program, *options, output = RECIPES[name]
    outside.call(program, *options, "-frames:v", 2, output)
    (stream,) = json.loads(outside.call("ffprobe", "-v", "quiet", "-show_streams", "-of", "json", output))["streams"]
    assert (stream["pix_fmt"], stream["color_range"]) == ("yuv420p10le", "tv")
    return stream


def tags_of(stream):
    return stream["color_primaries"], stream["color_transfer"], stream["color_space"]


def last_frame(name, weights):
    """As RGB. ffmpeg only decodes; colour-science applies the matrix."""
    outside.call("ffmpeg", "-y", "-i", name, "-f", "rawvideo", "frames.yuv")
    luma, chroma = np.split(np.fromfile("frames.yuv", "<u2")[-WIDTH * HEIGHT * 3 // 2 :], [WIDTH * HEIGHT])
    chroma = chroma.reshape(2, HEIGHT // 2, WIDTH // 2).repeat(2, axis=1).repeat(2, axis=2)
    codes = np.stack([luma.reshape(HEIGHT, WIDTH), *chroma], axis=-1)
    K = reference.colour.WEIGHTS_YCBCR[weights]
    return np.clip(reference.colour.YCbCr_to_RGB(codes, K, in_bits=10, in_legal=True, in_int=True), 0, 1)


def step_errors(manifest, name):
    image = last_frame(name, "ITU-R BT.709")
    return reference.step_errors(
        manifest, lambda patch: reference.light(pages.area(image, patch, inset=CHROMA_BLUR), "rec709").mean(axis=(0, 1))
    )


@pytest.fixture
def manifest():
    return render("display-steps", "tv.png", device="rec709", bits=16, size="1080p")


@pytest.mark.study
@pytest.mark.parametrize("name", ["lossless.mp4", "main10.mp4"])
def test_a_recipe_keeps_every_step_as_the_manual_says(figure, manifest, name):
    stream = encode(name)
    assert tags_of(stream) == ("bt709", "bt709", "bt709")
    if name == "main10.mp4":
        assert stream["profile"] == "Main 10"
        assert stream["level"] <= 30 * 4.1  # which any decoder for 1080p reaches
    errors = step_errors(manifest, name)
    (promised,) = re.findall(rf"\| `{name}` \| decoded video \| under ([\d.]+) \|", FIGURES)
    assert len(errors) == 150
    assert figure("JND", errors.max()) < float(promised)


def test_the_recipe_for_hdr_keeps_the_luminances():
    manifest = render("display-hdr", "range.png", size="1080p")
    stream = encode("hdr.mp4")
    assert (stream["profile"], *tags_of(stream)) == ("Main 10", "bt2020", "smpte2084", "bt2020nc")
    image = last_frame("hdr.mp4", "ITU-R BT.2020")
    areas = [pages.area(image, patch, inset=CHROMA_BLUR) for patch in manifest["patches"]]
    shown = np.array([reference.colour.models.eotf_ST2084(area).mean() for area in areas])
    aims = np.array([2.03 * patch["XYZ"][1] for patch in manifest["patches"]])
    assert shown[aims > 0.009] == pytest.approx(aims[aims > 0.009], rel=0.02)
    assert np.diff(shown).min() > 0
