"""Bad input, limits, and a process in bad circumstances."""

import csv
import os
import re
import signal
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from helpers import outside, pages

import chartgen
from chartgen.cli import chartgen as command_group
from chartgen.errors import choose

UNIX = pytest.mark.skipif(os.name != "posix", reason="needs signals, links and resource limits")
RENDER = ["render", "jnd-series", "-o", "c.pdf"]
PROCESS = [sys.executable, "-m", "chartgen"]


def process(*arguments, **keys):
    return subprocess.run([*PROCESS, *arguments], **{"capture_output": True, "text": True, "timeout": 120} | keys)


@pytest.mark.parametrize("value", ["nan", "inf", "-1", "0", "1e999", "", "x"])
@pytest.mark.parametrize(
    "option", ["--step", "--patches", "--surround-y", "--white-luminance", "--dpi", "--size", "--paper"]
)
def test_a_senseless_number_is_refused_and_the_old_file_stays(cli, option, value):
    Path("c.png").write_text("before")
    assert cli("render", "jnd-series", "-o", "c.png", f"{option}={value}").refuses("Error")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("c.png", "before")]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["diff", "1 2", "1 2 3"], "three values"),
        (["diff", "1 2 nan", "1 2 3"], "finite"),
        (["diff", "1 -2 3", "1 2 3"], "negative"),
        (["diff", "1 2 3"], "two colours"),
        (["diff", "1 2 3", "1 2 3", "--model", "aby-jnd8"], "unknown model"),
        (["diff", "--pairs", "absent.csv"], "absent.csv: cannot be read"),
        (["series", "--centre", "1 0 1"], "Y above 0"),
        (["series", "--centre", "0", "--direction", "RG"], "black has no chromaticity"),
        (["series", "--centre", "ostwald:100"], "wavelength"),
        (["series", "--surround", "1 100 1"], "too saturated"),
        (["series", "--direction", "up"], "hue angle"),
        (["series", "--constant", "A1"], "NAME=VALUE"),
        (["render", "jnd-serie", "-o", "c.pdf"], "did you mean 'jnd-series'"),
        (["render", "jnd-series", "-o", "c.jpg"], "unknown suffix"),
        (["render", "jnd-series", "-o", "c"], "no suffix"),
        (["render", "jnd-series", "-o", "absent/c.pdf"], "does not exist"),
        ([*RENDER, "--manifest", "absent/m.json"], "does not exist"),
        ([*RENDER, "--manifest", "c.pdf"], "both be written"),
        ([*RENDER, "--flare", "1", "--contrast-step", "5"], "one of them"),
        (["render", "threshold-laws", "-o", "c.pdf", "--ti1", "c.ti1"], "no patches"),
        (["render", "threshold-laws", "-o", "c.png", "--size", "3000x2"], "50 times"),
        (["read", "."], "cannot be read"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(cli, arguments, cause):
    assert cli(*arguments).refuses(cause)
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("arguments", "template", "limit"),
    [
        (["series", "--patches", "1000000000"], "", "patches in a series"),
        ([*RENDER, "--patches", "10000"], "", "patches in a chart"),
        (["render", "display-patches", "-o", "c.png", "--patches", "400", "--step", "0.1"], "", "pages"),
        (["render", "display-steps", "-o", "c.png", "--size", "20000x20000"], "", "pixels in an image"),
        (["render", "display-steps", "-o", "c.png", "--size", "99999999999x1"], "", "pixels along one side"),
        (["render", "jnd-series", "-o", "c.png", "--dpi", "2000"], "", "pixels in an image"),
        (["render", "display-patches", "-o", "c.png", "--patches", "30", "--size", "9000x9000"], "", "all pages"),
        ([*RENDER, "--title", "x" * 301], "", "characters in a title"),
        (None, "a = " + "[" * 5000, "nesting"),
        (None, "a" + ".a" * 5000 + " = 1", "nesting"),
        (None, "#" * 1_000_001, "bytes in a template"),
        (None, '[[panel]]\nkind = "series"\n' * 501, "panels"),
        (None, "panel = [{ kind = 'text', lines = ['$" + "x+" * 1001 + "$'] }]", "characters in a formula"),
        (None, "panel = [{ kind = 'text', lines = ['$" + "{" * 900 + "$'] }]", "nesting"),
        (None, "panel = [{ kind = 'text', lines = ['" + "x " * 5001 + "'] }]", "characters in a paragraph"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_past_a_limit_it_refuses_before_allocating(cli, arguments, template, limit):
    cli(*RENDER)  # loads the code, which is not what is measured
    Path("t.toml").write_text(f"format = 1\n{template}")
    tracemalloc.start()
    result = cli(*arguments or ["render", "t.toml", "-o", "c.pdf"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.refuses(limit, "the limit is")
    assert peak < 30e6


def test_a_huge_file_is_refused_unread(cli):
    with Path("huge.txt").open("wb") as file:
        file.truncate(200_000_001)
    assert cli("read", "huge.txt").refuses("bytes in a file")


@UNIX
def test_an_output_never_replaces_an_input(cli):
    Path("m.csv").write_text("level,Y\n0,1\n.5,20\n1,100")
    Path("link.csv").symlink_to("m.csv")
    Path("t.toml").write_text(cli("templates", "jnd-series").out)
    assert cli("linearize", "m.csv", "-o", "link.csv").refuses("is an input")
    assert cli("render", "t.toml", "-o", "c.pdf", "--manifest", "./t.toml").refuses("is an input")
    assert Path("m.csv").read_text().startswith("level")


@UNIX
def test_a_disk_that_fills_up_leaves_every_old_file_and_no_draft():
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    Path("c.pdf").write_text("before")
    done = process(
        *RENDER,
        "--patches",
        "18",
        "--step",
        "1",
        "--step",
        "2",
        *["--step", "3"] * 4,
        "--manifest",
        "m.json",
        preexec_fn=small_disk,
    )
    assert (done.returncode, "cannot write" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("c.pdf", "before")]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_an_error():
    with Path("/dev/full").open("w") as full:
        done = process("series", stdout=full, stderr=subprocess.PIPE, capture_output=False)
    assert (done.returncode, done.stderr) == (2, "Error: cannot write the result: No space left on device\n")


@UNIX
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = process("series", stdout=writer, stderr=subprocess.PIPE, capture_output=False)
    assert (done.returncode, done.stderr) == (141, "")


@UNIX
def test_ctrl_c_leaves_no_file():
    command = [*PROCESS, "render", "display-patches", "-o", "c.png", "--patches", "300", "--step", "0.1"]
    # A shell that runs the tests in the background makes its children ignore the signal.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    running = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=listen)
    while not list(Path().iterdir()) and running.poll() is None:
        time.sleep(0.02)
    assert " of 900" in running.stderr.readline()  # long work shows progress
    running.send_signal(signal.SIGINT)
    assert (running.wait(60), "Traceback" in running.stderr.read()) == (130, False)
    assert not list(Path().iterdir())


def test_it_works_in_an_ascii_locale():
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    Path("t.toml").write_bytes(process("templates", "visual-assessment", env=ascii_only, text=False).stdout)
    assert (
        process("render", "t.toml", "-o", "c.html", "--lang", "de", "--size", "640x480", env=ascii_only).returncode == 0
    )
    Path("m.csv").write_text("id,level,Y\nGrün,0,1\n白,1,90", encoding="utf-8")
    assert "Gr" in process("read", "m.csv", env=ascii_only, encoding="latin-1").stdout


def test_version_and_completion():
    assert process("--version").stdout == f"chartgen, version {chartgen.__version__}\n"
    words = {"_CHARTGEN_COMPLETE": "bash_complete", "COMP_WORDS": "chartgen render jnd", "COMP_CWORD": "2"}
    assert process(env=os.environ | words).stdout.split() == ["plain,jnd-series"]
    assert "complete" in process(env=os.environ | {"_CHARTGEN_COMPLETE": "zsh_source"}).stdout


@pytest.mark.parametrize("command", command_group.commands)
def test_each_commands_help_has_an_example(cli, command):
    assert f"  chartgen {command} " in cli(command, "--help").out.partition("Example")[2]


def test_csv_and_json_keep_full_precision(cli):
    expected = chartgen.colour_series("YB", centre=12.5)
    rows = list(
        csv.DictReader(cli("series", "--direction", "yb", "--centre", "12,5", "--format", "csv").out.splitlines())
    )
    assert np.array_equal([[float(row[axis]) for axis in "XYZ"] for row in rows], expected)
    found = cli("diff", "17,108 18 19,603", "17.208,18,19.603", "--format", "json").json
    assert found["delta_e"] == chartgen.difference([17.108, 18, 19.603], [17.208, 18, 19.603])


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("from chartgen.cli import run; run(['--help'])", "numpy"),
        ("import chartgen; chartgen.render('jnd-series', 'c.pdf')", "colour scipy imagecodecs"),
    ],
)
def test_the_usual_paths_leave_slow_imports_alone(code, absent):
    loaded = outside.call(sys.executable, "-c", f"{code}; import sys; print(*sys.modules)").split()
    assert not set(absent.split()) & set(loaded)


def test_colour_science_leaves_the_process_as_it_was():
    code = (
        "import sys, numpy, chartgen; sys.modules['matplotlib'] = None; before = numpy.get_printoptions();"
        "chartgen.difference([1, 2, 3], [2, 2, 3], model='cielab');"
        "print(numpy.get_printoptions() == before, any('Mock' in type(m).__name__ for m in sys.modules.values()))"
    )
    assert outside.call(sys.executable, "-c", code) == "True False\n"


@pytest.mark.parametrize(("title", "shown"), [("Gr\udcc3\udcbcn", "Grün"), ("a\udcff\ud800", "a[U+FFFD][U+FFFD]")])
def test_an_argument_that_the_locale_could_not_decode(cli, title, shown):
    assert cli(*RENDER, "--title", title).status == 0
    assert shown in pages.text_of("c.pdf")


@pytest.mark.parametrize(
    ("word", "suggested"),
    [
        (r"\hat", None),
        ("hue", None),
        ("q", None),
        ("cmky", "cmyk"),
        ("ciede200", "ciede2000"),
        ("adobe", "adobe-rgb"),
        ("white-lumenence", "white-luminance"),
    ],
)
def test_only_a_close_name_is_suggested(word, suggested):
    choices = [r"\ast", "a", "cmy", "cmyk", "ciede2000", "adobe-rgb", "white-luminance", "true"]
    with pytest.raises(chartgen.ChartgenError) as refusal:
        choose("name", word, choices)
    assert re.findall("did you mean '(.*)'", str(refusal.value)) == ([suggested] if suggested else [])


@UNIX
def test_a_process_that_is_terminated_leaves_no_draft():
    command = [*PROCESS, "render", "display-patches", "-o", "c.png", "--patches", "100", "--step", "0.1"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as running:
        while running.poll() is None and not list(Path().glob("*.part")):
            time.sleep(0.01)
        running.terminate()
    assert (running.returncode, list(Path().iterdir())) == (143, [])


def test_an_option_that_holds_one_value_warns_of_a_second(cli):
    result = cli(*RENDER, "--panel", 1, "--seed", 1, "--panel", 2, "--seed=2", "--step", 1, "--step", 2)
    assert result.err.splitlines() == [
        f"Warning: {option} is given more than once, and only the last one counts" for option in ("--panel", "--seed")
    ]
    assert "--format is given more" in cli("series", "--format", "csv", "--format", "json").err


def test_the_class_of_a_device_needs_a_target(cli):
    assert "'class' has no effect" in cli(*RENDER, "--class", "printer").err
    assert "no effect" not in cli(*RENDER, "--class", "printer", "--ti1", "c.ti1").err


def test_piped_csv_is_utf_8_whatever_the_code_page():
    Path("p.csv").write_text("name,X1,Y1,Z1,X2,Y2,Z2\nGrün Δ,17,18,19,17,18,20\n", encoding="utf-8")
    as_on_windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = process("diff", "--pairs", "p.csv", "--format", "csv", env=as_on_windows, text=False)
    assert "Grün Δ".encode() in done.stdout


@pytest.mark.parametrize(("suffix", "limit"), [("pdf", "cells of grain"), ("html", "pages")])
def test_a_blind_test_that_is_too_long_is_refused_before_a_ring_is_made(cli, monkeypatch, suffix, limit):
    monkeypatch.setattr("chartgen.panels.threshold_test.ring_colour", None)
    assert cli("render", "threshold-test", "-o", f"t.{suffix}", "--repeats", 1000).refuses(f"too many {limit}")


@pytest.mark.parametrize(
    ("command", "allowed"),
    [
        ("render jnd-series -o c.pdf --paper 1x200", (140, 5000)),
        ("render jnd-series -o c.pdf --paper 200x1", (100, 5000)),
        ("render jnd-series -o c.pdf --gamma 9", (1, 4)),
        ("render worksheet -o c.pdf --copies 201", (1, 200)),
        ("series --centre 1e7", (0, 10_000)),
        ("series --centre ostwald:1", (380, 700)),
        ("assess m.csv --aim gsdf --ambient 1e7", (0, 10_000)),
        ("assess m.csv --tolerance 1e7", (0, 1e6)),
    ],
)
def test_a_refusal_states_the_range(cli, command, allowed):
    Path("m.csv").write_text("level,Y (cd/m2)\n0,1\n0.5,40\n1,200")
    stated = re.search(r"from (\S+) to (\S+), not", cli(*command.split()).err)
    assert tuple(float(end.replace(",", "")) for end in stated.groups()) == allowed


def test_a_threshold_space_does_not_call_its_own_unit_a_jnd(cli):
    lines = cli("diff", "17 18 19", "17.2 18.1 19.7", "--model", "aby-jnd1", "--model", "labjnd").out.splitlines()
    assert [line.split(maxsplit=2)[::2] for line in lines[1:3]] == [["aby-jnd1", "own unit"], ["labjnd", "JND"]]
