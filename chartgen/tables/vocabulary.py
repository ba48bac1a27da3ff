"""The many names that programs and people give to the columns of a table."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from chartgen.support.numerals import to_number
from chartgen.tables.delimited import column_key
from chartgen.tables.units import luminance_unit_in, split_heading, without_luminance_unit

# --- These match a heading in its plain form, which `heading_key` gives.

IDS = ("sampleid", "id", "sample", "patch", "patchid", "no", "nr", "number", "index", "measure")
LOCATIONS = ("sampleloc", "location")
NAMES = ("samplename", "name", "names", "colourname", "colorname", "patchname", "pairname", "farbname")
LABELS = ("bezeichnung", "label")
# These hold names where they hold words, and else may just count the rows.
POSSIBLE_NAMES = ("sample", "pair", "id", "sampleid", "patch", "probe", "description", "colour", "color", "farbe")
REMARK = re.compile(r"(remark|comment|note|bemerkung|notiz|date|datum|time|zeit|file|usage).*")
LIGHTNESS = ("labl", "lstar", "ciel", "lightness", "l")
DENSITY = ("dvis", "density", "dichte", "od", "odval", "odreading", "visualdensity", "opticaldensity")
GREY_CHANNELS = {"K": ("grayk", "kk", "cmykk", "k", "black"), "W": ("grayw", "ww")}
FURTHER_INKS = re.compile(r"o|g|v|r|b|orange|green|violet|red|blue|lc|lm|lk|light(cyan|magenta|black)|spot.*")
LEVEL = re.compile(
    r"(gr[ae]y|input|device|drive|digital|pixel|rgb)?(level|value|code|gr[ae]y|graustufe|stufe|input|intensity|"
    r"grauwert|ddl|signal|device|rgb|stimulus|pvalue|ire|percent|tint|ink|tone|tonwert|dot)(percent|\d+bit)?"
    r"|percentwhite"
)
LUMINANCE = re.compile(
    r"(measured|mean|rel|relative|normali[sz]ed)?(luminance|leuchtdichte|lum|lumval|lv|y|xyzy|xyycapy|reflectance)"
    r"(measured|mean)?\d*"
)
READING = re.compile(r"(reading|measurement|meas|trial|repeat|run|pass|messung|messwert)\d*")
WAVELENGTHS = re.compile(r"(wavelength|wellenlänge|lambda|λ|wl|nm).*")
_CHANNELS = {name: name[0] for name in ("r", "g", "b", "w", "red", "green", "blue", "white")} | {
    "gray": "w",
    "grey": "w",
}
ANY_COLOUR = ("colour", "color", "farbe")
HEX = re.compile(r"(s?rgb|colou?r|web|html)?hex(adecimal)?(code|value|colou?r)?|html(code)?")
ONE_CELL = re.compile(r"(?:s|cie)?(rgb|lab|lch|cmyk|xyz)(?:values?|code|colou?r)?")  # a whole colour in each cell

# For each group of columns: its spellings, channel by channel. An earlier group has the first claim on a lone letter.
GROUPS: dict[str, list[Sequence[str]]] = {
    "XYZ": [["xyzx", "xyzy", "xyzz"], ["ciex", "ciey", "ciez"], "xyz"],
    "Lab": [["labl", "laba", "labb"], ["ciel", "ciea", "cieb"], ["lstar", "astar", "bstar"], "lab"],
    "CMYK": [["cmykc", "cmykm", "cmyky", "cmykk"], "cmyk", ["cyan", "magenta", "yellow", "black"]],
    "RGB": [
        ["rgbr", "rgbg", "rgbb"],
        "rgb",
        ["srgbr", "srgbg", "srgbb"],
        ["red", "green", "blue"],
        ["rot", "grün", "blau"],
    ],
    "HSL": ["hsl", "hsv", "hsb", ["hue", "saturation", "lightness"]],  # not read, but its H and L are not those of LCh
    "LCh": [["lchl", "lchc", "lchh"], ["labl", "labc", "labh"], "lch", ["l", "cab", "hab"]],
    "CMY": [["cmyc", "cmym", "cmyy"], "cmy", ["cyan", "magenta", "yellow"]],
    "xy": [["xyyx", "xyyy"], ["ciex", "ciey"], "xy"],
}

# --- These are looked for in a heading as it is written.

AIM = re.compile(r"(?i)(?<![a-z])(target|aim|ref|reference|expected|ideal|nominal|predicted|soll\w*)(?![a-z])")
NO_READING = re.compile(r"(?i)amb|umgebung|(?<![a-z])(sd|std\w*|sem?|err\w*|dev\w*|diff\w*|delta|min|max)(?![a-z])|Δ")
MEAN = re.compile(r"(?i)mean|average|avg|mittel")
NOT_CIELAB = re.compile(r"(?i)hunter|ok\W?l(ab|ch)")
ONLY_CIELAB = "Hunter Lab and Oklab are not read; export the colours as CIELAB or XYZ"
_WHITENESS = re.compile(r"(?i)tint\W*(cie|e313|astm|ganz)")  # an index of paper, and no tint of ink
_DAYLIGHT = re.compile(r"(?<=.)[\s_,/]+D(50|55|65|75)(\W+(2|10)°?)?$")
_BAND = re.compile(r"(?:spectralnm|spectral|spectrum|spec|nm|r|wl)?(\d{3,4}(?:\.\d+)?)(?:nm)?")
FEWEST_BANDS = 10
DENSEST = 5.0  # no print or film has a higher optical density
_QUANTITIES = {
    "density": re.compile(r"(?i)(?<![a-z])(od(val)?|densit(y|ies)|dichten?)(?![a-z])"),
    "L*": re.compile(r"(?i)(?<![a-z])(l\*|lightness|lstar)"),
    "luminance": re.compile(r"(?i)(?<![a-z])(lum|leuchtdichte|cd/m|nits)"),
}


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """A heading without its unit, lamp, punctuation and letter case."""
    heading = heading[:200]
    if luminance_unit_in(heading) and not column_key(without_luminance_unit(heading)):
        return "luminance"
    if re.fullmatch(r"(?i)%\s*white|white\W*%\W*", heading):
        return "percentwhite"
    if channel := re.fullmatch(r"device_([RGBCMYKW])", heading):  # as `read --format csv` names them
        return "grayw" if channel[1] == "W" else channel[1].lower()
    name = heading if heading.upper().startswith("SPECTRAL_") else split_heading(heading)[0]  # SPECTRAL_PCT
    name = re.sub(r"^([A-Za-z]\*?)\.\d$", r"\1", name)  # pandas tells repeated headings apart as Y and Y.1
    name = re.sub(r"(?i)[\s_]in[\s_]*%?$", "", without_luminance_unit(_DAYLIGHT.sub("", name)))
    key = re.sub(r"^cielab(?=.$)", "lab", column_key(name)).replace("deltay", "dy")
    return f"other{key}" if NOT_CIELAB.search(heading) or _WHITENESS.match(heading) else key


def is_aim_or_statistic(heading: str) -> bool:
    return any(pattern.search(heading) for pattern in (AIM, MEAN, NO_READING))


def is_derived(heading: str) -> bool:
    """Whether a column is an aim, a mean, an error or the like: it may follow the readings, but was not sent."""
    is_threshold = heading_key(heading) == "dy"
    return is_threshold or bool(luminance_unit_in(heading)) or is_aim_or_statistic(heading)


def channel_columns(header: Sequence[str]) -> list[int]:
    """A level beside Red, Green, Blue and Grey, and nothing else: these are the luminances of a display's channels."""
    keys = [heading_key(heading) for heading in header]
    initials = [_CHANNELS.get(key, "") for key in keys]
    others = [key for key, initial in zip(keys, initials, strict=True) if key and not initial]
    if sorted(filter(None, initials)) == list("bgrw") and len(others) == 1 and LEVEL.fullmatch(others[0]):
        return [index for index, initial in enumerate(initials) if initial]
    return []


def band_of(heading: str) -> float | None:
    """The wavelength in nm that a heading names."""
    bare = re.sub(r"[(\[].*|[\s_-]+", "", heading[:200].casefold()).replace(",", ".")
    found = _BAND.fullmatch(re.sub(r"(?<!\d)\.|\.(?!\d)|[^\w.]", "", bare))
    return float(found[1]) if found else None


def wavelength_columns(header: Sequence[str]) -> dict[float, int]:
    """Columns by their wavelength in nm; none if they are too few for a spectrum."""
    bands = {band: index for index, name in enumerate(header) if (band := band_of(name)) and 300 <= band < 831}
    return dict(sorted(bands.items())) if len(bands) >= FEWEST_BANDS else {}


def is_spectral_range(cells: Sequence[str]) -> bool:
    """Evenly spaced wavelengths across the visible range, and not levels or readings that happen to lie there."""
    numbers = [value for cell in cells if (value := to_number(cell)) is not None]
    if not wavelength_columns(cells) or not numbers:
        return bool(wavelength_columns(cells))
    gaps = [later - earlier for earlier, later in pairwise(numbers)]
    are_even = bool(gaps) and min(gaps) > 0 and max(gaps) - min(gaps) <= 1
    return are_even and 300 <= numbers[0] <= 450 and numbers[-1] >= 650


def quantity_named_in(lines: Sequence[str]) -> str | None:
    """`density`, `L*` or `luminance`, from the last of the lines that names just one of them."""
    for line in reversed(lines):
        named = [quantity for quantity, pattern in _QUANTITIES.items() if pattern.search(line)]
        if len(named) == 1:
            return named[0]
    return None
