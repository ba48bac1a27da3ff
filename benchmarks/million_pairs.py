"""A million differences, by chartgen's LABJND or colour-science's CIEDE2000. Prints the seconds of that alone."""

import sys
import time

import numpy as np


def main(which: str) -> None:
    random = np.random.default_rng(0)
    first = random.uniform(5, 90, (1_000_000, 3))
    second = first + random.normal(0, 0.5, first.shape)
    if which == "labjnd":
        from chartgen import difference
    else:
        from colour.difference import delta_E_CIE2000 as difference  # taken as Lab, so it converts nothing
    start = time.perf_counter()
    difference(first, second)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1])
