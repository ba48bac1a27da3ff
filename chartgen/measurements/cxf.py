"""CxF3, turned into the fields that a CGATS file would have."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from chartgen.errors import ChartgenError
from chartgen.files.table import Row, Table
from chartgen.files.xml import parse_xml
from chartgen.measurements.source import Source
from chartgen.numerals import parse_number

_COLOURS = {
    "colorcielab": {"l": "LAB_L", "a": "LAB_A", "b": "LAB_B"},
    "colorciexyz": {"x": "XYZ_X", "y": "XYZ_Y", "z": "XYZ_Z"},
}
_DEVICES = {
    "colorrgb": {"r": "RGB_R", "g": "RGB_G", "b": "RGB_B"},
    "colorcmyk": {"cyan": "CMYK_C", "magenta": "CMYK_M", "yellow": "CMYK_Y", "black": "CMYK_K"},
}
_SRGB = {"colorsrgb": _DEVICES["colorrgb"]}
_Cells = dict[str, str]


def read_cxf(text: str) -> Source:
    root = parse_xml(text)
    if root.tag != "cxf":
        raise ChartgenError(f"this is XML, but its root is <{root.tag[:40]}>, not <CxF>")
    objects, assumptions = list(root.iter("object")), list[str]()
    specifications = {each.get("id"): each for each in root.iter("colorspecification")}
    colours = {each: _cells(each, _COLOURS) | dict(_spectrum(each, specifications)) for each in objects}
    measured = _one_condition([each for each in objects if colours[each]], assumptions)
    rows = [
        {"SAMPLE_ID": each.get("name") or each.get("id") or ""} | device | colours[each]
        for each, device in zip(measured, _device_values(objects, measured, assumptions), strict=True)
    ]
    header = list(dict.fromkeys(name for row in rows for name in row))
    table = Table(header, [Row(n, [row.get(name, "") for name in header]) for n, row in enumerate(rows, start=1)])
    return Source("CxF3", _keywords(root, measured[0], specifications), table, assumptions)


def _cells(holder: Element, kinds: dict[str, dict[str, str]]) -> _Cells:
    found = ((holder.find(f".//{tag}"), fields) for tag, fields in kinds.items())
    return {
        field: (colour.findtext(part) or "").strip()
        for colour, fields in found
        if colour is not None
        for part, field in fields.items()
    }


def _spectrum(holder: Element, specifications: dict[str | None, Element]) -> Iterator[tuple[str, str]]:
    spectrum = next(
        (each for each in holder.iter() if each.tag in ("reflectancespectrum", "transmittancespectrum")), None
    )
    if spectrum is None:
        return
    stated = specifications.get(spectrum.get("colorspecification"), holder).find(".//wavelengthrange")
    given = ({} if stated is None else stated.attrib) | spectrum.attrib
    start = parse_number(given.get("startwl", ""), "a spectrum's StartWL")
    interval = parse_number(given.get("increment", "10"), "a spectrum's Increment")
    for index, value in enumerate((spectrum.text or "").split()[:1000]):
        yield f"SPECTRAL_NM{start + index * interval:.0f}", value


def _one_condition(measured: list[Element], assumptions: list[str]) -> list[Element]:
    """i1Profiler stores each patch once for each of M0, M1 and M2."""
    if not measured:
        raise ChartgenError("this CxF file has no object with Lab, XYZ or a spectrum")
    kinds = [kind for kind in dict.fromkeys(each.get("objecttype", "") for each in measured) if "_" in kind]
    if len(kinds) < 2:
        return measured
    assumptions.append(f"The file has {', '.join(kinds)}; the first was read.")
    return [each for each in measured if each.get("objecttype") == kinds[0]]


def _device_values(objects: list[Element], measured: list[Element], assumptions: list[str]) -> list[_Cells]:
    if any(own := [_cells(each, _DEVICES) for each in measured]):
        return own
    targets = [cells for each in objects if (cells := _cells(each, _DEVICES))]
    if len(targets) == len(measured):
        assumptions.append("Targets and measurements are separate objects; they were paired in order.")
        return targets
    if any(srgb := [_cells(each, _SRGB) for each in measured]):
        assumptions.append("The file has no device values; its ColorSRGB values stand in for them.")
    return srgb


def _keywords(root: Element, first: Element, specifications: dict[str | None, Element]) -> dict[str, str]:
    used = (specifications.get(each.get("colorspecification")) for each in first.iter())
    stated = [each for each in used if each is not None and each.find(".//illuminant") is not None]
    keywords = {"RGB_MAX": root.findtext(".//colorrgb/maxrange") or root.findtext(".//colorsrgb/maxrange") or "255"}
    if stated:
        keywords["ILLUMINANT"] = stated[0].findtext(".//illuminant") or ""
        keywords["OBSERVER"] = stated[0].findtext(".//observer") or ""
    return keywords
