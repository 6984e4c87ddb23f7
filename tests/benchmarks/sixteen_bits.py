"""The time to read a 16-bit colour file, over that of Pillow's own decoding of its high bytes."""

import io
import struct
from functools import partial
from zlib import compress, crc32

import numpy as np
import tifffile
from PIL import Image
from skimage.data import coffee
from timing import best_times, row, table

from colour_oklchplus._input.loading import load


def as_PNG(codes):
    """Pillow writes no 16-bit colour."""
    height, width, _ = codes.shape
    lines = np.pad(codes.astype(">u2").view(np.uint8).reshape(height, -1), [(0, 0), (1, 0)])
    header = struct.pack(">IIBB3x", width, height, 16, 2)
    chunks = [b"IHDR" + header, b"IDAT" + compress(lines, 1), b"IEND"]
    framed = [(len(x) - 4).to_bytes(4) + x + crc32(x).to_bytes(4) for x in chunks]
    return b"".join([b"\x89PNG\r\n\x1a\n", *framed])


def as_TIFF(codes, **options):
    tifffile.imwrite(file := io.BytesIO(), codes, **options)
    return file.getvalue()


def sixteen_bits(share, rounds):
    """`share` shrinks the photograph."""
    high = np.uint16(Image.fromarray(coffee()).resize((4000, max(1, int(3000 * share)))))
    codes = high << 8 | np.random.default_rng(0).integers(0, 256, high.shape, np.uint16)
    writers = {
        "PNG": as_PNG,
        "TIFF": as_TIFF,
        "TIFF, deflated": partial(as_TIFF, compression="zlib"),
    }
    table("16-bit file of 12 megapixels", "Time over Pillow's")
    for name, write in writers.items():
        file = write(codes)

        def read(function, file=file):
            return function(Image.open(io.BytesIO(file)))

        readers = [partial(read, np.asarray), partial(read, partial(load, "image"))]
        theirs, time = best_times(readers, rounds)
        row(name, f"{time / theirs:.1f}")
