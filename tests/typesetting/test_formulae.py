"""LaTeX is set as LaTeX means it, or refused. Expected characters are those of Unicode and unicode-math."""

import json
import re
import warnings
from pathlib import Path

import pytest
from helpers import outside, pages

from chartgen import ChartgenError, render
from chartgen.scene.items import Box
from chartgen.typesetting.formula import tex_parser as tex
from chartgen.typesetting.formula.tex_symbols import ACCENTS, DELIMITERS, SYMBOLS, WIDE_ACCENTS
from chartgen.typesetting.lettering import Run
from chartgen.typesetting.paragraphs import TextStyle, set_display, set_line

TYPE = TextStyle(10)
AXIS = -2.58


def shown(formula, type=TYPE):
    (line,) = set_display(formula, type, 500)
    return line


def runs(lettering):
    return [mark for mark in lettering.marks if isinstance(mark, Run)]


def ink(run):
    left, bottom, right, top = (edge * run.size / 1000 for edge in run.shaped.ink)
    return Box(run.x + left, run.y - top, right - left, top - bottom)


def inks(formula):
    return {run.text: ink(run) for run in runs(shown(formula))}


def looks(formula):
    """Which glyphs are drawn, and how large."""
    return [
        (run.shaped.font.name, [cell.glyphs for cell in run.shaped.cells], run.size) for run in runs(shown(formula))
    ]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (r"\text{cd/m^2}", "cd/m:regular 2:regular"),
        (r"\text{5 % of R&D, file_name}", "5 % of R&D, file_name:regular"),
        ("50 %", "50:regular %:regular"),
        (r"\mathrm{cd/m^2}", "cd/:regular m:regular 2:regular"),
        (r"\mathrm{m\,s^{-1}}", "m:regular s:regular −:regular 1:regular"),
        (r"\mathrm{\mu m}", "μm:regular"),
        (r"\mathbf{\Delta x}", "Δx:bold"),
        (r"\mathrm{cd m}", "cd m:regular"),
        (r"\mathrm{kg m^{2}}", "kg :regular m:regular 2:regular"),
        (r"\mathrm{Größe über Null}", "Größe über Null:regular"),
        (r"\mathit{just seen}", "just seen:italic"),
        (r"\mathbf{grey  scale}", "grey scale:bold"),
        (r"\operatorname{arg sup}", "arg sup:regular"),
        (r"\mathrm{d} x y", "d:regular x:italic y:italic"),
        (r"{\rm d x}", "d:regular x:regular"),
        ("Q&A", "Q:italic &:regular A:italic"),
        (r"\mathrm{Q&A}", "Q&A:regular"),
        (r"\begin{matrix} a & b \end{matrix} & c", "a:italic b:italic &:regular c:italic"),
        (r"\mathbf ab", "a:bold b:italic"),
        (r"\mathit{\Delta}", "Δ:italic"),
        (r"{\rm d}x", "d:regular x:italic"),
        (r"\phi\varphi\epsilon\varepsilon", "ϕ:italic φ:italic ϵ:italic ε:italic"),
        (r"\text{if $x$ is 1--2\%}", "if :regular x:italic  is 1–2%:regular"),
        (r"\text{f\"ur \textbf{a}}", "für :regular a:bold"),
        (r"\mathbb{R}\mathbb{E}\mathcal{L}\mathcal{N}", "ℝ:symbols 𝔼:symbols ℒ:symbols 𝒩:symbols"),
        (r"\boldsymbol{x\Sigma}", "x:symbols Σ:bold"),
        (r"\not\in \not=", "∉:symbols ≠:symbols"),
        (r"\operatorname{erf-c}", "erf-c:regular"),
        (r"x^\prime", "x:italic ′:regular"),
    ],
)
def test_the_right_characters_are_set_in_the_right_face(formula, expected):
    assert " ".join(f"{run.text}:{run.face}" for run in runs(set_line(f"${formula}$", TYPE))) == expected


@pytest.mark.parametrize(
    "formulae",
    [
        r"\phi \varphi \epsilon \varepsilon \theta \vartheta \rho \varrho \pi \varpi \kappa \varkappa \nu v \upsilon",
        r"R \mathrm{R} \mathbf{R} \mathsf{R} \mathtt{R} \mathbb{R} \mathcal{R} \mathfrak{R} \boldsymbol{R}",
        r"( \big( \Big( \bigg( \Bigg(",
        r"\dfrac12 \tfrac12",
        " ".join(rf"\{name}{{x}}" for name in (*ACCENTS, "bar")),
    ],
)
def test_what_differs_in_latex_differs_on_the_page(formulae):
    assert len({repr(looks(formula)) for formula in formulae.split()}) == len(formulae.split())


def test_every_symbol_has_a_glyph():
    for name in SYMBOLS:
        (run,) = runs(shown(f"\\{name}"))
        assert "U+" not in run.text, name
        assert all(glyph.id for cell in run.shaped.cells for glyph in cell.glyphs), name


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (r"\begin{matrix} {a & b} \end{matrix}", "write \\&"),
        (r"a \\ b", "ends a row"),
        ("a $ b", "inside a formula"),
        ("a\\", "needs a command"),
        (r"\text{\alpha}", "cannot stand in text"),
        (r"\textbf{\textit{a}}", "no bold italic"),
        (r"\mathbb{\alpha}", "no form of 'α'"),
        (r"\mathcal{1}", "no form of '1'"),
        (r"\boldsymbol{\infty}", "no form of '∞'"),
        (r"\mathscr{L}", "write \\mathcal"),
        (r"a \over b", "write \\frac"),
        (r"\not x", "needs a relation"),
        (r"x^2'", "needs braces"),
        (r"x\limits_1", "must follow an operator"),
        (r"a \middle| b", "between \\left and \\right"),
        (r"\left( {a \middle| b} \right)", "between \\left and \\right"),
        (r"\big x", "takes one of"),
        (r"\hat", "argument is missing"),
        (r"\begin{cases} a & b & c \end{cases}", "has 3 cells"),
        (r"\begin{array}{cc} a & b & c \end{array}", "has 3 cells"),
        (r"\begin{array}{p} a \end{array}", "l, c and r"),
        (r"\begin{pmatrix} a \end{bmatrix}", "'\\end{pmatrix}' is missing"),
        (r"\begin{tabular} a \end{tabular}", "unknown environment"),
        (r"\begin{matrix} a \\[x] b \end{matrix}", "no length"),
        (r"\hspace{900em}", "more than 30 em"),
        ("\nu = 1", "single quotes"),
        ("a \times b", "single quotes"),
        ("\alpha", "single quotes"),
        (r"\text{" + "{" * 500, "nesting"),
        (r"\begin{matrix}" * 100, "nesting"),
    ],
)
def test_what_cannot_be_set_is_refused(formula, cause):
    with pytest.raises(ChartgenError, match=re.escape(cause)):
        shown(formula)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("lamda", "lambda"),
        ("frca", "frac"),
        ("mathbbb", "mathbb"),
        ("DeltaE", "Delta E"),
        ("input", None),
        ("foo", None),
    ],
)
def test_only_a_close_command_is_suggested(typed, meant):
    with pytest.raises(ChartgenError, match="unknown command") as refusal:
        tex.parse(f"\\{typed}")
    assert re.findall(r"did you mean '\\(.*)'", str(refusal.value)) == ([meant] if meant else [])


def test_a_formula_may_run_over_several_lines_of_its_source():
    one_line = r"\begin{aligned} u &= 1 \\ e &= 2 \end{aligned}"
    assert tex.parse(one_line.replace("} u", "}\nu").replace("\\ e", "\\\ne")) == tex.parse(one_line)


@pytest.mark.parametrize("name", [*ACCENTS, *WIDE_ACCENTS, "bar"])
@pytest.mark.parametrize("letter", "xA")
def test_an_accent_sits_just_above_its_letter(name, letter):
    base, accent = map(ink, runs(shown(rf"\{name}{{{letter}}}")))
    assert 0.2 < base.y - accent.bottom < 1.6
    assert accent.centre[0] == pytest.approx(base.centre[0], abs=1.3)


@pytest.mark.parametrize("name", ["widehat", "widetilde", "overrightarrow", "overbrace", "underbrace"])
def test_a_wide_accent_spans_what_it_marks(name):
    base, accent = map(ink, runs(shown(rf"\{name}{{ABC}}")))
    assert accent.width == pytest.approx(base.width, rel=0.25)
    assert (accent.y > base.bottom) == (name == "underbrace")
    assert not accent.overlaps(base)


@pytest.mark.parametrize(
    ("formula", "is_under"),
    [
        (r"\sum_k", True),
        (r"\prod_k", True),
        (r"\lim_k", True),
        (r"\int\limits_k", True),
        (r"\operatorname*{ave}_k", True),
        (r"\int_k", False),
        (r"\log_k", False),
        (r"\sum\nolimits_k", False),
        (r"\textstyle\sum_k", False),
    ],
)
def test_limits_go_where_tex_puts_them(formula, is_under):
    operator, limit = map(ink, runs(shown(formula)))
    assert (limit.y > operator.bottom and abs(limit.centre[0] - operator.centre[0]) < 2.5) == is_under


def test_a_matrix_has_its_rows_and_columns_inside_its_brackets():
    found = inks(r"\begin{bmatrix} 1 & 200 \\ 300 & 4 \\ 5 & 6 \\ \end{bmatrix}")
    for column in (("1", "300", "5"), ("200", "4", "6")):
        top, middle, bottom = (found[cell] for cell in column)
        assert top.centre[0] == pytest.approx(middle.centre[0], abs=0.3)
        assert middle.y - top.y == pytest.approx(bottom.y - middle.y, abs=0.3)
        assert top.bottom < middle.y
    assert found["["].right < found["300"].x < found["300"].right < found["200"].x < found["]"].x
    assert found["["].y < found["1"].y and found["5"].bottom < found["["].bottom
    assert found["["].centre[1] == pytest.approx(AXIS)


def test_aligned_lines_share_their_relation_which_is_spaced_as_ever():
    found = inks(r"\begin{aligned} 1000 &= 2 \\ 3 &< 4 \end{aligned}")
    plain = inks("1000 = 2")
    assert found["="].x == pytest.approx(found["<"].x, abs=0.2)
    assert found["2"].x - found["1000"].x == pytest.approx(plain["2"].x - plain["1000"].x)


def test_cases_are_flush_left_behind_one_brace():
    found = {run.text: run for run in runs(shown(r"\begin{cases} 1 & 2 \\ 3000 & 4000 \end{cases}"))}
    assert set(found) == {"{", "1", "2", "3000", "4000"}
    assert (found["1"].x, found["2"].x) == (found["3000"].x, found["4000"].x)


@pytest.mark.parametrize("character", sorted(DELIMITERS))
@pytest.mark.parametrize("rows", [2, 9])
def test_every_bracket_grows_to_any_height(character, rows):
    typed = {"{": r"\{", "}": r"\}"}.get(character, character)
    column = r" \\ ".join("1" * rows)
    bracket, first, *_, last = map(ink, runs(shown(rf"\left{typed} \begin{{matrix}} {column} \end{{matrix}} \right.")))
    assert 0.92 < bracket.height / (last.bottom - first.y) < 1.4


@pytest.mark.parametrize(("formula", "expected"), [(".5", ",5"), ("1{.}5", "1.5"), (r"\mathbf{0.5}", "0,5")])
def test_the_decimal_mark(formula, expected):
    assert [run.text for run in runs(shown(formula, TextStyle(10, decimal_mark=",")))] == [expected]


def test_formulae_can_be_searched():
    tall = r"\begin{Bmatrix} 0.41 \\ 2 \\ 3 \\ 4 \\ 5 \end{Bmatrix}"
    formula = rf"$$\prod_k \boldsymbol w \in \mathbb R \left\langle {tall} \right.$$"
    Path("t.toml").write_text(f'format = 1\n[[panel]]\nkind = "text"\nlines = [{json.dumps(formula)}]')
    render("t.toml", "t.pdf")
    for text in (pages.text_of("t.pdf"), outside.call("pdftotext", "t.pdf", "-")):
        assert all(wanted in text for wanted in ("∏", "w", "∈", "ℝ", "⟨", "{", "0.41"))


RELEASED_COMMANDS = """
Big Bigg acute approx argmax argmin bar bf big bigcap bigcup bigg binom bm bmod boldsymbol boxed breve cal cdot cfrac
check cos cup dbinom dddot ddot det dfrac displaystyle dot dots emph exp forall frac grave hat hphantom hspace iiint
iint implies in infty int it lVert langle lceil le left lfloor lim limits ln log lvert mathbb mathbf mathbin mathcal
mathfrak mathit mathop mathrel mathring mathrm mathsf mathtt max mbox middle mu nabla nolimits not oint operatorname
overbrace overleftarrow overleftrightarrow overline overrightarrow overset partial phantom pm pmod prod propto qquad
quad right rm scriptscriptstyle scriptstyle sqrt stackrel subset substack sum tbinom text textbf textit textrm
textstyle tfrac tilde times to underbrace underline underset varDelta varepsilon varphi varrho vartheta vec vphantom
widecheck widehat widetilde xleftarrow xrightarrow
"""


def test_every_released_command_is_known():
    assert set(RELEASED_COMMANDS.split()) <= set(tex.KNOWN_COMMANDS)


def warnings_for(line):
    Path("t.toml").write_text(f"format = 1\n[[panel]]\nkind = 'text'\nlines = ['{line}']")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        render("t.toml", "t.pdf")
    return {str(each.message) for each in caught}


@pytest.mark.parametrize(
    ("formula", "change"),
    [
        (r"\text{lot_7}", "subscript"),
        (r"\textbf{m^2}", "superscript"),
        (r"\text{pp. 3--5}", "dash"),
        (r"\text{~5}", "makes a space"),
        (r"\mathrm{file_name}", "subscript"),
        (r"\mathit{off-white}", "minus"),
        (r"\mathrm{CIE 1976}", "between letters"),
        (r"\mathrm{ mm}", "between letters"),
    ],
)
@pytest.mark.parametrize("dollars", ["$", "$$"])
def test_an_argument_that_was_once_printed_as_typed_gives_a_warning(formula, change, dollars):
    (message,) = warnings_for(f"{dollars}x = {formula}{dollars}")
    assert formula in message
    assert change in message


def test_what_the_warnings_advise_and_ordinary_latex_give_none():
    formulae = r"""
        \text{lot\_7} \text{lot_{7}} \text{m^{2}} \text{3-{}-5} \text{file_name} \text{off-white} \mathrm{CIE\ 1976}
        \mathrm{cd/m^2} \mathrm{m^2 s} \mathrm{cd m} \mathrm{a - b} \mathrm{m\,s} \mathrm{d}x_1 \operatorname{erf-c}
    """
    assert warnings_for(f"$${' '.join(formulae.split())}$$") == set()
