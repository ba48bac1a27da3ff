"""Colour-difference models, threshold laws and their fitting."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from chartgen.colorimetry.surround import Surround
from chartgen.errors import ChartgenError, choose, located, quoted, warn
from chartgen.models import aby, cie, gsdf, labjnd, labjnds, law_model
from chartgen.models.base import Model
from chartgen.models.constants import Constants
from chartgen.words import Words

Changes = Mapping[str, str | float]


class _Entry(NamedTuple):
    build: Callable[[Surround, Constants], Model]
    published: Callable[[Surround], Constants] = lambda _: Constants({})
    signed: tuple[str, ...] = ()


MODELS: dict[str, _Entry] = {
    "labjnd": _Entry(labjnd.Labjnd, labjnd.published_constants),
    "labjnd-achromatic": _Entry(labjnd.AchromaticLabjnd, labjnd.published_constants),
    "labjnds": _Entry(labjnds.Labjnds, labjnds.published_constants),
    **{
        f"aby-jnd{number}": _Entry(partial(aby.AbyModel, number=number), labjnds.published_constants)
        for number in range(1, 6)
    },
    **{
        name: _Entry(partial(law_model.LawModel, law=law), partial(law_model.published_constants, law=law), law.signed)
        for name, law in law_model.LAWS.items()
    },
    "cielab": _Entry(cie.Cielab),
    "ciede2000": _Entry(cie.Ciede2000),
    "gsdf": _Entry(gsdf.Gsdf),
}


def warn_of(remarks: Iterable[Words]) -> None:
    for remark in remarks:
        warn(remark.en.replace("$", "").replace("²", "2"))


def is_model_file(name: str) -> bool:
    return name.casefold().endswith(".toml")


def make_model(name: str, surround: Surround, changes: Changes | None = None) -> Model:
    """The model of this name or in this file. `changes` replaces its constants."""
    if not is_model_file(name):
        return _build(choose("model", name, MODELS), surround, changes or {})

    from chartgen.models.stored import read_model_file

    stored = read_model_file(Path(name))
    with located(name):
        return _build(stored.law, surround, {**stored.constants, **(changes or {})})


def changes_for(name: str, changes: Changes, default: str) -> Changes:
    """Those of `changes` that concern the model `name`.

    `power.A3` is for the model that it names and a bare `A3` for `default`. Models that
    share their constants, as the two forms of LABJND do, share the changes too.
    """
    owned = {key: key.rpartition(".") for key in changes}
    return {
        constant: changes[key]
        for key, (owner, _, constant) in owned.items()
        if _family(owner or default) == _family(name)
    }


def warn_of_idle_changes(changes: Changes, names: Iterable[str], default: str) -> None:
    """Of those that concern none of the models in use."""
    families = [_family(name) for name in names]
    for key in changes:
        if _family(key.rpartition(".")[0] or default) not in families:
            warn(f"the constant {quoted(key)} has no effect: that model is not in use")


def _family(name: str) -> object:
    if is_model_file(name):
        return name
    entry = MODELS[choose("model", name, MODELS)]
    return entry.published if entry.published in _SHARED else entry


_SHARED = (labjnd.published_constants, labjnds.published_constants)


def _build(name: str, surround: Surround, changes: Changes) -> Model:
    entry = MODELS[name]
    constants = entry.published(surround)
    if changes and not constants:
        raise ChartgenError(f"{name} has no constants to change")
    with located(name):
        constants = constants.changed(changes, entry.signed)
    return entry.build(surround, constants)
