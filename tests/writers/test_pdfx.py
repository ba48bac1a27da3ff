"""Each rule of PDF/X-4 that writers/pdfx.py lists, as pypdf, qpdf and Poppler read the file."""

from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

import pypdf
import pytest
from helpers import pages
from helpers.marks import first_then_studies
from helpers.outside import call, profile

import chartgen
from chartgen.chart.template import built_in_templates, load_template

PRINTED = sorted(
    (name for name in built_in_templates() if name != "quick-test" and load_template(name).settings.is_document),
    key=lambda name: name != "visual-assessment",  # it has strips, greys, RGB, inks and a form
)
DEVICE_OPERATORS = {b"g": 1, b"G": 1, b"rg": 3, b"RG": 3, b"k": 4, b"K": 4}
DEVICE_SPACES = {"/DeviceGray": 1, "/DeviceRGB": 3, "/DeviceCMYK": 4}


@pytest.fixture
def press():
    return profile("ghostscript/default_cmyk.icc")


def device_channels_in(page):
    """How many channels each of the page's plain device colours has."""
    for _, operator in page.get_contents().operations:
        if operator in DEVICE_OPERATORS:
            yield DEVICE_OPERATORS[operator]
    for image in page["/Resources"].get("/XObject", {}).values():
        if isinstance(space := image.get_object()["/ColorSpace"], str):
            yield DEVICE_SPACES[space]


def check_rules(path, intent_profile, channels):
    call("qpdf", "--check", path)
    reader = pypdf.PdfReader(path)
    catalogue = reader.root_object
    assert reader.pdf_header == "%PDF-1.6"
    assert not reader.is_encrypted
    assert reader.trailer["/ID"]
    assert not {"/AcroForm", "/OpenAction", "/AA", "/Names"} & set(catalogue)
    assert "/PickTrayByPDFSize" not in catalogue["/ViewerPreferences"]
    (intent,) = (each.get_object() for each in catalogue["/OutputIntents"])
    assert (intent["/S"], intent["/DestOutputProfile"]["/N"]) == ("/GTS_PDFX", channels)
    assert intent["/OutputConditionIdentifier"]
    assert intent["/DestOutputProfile"].get_data() == intent_profile.read_bytes()
    for page in reader.pages:
        assert page["/TrimBox"] == page["/BleedBox"] == page["/MediaBox"]
        assert not {"/ArtBox", "/Annots", "/AA", "/Trans"} & set(page)
        assert set(device_channels_in(page)) <= ({1, 4} if channels == 4 else {channels})
    assert all(line.split()[-5] == "yes" for line in call("pdffonts", path).splitlines()[2:])
    check_metadata(reader)


def check_metadata(reader):
    stream = reader.root_object["/Metadata"]
    assert "/Filter" not in stream
    xmp = {each.tag.rpartition("}")[2]: each.text for each in ElementTree.fromstring(stream.get_data()).iter()}
    info = reader.metadata
    assert xmp["GTS_PDFXVersion"] == info["/GTS_PDFXVersion"] == "PDF/X-4"
    assert (xmp["Trapped"], info["/Trapped"]) == ("False", "/False")
    assert xmp["li"] == info.title != ""
    assert xmp["Producer"] == info.producer
    assert datetime.fromisoformat(xmp["CreateDate"]) == info.creation_date
    assert datetime.fromisoformat(xmp["ModifyDate"]) == info.modification_date
    assert all(xmp[name] for name in ("MetadataDate", "DocumentID", "VersionID", "RenditionClass"))


@pytest.mark.parametrize("template", first_then_studies(PRINTED))
@pytest.mark.parametrize("dither", [False, True])
def test_every_printed_template_keeps_the_rules(cli, press, template, dither):
    options = ["--dither"] if dither else []
    result = cli("render", template, "-o", "x.pdf", "--device", press, "--pdfx", *options)
    assert result.status == 0, result.err
    check_rules("x.pdf", press, channels=4)


@pytest.mark.parametrize(("name", "channels"), [("colord/sRGB.icc", 3), ("ghostscript/sgray.icc", 1)])
def test_a_printer_that_takes_rgb_or_grey(name, channels):
    data = profile(name).read_bytes()
    Path("printer.icc").write_bytes(data[:12] + b"prtr" + data[16:])
    chartgen.render("visual-assessment", "x.pdf", device="printer.icc", pdfx=True, title="Tom & <Jerry> ü")
    check_rules("x.pdf", Path("printer.icc"), channels)


def test_patches_are_untouched(press):
    plain = chartgen.render("colour-tolerance", "plain.pdf", device=press)
    pdfx = chartgen.render("colour-tolerance", "x.pdf", device=press, pdfx=True)
    fills = pages.pdf_fills("x.pdf")
    for before, after in zip(plain["patches"], pdfx["patches"], strict=True):
        assert list(pages.topmost(fills, after)[-1]) == pytest.approx(before["values"], abs=1e-6)


def test_the_date_comes_from_the_environment_or_is_fixed(cli, press, monkeypatch):
    def written():
        chartgen.render("jnd-series", "x.pdf", device=press, pdfx=True)
        return Path("x.pdf").read_bytes()

    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    assert written() == written()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    written()
    assert pypdf.PdfReader("x.pdf").metadata.creation_date == datetime(2023, 11, 14, 22, 13, 20, tzinfo=UTC)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "today")
    assert cli("render", "jnd-series", "-o", "x.pdf", "--device", press, "--pdfx").refuses("SOURCE_DATE_EPOCH")


@pytest.mark.parametrize("device", ["srgb", "cmyk", "FOGRA39L.ti3", "colord/sRGB.icc"])
def test_without_a_printers_profile_it_says_what_is_needed(cli, device):
    device = profile(device) if "." in device else device
    assert cli("render", "jnd-series", "-o", "x.pdf", "--device", device, "--pdfx").refuses("--device PROFILE.icc")
