"""A measurement file as a table, before anyone asks what its numbers mean; and what the user says of it."""

from typing import Annotated, Literal, NamedTuple

from msgspec import Struct

from chartgen.files.schema import Between
from chartgen.files.table import Table


class Source(NamedTuple):
    format: str
    keywords: dict[str, str]
    table: Table
    assumptions: list[str]  # grows as the file is understood

    @property
    def is_argyll(self) -> bool:
        return self.format.startswith("Argyll")

    @property
    def is_plain(self) -> bool:
        return self.format == "plain table"

    def says(self, keyword: str) -> str:
        return self.keywords.get(keyword, "").upper()


class Hints(Struct, frozen=True, kw_only=True):
    """Each settles something that a file can leave open."""

    columns: str | None = None
    device_max: Annotated[float, Between(1e-6, 1e9)] | None = None
    xyz_scale: Literal["1", "100", "absolute"] | None = None
    spectral_scale: Literal["1", "100"] | None = None
    illuminant: str | None = None
    observer: Literal["2", "10"] | None = None
    white_luminance: Annotated[float, Between(1, 10_000)] | None = None
