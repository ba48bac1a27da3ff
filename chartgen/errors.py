"""How chartgen refuses input and warns."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager


class ChartgenError(ValueError):
    """Input that chartgen cannot use. The message names the cause."""


class UndefinedError(ChartgenError):
    """A model has no value for the colours or the direction asked of it."""


class ChartgenWarning(UserWarning):
    """The work was done, but the user should know something about the result."""


def warn(message: str) -> None:
    warnings.warn(message, ChartgenWarning, stacklevel=2)


def choose(what: str, word: str, choices: Iterable[str]) -> str:
    """The choice that `word` spells in any letter case; otherwise an error that names the nearest."""
    by_spelling = {_spelling(choice): choice for choice in choices}
    if _spelling(word) in by_spelling:
        return by_spelling[_spelling(word)]

    from difflib import get_close_matches

    nearest = get_close_matches(_spelling(word)[:80], by_spelling, n=1, cutoff=0.3)
    hint = f"did you mean '{by_spelling[nearest[0]]}'? " if nearest else ""
    raise ChartgenError(f"unknown {what} {quoted(word)}; {hint}Choices: {', '.join(by_spelling.values())}")


def _spelling(word: str) -> str:
    return word.strip().casefold().replace("_", "-")


def quoted(value: object) -> str:
    """A user's value as it can be shown in a message: escaped, and not endless."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def listed(names: Sequence[object], most: int = 10) -> str:
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a key) in front of the message of any refusal."""
    try:
        yield
    except ChartgenError as error:
        raise type(error)(f"{place}: {error}") from None
