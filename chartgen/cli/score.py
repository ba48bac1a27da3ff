"""The command `score`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chartgen.cli import options
from chartgen.cli.options import FILE
from chartgen.cli.printing import Listing, show

if TYPE_CHECKING:
    from chartgen.psychophysics.scoring import Result

_COLUMNS = ("direction", "jnd:.2f", "low:.2f", "high:.2f", "right:d", "trials:d", "remark")


@click.command()
@click.argument("key", type=FILE)
@click.argument("answers", type=FILE, nargs=-1, required=True)
@click.option("-o", "--output", type=FILE, help="Also plot the result, such as to a .pdf.")
@options.language
@options.paper
@options.output_format
def score(key: Path, answers: tuple[Path, ...], output: Path | None, format: str, **page: Any) -> None:
    """Thresholds from a blind test's KEY and ANSWERS with the columns trial and answer.

    Several answer files are pooled.

    \b
    Example:
      chartgen score test-key.json answers.csv -o result.pdf
    """
    from chartgen.psychophysics import scoring

    found = scoring.score(key, answers)
    if output:
        from chartgen.reports.common import write_report
        from chartgen.reports.score import score_report

        write_report(score_report(found), output, page)
    thresholds = {direction: _described(result) for direction, result in found.results.items()}
    rows = [(name, *(each[column.partition(":")[0]] for column in _COLUMNS[1:])) for name, each in thresholds.items()]
    notes = [
        "jnd is the level seen half the time; low and high bound its 95 % interval.",
        *(each.en for each in found.caveats),
    ]
    show(
        format,
        {"test": found.test, "thresholds": thresholds, "model": found.model, "note": " ".join(notes[1:])},
        Listing(_COLUMNS, rows),
        notes,
    )


def _described(result: "Result") -> dict[str, Any]:
    counts, threshold = result
    remark = ""
    if threshold.jnd is None and threshold.high:
        remark = f"all right: below {threshold.high:.2g} JND"
    elif threshold.jnd is None:
        remark = f"at chance: above {threshold.low:.2g} JND" if threshold.low else "no trials"
    levels = [
        {"level": level, "right": int(right), "trials": int(shown)} for level, right, shown in zip(*counts, strict=True)
    ]
    totals = {"right": int(counts.right.sum()), "trials": int(counts.shown.sum())}
    return threshold._asdict() | totals | {"remark": remark, "levels": levels}
