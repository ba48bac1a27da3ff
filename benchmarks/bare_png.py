"""The baseline for PNG: a manifest's patches on grey in a 16-bit array, compressed by zlib."""

import json
import sys
import zlib
from pathlib import Path

import numpy as np


def main(manifest_path: str, output: str) -> None:
    manifest = json.loads(Path(manifest_path).read_text(encoding="utf-8"))
    page = manifest["pages"][0]
    pixels = np.full((int(page["height"]), int(page["width"]), 3), 30235, ">u2")
    for patch in manifest["patches"]:
        x, y, width, height = map(int, patch["box"])
        pixels[y : y + height, x : x + width] = np.round(np.array(patch["values"]) * 65535)
    Path(output).write_bytes(zlib.compress(pixels.tobytes()))


if __name__ == "__main__":
    main(*sys.argv[1:])
