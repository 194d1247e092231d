"""Turns the notebook that papermill leaves into one for readers, and for git."""

import ast
import os
import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote, unquote

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from fjsp.analysis.text import anchor
from fjsp.locations import PROJECT, project_file

_SOURCES = PROJECT / "notebooks"
_COMMITTED_COPIES = PROJECT / "notebooks/executed"  # those that come with the project
_ADDED = {"tags": ["added"]}  # marks a cell that this module adds
_ADDED_OUTCOME = {"tags": ["added", "outcome"]}
_MAIN_HEADING = re.compile(r"^## +(.+)", re.MULTILINE)
_CODE_BLOCK = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
_FEWEST_HEADINGS_FOR_CONTENTS = 5
# The target of a Markdown link, up to its anchor, unless it is a web address or an absolute path.
_RELATIVE_LINK = re.compile(r"\]\((?!\w+:|/)(?P<target>[^)#\s]+)")


def tidy(notebook: NotebookNode, source: Path, executed: Path, others: Mapping[str, str]) -> None:
    """Rearrange in place a notebook that ran from `source`, and is to be saved as `executed`.

    `others` has the paths of the study's executed analysis notebooks by name, for links to them.
    """
    cells = notebook.cells
    _remove_stderr(cells)
    _join_parameter_cells(cells)
    below_title = 1 if cells[0].cell_type == "markdown" else 0
    outcomes = _take_outcomes(cells)
    contents = _contents(cells[below_title:])
    cells[below_title:below_title] = outcomes + contents
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = _with_moved_links(cell.source, source.parent, executed.parent, others)
    cells.insert(below_title, _navigation_cell(executed, others))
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
    """Remove the Markdown outputs of the cells tagged `outcome`, and return them as new cells.

    They state the notebook's findings, which a reader should meet first.
    """
    new_cells = []
    for cell in _cells_tagged(cells, "outcome"):
        for output in list(cell.get("outputs", [])):
            if text := output.get("data", {}).get("text/markdown"):
                new_cells.append(new_markdown_cell(text, metadata=_ADDED_OUTCOME))
                cell.outputs.remove(output)
    return new_cells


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
    markdown: str, old_folder: Path, new_folder: Path, others: Mapping[str, str]
) -> str:
    """Return text whose links, written for `old_folder`, work from `new_folder`."""

    def moved(link: re.Match[str]) -> str:
        target = Path(os.path.abspath(old_folder / unquote(link["target"])))
        if target.is_relative_to(PROJECT):
            target = project_file(target.relative_to(PROJECT))
        # A picture is missing while another notebook draws it anew, but its link must move too.
        if not target.exists() and target.suffix != ".png":
            return link[0]
        if target.suffix == ".ipynb":
            target = _executed_copy(target, others)
        return "](" + _link(target, new_folder)

    return _RELATIVE_LINK.sub(moved, markdown)


def _executed_copy(source: Path, others: Mapping[str, str]) -> Path:
    """Return the study's executed copy of a notebook, or the committed copy, or else the source."""
    if source.stem in others:
        return Path(others[source.stem])
    committed = _COMMITTED_COPIES / os.path.relpath(source, _SOURCES)
    return committed if committed.exists() else source


def _navigation_cell(executed: Path, others: Mapping[str, str]) -> NotebookNode:
    """Return a cell with links to the index of notebooks, and to the other analysis notebooks."""
    enclosing = [folder for folder in executed.parents if folder.name == "executed"]
    index = (enclosing[0] if enclosing else executed.parent) / "README.md"
    links = [f"[All notebooks]({_link(index, executed.parent)})"]
    for name, file in others.items():
        if name != executed.stem:
            links.append(f"[`{name}`]({_link(Path(file), executed.parent)})")
    return new_markdown_cell(" · ".join(links), metadata=_ADDED)


def _link(file: Path, from_folder: Path) -> str:
    return quote(os.path.relpath(file, from_folder))


def _remove_what_varies(notebook: NotebookNode) -> None:
    """Remove times, paths, versions and random ids, so that equal runs give equal files."""
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook.metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5  # the first whose cells have ids
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags")
        cell.metadata = {"tags": tags} if tags else {}
