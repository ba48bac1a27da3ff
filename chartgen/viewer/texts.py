"""What the viewer says. Its script fills in the placeholders."""

from chartgen.psychophysics import ring_check
from chartgen.support.words import Words

TEXTS = {
    "pagesHelp": Words("← → turn pages · F full screen · H hides this line"),
    "pageHelp": Words("F full screen · H hides this line"),
    "testHelp": Words(
        "Where is the gap? Number pad, Q W E / A D / Z X C, arrows (two in a row for a diagonal), or click that side · "
        "5, space or Enter: not seen · Backspace: back · F full screen"
    ),
    "decimalMark": Words(".", context="the decimal mark"),
    "fullScreen": Words("Full screen"),
    "previous": Words("Previous"),
    "next": Words("Next"),
    "notSeen": Words("not seen"),
    "tally": Words("Right answers at each level"),
    "save": Words("Save the answers (S)"),
    "score": Words("Then get the thresholds with"),
    "fixedImage": Words("A fixed image: a browser cannot paint these colours itself."),
    "noColourSpace": Words(
        "This browser cannot paint in <space>, so the colours would be wrong. Use another browser, or a file that "
        "was made for sRGB or for a fixed size."
    ),
    "narrowOnWide": Words(
        "This screen has a wide gamut, but the page is in sRGB here, so the browser converts it. Steps in colour "
        "may be off by 2 JND."
    ),
    "wideOnNarrow": Words(
        "This page is in Display P3 and the screen is not, so the browser converts it. Steps in colour "
        "may be off by 2 JND."
    ),
    "noHdr": Words("This screen or browser shows no HDR, so the luminances on this page are not true."),
    "N": Words("up"),
    "NE": Words("up right"),
    "E": Words("right"),
    "SE": Words("down right"),
    "S": Words("down"),
    "SW": Words("down left"),
    "W": Words("left"),
    "NW": Words("up left"),
    "again": Words("Start again"),
    "name": Words("A name for this screen or observer, to be saved with the answers"),
    # The display check
    "checkIntroduction": Words(
        "A few screens tell you in about three minutes whether this display is sound, and which control to turn if not."
    ),
    "checkPreparation": Words(
        "Use the full screen if you can. Turn off night mode and automatic brightness, and keep lamps off the screen."
    ),
    "yes": Words("Yes, that is so"),
    "no": Words("No"),
    "cannotTell": Words("I cannot tell"),
    "findTheGap": Words("<zone>: show where the gap of the ring is. Some are faint; if you see none, choose “?”."),
    "displaySound": ring_check.DISPLAY_SOUND,
    "displayFaulty": ring_check.DISPLAY_FAULTY,
    "tryThis": ring_check.TRY_THIS,
    "noColour": Words(
        "You found no ring in one of the two colours. Turn off colour filters, and reset the saturation."
    ),
    "profile": Words("Rings that you found in each tone. A bar should reach its line."),
    "paintedFor": Words("The rings were painted for <curve>."),
    "originOfTheRule": ring_check.ORIGIN_OF_THE_RULE,
    "checkReport": Words("For a report, or to compare displays, use"),
    # True sizes
    "trueSize": Words("True size"),
    "cardHelp": Words(
        "Hold a bank card against the screen, in the corner of the outline, and make the outline as large as the card."
    ),
    "smaller": Words("Smaller"),
    "larger": Words("Larger"),
    "cardFits": Words("It fits"),
    "forgetSize": Words("Forget the size"),
    "cancel": Words("Cancel"),
    "pageSize": Words("<width> × <height> mm"),
    "atDiameters": Words("View from at most <n> ring diameters: there the gap spans half a degree."),
    "atDistance": Words("View from <mm> mm: there the gap spans half a degree."),
    # The adaptive test
    "introduction": Words(
        "How small a colour difference can you see on this screen? Faint rings appear one at a time. Show where the "
        "gap of each one is: tap that side of the ring, or use the arrow buttons or the number pad."
    ),
    "expectation": Words(
        "The rings adapt to you, so about half of them will be too faint. Then guess, or choose “?”. There are "
        "<count> rings, which takes about <minutes> min."
    ),
    "preparation": Words(
        "Turn off night mode and automatic brightness, and keep lamps off the screen. Set the true size to be told "
        "the viewing distance in mm."
    ),
    "start": Words("Start"),
    "practice": Words("Practice <n> / <all>"),
    "practiceRight": Words("Right."),
    "practiceWrong": Words("The gap was here: <arrow>"),
    "practiceOver": Words("Now the test begins."),
    "yourThresholds": Words("Your thresholds on this screen"),
    "WN": Words("White–black (WN)"),
    "RG": Words("Red–green (RG)"),
    "YB": Words("Yellow–blue (YB)"),
    "lightness": Words("lightness", context="a direction"),
    "chroma": Words("chroma", context="a direction"),
    "hue": Words("hue", context="a direction"),
    "found": Words("You see a difference of <jnd> <unit> half the time. The 95 % interval is <low> to <high>."),
    "inCodes": Words("On this screen that is <codes> steps of an 8-bit code."),
    "jnd": Words(
        "A JND is a just noticeable difference: the smallest that observers saw between touching patches in a "
        "laboratory. Finding the gap of a ring usually takes a few."
    ),
    "above": Words("You did not reliably see even the strongest rings. Your threshold is above <low> <unit>."),
    "below": Words("You saw even the faintest rings. Your threshold is below <high> <unit>."),
    "meaning": Words(
        "Lower is finer. The result belongs to your eyes, this screen and this light together; it is no eye test."
    ),
    "report": Words("For a report, or to pool several runs, use"),
}
