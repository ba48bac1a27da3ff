"""Every printed formula, evaluated as the typesetter parses it, against the model that it describes."""

import math
import re
import sys

import numpy as np
import pytest
from helpers.outside import EXAMPLES, PROJECT
from helpers.printed import algebra, meanings, worksheet
from helpers.printed.reading import items_of

from chartgen.colour.directions import RG, WN, YB
from chartgen.colour.models import MODELS, make_model
from chartgen.colour.models.lightness import NOTATION, CielabFunction, LightnessFunction
from chartgen.colour.models.potentials import SIDE_NOTE_TEX, side_note
from chartgen.colour.surround import make_surround
from chartgen.devices.device import convert_values
from chartgen.layout.captions import NOMINAL_INKS
from chartgen.panels.teaching.exercises import EXERCISE_COUNT, exercise
from chartgen.support.words import say
from chartgen.typesetting.formula import tex_parser as tex

SETTINGS = ("published", "changed")


def model_in(name, setting="published"):
    """With "changed", no two constants are alike and none is 1, so that no symbol can stand in for another."""
    if setting == "published":
        return make_model(name, make_surround())
    surround = make_surround("A", 23, 350)
    published = make_model(name, surround).constants
    changes = {key: f"{value * (1.05 + 0.03 * index):.4g}" for index, (key, value) in enumerate(published.items())}
    return make_model(name, surround, changes)


def statements_in(*wordings):
    formulae = [formula for wording in wordings for formula in algebra.formulae_in(say(wording, "en"))]
    return list(filter(algebra.states_something, formulae))


# Each of the next six asserts the formulae of one kind, and returns them for the guard below.


def check_sections(model):
    checked = []
    for name, section in model.sections().items():
        formulae = statements_in(section.heading or "", *section.lines)
        assert formulae, f"{name} of {model.name} has no formula"
        for formula in formulae:
            equations = formula.partition(r"\qquad \text{(")[0]  # the name of a lamp
            for values in meanings.SECTIONS[name](model, formula):
                algebra.check(equations, values)
        checked += formulae
    return checked


def check_captions(model):
    checked = []
    for direction in [WN] if model.name == "gsdf" else [WN, RG, YB, meanings.HUE]:
        caption = model.caption(direction)
        is_scaled = re.match(r"s = [\d.]+", caption)  # by a factor of four figures
        for centre in meanings.COLOURS[:2]:
            sides = algebra.check(caption, meanings.step(model, direction, centre), 5e-4 if is_scaled else 1e-6)
            assert all(abs(side.value) > 1e-6 for side in sides), f"{caption} is about another direction"
        checked.append(caption)
    return checked


def check_lightness_functions(model):
    checked = []
    for quantity in NOTATION:
        for normalised in (False, True):
            function = LightnessFunction(model, quantity, normalised)
            for Y in meanings.LEVELS:
                sides = algebra.check(function.formula, meanings.lightness_functions(model, Y))
                assert sides[0].value == pytest.approx(function(Y))
            checked.append(function.formula)
    return checked


def check_cielab_functions(Yu):
    at_surround = {f"{symbol}_u": value for symbol, value in meanings.cielab_functions(Yu).items()}
    checked = []
    for quantity in NOTATION:
        for normalised in (False, True):
            function = CielabFunction(Yu, quantity, normalised)
            for Y in (1.0, 12.0, 100.0):
                values = meanings.cielab_functions(Y) | at_surround | {"Y": Y, "Y_u": Yu}
                assert algebra.check(function.formula, values)[0].value == pytest.approx(function(Y))
            checked.append(function.formula)
    return checked


def check_side_note():
    formulae = statements_in(*SIDE_NOTE_TEX)
    for luminance, g in ((100, -1.25), (3, 0.6)):
        V, Ls, s = side_note(luminance, g)
        values = {"L_u": luminance, "g": g, "V": V, "L_s": Ls, "s": s, "Y": 7, "Y_s": 31, "A_1": 1 - s, "A_3": s / 31}
        for formula in formulae:
            algebra.check(formula, values)
    return formulae


def check_exercise(number, model, seed):
    question, solution, _ = exercise(number, model, seed)
    values, asked = worksheet.solved(number, say(question, "en"), meanings.setting(model))
    formulae = statements_in(question, *solution)
    results = set()
    for formula in formulae:
        if number == 3 and re.fullmatch(r"Y = \d+", formula):
            continue  # the two ends of the range, which `solved` has read
        working, _, conclusion = formula.partition(r"\Rightarrow")
        # Exercise 6 works on with differences of rounded numbers, as a student would.
        sides = algebra.check(working, values, rel=3e-3 if number == 6 else 1e-6)
        results |= {side.spelling for side in sides}
        if conclusion:
            assert {math.ceil(side.value) for side in sides} == {algebra.evaluate(conclusion, {})}
    assert results >= set(asked)
    return formulae


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("name", MODELS)
def test_every_section_and_caption_describes_its_model(name, setting):
    model = model_in(name, setting)
    assert check_sections(model)
    assert check_captions(model)


@pytest.mark.parametrize("name", MODELS)
def test_the_constants_of_a_formula_are_printed_with_it(name):
    sections = model_in(name).sections()
    given = " ".join(statements_in(*sections["constants"].lines))
    used = " ".join(statements_in(*sections["difference"].lines))
    constants = {meanings.symbol_of(constant) for constant in model_in(name).constants}
    symbols = [
        set(re.findall(r"(?<![\\a-zA-Z])[a-zA-Z](?:_\w)?\b", re.sub(r"_\{(\w)\}", r"_\1", text)))
        for text in (used, given)
    ]
    assert symbols[0] & constants == symbols[1] & constants


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_formulae_of_the_lightness_functions(setting):
    assert len(check_lightness_functions(model_in("labjnd", setting))) == 8


@pytest.mark.parametrize("Yu", [18, 23])
def test_the_formulae_of_cielab_beside_them(Yu):
    assert len(check_cielab_functions(Yu)) == 8


def test_the_formulae_of_the_side_note():
    assert check_side_note()


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("number", range(1, EXERCISE_COUNT + 1))
def test_each_step_of_a_solution_follows_from_the_question(number, setting):
    model = model_in("labjnd", setting)
    assert len({tuple(check_exercise(number, model, seed)) for seed in range(1, 25)}) > 10


def test_a_number_of_bits_just_over_a_whole_one_shows_why_it_is_rounded_up():
    assert r"= 10.002 \Rightarrow 11" in check_exercise(7, model_in("labjnd"), seed=3965)[-1]


@pytest.mark.parametrize(
    "formula",
    [
        r"c = \sqrt{b^2 - a^2}",
        r"c = \frac{b}{a} + 4.25",
        r"c = \sqrt{a^2 + b^2} = 5.1",
        r"a = 3 \qquad b < a",
        r"c = a + q",
        r"1 = a/a b/b",
        r"a + b",
    ],
)
def test_the_evaluator_refuses_what_is_false_or_unclear(formula):
    values = {"a": 3, "b": 4, "c": 5}
    assert algebra.check(r"c = \sqrt{a^2 + b^2} = 2 (a - 1)^2 - |1 - b| = 5.0 \qquad a/b < 1", values)
    with pytest.raises(AssertionError):
        algebra.check(formula, values)


@pytest.fixture
def printed(monkeypatch):
    """Calls a function, and returns the formulae that reach the typesetter meanwhile."""

    def record(function):
        for name, module in list(sys.modules.items()):
            if name.startswith("chartgen.typesetting"):
                for cached in vars(module).values():
                    if hasattr(cached, "cache_clear"):
                        cached.cache_clear()
        seen, parse = set(), tex.parse

        def spy(formula, *others, **keywords):
            seen.add(formula)
            return parse(formula, *others, **keywords)

        with monkeypatch.context() as patch:
            patch.setattr(tex, "parse", spy)
            function()
        return seen

    return record


def loose_statements():
    """Symbols for what is printed outside the sections: in titles, in notes and beside curves."""
    model = model_in("labjnd")
    values = meanings.lightness_functions(model, 18)
    slopes = [
        18 * meanings.derivative(lambda Y, quantity=quantity: np.log(LightnessFunction(model, quantity)(Y)), 18)
        for quantity in NOTATION
    ]
    situations = [values | {"m": slope} for slope in slopes]  # test_printed_curves has which belongs where
    for symbol in ("L*", "dY", "S", "C"):
        slope = 18 * meanings.derivative(lambda Y, symbol=symbol: np.log(meanings.cielab_functions(Y)[symbol]), 18)
        situations.append({"m": slope})
    situations.append(meanings.coordinates(model, meanings.COLOURS[0]))  # x and y, on the sheet of ellipses
    # Weber's law is what LABJND tends to in the light.
    situations.append({"Y": 1e9, "dY": LightnessFunction(model, "threshold")(1e9), "k": 0.0058 / 1.5})
    situations.append({"L*": meanings.cielab_functions(100.0)["L*"]})  # of a sheet's white
    situations += [{"g": -1.25}, {"g": 1.25}, {"Y": 100}]
    for cmyk in ([0.2, 0.1, 0.4, 0.3], [0.9, 0, 0, 0.5]):
        situations.append({"c": cmyk[0], "k": cmyk[3], "r": convert_values(np.array(cmyk), "cmyk", "rgb")[0]})
    return [*situations, {"w": 0.3, "k": convert_values(np.array([0.3]), "gray", "cmyk")[3]}]


def holds(formula, values):
    try:
        return bool(
            algebra.check(formula.removeprefix("(").removesuffix(")") if formula[0] == "(" else formula, values)
        )
    except AssertionError:
        return False


def test_the_rule_for_nominal_inks():
    (formula,) = statements_in(NOMINAL_INKS)
    assert sum(holds(formula, values) for values in loose_statements()) == 2


def test_no_sheet_prints_a_formula_that_is_not_evaluated(printed, cli):
    def draw_everything():
        for path in (PROJECT / "templates").glob("*.toml"):
            items_of(path.stem, seed=1, size="1280x720" if "display" in path.stem else None)
        assert cli("fit", EXAMPLES / "readings.csv", "--law", "linear", "-o", "fit.svg").status == 0

    stated = set(filter(algebra.states_something, printed(draw_everything)))
    evaluated = {*check_side_note(), *check_lightness_functions(model_in("labjnd")), *check_cielab_functions(18)}
    for name in MODELS:
        evaluated |= {*check_sections(model_in(name)), *check_captions(model_in(name))}
    for number in range(1, EXERCISE_COUNT + 1):
        evaluated |= set(check_exercise(number, model_in("labjnd"), seed=1))
    assert len(stated & evaluated) > 90, "the spy no longer sees what is printed"

    linear = model_in("linear")
    situations = [*loose_statements(), *meanings.SECTIONS["law"](linear, "")]
    unproven = [formula for formula in stated - evaluated if not any(holds(formula, each) for each in situations)]
    assert not unproven, "false, or without a meaning in printed/meanings.py or loose_statements"


@pytest.mark.parametrize(
    "template",
    [
        "first-lesson",
        "labjnd-formula",
        "lightness-functions",
        "threshold-ellipses",
        "threshold-laws",
        "threshold-potentials",
        "threshold-spaces",
        "worksheet",
    ],
)
def test_a_translation_prints_the_same_formulae(printed, template):
    english = set(filter(algebra.states_something, printed(lambda: items_of(template))))
    german = set(filter(algebra.states_something, printed(lambda: items_of(template, lang="de"))))
    assert len(english) > (1 if template in ("first-lesson", "threshold-ellipses") else 5)
    assert german == english
