"""Reads what an analysis notebook says about itself: its title, its inputs and its outputs.

The inputs and outputs stand in the cell with the tag `parameters`, as docs/workflow.md describes:

    study_file = None
    folder = "results/interactive"
    inputs = ["runs", "data/claims.yaml"]
    outputs = {"spread": "The spread of makespans.", "worst.csv": "Each algorithm's worst run."}
"""

import ast
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError

RUNS = "runs"  # among the inputs, this stands for the study's stored runs
_PLAIN_FILE_NAME = re.compile(r"\w[\w .,+=()-]*")
_SECTION_HEADING = re.compile(r"^##+ +(.+)", re.MULTILINE)
_IPYTHON_COMMAND = re.compile(r"^[%!].*", re.MULTILINE)


@dataclass(frozen=True)
class Declaration:
    """What a notebook says about itself."""

    title: str
    inputs: list[str]  # files, patterns, or RUNS
    outputs: dict[str, str]  # the caption of each, which may be empty
    sections: dict[str, str]  # the heading under which each output is written, or ""


class _Cell(NamedTuple):
    kind: str
    text: str
    tags: list[str]


def mentions_outputs(path: Path) -> bool:
    """Tell whether any line of a notebook sets `outputs`.

    The file is searched as text and not parsed, so a damaged notebook raises no error here.
    """
    # In the file, a line starts a JSON string or follows an escaped line break.
    start_of_line = r'(^\s*"|"source": \[?"|\\n)'
    return bool(re.search(start_of_line + "outputs *=", path.read_text("utf-8"), re.MULTILINE))


def read_declaration(path: Path) -> Declaration:
    """Return what a notebook declares, without running it, or raise an InputError."""
    cells = _read_cells(path)
    if re.search("[{}]", path.stem):
        raise InputError(f"{path}: Snakemake cannot use a name with braces")
    values = _parameter_values(path, cells)
    inputs = values.get("inputs", [RUNS])
    outputs = values.get("outputs", {})
    if _is_list_of_texts(outputs):
        outputs = dict.fromkeys(outputs, "")

    has_captions = isinstance(outputs, dict) and _is_list_of_texts(list(outputs.values()))
    if not (_is_list_of_texts(inputs) and has_captions):
        raise InputError(
            f"{path}: `inputs` must be a list of files, and `outputs` a list or {{file: caption}}, "
            "written out in full"
        )
    for file in outputs:
        if not _PLAIN_FILE_NAME.fullmatch(str(file)):
            raise InputError(f"{path}: the output {file!r} must be a plain file name")
    sections = {file: _section_that_writes(file, cells) for file in outputs}
    return Declaration(_heading(cells[0]) or path.stem, inputs, outputs, sections)


def _section_that_writes(output: str, cells: list[_Cell]) -> str:
    """Return the heading above the first code that has an output's name in quotes, or ""."""
    # For the output "ranking.csv", this matches "ranking" and "ranking.csv", in either quotes.
    quoted_name = re.compile(f"[\"']{re.escape(Path(output).stem)}[\"'.]")
    section = ""
    for cell in cells:
        if cell.kind == "markdown":
            headings = _SECTION_HEADING.findall(cell.text)
            section = headings[-1] if headings else section
        elif "parameters" not in cell.tags and quoted_name.search(cell.text):
            return section
    return ""


def _read_cells(path: Path) -> list[_Cell]:
    try:
        return [
            _Cell(cell["cell_type"], "".join(cell["source"]), cell["metadata"].get("tags", []))
            for cell in json.loads(path.read_bytes())["cells"]
        ]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: cannot be read as a notebook ({error})") from None


def _heading(cell: _Cell) -> str | None:
    heading = re.match(r"# +(.*)", cell.text)
    return heading[1] if heading and cell.kind == "markdown" else None


def _parameter_values(path: Path, cells: list[_Cell]) -> dict[str, Any]:
    """Return the values that the cell with the tag `parameters` sets, by name."""
    tagged = [number for number, cell in enumerate(cells, start=1) if "parameters" in cell.tags]
    if not tagged:
        raise InputError(
            f"{path}: no cell has the tag `parameters`, so the workflow cannot tell it which study "
            "to use. Tag the cell that sets `study_file` and `folder` (in JupyterLab: the gears on "
            "the right, then Add Tag)"
        )
    number = tagged[0]
    try:
        values = _assigned_values(cells[number - 1].text)
    except SyntaxError as error:
        raise InputError(f"{path}, cell {number}, line {error.lineno}: {error.msg}") from None
    for name in ("study_file", "folder"):
        if name not in values:
            raise InputError(f"{path}, cell {number}: the parameters cell must set `{name}`")
    return values


def _assigned_values(code: str) -> dict[str, Any]:
    """Return what some code assigns to each name, or None where it would have to be run."""
    values = {}
    for statement in ast.parse(_IPYTHON_COMMAND.sub("", code)).body:
        if not isinstance(statement, ast.Assign | ast.AnnAssign):
            continue
        try:
            value = ast.literal_eval(statement.value or "None")
        except (ValueError, TypeError):
            value = None
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                values[node.id] = value
    return values


def _is_list_of_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)
