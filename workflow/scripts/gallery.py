"""The page of a study's figures and tables: python -m workflow.scripts.gallery TARGET CAPTIONS"""

import csv
import json
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import yaml

from fjsp.analysis.text import plain
from fjsp.experiment.paths import FIGURES, place
from fjsp.files import write_whole
from fjsp.solver.parameters import NAMES

GLOSSARY = yaml.safe_load(Path(__file__).parents[1].joinpath("glossary.yaml").read_bytes())
HEADINGS = {
    "figures": "The paper's figures and tables",
    "figures/report": "From the report",
    "figures/beyond": "From our own experiments",
    "data/inference": "Stored runs and fits of the inference",
    "data/beyond": "Stored runs of our own experiments",
}
FORMATS = {".pdf": "PDF", ".tex": "LaTeX", ".csv": "CSV"}


def meaning(table: str, column: str) -> str:
    """The first that the glossary has; empty for a column of a user's own."""
    if column in NAMES:
        return "the settings of Table 2"
    for tables, columns in GLOSSARY["columns"].items():
        for pattern, text in columns.items():
            if re.fullmatch(tables, table) and re.fullmatch(pattern, column):
                return text
    return ""


def gallery(folder: str, declared: dict[str, str]) -> str:
    """`declared` has the caption of each file that a notebook writes."""
    captions = {
        Path(place(folder, name)): text for name, text in (declared | GLOSSARY["captions"]).items()
    }
    files = [file for file in captions if file.exists()]
    pictures = [file for file in files if file.suffix == ".png"]
    tables = [f for f in files if f.suffix == ".csv" and f.with_suffix(".png") not in pictures]
    lines = ["# Figures and tables", "", "The workflow writes this page, and all that it shows."]
    headings = HEADINGS if folder == FIGURES else {folder: "Pictures, then tables"}
    for subfolder, heading in headings.items():
        lines += ["", f"## {heading}"]
        for file in pictures + tables:
            if file.parent == Path(subfolder):
                lines += _entry(file, folder, plain(" ".join(captions[file].split())))
    return "\n".join([*lines, ""])


def _name(column: str) -> str:
    return f"`{column}`" if re.fullmatch(r"\w+", column) else plain(" ".join(column.split()))


def _entry(file: Path, folder: str, caption: str) -> Iterator[str]:
    def link(path: Path) -> str:
        return quote(os.path.relpath(path, folder))

    beside = {word: file.with_suffix(suffix) for suffix, word in FORMATS.items()}
    links = [f"[{word}]({link(path)})" for word, path in beside.items() if path.exists()]
    yield from ["", f"### `{file.stem}`", "", f"{caption} {' · '.join(links)}".strip()]
    if file.suffix == ".png":
        yield from ["", f"![{caption}]({link(file)})"]
    if beside["CSV"].exists():
        with beside["CSV"].open(encoding="utf-8", errors="replace", newline="") as lines:
            columns = next(csv.reader(lines), [])
        alike: dict[str, list[str]] = {}
        for column in columns:
            alike.setdefault(meaning(file.stem, column), []).append(_name(column))
        yield from ["", "<details><summary>Columns</summary>", ""]
        yield from (f"- {', '.join(names)}: {text}".rstrip(": ") for text, names in alike.items())
        yield from ["", "</details>"]


if __name__ == "__main__":
    target = Path(sys.argv[1])
    write_whole(target, gallery(str(target.parent), json.loads(sys.argv[2])).encode())
