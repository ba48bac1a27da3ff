"""Charts around a colour of the user's: colour-tolerance, the note of the centre, --values and the blind test."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from helpers import outside, pages, reference
from PIL import Image

from chartgen import render
from chartgen.colour.science import colour

pytestmark = pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
D50_XY = (0.3457, 0.3585)


def lab_of(XYZ):
    return colour().XYZ_to_Lab(np.array(XYZ) / 100, D50_XY)


def lab_of_srgb(rgb):
    science = colour()
    return lab_of(100 * science.RGB_to_XYZ(rgb, "sRGB", D50_XY, "Bradford", apply_cctf_decoding=True))


def lab_of_inks(inks):
    """By Argyll, relative to the paper."""
    typed = "".join(" ".join(map(str, row)) + "\n" for row in inks)
    printed = outside.call("xicclu", "-v0", "-ff", "-ir", "-pl", press(), typed=typed)
    return np.array([line.split()[:3] for line in printed.splitlines()], dtype=float)


def press():
    return outside.profile("ghostscript/default_cmyk.icc")


def delta_e(first, second):
    return colour().delta_E(first, second, method="CIE 2000")


def triples(manifest):
    for series in manifest["series"]:
        yield series, [patch for patch in manifest["patches"] if patch["series"] == series["id"]]


def centres(manifest):
    return {series["name"]: patches[1] for series, patches in triples(manifest)}


def words_of(path):
    return "".join(pages.text_of(path).split())


def test_each_example_touches_its_neighbours_at_each_step_in_ciede2000():
    manifest = render("colour-tolerance", "t.pdf", steps=[2.5, 1])
    found = {(series["name"], series["direction"], series["step"]) for series in manifest["series"]}
    assert len(found) == 4 * 3 * 2
    assert {direction for _, direction, _ in found} == {"lightness", "chroma", "hue"}
    for series, patches in triples(manifest):
        Lab = lab_of_srgb([patch["values"] for patch in patches])
        assert delta_e(Lab[:2], Lab[1:]) == pytest.approx([series["step"]] * 2, abs=0.01)
        axis = ["lightness", "chroma", "hue"].index(series["direction"])
        change = np.diff(colour().Lab_to_LCHab(Lab), axis=0)
        assert change[:, axis].min() > 0.5
        assert np.abs(np.delete(change, axis, axis=1)).max() < 0.02
        lefts = np.array([patch["box"][0] for patch in patches])
        assert np.diff(lefts) == pytest.approx(patches[0]["box"][2], abs=0.002)


def test_the_sheet_prints_the_name_and_the_values_of_each_patch():
    Path("c.csv").write_text("name,colour\nSea $5 *new*,lch 60 30 200\n")
    render("colour-tolerance", "t.pdf", colours="c.csv", model="cielab", steps=[3])
    text = words_of("t.pdf")
    assert "Sea$5*new*" in text
    assert "lch6030200" in text
    turn = np.degrees(2 * np.arcsin(1.5 / 30))  # a chord of 3 on a circle of 30
    assert f"57.060.063.027.030.033.0{200 - turn:.1f}°200.0°{200 + turn:.1f}°" in text


def test_a_hex_value_is_the_one_in_an_image():
    manifest = render("colour-tolerance", "t.png", centre="#3A7D44", dither=False, dpi=50)
    x, y, width, height = centres(manifest)["#3A7D44"]["box"]
    assert Image.open("t.png").getpixel((x + width // 2, y + height // 2)) == (0x3A, 0x7D, 0x44)


def test_the_examples_can_be_printed():
    manifest = render("colour-tolerance", "t.pdf", device=press())
    assert all(patch["in_gamut"] for patch in manifest["patches"])


@pytest.mark.parametrize("rgb", [(227, 6, 19), (0, 0, 255), (0, 51, 160)])
def test_a_colour_out_of_gamut_gives_way_to_the_nearest_printable_one(cli, rgb):
    centre = "rgb {} {} {}".format(*rgb)
    options = ("--centre", centre, "--device", press(), "--intent", "relative", "--manifest", "m")
    result = cli("render", "colour-tolerance", "-o", "t.pdf", *options)
    manifest = json.loads(Path("m").read_text())
    wanted = lab_of_srgb(np.array(rgb) / 255)
    (shown,) = lab_of_inks([centres(manifest)[centre]["values"]])
    miss = manifest["series"][0]["gamut_miss"]
    assert delta_e(wanted, shown) == pytest.approx(miss, abs=0.1)
    assert f"Outofgamutby{miss:.1f}" in words_of("t.pdf")
    assert f"by {miss:.1f}" in result.err

    mixtures = np.random.default_rng(1).uniform(-0.3, 1.3, (6000, 4)).clip(0, 1)
    others = lab_of_inks(mixtures[mixtures.sum(axis=1) <= 3])
    hues = colour().Lab_to_LCHab(np.vstack([wanted, shown, others]))[:, 2]
    assert abs(hues[1] - hues[0]) < 12
    assert delta_e(wanted, others[np.abs(hues[2:] - hues[0]) < 25]).min() > miss - 0.1

    for series, patches in triples(manifest):
        assert patches[1]["in_gamut"]
        assert not (series["direction"] == "chroma" and patches[2]["in_gamut"])
        assert patches[0]["in_gamut"] or series["direction"] != "chroma"
        for neighbour, realised in zip(patches[::2], series["realised"], strict=True):
            assert not neighbour["in_gamut"] or realised == pytest.approx(series["step"], abs=0.03)


def test_inks_are_printed_as_they_were_given():
    manifest = render("colour-tolerance", "t.pdf", centre="cmyk 0 60 80 20", device=press())
    for _, patches in triples(manifest):
        assert patches[1]["values"] == pytest.approx([0, 0.6, 0.8, 0.2], abs=1e-5)


@pytest.mark.parametrize(("inks", "is_over"), [("100 100 100 100", True), ("0 60 80 20", False)])
def test_the_sheet_names_too_much_ink_as_the_cause(inks, is_over):
    render("colour-tolerance", "t.pdf", centre=f"cmyk {inks}", device=press())
    assert ("add up to 400 %" in outside.call("pdftotext", "t.pdf", "-")) == is_over


@pytest.mark.parametrize("grey", ["#808080", "lab 50 0.5 0.5", "#000000", "#FFFFFF"])
def test_a_grey_is_shown_with_casts(grey):
    manifest = render("colour-tolerance", "t.pdf", centre=grey, steps=[2])
    assert [series["direction"] for series in manifest["series"]] == ["lightness", "RG", "YB"]
    darker, _, lighter = manifest["patches"][:3]
    assert (darker["in_gamut"], lighter["in_gamut"]) == (grey != "#000000", grey != "#FFFFFF")


CGATS = "CGATS.17\n{}BEGIN_DATA_FORMAT\nSAMPLE_ID SAMPLE_NAME {}\nEND_DATA_FORMAT\nBEGIN_DATA\n1 Teal {}\nEND_DATA\n"
TEAL = [50, -30, -10]


@pytest.mark.parametrize(
    "text",
    [
        "name,colour\nTeal,lab 50 -30 -10",
        "Name;L*;a*;b*\nTeal;50,0;-30;-10",
        "name,R,G,B,L*,a*,b*\nTeal,1,2,3,50,-30,-10",
        "name\tL\tC\th\nTeal\t50\t31.6228\t198.435",
        "name,X,Y,Z\nTeal,12.713,18.419,19.561",
        "name,x,y,Y\nTeal,0.25078,0.36334,18.419",
        CGATS.format("", "LAB_L LAB_A LAB_B", "50 -30 -10"),
        CGATS.format("", "XYZ_X XYZ_Y XYZ_Z", "12.713 18.419 19.561"),
        "name,C,M,Y,K,XYZ_X,XYZ_Y,XYZ_Z\nTeal,80,20,40,10,12.713,18.419,19.561",
    ],
)
def test_forms_of_a_file_of_colours(text):
    Path("c.txt").write_text(text)
    manifest = render("colour-tolerance", "t.svg", colours="c.txt", steps=[1])
    assert lab_of(centres(manifest)["Teal"]["XYZ"]) == pytest.approx(TEAL, abs=0.03)


def test_a_measurement_is_taken_under_its_own_white():
    Path("print.txt").write_text(CGATS.format('ILLUMINANT "D65"\n', "XYZ_X XYZ_Y XYZ_Z", "19.009 20 21.781"))
    Path("display.csv").write_text("name,R,G,B,X,Y,Z\nWhite,255,255,255,270,300,390\nTeal,120,120,120,54,60,78")
    for name in ("print.txt", "display.csv"):
        manifest = render("colour-tolerance", "t.pdf", colours=name, steps=[1])
        assert lab_of(centres(manifest)["Teal"]["XYZ"]) == pytest.approx([51.837, 0, 0], abs=0.01)


def test_colours_from_a_sheet_of_a_workbook():
    book = openpyxl.Workbook()
    for title, code in (("Old", "#112233"), ("New", "B5493C")):
        sheet = book.create_sheet(title)
        sheet.append(["Name", "Hex"])
        sheet.append([title, code])
    book.save("c.xlsx")
    manifest = render("colour-tolerance", "t.pdf", colours="c.xlsx", sheet="New", steps=[1])
    assert centres(manifest)["New"]["values"] == pytest.approx(np.array([181, 73, 60]) / 255, abs=2e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,colour\nA,#123456\nB,#12345", "line 3"),
        ("name,colour\nA,#123456\nB,", "line 3"),
        ("name,L,a,b\nA,50,0,x", "line 2"),
        ("name,colour\nInky,cmyk 0 0 0 9", "'Inky'"),
        ("name,price\nA,cheap", "column colour"),
        ("level,Y\n0,1\n128,20\n255,100", "luminances alone"),
        ("name,colour", "no rows"),
    ],
)
def test_a_faulty_file_of_colours_is_refused(cli, text, cause):
    Path("c.csv").write_text(text)
    assert cli("render", "colour-tolerance", "-o", "t.pdf", "--colours", "c.csv").refuses(cause)


def test_options_that_do_not_go_together(cli):
    Path("c.csv").write_text("name,colour\nA,#123456")
    assert cli("render", "colour-tolerance", "-o", "t.pdf", "--colours", "c.csv", "--centre", "18").refuses("one of")
    assert cli("render", "colour-tolerance", "-o", "t.pdf", "--model", "gsdf").refuses("WN only")
    assert "'colours' has no effect" in cli("render", "jnd-series", "-o", "t.pdf", "--colours", "c.csv").err


@pytest.mark.parametrize(
    ("centre", "stated"),
    [("#E30613", "#E30613"), ("lab 48 68 48", "lab486848"), ("48 68 48", "XYZ486848"), (30, "Y30"), ("white", "white")],
)
def test_a_sheet_states_its_centre(centre, stated):
    render("jnd-series", "s.pdf", centre=centre)
    assert f"Centre:{stated}," in words_of("s.pdf")


@pytest.mark.parametrize(("device", "top"), [("srgb", 255), ("cmyk", 100)])
def test_the_page_of_values_lists_each_patch(device, top):
    plain = render("jnd-series", "s.pdf", centre="lab 60 20 -10", surround="D50", device=device)
    manifest = render("jnd-series", "s.pdf", centre="lab 60 20 -10", surround="D50", device=device, values=True)
    assert manifest["patches"] == plain["patches"]
    assert len(manifest["pages"]) == len(plain["pages"]) + 1
    text = outside.call("pdftotext", "-layout", "-f", len(manifest["pages"]), "s.pdf", "-").replace("−", "-")
    rows = dict(re.findall(r"\b([A-Z]\d+)((?: +-?\d+\.\d\d)+)", text))
    assert len(rows) == len(manifest["patches"]) == 105
    for patch in manifest["patches"]:
        printed = [float(cell) for cell in rows[patch["id"]].split()]
        assert printed[:-3] == pytest.approx(top * np.array(patch["values"]), abs=0.0051)
        assert printed[-3:] == pytest.approx(lab_of(patch["XYZ"]), abs=0.011)


def test_series_in_chroma_and_hue_are_assessed_with_their_sense(cli):
    Path("t.toml").write_text(
        'format = 1\ncentre = "lch 40 45 280"\nsteps = [3]\npatches = 3\n'
        '[[panel]]\nkind = "series"\ndirection = ["chroma", "hue"]'
    )
    manifest = render("t.toml", "t.pdf", manifest="m.json")
    readings = {patch["id"]: patch["XYZ"] for patch in manifest["patches"]}
    readings["B1"], readings["B3"] = readings["B3"], readings["B1"]
    Path("r.csv").write_text("id,X,Y,Z\n" + "\n".join(f"{name},{X},{Y},{Z}" for name, (X, Y, Z) in readings.items()))
    white = "xyY 0.3127 0.3290 100"
    chroma, hue = cli("assess", "r.csv", "--manifest", "m.json", "--white", white, "--format", "json").json["series"]
    assert chroma["measured"] == pytest.approx([3, 3])
    assert hue["measured"] == pytest.approx([-3, -3])


@pytest.mark.parametrize("intent", ["absolute", "relative"])
def test_a_simulated_print_of_the_tolerance_sheet_is_assessed_without_a_grey(cli, intent):
    render("colour-tolerance", "t.pdf", device=press(), intent=intent, steps=[2], manifest="m.json", ti1="t.ti1")
    outside.call("fakeread", press(), "t")
    result = cli("assess", "t.ti3", "--manifest", "m.json", "--format", "json")
    # Argyll interpolates the profile's table otherwise than Little CMS.
    assert np.array([series["measured"] for series in result.json["series"]]) == pytest.approx(2, abs=0.08)
    assert result.json["series"][0]["name"] == "Brick red"
    assert ("from the colours" in result.err) == (intent == "relative")


def test_a_blind_test_runs_around_any_centre(cli):
    options = {"seed": 5, "steps": [2, 8], "repeats": 8, "dpi": 40, "bits": 16}
    on_grey = render("threshold-test", "g.pdf", **options)
    key = render("threshold-test", "t.png", centre="#8A6E5A", manifest="key.json", **options)
    assert key["centre"]["given"] == "#8A6E5A"
    assert "centre" not in on_grey
    assert render("threshold-test", "c.pdf", centre="#8A6E5A", **options)["test"] != on_grey["test"]

    picture = Image.open("t.png")
    rings = {patch["id"]: patch for patch in key["patches"]}
    for trial in key["trials"]:
        ring = np.array(rings[f"T{trial['trial']}"]["XYZ"])
        assert reference.labjnd(np.array(key["centre"]["XYZ"]), ring) == pytest.approx(trial["level"])
        assert trial["realised"] == pytest.approx(trial["level"], abs=0.03)
        if trial["page"] == 1:
            x, y, *_ = trial["box"]
            assert picture.getpixel((int(x), int(y))) == (0x8A, 0x6E, 0x5A)

    with Path("a.csv").open("w", newline="") as file:
        answers = [(trial["trial"], trial["gap"] if trial["level"] > 4 else "") for trial in key["trials"]]
        csv.writer(file).writerows([("trial", "answer"), *answers])
    assert cli("score", "key.json", "a.csv").status == 0


def test_a_blind_test_needs_a_centre_that_the_device_has(cli):
    assert cli("render", "threshold-test", "-o", "t.pdf", "--centre", "lab 50 120 0").refuses("out of gamut")


def tolerance_sheet(cli, text):
    Path("c.csv").write_text(text)
    return cli("render", "colour-tolerance", "-o", "t.svg", "--colours", "c.csv", "--step", 1, "--manifest", "t.json")


def test_hex_that_has_lost_its_leading_zeros_is_refused(cli):
    book = openpyxl.Workbook()
    book.active.append(["name", "hex"])
    book.active.append(["Pine", 800])
    book.active["B2"].number_format = "000000"
    book.save("c.xlsx")
    assert cli("render", "colour-tolerance", "-o", "t.pdf", "--colours", "c.xlsx").refuses("line 2", "leading zeros")
    assert tolerance_sheet(cli, "name,hex\nA,#800\nB,F80\nC,336699").status == 0
    assert tolerance_sheet(cli, "name,hex\nA,E3061").refuses("line 2: a colour in hex is # and six digits")


def test_a_table_with_several_notations_says_which_counts(cli):
    assert "from hex, and not from C M Y K" in tolerance_sheet(cli, "name,hex,C,M,Y,K\nRed,B5493C,0,90,90,0").err
    assert "not from" not in tolerance_sheet(cli, "colour,L,a,b\nTeal,50,-20,-10").err


@pytest.mark.parametrize(
    "text", ["Farbname;Farbe\nGold;#ccaa33", "Farbe;Hex\nGold;ccaa33", "Farbe;R;G;B\nGold;204;170;51"]
)
def test_german_headings(cli, text):
    assert tolerance_sheet(cli, text).status == 0
    gold = centres(json.loads(Path("t.json").read_text()))["Gold"]
    assert gold["values"] == pytest.approx([0.8, 2 / 3, 0.2], abs=2e-6)


@pytest.mark.parametrize(("centre", "is_outside"), [("lab 50 -90 0", True), ("#FF0000", False)])
def test_a_centre_out_of_gamut_is_named_as_the_cause(cli, centre, is_outside):
    err = cli("render", "jnd-series", "-o", "t.svg", "--centre", centre, "--step", 2).err
    assert "flagged as such" in err
    assert ("is itself out of gamut" in err and "colour-tolerance" in err) == is_outside
