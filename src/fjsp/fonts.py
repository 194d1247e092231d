"""Finds fonts for names in scripts that Matplotlib's own font lacks, such as Chinese."""

import os
import warnings
from collections.abc import Iterable
from functools import cache

from matplotlib import font_manager, get_cachedir
from matplotlib.ft2font import FT2Font

from fjsp.locations import IN_WORKFLOW

DEFAULT_FONT = "DejaVu Sans"  # it ships with Matplotlib, so all machines draw alike
_REGULAR_WEIGHT = 400
_MOST_LISTED_CHARACTERS = 20


def fonts_for(texts: Iterable[str]) -> list[str]:
    """Return the default font's name, then those of installed fonts for the characters it lacks.

    If no font has some character, this warns. The workflow has said so already, before its jobs.
    """
    fonts, missing = _search(frozenset("".join(texts)))
    if missing:
        if not os.environ.get(IN_WORKFLOW):
            warnings.warn(_in_words(missing), stacklevel=2)
        # Matplotlib would warn again, for each of these characters.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
    return list(fonts)


def missing_font(texts: Iterable[str]) -> str:
    """Return a message on the characters of these texts that no font has, or "" if none is."""
    _, missing = _search(frozenset("".join(texts)))
    return _in_words(missing) if missing else ""


def _in_words(missing: frozenset[str]) -> str:
    listed = "".join(sorted(missing))[:_MOST_LISTED_CHARACTERS]
    return (
        f"no installed font has {listed}, so figures show boxes. Install one, such as Noto Sans "
        f"CJK, and then delete Matplotlib's list of fonts in {get_cachedir()}"
    )


@cache
def _search(characters: frozenset[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """Return the names of the fonts to use for these characters, and those that no font has."""
    fonts = [DEFAULT_FONT]
    missing = characters - _drawn_by(font_manager.findfont(DEFAULT_FONT), characters)
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if not missing:
            break
        is_regular = font.weight == _REGULAR_WEIGHT and font.style == "normal"
        has_only_placeholders = "Last Resort" in font.name
        if not is_regular or has_only_placeholders:
            continue
        try:
            covered = _drawn_by(font.fname, missing)
        except (OSError, RuntimeError):  # the font's file is gone or damaged
            continue
        if covered:
            fonts.append(font.name)
            missing -= covered
    return tuple(fonts), missing


def _drawn_by(font_file: str, characters: frozenset[str]) -> set[str]:
    """Return those of the characters that a font can draw."""
    font = FT2Font(font_file)
    return {char for char in characters if font.get_char_index(ord(char))}
