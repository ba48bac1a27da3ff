"""What PDF/X-4 (ISO 15930-7) asks of a file beyond an ordinary PDF: known colours, no forms, and its metadata.

The rules are from public descriptions: Wikipedia's "PDF/X", the manual of LaTeX's pdfx package, and the preflight
help of Heidelberg's Prinect.

- The file is PDF 1.6, not encrypted, with a file identifier and all fonts embedded.
- It has one output intent with its profile, and no device colour which that does not describe.
- Each page has a trim box, and there are no forms, annotations, actions or scripts.
- Uncompressed XMP gives the version, title, dates, trapping state and document identifiers.
"""

import uuid
from datetime import datetime
from functools import cache
from typing import cast
from xml.sax.saxutils import escape

import numpy as np
from msgspec import structs

from chartgen.arrays import floats
from chartgen.devices import standard_device
from chartgen.devices.device import Space, convert_values
from chartgen.errors import warn
from chartgen.scene.items import Field, Item, Paint, Patch, Picture, Scene

VERSION = "PDF/X-4"

# --- Brings a scene's colours into line with its output intent.


def conforming(scene: Scene) -> Scene:
    """The scene without form fields, and with every colour in the intent's space or in a profile of its own."""
    space = scene.pixel_format.space
    items = [item for page in scene.pages for item in page.items]
    if space != "cmyk" and any(
        isinstance(item, Patch) and item.sample and item.paint.space == "cmyk" for item in items
    ):
        warn(f"PDF/X for a printer in {space} cannot hold inks, so those patches are converted by PostScript's rule")
    pages = tuple(
        structs.replace(page, items=tuple(_known(item, space) for item in page.items if not isinstance(item, Field)))
        for page in scene.pages
    )
    return structs.replace(scene, pages=pages, is_pdfx=True)


def _known(item: Item, intent: Space) -> Item:
    if isinstance(item, Picture):
        space, profile = _place_for(item.space, item.profile, intent)
        if space == item.space:
            return structs.replace(item, profile=profile)
        codes = np.round(255 * convert_values(item.codes / 255, item.space, space)).astype(np.uint8)
        return structs.replace(item, codes=codes, space=space, profile=profile)
    assert not isinstance(item, Field)
    space, profile = _place_for(item.paint.space, item.paint.profile, intent)
    values = item.paint.values
    if space != item.paint.space:
        values = tuple(convert_values(floats(values), item.paint.space, space).tolist())
    return structs.replace(item, paint=Paint(space, values, profile))


def _place_for(space: Space, profile: bytes | None, intent: Space) -> tuple[Space, bytes | None]:
    """The space and profile for a colour. Plain grey is the black ink of a press, and plain RGB is taken as sRGB."""
    if profile is not None or space == intent or (space, intent) == ("gray", "cmyk"):
        return space, profile
    return ("rgb", _srgb()) if space == "rgb" else (intent, None)


@cache
def _srgb() -> bytes:
    return cast(bytes, standard_device("srgb").profile())


# --- The file's metadata, which must agree with its information dictionary.


def xmp_packet(title: str, producer: str, date: datetime, digest: bytes) -> bytes:
    """`digest` is that of the pages, and makes the document's identifier."""
    identifier = uuid.UUID(bytes=digest[:16], version=4).urn
    properties = {
        "xmp:CreateDate": date.isoformat(),
        "xmp:ModifyDate": date.isoformat(),
        "xmp:MetadataDate": date.isoformat(),
        "xmpMM:DocumentID": identifier,
        "xmpMM:InstanceID": identifier,
        "xmpMM:VersionID": "1",
        "xmpMM:RenditionClass": "default",
        "pdf:Producer": producer,
        "pdf:Trapped": "False",
        "pdfxid:GTS_PDFXVersion": VERSION,
        "dc:format": "application/pdf",
        "dc:title": f'<rdf:Alt><rdf:li xml:lang="x-default">{escape(title)}</rdf:li></rdf:Alt>',
    }
    lines = [
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>',
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">',
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
        '<rdf:Description rdf:about=""',
        ' xmlns:dc="http://purl.org/dc/elements/1.1/"',
        ' xmlns:xmp="http://ns.adobe.com/xap/1.0/"',
        ' xmlns:xmpMM="http://ns.adobe.com/xap/1.0/mm/"',
        ' xmlns:pdf="http://ns.adobe.com/pdf/1.3/"',
        ' xmlns:pdfxid="http://www.npes.org/pdfx/ns/id/">',
        *(f"<{name}>{value}</{name}>" for name, value in properties.items()),
        "</rdf:Description></rdf:RDF></x:xmpmeta>",
        '<?xpacket end="w"?>',
    ]
    return "\n".join(lines).encode()
