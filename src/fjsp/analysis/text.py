"""Sentences and tables in Markdown, so that what a notebook says is computed from its results."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from urllib.parse import quote

# The characters that mean something to Markdown, to HTML or to MathJax.
_MARKUP_CHARACTER = re.compile(r"[\\`*_\[\]<>$&|#~]")


def plain(text: object) -> str:
    """Escape text, so that Markdown shows it as it is.

    Parameters
    ----------
    text : object
        The name of an algorithm or an instance, or anything else that `str` takes.

    Returns
    -------
    str
        The text, with an HTML character reference in place of each character of markup.

    Examples
    --------
    >>> plain("ga_population=20")
    'ga&#95;population=20'
    """
    return _MARKUP_CHARACTER.sub(lambda match: f"&#{ord(match.group())};", str(text))


def listed(items: Iterable[object]) -> str:
    """Join items into a list in words, for a sentence in Markdown.

    Parameters
    ----------
    items : iterable
        The items. Each is escaped with `plain`.

    Returns
    -------
    str
        The items with commas and a final "and", or "none" if there are none.

    Examples
    --------
    >>> listed(["S1", "S2", "S5"])
    'S1, S2 and S5'
    >>> listed([])
    'none'
    """
    texts = [plain(item) for item in items]
    if not texts:
        return "none"
    if len(texts) == 1:
        return texts[0]
    return f"{', '.join(texts[:-1])} and {texts[-1]}"


def anchor(heading: str) -> str:
    """Return the end of a link to a notebook's heading, as JupyterLab and nbconvert name it.

    Examples
    --------
    >>> anchor("Who is *first*?"), anchor("")
    ('#Who-is-first?', '')
    """
    words = re.sub("[*`]", "", heading).strip().replace(" ", "-")
    return "#" + quote(words, safe="?/:@!$&'+,;=") if words else ""


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Lay out a Markdown table with left-aligned columns.

    Parameters
    ----------
    head : sequence of str
        The heading of each column.
    rows : iterable of sequences
        The cells of each row. They are Markdown, so pass names through `plain`.

    Returns
    -------
    str
        The table, for `say`.

    Examples
    --------
    >>> print(table(["instance", "optimum"], [["K1", 11]]))
    | instance | optimum |
    | :-- | :-- |
    | K1 | 11 |
    """
    left_aligned = [":--"] * len(head)
    return "\n".join(_table_line(cells) for cells in [head, left_aligned, *rows])


def _table_line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def say(*sentences: str) -> None:
    """Show a paragraph of Markdown under a notebook's cell.

    Parameters
    ----------
    *sentences : str
        They are joined with spaces, and empty ones are left out. Pass names through `plain` or
        `listed`, so that they stay text.
    """
    # IPython is slow to import, and scripts use the other functions of this module without it.
    from IPython.display import Markdown, display

    paragraph = " ".join(sentence for sentence in sentences if sentence)
    display(Markdown(paragraph))


def show_source(*functions: Callable[..., object]) -> None:
    """Show the source code of functions or methods under a notebook's cell."""
    sources = [textwrap.dedent(inspect.getsource(function)) for function in functions]
    code = "\n".join(sources)
    say(f"```python\n{code}```")
