"""One self-contained HTML page that shows the images pixel for pixel, and runs a blind test."""

import json
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template

from chartgen.scene.items import Scene
from chartgen.words import Words, say
from chartgen.writers import png

_TEXTS = {
    "pagesHelp": Words(
        "← → turn pages · F full screen · H hides this line",
        "← → blättern · F Vollbild · H blendet diese Zeile aus",
    ),
    "testHelp": Words(
        "Where is the gap? Number pad, Q W E / A D / Z X C, or click that side · 5 or space: not seen · "
        "Backspace: back · F full screen",
        "Wo ist die Lücke? Ziffernblock, Q W E / A D / Y X C oder Klick auf die Seite · 5 oder Leertaste: "
        "nicht gesehen · Rücktaste: zurück · F Vollbild",
    ),
    "fullScreen": Words("Full screen", "Vollbild"),
    "previous": Words("Previous", "Zurück"),
    "next": Words("Next", "Weiter"),
    "notSeen": Words("not seen", "nicht gesehen"),
    "tally": Words("Right answers at each level", "Richtige Antworten je Stufe"),
    "save": Words("Save the answers (S)", "Antworten speichern (S)"),
    "score": Words("Then get the thresholds with", "Die Schwellen liefert dann"),
}


def write(scene: Scene) -> Iterator[bytes]:
    images = "\n".join(
        f'<img hidden alt="" src="data:image/png;base64,{b64encode(image).decode()}">' for image in png.write(scene)
    )
    settings = {
        "texts": {name: say(words, "de" if scene.language == "de" else "en") for name, words in _TEXTS.items()},
        "sizes": [(page.width, page.height) for page in scene.pages],
        "test": scene.test_id,
        "questions": [question._asdict() for question in scene.questions],
    }
    yield (
        Template(_part("page.html"))
        .substitute(
            language=scene.language,
            title=escape(scene.printable_title),
            style=_part("viewer.css"),
            images=images,
            # Encoded, so that a glance at the source does not give the gaps away.
            settings=b64encode(json.dumps(settings).encode()).decode(),
            script="\n".join(map(_part, ("stage.js", "blind-test.js", "main.js"))),
        )
        .encode()
    )


def _part(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")
