"""The printer check: its sheet as other programs rasterise it, its verdict on simulated printers, and `score`."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import outside, pages, printing, reference
from scipy import ndimage

from chartgen import render, score

TONES = "ABCDEFG"
SOUND = dict(zip("ABCDEFGHI", (7, 8, 8, 9, 8, 8, 7, 6, 6), strict=True))
# What each does to the 8-bit codes, and the Y of its black.
PRINTERS = {
    "true": (lambda codes: codes, 0),
    "true on plain paper": (lambda codes: codes, 5),
    "blocked": (lambda codes: np.where(codes < 60, 0, codes), 0),
    "burnt out": (lambda codes: np.where(codes > 230, 255, codes), 0),
    "twice the contrast": (lambda codes: np.clip(2 * codes - 128, 0, 255), 0),
}


def inside(image, key, box):
    """The pixels that lie wholly in a box of the key."""
    x, y, width, height = np.array(box) * image.shape[1] / key["pages"][0]["width"]
    return image[math.ceil(y) : int(y + height), math.ceil(x) : int(x + width)].reshape(-1, image.shape[2])


def levels_in(image, key, light=reference.light):
    """Of each ring, in JND."""
    ground, stroke = (
        np.array([light(inside(image, key, trial[part])).mean(axis=0) for trial in key["trials"]])
        for part in ("ground", "stroke")
    )
    return reference.labjnd(ground, stroke)


def share_of_tolerance(image, key, light=reference.light):
    aims = np.array([trial["level"] for trial in key["trials"]])
    return (abs(levels_in(image, key, light) - aims) / np.maximum(0.4, 0.1 * aims)).max()


def write_counts(name, **changes):
    rows = (f"{column},{seen}" for column, seen in (SOUND | changes).items())
    Path(name).write_text("\n".join(["column,seen", *rows]))
    return name


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """The key's file, and the levels in each grey column as each simulated printer puts them on paper."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("check"))
        key = render("printer-check", "check.pdf", seed=1)
        image = printing.rasterise("tiff24nc", "check.pdf", 300)
        key_file = Path("check-key.json").resolve()
    columns = np.array([trial["column"] for trial in key["trials"]])
    levels = {}
    for name, (response, black) in PRINTERS.items():

        def light(values, response=response, black=black):
            return (1 - black / 100) * reference.light(response(255 * values) / 255) + black / 100 * reference.white()

        arrived = levels_in(image, key, light)
        levels[name] = np.array([arrived[columns == column] for column in TONES])
    return key_file, levels


@pytest.fixture
def key():
    return outside.PROJECT / "tests" / "stored" / "check-key-1.json"


def readings(levels, threshold, seed, count=300):
    """By a simulated observer: logistic with a slope of 4, who guesses, and stops at the first wrong gap."""
    chance = 1 / 8 + 7 / 8 * levels**4 / (levels**4 + threshold**4)
    is_right = np.random.default_rng([seed, threshold]).random((count, *levels.shape)) < chance
    return [dict(zip(TONES, seen.tolist(), strict=True)) for seen in is_right.cumprod(axis=2).sum(axis=2)]


@pytest.mark.study
@pytest.mark.parametrize("threshold", [2, 4, 6])
@pytest.mark.parametrize(
    ("printer", "faults"),
    [
        ("true", []),
        ("true on plain paper", []),
        ("blocked", ["shadows"]),
        ("burnt out", ["highlights"]),
        ("twice the contrast", ["shadows", "highlights"]),
    ],
)
def test_a_simulated_printer_gets_its_verdict(figure, printed, printer, faults, threshold):
    key, levels = printed
    verdicts = score(key, readings(levels[printer], threshold, seed=1, count=1000)).as_dict()["observers"]
    assert figure("share", np.mean([each["faults"] == faults for each in verdicts])) >= 0.9


@pytest.mark.study
@pytest.mark.parametrize("threshold", [2, 6])
@pytest.mark.parametrize(
    ("first", "second", "best"),
    [("true", "twice the contrast", "1"), ("twice the contrast", "true on plain paper", "2"), ("true", "true", None)],
)
def test_the_better_of_two_simulated_prints_wins(figure, printed, first, second, best, threshold):
    key, levels = printed
    key = json.loads(key.read_text())
    pairs = zip(readings(levels[first], threshold, seed=1), readings(levels[second], threshold, seed=2), strict=True)
    winners = [score(key, [write_counts("1.csv", **one), write_counts("2.csv", **two)]).best for one, two in pairs]
    assert figure("share", np.mean([winner == best for winner in winners])) >= 0.9


@pytest.mark.parametrize(
    ("path", "device", "renderer"),
    [
        ("c.pdf", "srgb", "tiff24nc"),
        ("c.pdf", "srgb", "poppler"),
        ("c.pdf", "srgb", "pdfium"),
        ("c.ps", "gray", "tiffgray"),
        ("c.pdf", "cmyk", "tiff32nc"),
    ],
)
def test_each_ring_arrives_within_its_tolerance(figure, path, device, renderer):
    key = render("printer-check", path, device=device, seed=2)
    assert len(key["trials"]) == (77 if device == "gray" else 99)
    assert figure("of the tolerance", share_of_tolerance(printing.rasterise(renderer, path, 300), key)) < 1
    assert Path(path).stat().st_size < 4e6


def test_on_a_press_the_tones_start_above_its_black(figure, recwarn):
    press = outside.profile("ghostscript/default_cmyk.icc")
    key = render("printer-check", "c.pdf", device=press, seed=2)
    assert not [each for each in recwarn if "--intent" in str(each.message)]
    assert all(patch["in_gamut"] for patch in key["patches"])
    image = printing.rasterise("tiff32nc", "c.pdf", 300)
    assert figure("of the tolerance", share_of_tolerance(image, key, printing.through_profile(press, "cmyk"))) < 1


def test_the_boxes_of_the_key_lie_wholly_in_the_ring_and_in_its_ground():
    key = render("printer-check", "c.pdf", dither=False, seed=3)
    image = printing.rasterise("tiff48nc", "c.pdf", 400)
    assert {trial["gap"] for trial in key["trials"]} == {"N", "NE", "E", "SE", "S", "SW", "W", "NW"}
    for trial in key["trials"]:
        assert [np.ptp(inside(image, key, trial[part]), axis=0).max() for part in ("stroke", "ground")] == [0, 0]
    strongest = [trial for trial in key["trials"] if trial["trial"][1:] == "1"]
    grounds = [reference.light(inside(image, key, trial["ground"])[:1])[0, 1] for trial in strongest]
    assert [grounds[0], *grounds[6:]] == pytest.approx([1.55, 94, 18, 18], abs=0.05)
    for column in "ABCDEFGHI":
        levels = [trial["level"] for trial in key["trials"] if trial["column"] == column]
        assert levels == pytest.approx(levels[0] / np.sqrt(2) ** np.arange(11), abs=0.006)


def gap_of(darkness):
    """Of a ring that fills this square of pixels: the one of eight places on its stroke that is lightest."""
    middle = len(darkness) / 2
    angles = np.arange(8) * np.pi / 4
    rows, columns = (middle + 0.8 * middle * np.array([-np.sin(angles), np.cos(angles)])).astype(int)
    return ["E", "NE", "N", "NW", "W", "SW", "S", "SE"][darkness[rows, columns].argmin()]


def test_the_small_key_on_the_sheet_shows_the_gap_of_each_ring():
    key = render("printer-check", "c.pdf", dither=False, seed=3)
    scale = 600 / 72
    left, top, _, height = next(trial["box"] for trial in key["trials"] if trial["trial"] == "A11")
    page = printing.rasterise("tiffgray", "c.pdf", 600)[..., 0]
    dark = page[int(scale * (top + height + 36)) :, int(scale * left) :] < 0.5
    marks = ndimage.find_objects(ndimage.label(dark)[0])
    rings = [mark for mark in marks if all(abs(side - 6 * scale) < 3 for side in dark[mark].shape)]
    rows = [sorted(rings[start : start + 9], key=lambda ring: ring[1].start) for start in range(0, len(rings), 9)]
    assert [gap_of(dark[ring]) for row in rows for ring in row] == [trial["gap"] for trial in key["trials"]]


def test_each_near_grey_cancels_the_cast_that_it_names():
    key = render("printer-check", "c.pdf", dither=False)
    red, green, blue = np.array([patch["values"] for patch in key["patches"] if patch["id"][0] == "A"]).T
    assert "adds red adds yellow adds green no cast adds cyan adds blue adds magenta" in pages.text_of("c.pdf")
    leanings = np.array([red, green, blue]) - (red + green + blue) / 3
    assert list(leanings.argmin(axis=0)[[0, 2, 5]]) == [0, 1, 2]  # least red, green and blue
    assert list(leanings.argmax(axis=0)[[4, 6, 1]]) == [0, 1, 2]  # most of the opposite of cyan, magenta and yellow
    assert abs(leanings[:, 3]).max() < 1e-4
    (bar,) = (patch for patch in key["patches"] if patch["id"] == "B1")
    assert bar["box"][2] > 0.9 * key["pages"][0]["width"]


@pytest.mark.parametrize("device", ["srgb", "gray", "cmyk", "cmy", "adobe-rgb"])
@pytest.mark.parametrize(("paper", "lang"), [("A4", "en"), ("A4", "de"), ("letter", "en"), ("letter", "de")])
def test_it_is_one_page_without_jargon_or_warnings(cli, paper, lang, device):
    keys = ["--paper", paper, "--lang", lang, "--device", device, "--no-dither"]
    result = cli("render", "printer-check", "-o", "c.pdf", *keys)
    assert (result.out.split(), result.err) == (["c.pdf", "c-key.json", "c-answers.csv"], "")
    assert len(json.loads(Path("c-key.json").read_text())["pages"]) == 1
    assert not re.search(r"JND|D65|=|--", pages.text_of("c.pdf"))


def test_score_follows_the_table_on_the_sheet(key):
    render("printer-check", "c.pdf", dither=False)
    text = pages.text_of("c.pdf")
    middles, dark, light = (
        list(map(int, re.search(rf"{start} ([\d ]+)", text)[1].split()))
        for start in ("Middle mark 0 to 4", "A and B need at least no pass", "C to G need at least no pass")
    )
    assert middles == list(range(5, 12))
    for middle, dark_needs, light_needs in zip(middles, dark, light, strict=True):
        even = dict.fromkeys(TONES, middle)
        for column, fault in zip(TONES, ["shadows"] * 2 + ["midtones"] * 3 + ["highlights"] * 2, strict=True):
            needed = dark_needs if column in "AB" else light_needs
            assert score(key, even | {column: needed}).faults == []
            assert score(key, even | {column: needed - 1}).faults == [fault]


@pytest.mark.parametrize("seen", [0, 4])
def test_too_few_rings_are_no_pass_however_even(key, seen):
    assert score(key, dict.fromkeys(TONES, seen)).faults == ["faint"]


def test_the_verdict_comes_first_in_the_terminal_and_in_the_report(cli, key):
    sound = cli("score", key, write_counts("a.csv", H=0, I="-"))
    assert sound.out.startswith("The printer is sound")
    assert "Column H shows no ring" in sound.out
    faulty = cli("score", key, write_counts("b.csv", A=1), "-o", "r.pdf")
    verdict = ["The printer does not pass.", "Column A got to ring 1 and needs 4: dark tones run together."]
    assert [line.strip() for line in faulty.out.splitlines()[:2]] == verdict
    assert "Verdict {} • {}".format(*verdict) in " ".join(pages.text_of("r.pdf").split())
    assert "Lower Contrast" in faulty.out
    assert cli("score", key, "b.csv", "--format", "csv").out.splitlines()[1] == "b,1,8,8,9,8,8,7,6,6,shadows"


def test_prints_are_compared_by_their_worst_tone(cli, key):
    keen = dict.fromkeys("ABCDEF", 11)
    files = [write_counts("$glossy$.csv", **keen, G=3, H=11), write_counts("plain.csv")]
    found = cli("score", key, *files, "--format", "json", "-o", "r.pdf").json
    assert found["best"] == "plain"
    assert [(each["name"], each["faults"]) for each in found["observers"]] == [
        ("$glossy$", ["highlights"]),
        ("plain", []),
    ]
    assert "In column H (red–green), “$glossy$” shows 11 rings, and “plain” only 6." in found["verdict"]
    assert "$glossy$" in pages.text_of("r.pdf")
    Path("other").mkdir()
    close = cli("score", key, *files, write_counts("other/plain.csv", A=5), "--format", "json").json
    assert (close["best"], close["verdict"][:17]) == (None, "Too close to call")
    assert len({each["name"] for each in close["observers"]}) == 3


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"C": ""}, "no count for C"),
        ({"C": 12}, "column C: '12' is not a count of rings from 0 to 11"),
        ({"C": -1}, "not a count"),
        ({"H": 2.5}, "not a count"),
        (
            {"B": "many", "C": "", "D": "7-8"},
            "column D: '7-8' is not a count of rings from 0 to 11; 'seen' has no count",
        ),
        ({"K": 3}, "line 11: unknown column 'K'"),
        ({"a": 3}, "column A is repeated"),
    ],
)
def test_a_wrong_count_is_named(cli, key, changes, cause):
    assert cli("score", key, write_counts("a.csv", **changes)).refuses("a.csv", cause)


def test_a_print_that_passes_only_by_being_faint_throughout_is_named(key):
    verdict = score(key, [dict.fromkeys(TONES, 5), SOUND]).verdict
    assert verdict[-2:] == [
        "“array 1” passes.",
        "  But it is faint throughout: its middle mark is 5, where another has 8.",
    ]


def test_prints_may_stand_side_by_side_in_one_table(cli, key):
    Path("a.csv").write_text("column;copy;glossy;notes\n" + "".join(f"{column};5;9;fine\n" for column in TONES))
    result = cli("score", key, "a.csv", "--format", "json")
    found = result.json
    assert "not used: notes" in result.err
    assert [(each["name"], each["worst"]) for each in found["observers"]] == [("copy", 5), ("glossy", 9)]
    assert found["best"] == "glossy"
    Path("a.csv").write_text("column,copy,glossy\nA,5,\n" + "".join(f"{column},5,9\n" for column in TONES[1:]))
    assert cli("score", key, "a.csv").refuses("'glossy' has no count for A")


@pytest.mark.parametrize(
    ("first", "second", "advice"),
    [
        ((2, 2, 5, 5, 5, 3, 3), (6, 11, 11, 11, 11, 11, 11), "Choose it, although it does not pass"),
        ((3, 6, 8, 8, 8, 7, 7), (4, 6, 7, 8, 7, 7, 5), "If you must choose, take “array 2”"),
    ],
)
def test_where_passing_and_winning_disagree_the_verdict_says_which_to_take(key, first, second, advice):
    assert advice in score(key, [dict(zip(TONES, each, strict=True)) for each in (first, second)]).verdict[1]


def test_a_print_that_is_worse_in_every_tone_is_not_recommended_for_passing(key):
    prints = [dict(zip(TONES, each, strict=True)) for each in ((5, 11, 11, 11, 11, 11, 11), (3, 3, 5, 5, 5, 3, 3))]
    assert "take “array 2”" not in " ".join(score(key, prints).verdict)


def test_a_second_column_of_counts_is_not_dropped_in_silence(cli, key):
    Path("a.csv").write_text("Column,Seen,glossy\n" + "".join(f"{column},8,9\n" for column in TONES))
    assert "only 'seen' is scored, and not glossy" in cli("score", key, "a.csv").err


def test_other_slips_are_named(cli, key):
    render("printer-check", "c.pdf", dither=False)
    assert cli("score", write_counts("a.csv")).refuses("give its key first")
    assert cli("score", key, "c.pdf").refuses("holds no counts")
    assert cli("score", key, "a.csv", "c-key.json", write_counts("b.csv")).refuses("c-key.json is a second key")


def test_counts_that_were_typed_in_are_kept():
    render("printer-check", "c.pdf", dither=False)
    assert Path("c-answers.csv").read_text().split() == ["column,seen", *(f"{column}," for column in "ABCDEFGHI")]
    typed = Path(write_counts("c-answers.csv")).read_text()
    again = render("printer-check", "c.pdf", dither=False)
    assert Path("c-answers.csv").read_text() == typed
    assert Path(f"c-answers-{again['test']}.csv").exists()
