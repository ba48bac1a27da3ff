"""A class of simulated observers, however their answers come."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import outside, pages

import chartgen

GAPS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    return chartgen.render("threshold-test", tmp_path_factory.mktemp("class") / "t.html", seed=1)


def answers(key, random, threshold, blind_to=None):
    def answer(trial):
        is_seen = trial["direction"] != blind_to and random.random() < 1 / (1 + (threshold / trial["level"]) ** 4)
        return trial["gap"] if is_seen else random.choice(GAPS)

    return {trial["trial"]: answer(trial) for trial in key["trials"]}


def test_files_columns_and_a_column_of_names_give_the_same_class(cli, key):
    random = np.random.default_rng(1)
    thresholds = {"Ann": 1, "Ben": 2, "Cem": 4, "Dee": 8}
    given = {name: answers(key, random, each, "RG" if name == "Cem" else None) for name, each in thresholds.items()}
    Path("k.json").write_text(json.dumps(key))
    wide = [["trial", *given], *([trial, *(own[trial] for own in given.values())] for trial in given["Ann"])]
    long = [["Observer", "trial", "answer"], *([name, *row] for name, own in given.items() for row in own.items())]
    files = {name: [["trial", "answer"], *own.items()] for name, own in given.items()}
    for name, rows in {"wide": wide, "long": long, **files}.items():
        Path(f"{name}.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    found = cli("score", "k.json", "wide.csv", "--format", "json", "-o", "r.pdf").json
    assert found == cli("score", "k.json", "long.csv", "--format", "json").json
    assert found == cli("score", "k.json", *(f"{name}.csv" for name in given), "--format", "json").json
    own = {each["name"]: each["thresholds"]["WN"]["jnd"] for each in found["observers"]}
    assert own == pytest.approx(thresholds, rel=0.5)
    logs = np.log(list(own.values()))
    white_black = found["class"]["WN"]
    assert (white_black["geometric_mean"], white_black["spread"]) == pytest.approx(
        np.exp([logs.mean(), logs.std(ddof=1)])
    )
    assert (white_black["observers"], white_black["differ"], found["class"]["RG"]["at_chance"]) == (4, True, ["Cem"])
    assert "At chance in RG, and not in the mean: Cem" in " ".join(pages.text_of("r.pdf").split())


def test_one_who_stands_apart_in_a_large_class_is_named(key):
    random = np.random.default_rng(3)
    found = chartgen.score(key, [answers(key, random, threshold) for threshold in [1.5] * 19 + [9]])
    assert [group["apart"] for group in found.as_dict()["class"].values()] == [["array 20"]] * 3
    assert "Far from the others in WN, RG, YB, but in the mean: array 20." in found.findings


def test_one_who_stopped_early_is_neither_at_chance_nor_in_the_mean(cli, key):
    random = np.random.default_rng(4)
    Path("k.json").write_text(json.dumps(key))
    for name, count in {"Ann": 198, "Ben": 198, "Cem": 15}.items():
        rows = list(answers(key, random, 3).items())[:count]
        Path(f"{name}.csv").write_text("trial,answer\n" + "".join(f"{trial},{answer}\n" for trial, answer in rows))
    files = ("k.json", "Ann.csv", "Ben.csv", "Cem.csv")
    found = cli("score", *files, "--format", "json", "-o", "r.pdf").json
    for direction, group in found["class"].items():
        ann, ben, _ = (each["thresholds"][direction]["jnd"] for each in found["observers"])
        assert (group["observers"], group["too_few"], group["at_chance"]) == (3, ["Cem"], [])
        assert group["geometric_mean"] == pytest.approx((ann * ben) ** 0.5)
    rows = list(csv.DictReader(cli("score", *files, "--format", "csv").out.splitlines()))
    assert [(row["direction"], row["jnd Cem"]) for row in rows] == [("WN", ""), ("RG", ""), ("YB", "")]
    assert float(rows[2]["jnd Ann"]) == ann
    assert "too few answers" in pages.text_of("r.pdf")


@pytest.mark.study
def test_like_observers_are_seldom_said_to_differ(figure, key):
    random = np.random.default_rng(2)
    classes = [chartgen.score(key, [answers(key, random, 3) for _ in range(10)]).as_dict()["class"] for _ in range(30)]
    assert figure("false alarms", np.mean([each["differ"] for found in classes for each in found.values()])) < 0.05


def test_one_observer_is_listed_too_and_a_slip_names_its_column(cli, key):
    found = cli("score", outside.PROJECT / "tests" / "stored" / "run-1.csv", "--format", "json").json
    assert found["observers"] == [{"name": "run-1", "thresholds": found["thresholds"]}]
    Path("k.json").write_text(json.dumps(key))
    Path("a.csv").write_text("trial,Ann,Ben,Remarks\n1,N,S,checked")
    result = cli("score", "k.json", "a.csv", "--format", "json")
    assert [each["name"] for each in result.json["observers"]] == ["Ann", "Ben"]
    assert "Remarks" in result.err
    Path("a.csv").write_text("trial,Ann,Ben\n1,N,up\n2,N,S")
    assert cli("score", "k.json", "a.csv").refuses("Ben", "line 2", "'up'")
