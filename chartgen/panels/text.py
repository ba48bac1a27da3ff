"""Free text and derivations."""

from chartgen.panels.base import Panel
from chartgen.panels.blocks import Content, prose
from chartgen.panels.context import Context
from chartgen.scene.items import Box
from chartgen.words import Wording


class TextPanel(Panel, frozen=True, kw_only=True):
    lines: tuple[Wording, ...]

    def content(self, context: Context, room: Box) -> Content:
        return Content("", prose(context, self.lines, room.width))
