"""From a customer's list to a checked run: every number is the one on the instrument."""

import json
import re
from itertools import product
from pathlib import Path

import numpy as np
import pypdf
import pytest
from helpers import pages
from helpers.outside import call, profile

import chartgen
from chartgen.colour.science import colour
from chartgen.colour.shifts import hue_word

D50 = np.array([96.42, 100, 82.49])
AIMS = {"Brick": [52, 22, 16], "Sand": [68, 5, 20], "Teal": [55, -16, -6]}


def ciede2000(first, second):
    return float(colour().delta_E(first, second, method="CIE 2000"))


def lab_of(XYZ):
    return colour().XYZ_to_Lab(np.array(XYZ) / 100, colour().XYZ_to_xy(D50))


def write_lab(path, rows, heading="name"):
    Path(path).write_text(f"{heading},L,a,b\n" + "".join(f"{name},{L},{a},{b}\n" for name, (L, a, b) in rows))


def instrument(press, inks):
    """What Argyll's absolute intent gives for these values."""
    typed = "".join(" ".join(map(str, row)) + "\n" for row in inks)
    found = re.findall(r"-> (\S+) (\S+) (\S+) \[Lab\]", call("xicclu", "-ff", "-ia", "-pl", press, typed=typed))
    return np.array(found, dtype=float)


def sheet(cli, press, *options):
    result = cli("render", "colour-tolerance", "-o", "t.pdf", "--device", press, "--manifest", "t.json", *options)
    assert result.status == 0, result.err
    manifest = json.loads(Path("t.json").read_text())
    names = {series["id"]: series["name"] for series in manifest["series"]}
    middles = {names[patch["series"]]: patch for patch in manifest["patches"][1::3]}
    return manifest, middles


@pytest.fixture(scope="module")
def newsprint(tmp_path_factory):
    """A profile that Argyll makes of the data of SNAP, whose paper is dark and yellow."""
    folder = tmp_path_factory.mktemp("newsprint")
    (folder / "news.ti3").write_bytes(profile("TR002.ti3").read_bytes())
    call("colprof", "-ql", "-bn", "-l240", folder / "news")
    return folder / "news.icc"


@pytest.fixture
def press():
    return profile("ghostscript/default_cmyk.icc")


@pytest.mark.parametrize("paper", ["press", "newsprint"])
def test_an_instrument_reads_the_colours_and_steps_of_the_sheet(cli, request, figure, paper):
    device = request.getfixturevalue(paper)
    write_lab("aims.csv", AIMS.items())
    manifest, middles = sheet(cli, device, "--colours", "aims.csv")
    read = instrument(device, [middles[name]["values"] for name in AIMS])
    assert figure("CIEDE2000", max(map(ciede2000, read, AIMS.values()))) < 0.5
    lighter, middle = instrument(device, [patch["values"] for patch in manifest["patches"][18:20]])
    assert ciede2000(lighter, middle) == pytest.approx(3, abs=0.2)
    (bare,) = instrument(device, [[0, 0, 0, 0]])
    assert manifest["viewing"]["paper_Lab"] == pytest.approx(bare, abs=0.1)
    assert re.search(rf"Lab is absolute.*{bare[0]:.1f}", pages.text_of("t.pdf"), re.DOTALL)


def test_the_relative_intent_is_still_there_and_says_so(cli, press):
    _, middles = sheet(cli, press, "--centre", "lab 55 -16 -6", "--intent", "relative")
    (read,) = instrument(press, [middles["lab 55 -16 -6"]["values"]])
    assert "relative to the paper" in " ".join(pages.text_of("t.pdf").split())
    told = cli("series", "--centre", "lab 55 -16 -6", "--device", press).err
    assert float(re.search(r"([\d.]+) CIEDE2000 off", told)[1]) == pytest.approx(ciede2000(read, AIMS["Teal"]), abs=0.2)


def test_hex_keeps_its_white_on_the_paper(cli, press):
    _, middles = sheet(cli, press, "--centre", "#FFFFFF")
    assert middles["#FFFFFF"]["values"] == pytest.approx([0] * 4, abs=0.002)


@pytest.mark.parametrize("options", [(), ("--intent", "relative")])
def test_the_paper_of_a_measured_print_counts_once(cli, options):
    Path("paper.csv").write_text("name,C,M,Y,K,X,Y,Z\nPaper,0,0,0,0,84.48,87.62,74.57")  # of FOGRA39
    _, middles = sheet(cli, profile("FOGRA39L.ti3"), "--colours", "paper.csv", *options)
    assert sum(middles["Paper"]["values"]) < 0.005


def test_inks_beside_lab_are_what_an_instrument_reads(cli, press):
    (read,) = instrument(press, [[0.2, 0.6, 0.5, 0]])
    pair = ["cmyk 20 60 50 0", "lab 55 25 15"]
    assert chartgen.difference(*pair, model="ciede2000", device=press) == pytest.approx(
        ciede2000(read, [55, 25, 15]), abs=0.2
    )
    assert (
        chartgen.difference(*pair, model="ciede2000", device=press, intent="relative")
        > ciede2000(read, [55, 25, 15]) + 2
    )


def test_diff_names_its_unit_and_what_a_printer_expects(cli):
    expected = ciede2000([48, 68, 48], [47, 70, 46])
    shown = re.search(r"JND\nciede2000 +(\S+) +ΔE", cli("diff", "lab 48 68 48", "lab 47 70 46").out)
    assert float(shown[1]) == pytest.approx(expected, abs=1e-4)
    assert "ciede2000" not in cli("diff", "17 18 19", "17 18 19.1").out
    assert cli("diff", "lab 48 68 48", "lab 47 70 46", "--format", "csv").out.split()[0::2] == ["model,delta_e"]


@pytest.mark.parametrize(
    ("hue", "falling", "rising"),
    [(30, "bluer", "yellower"), (75, "redder", "yellower"), (95, "redder", "greener"), (200, "greener", "bluer")],
)
def test_hue_words(hue, falling, rising):
    assert (hue_word(hue, -1).en, hue_word(hue, 1).en) == (falling, rising)


# --- Checking a run.

RUN = [
    ("teal", [55.3, -15.1, -6.4]),
    ("BRICK", [49.1, 21.9, 12.1]),
    ("Brick", [49.3, 22.1, 12.3]),
    ("Paper", [95, 1, -4]),
]


def test_a_run_is_matched_by_name(cli):
    write_lab("aims.csv", AIMS.items())
    write_lab("run.csv", RUN, heading="Sample")
    result = cli("assess", "run.csv", "--colours", "aims.csv", "--tolerance", 2, "--format", "json")
    brick, sand, teal = json.loads(result.out)["colours"]
    assert result.status == 1
    assert brick["delta_e"] == pytest.approx(ciede2000(AIMS["Brick"], [49.2, 22, 12.2]), abs=1e-3)
    assert np.hypot.reduce([brick[part] for part in ("lightness", "chroma", "hue")]) == pytest.approx(
        brick["delta_e"], rel=0.05
    )
    assert (brick["passes"], brick["direction"], brick["readings"]) == (False, "darker and bluer", 2)
    assert (sand["delta_e"], sand["passes"]) == (None, False)
    assert (teal["delta_e"], teal["passes"]) == (pytest.approx(ciede2000(AIMS["Teal"], RUN[0][1]), abs=1e-3), True)
    assert cli("assess", "run.csv", "--colours", "aims.csv", "--tolerance", 9).status == 1


def test_the_report_is_one_page_that_opens_with_the_verdict(cli):
    write_lab("aims.csv", [(f"Ink {number}", [50, number, 0]) for number in range(20)])
    verdict = cli("assess", "aims.csv", "--colours", "aims.csv", "--tolerance", 1, "-o", "r.pdf").out.splitlines()[0]
    assert verdict.startswith("Tolerance 1 met")
    assert len(pypdf.PdfReader("r.pdf").pages) == 1
    assert verdict in " ".join(call("pdftotext", "-layout", "r.pdf", "-").split())[:150]


def test_a_grey_strays_by_a_cast(cli):
    found = chartgen.assess({"name": ["Grey"], "L": [50], "a": [0], "b": [2]}, colours={"Grey": "lab 50 0 0"})
    assert found.as_dict()["colours"][0]["direction"] == "yellower"


@pytest.mark.parametrize(
    ("aims", "run", "cause"),
    [
        ("name,hex\nA,#111111\na,#222222", "name,L,a,b\nA,50,0,0", "twice"),
        ("name,C,M,Y,K\nA,0,0,0,50", "name,L,a,b\nA,50,0,0", "inks"),
        ("name,L,a,b\n1,50,0,0", "L,a,b\n50,0,0", "no reading"),
    ],
)
def test_what_cannot_be_matched_is_refused(cli, aims, run, cause):
    Path("aims.csv").write_text(aims)
    Path("run.csv").write_text(run)
    assert cli("assess", "run.csv", "--colours", "aims.csv").refuses(cause)


@pytest.mark.parametrize(("drift", "status"), [(0, 0), (4, 1)])
def test_a_sheet_that_has_drifted_misses_though_its_steps_hold(cli, press, drift, status):
    write_lab("aims.csv", AIMS.items())
    manifest, _ = sheet(cli, press, "--colours", "aims.csv")
    read = instrument(press, [patch["values"] for patch in manifest["patches"]]) - [drift, 0, 0]
    write_lab("run.csv", zip((patch["id"] for patch in manifest["patches"]), read, strict=True), heading="id")
    result = cli("assess", "run.csv", "--manifest", "t.json", "--tolerance", 1, "--format", "json")
    found = json.loads(result.out)
    assert result.status == status
    assert max(series["worst"] for series in found["series"]) < 0.5
    expected = [ciede2000(aim, np.subtract(aim, [drift, 0, 0])) for aim in AIMS.values()]
    assert [each["delta_e"] for each in found["colours"]] == pytest.approx(expected, abs=0.3)


def test_bands_do_not_cancel_and_the_middles_alone_are_judged(cli, press):
    manifest, _ = sheet(cli, press, "--centre", "lab 55 -16 -6")
    ids = [patch["id"] for patch in manifest["patches"][1::3]]
    write_lab("run.csv", [(id, [L, -16, -6]) for id, L in zip(ids, [59, 55, 51] * 3, strict=True)], heading="id")
    result = cli("assess", "run.csv", "--manifest", "t.json", "--tolerance", 1, "--format", "json")
    assert result.status == 1
    assert json.loads(result.out)["colours"][0]["delta_e"] == pytest.approx(
        ciede2000([55, -16, -6], [51, -16, -6]), abs=0.01
    )


def test_the_verdict_tells_what_a_pass_hides(cli, press):
    scattered = {"name": ["A", "A"], "L": [44, 56], "a": [0, 0], "b": [0, 0]}
    summary = chartgen.assess(scattered, colours={"A": "#777777"}, tolerance=2).summary
    assert f"one of its readings is off by {ciede2000([50.034, 0, 0], [44, 0, 0]):.2f}" in summary[1]
    assert "the paper is not known" in summary[2]
    Path("aims.csv").write_text("name,hex\nA,#0000FF\nWhite,#FFFFFF\nBlack,#000000")
    sheet(cli, press, "--colours", "aims.csv")
    assert any("A is out of gamut" in line for line in chartgen.assess(scattered, manifest="t.json").summary)


def test_white_and_black_among_the_colours_make_no_grey_scale(cli, press):
    Path("aims.csv").write_text("name,C,M,Y,K\nPaper,0,0,0,0\nHalf,0,0,0,50\nBlack,0,0,0,100")
    manifest, _ = sheet(cli, press, "--colours", "aims.csv")
    read = instrument(press, [patch["values"] for patch in manifest["patches"]])
    write_lab("run.csv", zip((patch["id"] for patch in manifest["patches"]), read, strict=True), heading="id")
    assert cli("assess", "run.csv", "--manifest", "t.json", "--format", "json").json["greys"] == []


def test_a_reading_of_the_paper_is_the_white_of_a_relative_sheet(cli, press):
    write_lab("aims.csv", AIMS.items())
    _, middles = sheet(cli, press, "--colours", "aims.csv", "--intent", "relative")
    values = {"Paper": [0] * 4, **{name: middles[name]["values"] for name in AIMS}}
    read = dict(zip(values, instrument(press, list(values.values())), strict=True))
    command = ("assess", "run.csv", "--manifest", "t.json", "--tolerance", 1)
    write_lab("run.csv", read.items())
    result = cli(*command)
    assert (result.status, result.err) == (0, "")
    write_lab("run.csv", [(name, np.add(Lab, [0 if name == "Paper" else 3, 0, 0])) for name, Lab in read.items()])
    assert "MISSED by 3 of 3" in cli(*command).out
    assert cli("assess", "run.csv", "--manifest", "t.pdf").refuses("render --manifest")


def test_named_readings_are_never_matched_by_row(cli, press):
    write_lab("aims.csv", AIMS.items())
    sheet(cli, press, "--colours", "aims.csv")
    write_lab("run.csv", reversed(AIMS.items()))
    assert cli("assess", "run.csv", "--manifest", "t.json", "--tolerance", 0.1).status == 0
    write_lab("run.csv", [("Wine", [50, 0, 0]), ("Moss", [51, 0, 0]), ("Lime", [52, 0, 0])])
    assert cli("assess", "run.csv", "--manifest", "t.json").refuses("no sample matches")


# --- A measured device.

PRIMARIES = np.array([[41.24, 21.26, 1.93], [35.76, 71.52, 11.92], [18.05, 7.22, 95.05]])  # IEC 61966-2-1
CURVES = {
    "sRGB": lambda level: colour().cctf_decoding(level, "sRGB"),
    "gamma 2.4": lambda level: level**2.4,
    "camera": lambda level: colour().models.oetf_inverse_BT709(level),
}


def write_grid(curve, levels, bad=()):
    codes = np.array(list(product(np.linspace(0, 255, levels).round(), repeat=3)))
    XYZ = CURVES[curve](codes / 255) @ PRIMARIES
    XYZ[list(bad)] *= 0.7
    np.savetxt("d.csv", np.hstack([codes, XYZ]), "%.4f", ",", header="R,G,B,X,Y (cd/m2),Z", comments="")


@pytest.mark.parametrize("levels", [4, 5, 6])
@pytest.mark.parametrize("curve", CURVES)
def test_true_patches_stay_and_bad_ones_are_found(cli, curve, levels):
    write_grid(curve, levels)
    assert "outliers" not in cli("series", "--device", "d.csv").err
    write_grid(curve, levels, bad=[26, 41])
    assert sorted(re.findall(r"(\d+) by", cli("series", "--device", "d.csv").err)) == ["27", "42"]


def test_a_dark_grey_from_a_grid(cli):
    write_grid("sRGB", 5)
    _, grey, _ = cli("series", "--centre", 0.5, "--patches", 3, "--device", "d.csv", "--format", "json").json["patches"]
    assert grey["values"] == pytest.approx([colour().cctf_encoding(0.005, "sRGB")] * 3, abs=0.1 / 255)


def test_series_takes_a_measured_display_as_an_image_does(cli):
    write_grid("sRGB", 5)
    options = ("--centre", "xyY 0.35 0.35 30", "--surround", "D50", "--device", "d.csv", "--patches", 3, "--step", 2)
    values = cli("series", *options, "--format", "json").json["patches"][1]["values"]
    cli("render", "display-steps", "-o", "d.png", "--size", "900x600", "--bits", 16, "--manifest", "d.json", *options)
    assert values == pytest.approx(json.loads(Path("d.json").read_text())["patches"][1]["values"], abs=1e-4)


def test_readings_of_a_hand_held_meter_become_a_device(cli):
    cli("render", "measure-colour", "-o", "t.pdf", "--manifest", "t.json")
    patches = json.loads(Path("t.json").read_text())["patches"]
    rows = [[each["id"], *(np.array(each["values"]) ** 2.4 @ PRIMARIES)] for each in reversed(patches)]
    Path("spots.csv").write_text("id,X,Y,Z\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    Path("d.csv").write_text(cli("read", "spots.csv", "--manifest", "t.json", "--format", "csv").out)
    grey = cli("series", "--patches", 3, "--device", "d.csv", "--format", "json").json["patches"][1]
    assert grey["values"] == pytest.approx([0.18 ** (1 / 2.4)] * 3, abs=0.001)


def test_a_ti2_for_nominal_inks_expects_the_colours_of_a_press(cli):
    cli("render", "measure-colour", "-o", "t.pdf", "--device", "cmyk", "--ti2", "t.ti2")
    rows = np.array(re.findall(r'(?m)^\d+ "\w+" (.*)$', Path("t.ti2").read_text()))
    numbers = np.array([row.split() for row in rows], dtype=float)
    typed = "".join(" ".join(map(str, inks / 100)) + "\n" for inks in numbers[:, :4])
    printed = call("xicclu", "-ff", "-ir", "-pl", profile("ghostscript/default_cmyk.icc"), typed=typed)
    Lab = np.array(re.findall(r"-> (\S+) (\S+) (\S+) \[Lab\]", printed), dtype=float)
    assert np.linalg.norm(lab_of(numbers[:, 4:]) - Lab, axis=1).mean() < 10  # the nominal formula is 25 off
