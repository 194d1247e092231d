"""From what papermill leaves to the notebook that is read."""

import ast
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote, unquote

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

EXECUTED = Path(__file__).parents[2] / "notebooks/executed"
ADDED = {"tags": ["added"]}  # marks the cells that the source does not have


def tidy(
    notebook: NotebookNode, source: Path, target: Path, others: Mapping[str, str]
) -> NotebookNode:
    """`others` has the study's executed analysis notebooks, by name. A run has none."""
    for cell in notebook.cells:
        cell.metadata = {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
        for output in list(cell.get("outputs", [])):
            if output.get("name") == "stderr":  # warnings go to the log
                print(output.text, file=sys.stderr, end="")
                cell.outputs.remove(output)
    _join_parameters(notebook.cells)
    top = int(notebook.cells[0].cell_type == "markdown")
    notebook.cells[top:top] = _outcome(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _relink(cell.source, source.parent, target.parent, others)
    notebook.cells.insert(top, _links(target, others))

    # Nothing may differ between equal runs: no times, paths, versions or random ids.
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook.metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    return notebook


def _tagged(cells: list[NotebookNode], tag: str) -> list[NotebookNode]:
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def _join_parameters(cells: list[NotebookNode]) -> None:
    """One cell with the values that ran, in place of the defaults and papermill's overrides."""
    pair = _tagged(cells, "parameters")[:1] + _tagged(cells, "injected-parameters")
    if len(pair) != 2:
        return
    defaults, injected = pair
    try:
        old, new = (ast.parse(cell.source).body for cell in pair)
        for statement in old:
            ast.literal_eval(getattr(statement, "value", ""))
    except (SyntaxError, ValueError, TypeError):
        return  # it does more than set values, so both cells are needed to tell what ran
    overridden = {name for statement in new for name in _names(statement)}
    kept = [statement for statement in old if not _names(statement) <= overridden]
    if defaults.outputs or any(_names(statement) & overridden for statement in kept):
        return
    lines = [ast.get_source_segment(defaults.source, statement) or "" for statement in kept]
    injected.source = "\n".join([injected.source.rstrip(), *lines])
    injected.metadata["tags"] = ["parameters", "injected-parameters"]
    cells.remove(defaults)


def _names(statement: ast.stmt) -> set[str]:
    return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}


def _outcome(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Takes what the cells tagged `outcome` say, so that it can stand before any code."""
    found = []
    for cell in _tagged(cells, "outcome"):
        for output in list(cell.get("outputs", [])):
            if text := output.get("data", {}).get("text/markdown"):
                found.append(new_markdown_cell(text, metadata=ADDED))
                cell.outputs.remove(output)
    return found


def _relink(text: str, old: Path, new: Path, others: Mapping[str, str]) -> str:
    """Links are written for the source's folder. A notebook's leads to its executed copy."""

    def moved(match: re.Match) -> str:
        path = old / unquote(match[1])
        if not path.exists():
            return match[0]
        if path.suffix == ".ipynb" and path.stem in others:
            path = Path(others[path.stem])
        elif path.suffix == ".ipynb":
            committed = EXECUTED / os.path.relpath(path, EXECUTED.parent)
            path = committed if committed.exists() else path
        return "](" + quote(os.path.relpath(path, new))

    return re.sub(r"\]\((?!\w+:|/)([^)#\s]+)", moved, text)


def _links(target: Path, others: Mapping[str, str]) -> NotebookNode:
    top = next((folder for folder in target.parents if folder.name == "executed"), target.parent)
    files = {"All notebooks": top / "README.md"}
    files |= {f"`{name}`": Path(file) for name, file in others.items() if name != target.stem}
    links = [
        f"[{text}]({quote(os.path.relpath(file, target.parent))})" for text, file in files.items()
    ]
    return new_markdown_cell(" · ".join(links), metadata=ADDED)
