"""Turns the notebook that papermill leaves into one for readers, and for git."""

import ast
import os
import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from fjsp.analysis.text import anchor, plain
from fjsp.locations import INTERACTIVE, PROJECT, portable_path, project_file
from workflow.planning.notebook_sources import OF_OPTIONAL_TARGETS, OF_PAPER

_SOURCES = PROJECT / "notebooks"
_COMMITTED_COPIES = PROJECT / "notebooks/executed"  # those that come with the project
_ADDED = {"tags": ["added"]}  # marks a cell that this module adds
_ADDED_OUTCOME = {"tags": ["added", "outcome"]}
_NOTE_ON_OUTCOME = (
    "# The outcome, moved up. If you run the notebook, it appears in its own cell instead."
)
_MAIN_HEADING = re.compile(r"^## +(.+)", re.MULTILINE)
_CODE_BLOCK = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
_FEWEST_HEADINGS_FOR_CONTENTS = 5
_CODE_OR_RELATIVE_LINK = re.compile(
    r"""
    (?P<ticks>`+).*?(?P=ticks)               # code, in which a[i](x) is no link
    | \]\((?!\w+:|/)(?P<target>[^)\#\s]+)   # a link up to its anchor, unless it is absolute
    """,
    re.VERBOSE | re.DOTALL,
)
# As JupyterLab would save them, but for the version of Python, which differs between machines.
_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
_LANGUAGE = {
    "codemirror_mode": {"name": "ipython", "version": 3},
    "file_extension": ".py",
    "mimetype": "text/x-python",
    "name": "python",
    "nbconvert_exporter": "python",
    "pygments_lexer": "ipython3",
}


def tidy(notebook: NotebookNode, source: Path, executed: Path, others: Mapping[str, str]) -> None:
    """Rearrange in place a notebook that ran from `source`, and is to be saved as `executed`.

    `others` has the paths of the study's executed analysis notebooks by name, for links to them.
    """
    cells = notebook.cells
    _remove_stderr(cells)
    _join_parameter_cells(cells)
    below_title = 1 if cells[0].cell_type == "markdown" else 0
    moved = partial(_with_moved_links, source=source, executed=executed, others=others)
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = moved(cell.source)
    outcomes = _take_outcomes(cells)
    for outcome in outcomes:
        outcome.data["text/markdown"] = moved(outcome.data["text/markdown"])

    added = [_navigation_cell(source, executed, others)]
    if outcomes:
        # As a cell's outputs, they vanish when the notebook is run again, so none is shown twice.
        added.append(new_code_cell(_NOTE_ON_OUTCOME, outputs=outcomes, metadata=_ADDED_OUTCOME))
    cells[below_title:below_title] = added + _contents(cells[below_title:])
    _remove_what_varies(notebook)


def _cells_tagged(cells: list[NotebookNode], tag: str) -> list[NotebookNode]:
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def _remove_stderr(cells: list[NotebookNode]) -> None:
    """Remove progress lines and warnings, which differ from call to call. The log has them."""
    for cell in cells:
        for output in list(cell.get("outputs", [])):
            if output.get("name") == "stderr":
                cell.outputs.remove(output)


def _join_parameter_cells(cells: list[NotebookNode]) -> None:
    """Show the values that ran in one cell, in place of the defaults and papermill's overrides.

    If the cell of defaults does more than set values, both cells stay, since both tell what ran.
    """
    default_cells = _cells_tagged(cells, "parameters")
    injected_cells = _cells_tagged(cells, "injected-parameters")
    if not default_cells or len(injected_cells) != 1:
        return
    defaults = default_cells[0]
    injected = injected_cells[0]
    if defaults.outputs or not _only_sets_values(defaults.source):
        return

    overridden = _names_in(ast.parse(injected.source))
    lines = [injected.source.rstrip()]
    for statement in ast.parse(defaults.source).body:
        names = _names_in(statement)
        if names <= overridden:
            continue
        if names & overridden:
            return  # as in `a = b = 1`, of which only `a` is overridden
        lines.append(ast.get_source_segment(defaults.source, statement) or "")
    injected.source = "\n".join(lines)
    injected.metadata["tags"] = ["parameters", "injected-parameters"]
    cells.remove(defaults)


def _only_sets_values(code: str) -> bool:
    """Tell whether each statement of some code has a value that is written out in full."""
    try:
        for statement in ast.parse(code).body:
            # A statement without a value, such as an import, gives "", which raises too.
            ast.literal_eval(getattr(statement, "value", ""))
    except (SyntaxError, ValueError, TypeError):
        return False
    return True


def _names_in(code: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(code) if isinstance(node, ast.Name)}


def _take_outcomes(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Remove the Markdown outputs of the cells tagged `outcome`, and return them.

    They state the notebook's findings, which a reader should meet first.
    """
    outcomes = []
    for cell in _cells_tagged(cells, "outcome"):
        for output in list(cell.get("outputs", [])):
            if "text/markdown" in output.get("data", {}):
                outcomes.append(output)
                cell.outputs.remove(output)
    return outcomes


def _contents(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Return a cell with a link to each main heading of these cells, or none if they are few."""
    headings = []
    for cell in cells:
        if cell.cell_type == "markdown":
            headings += _MAIN_HEADING.findall(_CODE_BLOCK.sub("", cell.source))
    if len(headings) < _FEWEST_HEADINGS_FOR_CONTENTS:
        return []
    items = [f"- [{heading}]({anchor(heading)})" for heading in headings]
    return [new_markdown_cell("\n".join(["**Contents**", "", *items]), metadata=_ADDED)]


def _with_moved_links(
    markdown: str, source: Path, executed: Path, others: Mapping[str, str]
) -> str:
    """Return text whose links, written for the notebook `source`, work from its `executed` copy.

    It never asks whether a target exists, since another job may be making that file anew.
    """

    def moved(match: re.Match[str]) -> str:
        if match["ticks"]:
            return match[0]
        target = Path(os.path.abspath(source.parent / unquote(match["target"])))
        if target.is_relative_to(PROJECT):
            target = project_file(target.relative_to(PROJECT))
        if target.suffix == ".ipynb":
            target = _executed_copy(target, others)
        return "](" + _link(target, executed.parent)

    return _CODE_OR_RELATIVE_LINK.sub(moved, markdown)


def _executed_copy(source: Path, others: Mapping[str, str]) -> Path:
    """Return the study's executed copy of a notebook, or the committed copy, or else the source."""
    if source.stem in others:
        return Path(others[source.stem])
    key = os.path.relpath(source.with_suffix(""), _SOURCES)
    return _COMMITTED_COPIES / f"{key}.ipynb" if key in OF_PAPER + OF_OPTIONAL_TARGETS else source


def _navigation_cell(source: Path, executed: Path, others: Mapping[str, str]) -> NotebookNode:
    """Return a cell with links to the other executed notebooks, and to this one's source."""
    enclosing = [folder for folder in executed.parents if folder.name == "executed"]
    index = (enclosing[0] if enclosing else executed.parent) / "README.md"
    links = [f"[All notebooks]({_link(index, executed.parent)})"]
    for name, file in others.items():
        if name != executed.stem:
            links.append(f"[{plain(name)}]({_link(Path(file), executed.parent)})")
    source_link = f"[{plain(portable_path(source))}]({_link(source, executed.parent)})"
    note = (
        f"*The workflow wrote this copy, and will replace it. Edits belong in its source, "
        f"{source_link}. Run by hand, either one saves only to {INTERACTIVE}.*"
    )
    return new_markdown_cell(f"{' · '.join(links)}\n\n{note}", metadata=_ADDED)


def _link(file: Path, from_folder: Path) -> str:
    return quote(os.path.relpath(file, from_folder))


def _remove_what_varies(notebook: NotebookNode) -> None:
    """Remove times, paths, versions and random ids, so that equal runs give equal files."""
    notebook.metadata = {"kernelspec": _KERNEL, "language_info": _LANGUAGE}
    notebook.nbformat_minor = 5  # the first whose cells have ids
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags")
        cell.metadata = {"tags": tags} if tags else {}
