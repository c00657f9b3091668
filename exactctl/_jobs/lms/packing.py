"""ZIP and XML files, with the same bytes on every run."""

from __future__ import annotations

import io
import re
import stat
import zipfile
from collections.abc import Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def zipped(files: Mapping[str, str | bytes], programs: tuple[str, ...] = ()) -> bytes:
    """The `programs` among the files may be executed."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the mode counts
            entry.external_attr = (stat.S_IFREG | (0o755 if name in programs else 0o644)) << 16
            data = content.encode("utf-8", "replace") if isinstance(content, str) else content
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """New elements along a path such as material/mattext. The last gets the text and the attributes."""
    for tag in path.split("/"):
        parent = ElementTree.SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml_of(root: Element) -> bytes:
    ElementTree.indent(root)
    body = _NOT_XML.sub(" ", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()
