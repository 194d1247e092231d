"""Sentences and tables in Markdown, so that what a notebook says is computed from its results."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence

from IPython.display import Markdown, display


def plain(text: object) -> str:
    """Text that Markdown will show as it is."""
    return re.sub(r"[\\`*_\[\]<>$&|#~]", lambda mark: f"&#{ord(mark[0])};", str(text))


def listed(items: Iterable[object]) -> str:
    *first, last = [plain(item) for item in items] or ["none"]
    return f"{', '.join(first)} and {last}" if first else last


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The cells are Markdown."""
    lines = [head, [":--"] * len(head), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def say(*sentences: str) -> None:
    """Shows Markdown under the cell."""
    display(Markdown(" ".join(filter(None, sentences))))


def show_source(*functions: Callable[..., object]) -> None:
    code = "\n".join(textwrap.dedent(inspect.getsource(function)) for function in functions)
    say(f"```python\n{code}```")
