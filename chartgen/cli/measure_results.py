"""What `read` and `assess` print."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from chartgen.cli.printing import Listing, as_table, records, show
from chartgen.measurements.assessment import GSDF_BANDS, Assessment
from chartgen.measurements.judgement import Judgement
from chartgen.measurements.reader import Measurement


def show_measurement(measurement: Measurement, format: str) -> None:
    XYZ, Y = measurement.XYZ, measurement.Y
    samples: list[dict[str, Any]] = []
    for row, (name, location) in enumerate(zip(measurement.ids, measurement.locations, strict=True)):
        sample = {"id": name, "device": measurement.device[row], "Y": Y[row]}
        sample |= {"location": location} if location else {}
        sample |= {"readings": measurement.readings[row]} if XYZ is None else {"XYZ": XYZ[row]}
        samples.append(sample)
    channels = ["level"] if measurement.inks == "level" else [f"device_{ink}" for ink in measurement.inks]
    columns = ["id", *(f"{name}:.4f" for name in (*channels, *("Y" if XYZ is None else "XYZ")))]
    rows = [(sample["id"], *sample["device"], *sample.get("XYZ", [sample["Y"]])) for sample in samples]
    summary = f"{measurement.format}: {len(samples)} samples, {len(measurement.skipped)} rows left out."
    data = _about(measurement) | {"channels": measurement.inks, "samples": samples}
    show(format, data, Listing(columns, rows), [summary, *measurement.assumptions])


def _about(measurement: Measurement) -> dict[str, Any]:
    return {
        "file_format": measurement.format,
        "unit": "cd/m2" if measurement.absolute else "relative",
        "white_luminance": measurement.white_luminance,
        "assumptions": measurement.assumptions,
        "skipped": [row._asdict() for row in measurement.skipped],
    }


def show_judgement(judgement: Judgement, tolerance: float | None, format: str) -> None:
    measurement, assessment = judgement.measured.measurement, judgement.assessment
    data = _about(measurement) | (_grey_data(assessment) if assessment else {"greys": []})
    data["series"] = [series._asdict() | {"worst": series.worst} for series in judgement.series]
    steps = [(s.id, number, s.step, step) for s in judgement.series for number, step in enumerate(s.measured, start=1)]
    listing = Listing(("series", "step:d", "aim:g", "measured:.3f"), steps)
    lines = list(_grey_summary(data)) if assessment else []
    if assessment and steps:
        lines += ["", *as_table(listing).splitlines()]
    worst, unit = judgement.worst
    lines += [f"Largest error: {worst:.2f} {unit}."] * bool(steps)
    if tolerance is not None:
        met = judgement.meets(tolerance)
        data["tolerance"] = {"limit": tolerance, "worst": worst, "unit": unit, "met": met}
        outcome = "MISSED" if not met else "met" if worst <= tolerance else "met within the noise"
        lines.append(f"Tolerance {tolerance:g} {outcome}: the largest error is {worst:.2f} {unit}.")
    show(format, data, _grey_listing(data) if assessment else listing, [*lines, *measurement.assumptions])


def _grey_data(assessment: Assessment) -> dict[str, Any]:
    scale, errors = assessment.greys, np.abs(assessment.step_error)
    no_cast = np.full((len(scale.Y), 2), np.nan)
    cast_RG, cast_YB = (no_cast if assessment.cast is None else assessment.cast).T
    greys = {
        "device": scale.levels,
        "Y": scale.Y,
        "measured_Y": scale.Y * scale.white_Y / 100,
        "L": assessment.lightness,
    }
    greys |= {"jnd": assessment.jnd, "deviation": assessment.deviation, "cast_RG": cast_RG, "cast_YB": cast_YB}
    steps = {"jnd": np.diff(assessment.jnd), "L": np.diff(assessment.lightness), "noise": assessment.step_noise}
    gsdf = {f"beyond_{band}": int((errors > band).sum()) for band in GSDF_BANDS} | {"largest": errors.max()}
    return {
        "aim": assessment.aim.name,
        "deviation_unit": assessment.aim.unit,
        "white_luminance": scale.white_luminance,
        "total_jnd": assessment.jnd[-1],
        "contrast": assessment.contrast,
        **{verdict: assessment.verdicts.count(verdict) for verdict in ("lost", "reversed", "uncertain")},
        "mean_deviation": np.abs(assessment.deviation).mean(),
        "largest_deviation": np.abs(assessment.deviation).max(),
        "scatter": scale.pooled_scatter,
        "gsdf": gsdf if assessment.aim.name == "gsdf" else None,
        "greys": records(greys | {"repeats": scale.counts, "scatter": scale.scatter}),
        "steps": records(steps | {"error_percent": assessment.step_error, "verdict": assessment.verdicts}),
    }


def _grey_listing(data: dict[str, Any]) -> Listing:
    of_grey = ("device:.4f", "Y:.3f", "L:.2f", "deviation:+.2f", "cast_RG:+.1f", "cast_YB:+.1f", "scatter:.2f")
    of_step = ("jnd:.2f", "L:.2f", "error_percent:+.1f", "verdict")
    steps: list[dict[str, Any]] = [{}, *data["steps"]]  # each beside the grey that it leads to
    rows = [
        [*(grey[name.partition(":")[0]] for name in of_grey), *(step.get(name.partition(":")[0]) for name in of_step)]
        for grey, step in zip(data["greys"], steps, strict=True)
    ]
    return Listing([*of_grey, *(f"step_{name}" for name in of_step)], rows)


def _grey_summary(data: dict[str, Any]) -> Iterator[str]:
    contrast = f"{data['contrast']:.1f}:1" if data["contrast"] else "unlimited (black reads 0)"
    yield f"{len(data['greys'])} greys span {data['total_jnd']:.1f} JND (LABJND); contrast {contrast}."
    yield f"Steps lost: {data['lost']}; reversed: {data['reversed']}; too noisy to tell: {data['uncertain']}."
    yield (
        f"Deviation from the aim ({data['aim']}): mean {data['mean_deviation']:.2f}, "
        f"largest {data['largest_deviation']:.2f} {data['deviation_unit']}."
    )
    if gsdf := data["gsdf"]:
        yield f"Steps with contrast off by over 10 %: {gsdf['beyond_10']}; by over 20 %: {gsdf['beyond_20']}."
    if data["scatter"] is None:
        yield "No level was repeated, so noise cannot be told from faults."
    else:
        yield f"Repeats scatter by {data['scatter']:.2f} L*."
