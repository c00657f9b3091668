"""The pictures that prose names: PNG, JPEG or SVG, from the problem file's own folder or below."""

from __future__ import annotations

import base64
import io
import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from xml.parsers import expat

from .._base import limits

_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}
_ACTIVE = {"script", "iframe", "object", "embed", "meta", "set", "animate"}  # elements of an SVG
_ADDRESSES = {"href", "src", "srcset", "base", "poster", "background", "action"}  # and its attributes
_INSIDE = r"#|data:(?:image/(?:png|jpe?g|gif)|font/|application/(?:x-)?font)"
_STYLE_FROM_OUTSIDE = re.compile(rf"""@import|image-set|\\|url\((?![\s"']*(?:{_INSIDE}))""", re.I)
_ORIENTATION = 0x0112  # the EXIF tag


class BadPicture(Exception):
    """Its message goes on from the picture's name."""


class Picture(NamedTuple):
    data: bytes
    ending: str  # png, jpg or svg
    width: float  # this and the height are its natural size, in points
    height: float
    words: str = ""  # the text in an SVG, which needs fonts

    @property
    def url(self) -> str:
        return f"data:{_MEDIA_TYPES[self.ending]};base64,{base64.b64encode(self.data).decode()}"


def from_folder(name: str, folder: Path | None) -> Picture:
    relative = PurePosixPath(name)
    if relative.is_absolute() or ".." in relative.parts or re.search(r"[:\\\0]", name):
        raise BadPicture("must be in this file's folder or below, and named by a path such as figs/loop.png")
    if folder is None:
        raise BadPicture("cannot be found, since this text is in no file; pass the path of a file")
    try:
        path = folder.resolve() / relative
        if path.resolve() != path or path.is_symlink():
            raise BadPicture("is reached by a symbolic link; copy it into this file's folder")
        if not path.is_file():
            raise BadPicture("is missing; its path starts from this file's folder")
        with path.open("rb") as file:
            data = file.read(limits.PICTURE_BYTES + 1)
    except (OSError, RuntimeError):  # the second is a loop of links
        raise BadPicture("cannot be read") from None
    if len(data) > limits.PICTURE_BYTES:
        raise BadPicture(f"is larger than the limit of {limits.PICTURE_BYTES // 1_000_000} MB")
    return _by_content(data)


def from_url(url: str) -> Picture:
    """The inverse of `Picture.url`."""
    try:
        data = base64.b64decode(url.partition(";base64,")[2], validate=True)
    except ValueError:
        raise BadPicture("is not a data URL in base64") from None
    return _by_content(data)


def _by_content(data: bytes) -> Picture:
    return _raster(data) if data.startswith((b"\x89PNG", b"\xff\xd8\xff")) else _Svg(data).picture()


def _raster(data: bytes) -> Picture:
    from PIL import Image, ImageOps

    try:
        image: Image.Image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        image.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise BadPicture("is damaged, or has too many pixels") from None
    is_png = image.format == "PNG"
    dots_an_inch = max(96.0, float(image.info.get("dpi", (96,))[0]))
    if image.getexif().get(_ORIENTATION, 1) != 1:  # pdflatex would show a photograph on its side
        image, upright = ImageOps.exif_transpose(image), io.BytesIO()
        image.save(upright, "PNG" if is_png else "JPEG", quality=92)
        data = upright.getvalue()
    width, height = (72 * pixels / dots_an_inch for pixels in image.size)
    return Picture(data, "png" if is_png else "jpg", width, height)


class _Svg:
    """Reads an SVG, and refuses one that would load another file or run a script."""

    def __init__(self, data: bytes) -> None:
        self.data, self.words, self.styles = data.replace(b"\r\n", b"\n"), "", ""
        self.open: list[str] = []
        self.root: dict[str, str] = {}

    def picture(self) -> Picture:
        if self.data.startswith((b"\xff\xfe", b"\xfe\xff")):
            raise BadPicture("is in UTF-16; save an SVG in UTF-8")
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.StartElementHandler, parser.CharacterDataHandler = self.start, self.text
        parser.EndElementHandler = lambda _: self.open.pop()
        parser.EntityDeclHandler = lambda name, *_: self.refuse(f"the entity {name}")
        parser.ProcessingInstructionHandler = self.instruction
        try:
            parser.Parse(self.data, True)
        except (expat.ExpatError, ValueError, LookupError):
            raise BadPicture("is not a PNG, JPEG or SVG picture") from None
        self.check_style(self.styles)
        return Picture(self.data, "svg", *self.size(), self.words)

    def refuse(self, what: str) -> None:
        raise BadPicture(f"must stand alone, with no script and no other file, but it holds {what}")

    def instruction(self, target: str, _: str) -> None:
        if target == "xml-stylesheet":
            self.refuse("a link to a style sheet")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.open:
            if tag != "http://www.w3.org/2000/svg svg":
                raise BadPicture("is not a PNG, JPEG or SVG picture; an SVG needs its xmlns")
            self.root = attributes
        element = tag.split()[-1].lower()
        self.open.append(element)
        if element in _ACTIVE:
            self.refuse(f"<{element}>")
        allowed = "#|https?://" if element == "a" else _INSIDE  # a hyperlink loads nothing
        for key, value in attributes.items():
            name = key.split()[-1].lower()
            if name.startswith("on") or (name in _ADDRESSES and not re.match(allowed, value)):
                self.refuse(f'{name}="{value[:40]}"')
            if name == "style" or "url(" in value.lower():
                self.check_style(value)

    def text(self, characters: str) -> None:
        if "style" in self.open:
            self.styles += characters
        elif "text" in self.open:
            self.words += characters

    def check_style(self, style: str) -> None:
        if found := _STYLE_FROM_OUTSIDE.search(style):
            self.refuse(style[found.start() :][:40].split("\n")[0])

    def size(self) -> tuple[float, float]:
        width, height = (_length(self.root.get(key, "")) for key in ("width", "height"))
        box = [_length(x) for x in self.root.get("viewBox", "").replace(",", " ").split()[2:]]
        if width and height:
            return width, height
        if len(box) == 2 and all(box):
            return box[0], box[1]
        return 225.0, 112.5  # as a browser has it


def _length(text: str) -> float:
    """In points; 0 for a length that depends on the page."""
    found = re.fullmatch(r"\s*(\d{1,9}(?:\.\d*)?)\s*([a-z]*)\s*", text)
    return float(found[1]) * _POINTS.get(found[2], 0.0) if found else 0.0
