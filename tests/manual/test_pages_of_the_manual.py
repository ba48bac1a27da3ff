"""The manual's examples run, its links lead somewhere, and it names all that there is."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from helpers.outside import EXAMPLES, PROJECT

from chartgen import limits, render
from chartgen.chart.template import built_in_templates
from chartgen.cli import chartgen as command_group
from chartgen.colour.models import MODELS
from chartgen.devices import DEVICES
from chartgen.layout.settings import TemplateSettings
from chartgen.panels import KINDS, general, panel_class

PAGES = {path.name: path for path in [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
BLOCKS = {name: re.findall(r"```(sh|python|toml)\n(.*?)```", text, re.DOTALL) for name, text in TEXTS.items()}


@pytest.mark.parametrize("page", [name for name in PAGES if BLOCKS[name]])
def test_the_examples_run(cli, page):
    shutil.copytree(EXAMPLES, "docs/examples")
    for language, code in BLOCKS[page]:
        if language == "python":
            exec(code, {})
        if language == "toml":
            Path("example.toml").write_text(code, encoding="utf-8")
            assert render("example.toml", "example.pdf")["pages"]
        for line in code.splitlines() if language == "sh" else ():
            command, _, target = line.partition(" > ")
            program, *arguments = shlex.split(command, comments=True)
            result = cli(*arguments)
            assert (program, result.status) == ("chartgen", 0), result.err
            if target:
                Path(target).write_text(result.out, encoding="utf-8")


def test_the_panel_of_the_walk_through_works_as_it_says(monkeypatch):
    ((_, code),) = BLOCKS["architecture.md"]
    names = {"__name__": general.__name__}
    exec(code, names)
    monkeypatch.setattr(general, "OneGrey", names["OneGrey"], raising=False)
    monkeypatch.setitem(KINDS, "one-grey", "general:OneGrey")
    (patch,) = render({"panel": [{"kind": "one-grey", "y": 50}]}, "c.pdf")["patches"]
    assert (patch["id"], patch["values"]) == ("A1", pytest.approx([0.7354] * 3, abs=1e-4))  # sRGB of Y = 50


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXTS[page]):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_references_are_complete():
    structs = [TemplateSettings, *map(panel_class, KINDS)]
    wanted = {
        "templates.md": [
            f"`{key.replace('_', '-')}`" for key in [*KINDS, *(f for s in structs for f in s.__struct_fields__)]
        ],
        "gallery.md": list(built_in_templates()),
        "models.md": [name for name in MODELS if not re.fullmatch("aby-jnd[2-4]", name)],
    }
    assert [name for page, names in wanted.items() for name in names if name not in TEXTS[page]] == []
    assert [name for name in DEVICES if f"`{name}`" not in TEXTS["printing.md"] + TEXTS["displays.md"]] == []


def test_the_help_describes_every_option_and_the_manual_names_no_other():
    options = [option for command in command_group.commands.values() for option in command.params]
    options = [option for option in options if option.param_type_name == "option"]
    assert [option.name for option in options if not option.help] == []
    known = {name for option in options for name in [*option.opts, *option.secondary_opts]}
    assert set(re.findall(r"`(--[a-z0-9-]+)", " ".join(TEXTS.values()))) <= known


def test_the_keys_that_are_said_to_be_options_are_options():
    (paragraph,) = re.findall(r"(?s)\n\n(`title`, .*?)\n\n", TEXTS["templates.md"])
    options = {name for option in command_group.commands["render"].params for name in option.opts}
    assert {f"--{key}" for key in re.findall("`(.*?)`", paragraph)} <= options


def test_the_limits_are_those_of_the_code():
    enforced = {f"{limit.most:,} {limit.what}" for limit in vars(limits).values() if isinstance(limit, limits.Limit)}
    listed = re.findall(r"(?m)^- ([\d,]+ [a-z ]+)", TEXTS["files.md"])
    assert len(listed) == 5
    assert set(listed) <= enforced
