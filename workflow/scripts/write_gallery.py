"""Writes a page that shows a study's pictures and tables, and one that explains their columns."""

import argparse
import csv
import json
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TypedDict
from urllib.parse import quote

import yaml

from fjsp.analysis.text import anchor, plain
from fjsp.experiment.paths import FIGURES, output_path
from fjsp.files import write_whole
from fjsp.locations import PROJECT
from fjsp.solver.parameters import NAMES

GLOSSARY = yaml.safe_load((PROJECT / "workflow/glossary.yaml").read_bytes())
# The project's own figures and tables lie in these folders. A user's study has just one.
_HEADINGS_OF_COMMITTED_FOLDERS = {
    "figures": "The paper's figures and tables",
    "figures/report": "From the report",
    "figures/beyond": "From our own experiments",
    "data/inference": "Stored runs and fits of the inference",
    "data/beyond": "Stored runs of our own experiments",
}
COLUMNS_PAGE = "columns.md"
_FORMAT_OF_SUFFIX = {".pdf": "PDF", ".tex": "LaTeX", ".csv": "CSV"}


class Section(TypedDict):
    """The place in an executed notebook where a picture or table is made."""

    notebook: str
    heading: str  # empty if it is not known


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--captions", type=json.loads, required=True, help="by file name, as JSON")
    parser.add_argument("--sections", type=json.loads, required=True, help="by stem, as JSON")
    parser.add_argument("--study", required=True, help="its study.json")
    parser.add_argument("--runs", type=json.loads, required=True, help="by file name, as JSON")
    parser.add_argument("--output", type=Path, required=True, help="in the folder of figures")
    options = parser.parse_args()
    captions = options.captions
    for file, kind_of_runs in options.runs.items():
        captions[file] += " " + _settings_that_ran(options.study, timed=kind_of_runs == "timed")
    folder = str(options.output.parent)
    write_whole(options.output, gallery(folder, captions, options.sections).encode())
    write_whole(options.output.with_name(COLUMNS_PAGE), columns_page(folder, captions).encode())


@cache
def _settings_that_ran(study_file: str, timed: bool) -> str:
    """Return a study's settings as its records state them, and its sources of best makespans."""
    from fjsp.analysis.results import open_results  # here, since it is slow to load

    results = open_results(study_file, timed)
    return f"{results.settings} {results.study.best_known_sources}"


def gallery(
    folder: str, declared_captions: Mapping[str, str], sections: Mapping[str, Section]
) -> str:
    """Return the page for a folder of figures.

    `declared_captions` has the caption of each notebook's outputs by file name. `sections` says
    where each is drawn, by the name without its suffix.
    """
    captions = _captions_of_existing_files(folder, declared_captions)
    files = list(captions)
    pictures = [file for file in files if file.suffix == ".png"]
    tables = [file for file in files if file.suffix == ".csv"]
    tables_without_picture = [file for file in tables if file.with_suffix(".png") not in pictures]

    headings = {folder: "Pictures, then tables"}
    if folder == FIGURES:
        headings = _HEADINGS_OF_COMMITTED_FOLDERS
    lines = ["# Figures and tables", "", "The workflow writes this page, and all that it shows."]
    lines.append(f"[Another page]({COLUMNS_PAGE}) explains the columns of each CSV file.")
    for subfolder, heading in headings.items():
        lines += ["", f"## {heading}"]
        for file in pictures + tables_without_picture:
            if file.parent == Path(subfolder):
                caption = _as_plain_line(captions[file])
                page_file = file.with_suffix(".md")
                page = page_file.read_text("utf-8") if page_file in files else ""
                lines += _entry(file, folder, caption, page, sections.get(file.stem))
    return "\n".join([*lines, ""])


def _captions_of_existing_files(folder: str, declared: Mapping[str, str]) -> dict[Path, str]:
    all_captions = {**declared, **GLOSSARY["captions"]}
    captions = {Path(output_path(folder, name)): text for name, text in all_captions.items()}
    return {file: caption for file, caption in captions.items() if file.exists()}


def _entry(file: Path, folder: str, caption: str, page: str, section: Section | None) -> list[str]:
    """Return the lines for one picture or table, with links to its notebook and other formats.

    `page` is the Markdown that its notebook wrote under the same name, if any: a figure's full
    caption, or a table's layout.
    """
    links = []
    if section:
        notebook = _link(Path(section["notebook"]), folder)
        links.append(f"[Notebook]({notebook}{anchor(section['heading'])})")
    for suffix, format_name in _FORMAT_OF_SUFFIX.items():
        if file.with_suffix(suffix).exists():
            links.append(f"[{format_name}]({_link(file.with_suffix(suffix), folder)})")
    description = f"{caption} {' · '.join(links)}".strip()
    if file.suffix != ".png" and not page:  # there is nothing to show, so one line will do
        return ["", f"- `{file.stem}`: {description}"]
    lines = ["", f"### `{file.stem}`", "", description]
    if file.suffix == ".png":
        lines += ["", f"![{caption}]({_link(file, folder)})"]
    if page:
        lines += ["", page.strip()]
    return lines


def columns_page(folder: str, declared_captions: Mapping[str, str]) -> str:
    """Return the page that explains the columns of each CSV file in a folder of figures."""
    files = _captions_of_existing_files(folder, declared_captions)
    lines = ["# The columns of the CSV files", "", "The [gallery](README.md) shows the files."]
    for table in files:
        if table.suffix == ".csv":
            lines += ["", f"## `{table.stem}`", "", *_list_of_columns(table)]
    return "\n".join([*lines, ""])


def _list_of_columns(table: Path) -> list[str]:
    """Return the items of a list that explains a table's columns. Equal meanings share an item."""
    with table.open(encoding="utf-8", errors="replace", newline="") as rows:
        columns = next(csv.reader(rows), [])
    names_by_meaning: dict[str, list[str]] = {}
    for column in columns:
        name = f"`{column}`" if re.fullmatch(r"\w+", column) else _as_plain_line(column)
        names_by_meaning.setdefault(meaning(table.stem, column), []).append(name)

    return [
        f"- {', '.join(names)}: {text}".rstrip(": ") for text, names in names_by_meaning.items()
    ]


def meaning(table: str, column: str) -> str:
    """Return the glossary's first explanation that fits a table's column, or "" if none does."""
    if column in NAMES:
        return "the settings of Table 2"
    for table_pattern, meanings in GLOSSARY["columns"].items():
        for column_pattern, text in meanings.items():
            if re.fullmatch(table_pattern, table) and re.fullmatch(column_pattern, column):
                return text
    return ""


def _as_plain_line(text: str) -> str:
    return plain(" ".join(text.split()))


def _link(file: Path, from_folder: str) -> str:
    return quote(os.path.relpath(file, from_folder))


if __name__ == "__main__":
    main()
