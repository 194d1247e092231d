"""Gives the pictures of an executed notebook an alt text, and makes them small enough for git."""

import base64
import io
import re
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode
from PIL import Image

_PNG = "image/png"
_HEADING = re.compile(r"^#+ +(.+)", re.MULTILINE)


def finish_pictures(cells: list[NotebookNode], captions: Mapping[str, str]) -> None:
    """Describe and compress each picture of these cells, in place.

    `captions` are those of the notebook's outputs, by file name. A picture's alt text is the
    caption of the output that its cell names, or else the `alt` in the cell's metadata, or else the
    last heading.
    """
    heading = ""
    for cell in cells:
        if cell.cell_type == "markdown":
            heading = [heading, *_HEADING.findall(cell.source)][-1]
        pictures = [output for output in cell.get("outputs", []) if _PNG in output.get("data", {})]
        named = _captions_named_in(cell.source, captions)
        for picture in pictures:
            alt = named.pop(0) if named else cell.metadata.get("alt", heading)
            picture.metadata.setdefault(_PNG, {}).setdefault("alt", alt)
            picture.data[_PNG] = _with_palette(picture.data[_PNG])


def _captions_named_in(code: str, captions: Mapping[str, str]) -> list[str]:
    """Return the captions of the pictures whose names some code has in quotes, in that order."""
    of_pictures = {
        Path(file).stem: caption
        for file, caption in captions.items()
        if caption and Path(file).suffix == ".png"
    }
    quoted_words = re.findall(r"""["']([\w-]+)["']""", code)
    return [of_pictures[word] for word in quoted_words if word in of_pictures]


def _with_palette(encoded: str) -> str:
    """Return a PNG in base64 with 256 colours, which suit a plot and take a third of the space."""
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA")
    if picture.getchannel("A").getextrema() != (255, 255):
        return encoded  # it would lose its transparency
    smaller = io.BytesIO()
    reduced = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    reduced.save(smaller, format="png")
    return base64.b64encode(smaller.getvalue()).decode()
