"""The one door to colour-science, which is slow to import and changes the process that imports it.

The few constants that the default chart needs are therefore our own, and are tested against it.
"""

import sys
import warnings
from functools import cache
from typing import Any

import numpy as np


@cache
def colour() -> Any:
    """The `colour` package, without its warnings, its print options and its mocks of missing packages."""
    before = dict(sys.modules)
    with warnings.catch_warnings(), np.printoptions():
        warnings.simplefilter("ignore")
        warnings.showwarning = lambda *_, **__: None  # it installs filters of its own
        import colour as package
    for name, module in list(sys.modules.items()):
        if type(module).__module__ == "unittest.mock":
            del sys.modules[name]
    for name, module in before.items():  # a mock may have replaced a real one
        sys.modules.setdefault(name, module)
    return package
