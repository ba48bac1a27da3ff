"""Test charts in steps of a just noticeable colour difference, after Klaus Richter's LABJND.

The names in `__all__` are the public API. Every submodule is internal.
"""

from typing import TYPE_CHECKING

from chartgen.errors import ChartgenError, ChartgenWarning

if TYPE_CHECKING:
    from chartgen.api import colour_series, difference, render

__version__ = "1.0.0"
__all__ = ["ChartgenError", "ChartgenWarning", "colour_series", "difference", "render"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `chartgen --help` does not wait for numpy.
    if name in __all__:
        from chartgen import api

        return getattr(api, name)
    raise AttributeError(f"module 'chartgen' has no attribute {name!r}")
