"""What a panel may ask about the chart that it is part of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from chartgen.arrays import Floats, floats
from chartgen.colour.models import changes_for, make_model
from chartgen.colour.models.model import Model
from chartgen.colour.surround import Surround
from chartgen.devices.device import convert_values
from chartgen.devices.reproduction import Reproduction
from chartgen.fonts import Face
from chartgen.layout.settings import ChartSettings
from chartgen.scene.items import Paint
from chartgen.support.sources import NameOrFile
from chartgen.support.words import Wording, decimal_mark, markup_of, say
from chartgen.typesetting.lettering import SMALLEST_TEXT, Lettering, set_text
from chartgen.typesetting.markup import warn_of_changed_formulae, with_literal_paths, with_references
from chartgen.typesetting.paragraphs import TextStyle, set_line

BODY_SIZE = 9.0
# Below this Y, black has less than the contrast of 3 to 1 that WCAG 2 asks of marks and large text.
_DARKEST_UNDER_BLACK_INK = 10.0
_DIM_INK = 0.4  # legible on black, yet adds little stray light


class Medium(NamedTuple):
    """The page that is drawn on. Panels work in layout units, which are points on A4."""

    width: float
    height: float
    scale: float  # points or pixels of the file for one layout unit
    mm: float  # layout units for one millimetre
    in_pixels: bool
    true_size: bool  # False where nobody knows how large a pixel will be
    is_image: bool
    interactive: bool


class ModelCache:
    """The models of one chart, with its surround and constants. Each is built once."""

    def __init__(self, settings: ChartSettings, surround: Surround) -> None:
        self._settings = settings
        self._surround = surround
        self.built: dict[NameOrFile, Model] = {}

    def get(self, name: NameOrFile) -> Model:
        if name not in self.built:
            changes = changes_for(name, self._settings.constant_changes, self._settings.model)
            self.built[name] = make_model(name, self._surround, changes)
        return self.built[name]


@dataclass(frozen=True)
class Context:
    settings: ChartSettings
    medium: Medium
    devices: Callable[[str | None], Reproduction]  # by a panel's own device; for None, the chart's
    models: ModelCache
    on_surround: bool = False  # the page itself is the surround, as on a screen
    on_black: bool = False  # the page is a black screen
    device_name: str | None = None  # the panel's own
    size: float = BODY_SIZE  # of type
    test_name: str = ""  # of a blind test
    earlier_test_name: str = ""
    equations: Mapping[str, str] = field(default_factory=dict)  # the number for each label
    is_excerpt: bool = False  # the page is a figure for another text

    def on(self, device: str | None) -> "Context":
        """This context, for a panel that has its own device."""
        return replace(self, device_name=device) if device else self

    def at_size(self, size: float) -> "Context":
        return replace(self, size=size)

    @cached_property
    def reproduction(self) -> Reproduction:
        return self.devices(self.device_name)

    @property
    def surround(self) -> Surround:
        return self.reproduction.surround

    def model(self, name: NameOrFile | None = None) -> Model:
        return self.models.get(name or self.settings.model)

    def paint(self, values: Floats) -> Paint:
        """Device values as they are."""
        device = self.reproduction.device
        profile = device.profile() if self.settings.tag else None
        return Paint(device.space, tuple(values.tolist()), profile)

    def colour(self, XYZ: Floats) -> Paint:
        return self.paint(self.reproduction.values_for(XYZ))

    def tint(self, red: float, green: float, blue: float) -> Paint:
        """A colour for text and curves. It need not be exact, and on paper a grey is black ink alone."""
        chart = self.devices(None)
        if red == green == blue and chart.device.space != "cmyk" and not self.medium.is_image:
            return Paint("gray", (red,))
        values = chart.device.from_rgb(floats([red, green, blue]))
        return Paint(chart.device.space, tuple(chart.quantizer.without_dither().hold(values, chart.device).tolist()))

    def plain(self, paint: Paint) -> Paint:
        """`paint` in its own space where the file can mix spaces, and converted where it cannot."""
        if not self.medium.is_image:
            return paint
        return self.tint(*convert_values(floats(paint.values), paint.space, "rgb"))

    @cached_property
    def black(self) -> Paint:
        return self.tint(0, 0, 0)

    @cached_property
    def ink(self) -> Paint:
        """The paint for text and lines on the page itself."""
        if self.on_black:
            return self.tint(_DIM_INK, _DIM_INK, _DIM_INK)
        return self.ink_on_surround if self.on_surround else self.black

    @cached_property
    def ink_on_surround(self) -> Paint:
        return self.ink_on(self.surround.Y)

    def ink_on(self, Y: float) -> Paint:
        """Black, or white where the background is too dark for that."""
        return self.tint(1, 1, 1) if Y < _DARKEST_UNDER_BLACK_INK else self.black

    @property
    def small(self) -> float:
        """The size of labels and notes."""
        return max(SMALLEST_TEXT, round(0.8 * min(self.size, BODY_SIZE), 1))

    def type(self, size: float | None = None, face: Face = "regular") -> TextStyle:
        return TextStyle(size or self.size, face, decimal_mark(self.settings.lang))

    def say(self, wording: Wording) -> str:
        """As markup, with the numbers of the equations that it cites."""
        text = with_literal_paths(markup_of(wording, self.settings.lang))
        warn_of_changed_formulae(text)
        return with_references(text, self.equations)

    def name(self, wording: Wording) -> str:
        """A name or title as it was typed, in the chart's language. Make it `literal` to put it into markup."""
        return say(wording, self.settings.lang)

    def line(self, wording: Wording, size: float | None = None, face: Face = "regular") -> Lettering:
        """One line of prose with `$formulae$`."""
        return set_line(self.say(wording), self.type(size, face))

    def number(self, numeral: str, size: float | None = None) -> Lettering:
        """A number that Python formatted, with a real minus and the language's decimal mark."""
        printed = numeral.replace("-", "−").replace(".", decimal_mark(self.settings.lang))
        return set_text(printed, size or self.size)
