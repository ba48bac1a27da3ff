"""The commands `fit` and `score`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chartgen.cli import options
from chartgen.cli.options import FILE
from chartgen.cli.printing import Listing, as_table, show

if TYPE_CHECKING:
    from chartgen.api.scoring import ScoreResult, Threshold

# --- The command `fit`.


@click.command(cls=options.Command)
@click.argument("file", type=FILE)
@click.option(
    "--law",
    default="linear",
    metavar="NAME",
    help="linear (default), scaled-linear, power, scaled-power, bracket-power, aby-jnd6, aby-jnd7 or aby-jnd9.",
)
@click.option(
    "-o",
    "--output",
    type=FILE,
    multiple=True,
    help="A .toml for --model, or a plot such as .pdf. Repeatable.",
)
@click.option(
    "--dy",
    type=options.one_of("absolute", "percent"),
    help="Whether dY is in the unit of Y or in percent of Y (as its heading says).",
)
@click.option("--white-luminance", type=options.number, help="White in cd/m2, to scale readings in cd/m2 to it.")
@options.table
@options.language
@options.paper
@options.output_format
def fit(file: Path, format: str, **given: Any) -> None:
    """Fit a threshold law to readings in the columns Y and dY, and optionally name.

    \b
    Example:
      chartgen fit readings.csv --law power -o fit.pdf -o lab.toml
    """
    from chartgen.api import fitting

    found = fitting.fit(file, **given)
    constants = Listing(
        columns=("constant", "value:.6g", "standard_error:.3g"),
        rows=[(name, value, found.standard_errors[name]) for name, value in found.constants.items()],
    )
    notes = [f"{found.law}: rms {found.rms:.4g} in log10 dY, over {len(found.Y)} readings"]
    if found.names:
        named = Listing(
            columns=("name", "Y:.6g", "dY:.6g", "fitted:.6g", "residual:.4f"),
            rows=zip(found.names, found.Y, found.dY, found.fitted, found.residuals, strict=True),
        )
        notes += ["", *as_table(named).splitlines()]
    show(format, found.as_dict(), constants, after=notes)


# --- The command `score`.


@click.command(cls=options.Command)
@click.argument("files", metavar="[KEY] ANSWERS...", type=FILE, nargs=-1, required=True)
@click.option("-o", "--output", type=FILE, help="Also write a report, such as to a .pdf.")
@options.table
@options.language
@options.paper
@options.output_format
def score(files: tuple[Path, ...], output: Path | None, format: str, **given: Any) -> None:
    """The verdict of a printer or display check, or the thresholds of a blind test.

    For a check, ANSWERS is the table with the columns column and seen. Several prints are compared;
    they come as files, or as a column each.

    For a blind test, it is a table with the columns trial and answer, the filled-in PDF, or the file that the test
    saved in a browser. Those of quick-test and display-check need no KEY. A stretch of trials that was skipped on a
    sheet is named and left out.

    Several observers come as files, as a column each, or named in a column observer. Each is scored, and then
    their pool.

    \b
    Examples:
      chartgen score check-key.json plain.csv glossy.csv -o result.pdf
      chartgen score test-key.json answers.csv -o result.pdf
      chartgen score answers-Q*.csv
    """
    from chartgen.api import scoring
    from chartgen.psychophysics.key_files import key_and_answers

    key, answers = key_and_answers(files)
    found = scoring.score(key, answers, output=output, **given)
    if found.verdict:
        _show_check(found, format)
    else:
        _show_thresholds(found, format)


def _show_check(found: "ScoreResult", format: str) -> None:
    data = found.as_dict()
    prints = data["observers"]
    columns = sorted({column for each in prints for column in each["seen"]})
    listing = Listing(
        columns=("display" if found.of_displays else "print", *(f"{column}:d" for column in columns), "faults"),
        rows=[(each["name"], *map(each["seen"].get, columns), " ".join(each["faults"]) or "none") for each in prints],
    )
    show(format, data, listing, before=found.verdict, after=found.caveats)


def _show_thresholds(found: "ScoreResult", format: str) -> None:
    # Scripts read the CSV by its headings, so there the column keeps the name of its JSON key.
    heading = "jnd" if found.unit == "JND" or format == "csv" else "threshold"
    columns: tuple[str, ...] = ("direction", f"{heading}:.2f", "low:.2f", "high:.2f", "right:d", "trials:d", "remark")
    rows: list[tuple[Any, ...]] = [(direction, *threshold) for direction, threshold in found.thresholds.items()]
    if found.findings and format == "table":
        columns = ("observer", *columns)
        each = [(name, direction, *one) for name, own in found.observers.items() for direction, one in own.items()]
        rows = [*each, *(("all, pooled", *row) for row in rows)]
    elif found.findings:  # scripts rely on one row for each direction, so the observers stand beside the pool
        columns += tuple(f"jnd {name.replace(':', ' ')}" for name in found.observers)
        rows = [(*row, *(_counted(own.get(row[0])) for own in found.observers.values())) for row in rows]
    legend = f"{heading} is the level seen half the time, in {found.unit}; low and high bound its 95 % interval."
    show(format, found.as_dict(), Listing(columns, rows), before=found.findings, after=[legend, *found.caveats])


def _counted(threshold: "Threshold | None") -> float | None:
    """A threshold with a remark is not in the mean of its class."""
    return threshold.jnd if threshold and not threshold.remark else None
