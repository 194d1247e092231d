"""LaTeX tables for a paper. They need the package booktabs, and long ones also longtable."""

import math
import re
from collections.abc import Iterable, Sequence

MOST_LINES_ON_A_PAGE = 42  # rows, and the rules between them
_MOST_COLUMNS_THAT_FIT = 4
# The start of a box that shrinks a table to the line's width, if graphicx is loaded.
_SHRINK_TO_FIT = [
    r"\providecommand{\resizebox}[3]{#3}% With graphicx, a table that is too wide shrinks.",
    r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
]

_ESCAPES = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # Braces keep these from being read as part of the command or ligature before them.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": "{`}",
}
_IN_EVERY_FONT = re.compile(
    r"""
    [ -~]               # printable ASCII
    | [À-ÏÑ-Ýß-ïñ-ýÿ]   # most of Latin-1's upper half, without eth and thorn
    """,
    re.VERBOSE,
)
_START_OF_LIGATURE = re.compile(
    r"""
    ([-,'])   # LaTeX would merge two of these into a dash or a quotation mark
    (?=\1)    # the same character follows
    """,
    re.VERBOSE,
)


def escape(text: object) -> str:
    r"""Escape text, so that LaTeX shows it as it is.

    A letter that pdfLaTeX lacks shows there as its code point, such as [U+8F66]. XeLaTeX and
    LuaLaTeX show the letter itself.

    Parameters
    ----------
    text : object
        The name of an algorithm or an instance, or anything else that `str` takes.

    Returns
    -------
    str
        LaTeX for a cell or a caption.

    Examples
    --------
    >>> print(escape("S1 ga_population=20, 5%"))
    S1 ga\_population=20, 5\%
    """
    escaped = "".join(_escape_character(character) for character in str(text))
    return _START_OF_LIGATURE.sub(r"\1{}", escaped)  # so "--" becomes "-{}-"


def _escape_character(character: str) -> str:
    """Return LaTeX for one character, with its code point for engines that cannot show it."""
    if _IN_EVERY_FONT.match(character):
        return _ESCAPES.get(character, character)
    code_point = f"{{[U+{ord(character):04X}]}}"
    if not character.isprintable():
        return code_point
    # Only the engines that know Unicode define \Umathchar.
    return rf"{{\ifdefined\Umathchar {character}\else{code_point}\fi}}"


def number(value: float, format_spec: str = ".2f") -> str:
    """Format a number for a cell, with a proper minus sign. NaN becomes a dash."""
    if math.isnan(value):
        return "--"
    return format(value, format_spec).replace("-", "$-$")


def table(
    caption: str,
    label: str,
    align: str,
    head: Sequence[str],
    groups: Iterable[Sequence[Sequence[str]]],
) -> str:
    r"""Lay out a table in the style of booktabs. One that is too long for a page is a longtable.

    The caption, the headings and the cells are LaTeX, so pass names through `escape`.

    Parameters
    ----------
    caption : str
        The text above the table.
    label : str
        The table's name in references, without the prefix `tab:`.
    align : str
        A letter for each column, such as "lrr".
    head : sequence of str
        The heading of each column.
    groups : iterable
        Groups of rows, between which a rule is drawn. A row is a sequence of cells.

    Returns
    -------
    str
        The whole environment. Its first line is a comment that names the packages it needs.

    Examples
    --------
    >>> rows = [["K1", "11"], ["K3", "7"]]
    >>> print(table("Optima.", "optima", "lr", ["Instance", "Makespan"], [rows]))
    % Needs \usepackage{booktabs}
    \begin{table}
    \centering\footnotesize
    \caption{Optima.}\label{tab:optima}
    \begin{tabular}{lr}
    \toprule
    Instance & Makespan \\
    \midrule
    K1 & 11 \\
    K3 & 7 \\
    \bottomrule
    \end{tabular}
    \end{table}
    """
    title = rf"\caption{{{caption}}}\label{{tab:{label}}}"
    body = []
    for rows in groups:
        body.append(r"\midrule")
        body.extend(_row(cells) for cells in rows)

    if len(body) > MOST_LINES_ON_A_PAGE:
        return _table_over_pages(title, align, _row(head), body)
    return _floating_table(title, align, _row(head), body)


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _floating_table(title: str, align: str, head_row: str, body: list[str]) -> str:
    """Wrap the rows in a `table` environment, which stays on one page."""
    is_wide = head_row.count(" & ") >= _MOST_COLUMNS_THAT_FIT
    lines = [
        r"% Needs \usepackage{booktabs}",
        r"\begin{table}",
        r"\centering\footnotesize",
        title,
        *(_SHRINK_TO_FIT if is_wide else []),
        rf"\begin{{tabular}}{{{align}}}",
        r"\toprule",
        head_row,
        *body,
        r"\bottomrule",
        r"\end{tabular}" + ("}" if is_wide else ""),
        r"\end{table}",
    ]
    return "\n".join(lines)


def _table_over_pages(title: str, align: str, head_row: str, body: list[str]) -> str:
    """Wrap the rows in a `longtable` environment, which repeats the head on every page."""
    lines = [
        r"% Needs \usepackage{booktabs,longtable}",
        rf"\begin{{longtable}}{{{align}}}",
        title + r" \\",
        r"\toprule",
        head_row,
        r"\midrule\endfirsthead",
        r"\toprule",
        head_row,
        r"\midrule\endhead",
        *body[1:],  # the head already ends with the first group's rule
        r"\bottomrule",
        r"\end{longtable}",
    ]
    return "\n".join(lines)
