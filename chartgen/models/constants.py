"""A model's constants, kept as text so that 0.0170 is printed with its published digits."""

from collections.abc import Iterator, Mapping

from chartgen.errors import ChartgenError, choose
from chartgen.numerals import parse_number

_LARGEST, _SMALLEST = 1e15, 1e-30


class Constants(Mapping[str, float]):
    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = dict(texts)

    def __getitem__(self, name: str) -> float:
        return float(self.texts[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts)

    def __len__(self) -> int:
        return len(self.texts)

    def changed(self, changes: Mapping[str, str | float], signed: tuple[str, ...] = ()) -> "Constants":
        """These constants with some replaced. Only those in `signed` may be negative."""
        texts = dict(self.texts)
        for written, value in changes.items():
            name = written if written in texts else choose("constant", written, texts)
            number = parse_number(str(value), f"the constant {name}")
            if not _SMALLEST <= (abs(number) if name in signed else number) <= _LARGEST:
                kind = "a number other than 0" if name in signed else "above 0"
                raise ChartgenError(f"the constant {name} must be {kind}, and at most 1e15, not {value}")
            texts[name] = str(value).strip().replace(",", ".").replace("−", "-")
        return Constants(texts)

    def tex(self, *names: str) -> str:
        """`A_1 = 0.0170 \\qquad A_2 = 0.0058`, for these names or for all."""
        return r" \qquad ".join(f"{symbol(name)} = {numeral(self.texts[name])}" for name in names or self)


def symbol(name: str) -> str:
    return f"{name[0]}_{{{name[1:]}}}" if len(name) > 1 else name


def numeral(text: str) -> str:
    """A number for a formula: at most seven figures, and a power of ten in place of `e-05`."""
    if sum(map(str.isdigit, text.lstrip("-0."))) > 7:
        text = f"{float(text):.5g}"
    mantissa, _, exponent = text.lower().partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa
