"""The nclx colour tags of an AVIF's primary item. A gain map is another item, with its own."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

from .. import files
from ..code_points import of_nclx
from .boxes import boxes, find
from .tags import Tags


def read(image: Any, info: dict[Any, Any]) -> Tags:
    """The tags, given the image's `info`. A profile comes before nclx."""
    stored = files.remembered(image, _tags_of_file)
    return Tags(info) if info.get("icc_profile") else stored._replace(info=info)


def _tags_of_file(image: Any) -> Tags:
    with suppress(LookupError, *files.UNREADABLE), files.file_of(image) as file:
        files.reopen(image, file)
        file.seek(0)
        for name, content in _properties_of_primary_item(file):
            if name == b"colr" and content.startswith(b"nclx"):
                return Tags({}, code_points=of_nclx(*struct.unpack_from(">HH", content, 4)))
        return Tags({})
    return Tags({}, are_lost=True)


def _properties_of_primary_item(file: IO[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The boxes in "ipco" that "ipma" associates with the item that "pitm" names."""
    meta = dict(boxes(io.BytesIO(find(file, b"meta").read()[4:])))  # after its version and flags
    if b"pitm" not in meta:  # An animation need have no items.
        return
    primary = int.from_bytes(meta[b"pitm"][4:])
    properties = list(boxes(find(io.BytesIO(meta[b"iprp"]), b"ipco")))
    for name, content in boxes(io.BytesIO(meta[b"iprp"])):
        if name == b"ipma":
            yield from (properties[index - 1] for index in _indexes(content, primary) if index)


def _indexes(ipma: bytes, wanted: int) -> Iterator[int]:
    """The indexes of an item's properties, which count from 1."""
    table = io.BytesIO(ipma)
    version, flags, entries = struct.unpack(">B2xBI", table.read(8))
    item_bytes = 4 if version else 2
    # The first bit of an index only says whether the property is essential.
    index_bytes, mask = (2, 0x7FFF) if flags & 1 else (1, 0x7F)
    for _ in range(entries):
        item = int.from_bytes(table.read(item_bytes))
        (count,) = table.read(1)
        indexes = [int.from_bytes(table.read(index_bytes)) & mask for _ in range(count)]
        if item == wanted:
            yield from indexes
