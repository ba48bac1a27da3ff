"""The words for the way in which a colour has strayed, as printers and dyers use them."""

from chartgen.support.words import Words

NEAR_GREY = 5.0  # C*; below it, a colour has a cast and no hue to speak of

DARKER = Words("darker")
LIGHTER = Words("lighter")
GREYER = Words("greyer")
PURER = Words("purer")
REDDER = Words("redder")
YELLOWER = Words("yellower")
GREENER = Words("greener")
BLUER = Words("bluer")
# Roughly the CIELAB hues, in degrees, that are plainly red, yellow, green and blue. They only choose the words.
_PLAIN_HUES = {REDDER: (10, 42), YELLOWER: (85, 105), GREENER: (140, 175), BLUER: (240, 295)}


def hue_word(hue: float, sense: int) -> Words:
    """The next plain hue that lies that way. A red gets yellower or bluer, and an orange redder or yellower."""

    def distance(word: Words) -> float:
        start, end = _PLAIN_HUES[word]
        return (start - hue if sense > 0 else hue - end) % 360

    return min(_PLAIN_HUES, key=distance)
