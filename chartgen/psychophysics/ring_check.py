"""A check that compares tones: its columns of rings, and the rule that turns a reader's counts into a verdict.

Steps of one JND are equally hard to see at every tone. So on a sound device a reader gets about as far down each
column, however keen the eye, and a column that ends early shows where the device loses detail.
"""

from collections.abc import Mapping, Sequence
from random import Random
from statistics import median_low
from typing import NamedTuple

from chartgen.psychophysics.trials import GAPS, Trial
from chartgen.support.words import Words

RINGS = 11  # in each column
TONES = "ABCDEFG"  # the grey columns, from dark to light
SHADOWS = TONES[:2]
MIDTONES = TONES[2:5]
HIGHLIGHTS = TONES[5:]
DIRECTIONS = {**dict.fromkeys(TONES, "WN"), "H": "RG", "I": "YB"}
# In JND. RG and YB look far stronger than WN, so they start where they are about as strong in CIELAB.
_STRONGEST = {"WN": 64.0, "RG": 16.0, "YB": 32.0}

FEWEST_IN_THE_MIDDLE = 5  # with fewer, no column could fall short by enough to show a fault
_ALLOWED_LOSS = 3  # rings
_ALLOWED_LOSS_IN_SHADOWS = 4  # the black of plain paper alone costs up to two
_FEWEST_RINGS = 3  # the two strongest rings of the lightest column still show on a device that clips it
_FEWEST_RINGS_IN_SHADOWS = 2


class Fault(NamedTuple):
    """A fault in the words of the sheet."""

    sign: Words
    meaning: Words
    remedy: Words


FAULTS = {
    "shadows": Fault(
        Words("A or B falls short"),
        Words("dark tones run together"),
        Words("Choose the paper type that is loaded. Lower Contrast; failing that, raise Brightness."),
    ),
    "midtones": Fault(
        Words("C, D or E falls short"),
        Words("middle tones run together"),
        Words("Turn off Photo enhancement, and reset the colour settings."),
    ),
    "highlights": Fault(
        Words("F or G falls short"),
        Words("light tones burn out"),
        Words("Turn off Draft and Toner saving. Lower Contrast; failing that, lower Brightness."),
    ),
    "faint": Fault(
        Words("No pass"),
        Words("too few rings show in the middle tones"),
        Words("Look again in brighter light. Set Quality to Best, and turn off Photo enhancement."),
    ),
}
_BY_EYE = Words("Judged by eye")
_RGB_RANGE = Words("On a monitor or TV, set the RGB range to Full, and on the computer too.")
DISPLAY_FAULTS = {
    **{
        name: FAULTS[name]._replace(remedy=remedy)
        for name, remedy in {
            "shadows": Words("Raise Brightness or Black level, and dim the room. <range>").format(range=_RGB_RANGE),
            "midtones": Words("Choose the Standard or sRGB picture mode, and turn off Dynamic contrast."),
            "highlights": Words("Lower Contrast. <range>").format(range=_RGB_RANGE),
            "faint": Words("Move closer, keep lamps off the screen, and turn off noise reduction."),
        }.items()
    },
    "scaled": Fault(
        _BY_EYE,
        Words("pixels do not arrive one to one"),
        Words("Set the zoom to 100 % and the screen to its own resolution. On a TV, turn off Overscan and Sharpness."),
    ),
    "uneven": Fault(
        _BY_EYE,
        Words("the screen is not even"),
        Words("Let it warm up, look at it head-on, and turn off Local dimming. No control mends what remains."),
    ),
    "banding": Fault(
        _BY_EYE,
        Words("smooth ramps show bands"),
        Words("Turn off night mode, and reset Gamma, Contrast and the colour settings in the graphics driver."),
    ),
}
DISPLAY_PREFIX = "D"  # of the name of a display check
DISPLAY_FORMAT = 1  # of the file that its page saves
DISPLAY_SOUND = Words("The display is sound: it keeps detail from near black to near white.")
DISPLAY_FAULTY = Words("The display does not pass.")
TRY_THIS = Words("Try this: <remedy>")
ORIGIN_OF_THE_RULE = Words("The rule comes from a model of vision, not from trials with people.")


def draw_columns(seed: int) -> dict[str, list[Trial]]:
    """The rings of each column, from the strongest. Each has 0.71 times the level of the one before."""
    random = Random(seed).random
    return {
        column: [
            Trial(
                name=f"{column}{index + 1}",
                direction=direction,
                level=round(_STRONGEST[direction] / 2 ** (index / 2), 2),
                gap=GAPS[int(len(GAPS) * random())],
                rising=direction != "WN",  # a grey ring is darker than its ground
            )
            for index in range(RINGS)
        ]
        for column, direction in DIRECTIONS.items()
    }


def middle_count(seen: Mapping[str, int]) -> int:
    """How far the reader gets where devices are usually sound. The other columns are held against it."""
    return median_low(seen[column] for column in MIDTONES)


def rings_needed(column: str, middle: int) -> int:
    if column in SHADOWS:
        return max(middle - _ALLOWED_LOSS_IN_SHADOWS, _FEWEST_RINGS_IN_SHADOWS)
    return max(middle - _ALLOWED_LOSS, _FEWEST_RINGS)


def faults_of(seen: Mapping[str, int]) -> dict[str, Sequence[str]]:
    """The faults that these counts show, each with the columns that show it."""
    middle = middle_count(seen)
    if middle < FEWEST_IN_THE_MIDDLE:
        return {"faint": list(MIDTONES)}
    zones = {"shadows": SHADOWS, "midtones": MIDTONES, "highlights": HIGHLIGHTS}
    short = {
        fault: [column for column in columns if seen[column] < rings_needed(column, middle)]
        for fault, columns in zones.items()
    }
    return {fault: columns for fault, columns in short.items() if columns}
