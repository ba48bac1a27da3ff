"""Fillable fields in a PDF: lines of text, and choices as radio buttons."""

from typing import Any

import pydyf

from chartgen.scene.items import Field
from chartgen.writers.operands import numbers
from chartgen.writers.pdf_fonts import add, form_font, stream

_PRINTS = 4
_RADIO = 1 << 15
_TYPED_TEXT = pydyf.String("/Typed 9 Tf 0 g")


class Form:
    def __init__(self, pdf: Any) -> None:
        self._pdf = pdf
        self._fields: dict[str, Any] = {}

    def add_widget(self, field: Field, page_height: float) -> bytes:
        box = field.box
        corners = (box.x, page_height - box.bottom, box.right, page_height - box.y)
        parent = self._parent(field)
        widget = {"Type": "/Annot", "Subtype": "/Widget", "Rect": f"[{numbers(*corners)}]", "F": _PRINTS}
        blank = self._appearance(field, "")
        if field.choice is None:
            looks: dict[str, Any] = {"AP": pydyf.Dictionary({"N": blank}), "DA": _TYPED_TEXT}
        else:
            states = pydyf.Dictionary({field.choice: self._appearance(field, _cross(field)), "Off": blank})
            looks = {"AP": pydyf.Dictionary({"N": states}), "AS": "/Off"}
        reference = add(self._pdf, widget | looks | {"Parent": parent.reference})
        parent["Kids"].append(reference)
        return reference

    def finish(self) -> None:
        if self._fields:
            fonts = pydyf.Dictionary({"Font": pydyf.Dictionary({"Typed": form_font(self._pdf)})})
            fields = pydyf.Array([field.reference for field in self._fields.values()])
            self._pdf.catalog["AcroForm"] = add(self._pdf, {"Fields": fields, "DR": fonts, "DA": _TYPED_TEXT})

    def _parent(self, field: Field) -> Any:
        if field.name not in self._fields:
            kind = {"FT": "/Tx", "DA": _TYPED_TEXT} if field.choice is None else {"FT": "/Btn", "Ff": _RADIO}
            names = {"T": pydyf.String(field.name), "TU": pydyf.String(field.label), "Kids": pydyf.Array()}
            self._fields[field.name] = pydyf.Dictionary(kind | names)
            self._pdf.add_object(self._fields[field.name])
        return self._fields[field.name]

    def _appearance(self, field: Field, drawing: str) -> bytes:
        size = f"[0 0 {numbers(field.box.width, field.box.height)}]"
        keys = {"Type": "/XObject", "Subtype": "/Form", "BBox": size, "Resources": pydyf.Dictionary()}
        return add(self._pdf, stream(drawing.encode(), **keys))


def _cross(field: Field) -> str:
    near, far = numbers(0.2 * field.box.width), numbers(0.8 * field.box.width)
    return f"0 G 1 w {near} {near} m {far} {far} l {near} {far} m {far} {near} l S"
