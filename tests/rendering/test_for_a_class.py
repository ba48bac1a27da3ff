"""Copies of a worksheet, slides and figures."""

import re
from pathlib import Path

import pypdf
import pytest
from helpers import outside

from chartgen import ChartgenError, render
from chartgen.chart.jobs import JOBS
from chartgen.chart.template import built_in_templates

MM = 72 / 25.4


def texts(path):
    return [" ".join(page.split()) for page in outside.call("pdftotext", path, "-").split("\f")[:-1]]


def size_of(path):
    box = pypdf.PdfReader(path).pages[0].mediabox
    return float(box.width), float(box.height)


def test_copies_differ_and_only_their_key_has_the_solutions(cli):
    assert cli("render", "worksheet", "-o", "w.pdf", "--copies", 4).out.split() == ["w.pdf", "w-key.pdf"]
    sheets = texts("w.pdf")
    _, *keys = texts("w-key.pdf")
    assert len({tuple(re.findall(r"Y = (\d+)", sheet)) for sheet in sheets}) == len(keys) == 4
    for number, (sheet, key) in enumerate(zip(sheets, keys, strict=True), start=1):
        assert f"Sheet {number} · Name: ___" in sheet
        assert f"Solutions of sheet {number}" in key
        assert "Solution" not in sheet
        assert "100 %" not in sheet
        assert "seed" not in sheet
        Y = int(re.search(r"A grey has Y = (\d+)", sheet)[1])
        assert f"= {(0.017 + 0.0058 * Y) / 1.5:.3f}"[:6] in key


def test_the_key_starts_with_a_table_of_the_results_that_the_solutions_reach():
    render("worksheet", "w.pdf", copies=3, seed=5)
    table = outside.call("pdftotext", "-layout", "-l", 1, "w-key.pdf", "-")
    rows = re.findall(r"(?m)^ *[123] +(0\..*)", table)
    assert "The seed 5 gives" in table
    for row, sheet, key in zip(rows, texts("w.pdf"), texts("w-key.pdf")[1:], strict=True):
        results = re.findall(r"[\d.]+", row)
        Y = int(re.search(r"A grey has Y = (\d+)", sheet)[1])
        assert len(results) == 9
        assert float(results[0]) == pytest.approx((0.017 + 0.0058 * Y) / 1.5, rel=1e-3)
        assert set(results) <= set(re.findall(r"[=⇒] ([\d.]+)", key))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("jnd-series", "-o", "a.pdf", "--copies", 2), "has none"),
        (("worksheet", "-o", "a.html", "--copies", 2), "as PDF"),
        (("worksheet", "-o", "a.pdf", "--copies", 0), "copies"),
        (("first-lesson", "-o", "a.pdf", "--page", "figure"), "--panel"),
        (("first-lesson", "-o", "a.pdf", "--page", "slide"), "slides"),
        (("first-lesson", "-o", "a.pdf", "--page", "figure", "--panel", 1, "--paper", "50x40"), "60"),
        (("first-lesson", "-o", "a.pdf", "--paper", "60x40"), "140"),
    ],
)
def test_what_cannot_be_made_is_refused(cli, arguments, cause):
    assert cli("render", *arguments).refuses(cause)


@pytest.mark.filterwarnings("ignore::chartgen.ChartgenWarning")
@pytest.mark.parametrize(("name", "panels"), [("first-lesson", 8), ("jnd-series", 4), ("worksheet", 10)])
def test_slides_have_one_panel_each_and_no_printing_advice(name, panels):
    render(name, "s.pdf", page="slides")
    assert size_of("s.pdf") == (960, 540)
    assert len(texts("s.pdf")) == panels
    assert not any("Print at" in text for text in texts("s.pdf"))


def test_a_lecturers_own_sheet_comes_as_a_slide_in_large_type_and_as_a_figure():
    Path("t.toml").write_text('format = 1\ntitle = "Mine"\n[[panel]]\nkind = "text"\ntitle = "Head"\nlines = ["Body"]')
    render("t.toml", "s.pdf", page="slides")
    top, bottom = re.search(
        r'yMin="(\S+)".*yMax="(\S+)">Body', outside.call("pdftotext", "-bbox", "s.pdf", "-")
    ).groups()
    assert float(bottom) - float(top) >= 18
    assert render("t.toml", "s.png", page="slides")["pages"] == [{"width": 1920, "height": 1080, "unit": "px"}]
    render("t.toml", "f.pdf", page="figure", paper="60x40")
    assert size_of("f.pdf") == pytest.approx((60 * MM, 40 * MM), abs=0.01)
    assert texts("f.pdf") == ["Body"]


def test_every_template_has_one_job_and_the_help_is_grouped(cli):
    assert sorted(name for names in JOBS.values() for name in names) == sorted(built_in_templates())
    listed = {each["name"]: each["options"] for each in cli("templates", "--format", "json").json["templates"]}
    assert "--copies" in listed["worksheet"]
    assert "--colours" in listed["colour-tolerance"]
    assert "--colours" not in listed["jnd-series"]
    assert re.search(r"Teach:\n +first-lesson", cli("templates").out)
    assert re.search(r"Other options:\n[^\n]*--help[^\n]*\n$", cli("render", "--help").out)


def test_copies_need_something_beside_the_solutions():
    with pytest.raises(ChartgenError, match="only solutions"):
        render({"panel": [{"kind": "exercises", "show": "solutions"}]}, "w.pdf", copies=2)


def test_a_template_may_ask_for_a_small_figure_itself():
    template = {"page": "figure", "paper": "60x40", "panel": [{"kind": "weber-plot"}]}
    render(template, "f.pdf")
    assert size_of("f.pdf") == pytest.approx((60 * MM, 40 * MM), abs=0.01)


def test_a_figure_leaves_out_the_text_that_explains_it_on_the_sheet(cli):
    assert not cli(
        "render", "first-lesson", "-o", "f.pdf", "--page", "figure", "--panel", "FL4", "--paper", "60x40"
    ).err
    (text,) = texts("f.pdf")
    assert "floor" in text
    assert "Near black" not in text


@pytest.mark.parametrize("paper", ["60x40", "85x60"])
def test_a_series_fits_a_small_figure_in_whole_rows(paper):
    manifest = render("jnd-series", "f.pdf", page="figure", panel="JS2", paper=paper)
    assert len(manifest["pages"]) == 1
    assert len({patch["box"][1] for patch in manifest["patches"]}) == 5
    assert manifest["series"][0]["realised"] == pytest.approx([1] * 6, abs=0.01)


def test_the_foot_of_a_slide_speaks_of_its_own_panel():
    render("first-lesson", "s.pdf", page="slides")
    assert [number for number, text in enumerate(texts("s.pdf"), start=1) if "Ticks mark" in text] == [2, 7]
    render("lightness-functions", "s.pdf", page="slides")
    beside_cielab = [text for text in texts("s.pdf") if "with CIELAB" in text]
    assert len(beside_cielab) == 8
    assert all("CIELAB:" in text and "tangent" not in text for text in beside_cielab)
