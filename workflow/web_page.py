"""Renders one file as a web page: a notebook, a page of Markdown, code, or a folder's listing."""

import html
import logging
import re
from functools import cache
from pathlib import Path
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook
from pygments.formatters import HtmlFormatter

from fjsp.analysis.text import plain
from fjsp.locations import PROJECT

# A browser would offer these files for download, so they are shown as pages.
_LANGUAGE_OF_SUFFIX = {".py": "python", ".smk": "python", ".yaml": "yaml", ".cff": "yaml", "": ""}
_TITLE = re.compile("# +(.+)")


def has_page(file: Path) -> bool:
    """Tell whether a file is shown as a page. A notebook that has not run would be an empty one."""
    if file.is_dir():
        return True
    if file.suffix == ".ipynb":
        return any(cell.get("execution_count") for cell in _read(file).cells)
    return file.suffix == ".md" or file.suffix in _LANGUAGE_OF_SUFFIX


def page_of_file(file: Path) -> BeautifulSoup:
    """Return the page of a file that `has_page`. Its links are still those of the file."""
    if file.suffix == ".ipynb" and file.is_file():
        notebook = _read(file)
        if title := notebook.metadata.get("title"):  # as a run notebook has it: "S5 on K3"
            first = notebook.cells[0]
            first.source = _TITLE.sub(lambda _: f"# {plain(title)}", first.source, count=1)
        return _render(notebook.cells, file)

    page = _render([new_markdown_cell(_as_markdown(file))], file)
    # The manual's links name a heading as GitHub does: "## Set-up, by hand" is #set-up-by-hand.
    for heading in page.select("h1, h2, h3, h4"):
        heading["id"] = re.sub(r"[^\w -]", "", heading.get_text().lower()).replace(" ", "-")
    return page


def front_page(index: Path, answer: Path) -> BeautifulSoup:
    """Return the front page: some cells of the notebook `answer`, and then the `index`.

    From the notebook come its title, and its cells with the tag `outcome` or `front-page`. An
    outcome states the notebook's findings, as the report's table of conclusions does.
    """
    answer_cells = _read(answer).cells
    cells = []
    if "front-page" not in answer_cells[0].metadata.get("tags", []):
        cells.append(new_markdown_cell(f"# {_title(answer_cells, answer)}"))
    for cell in answer_cells:
        tags = cell.metadata.get("tags", [])
        is_outcome = "outcome" in tags and "added" in tags
        if is_outcome or "front-page" in tags:
            cell.metadata["tags"] = ["added"]  # so that page.html.j2 leaves out its code
            cells.append(cell)
    _, _, links = index.read_text("utf-8").partition("\n")  # without its title
    return _render([*cells, new_markdown_cell(f"## Where to go next\n{links}")], index)


def _read(notebook: Path) -> NotebookNode:
    return nbformat.read(notebook, as_version=4)


def _as_markdown(file: Path) -> str:
    """Return a page of Markdown as it is, code in a fenced block, and a folder as a list."""
    title = f"# {plain(file.name)}\n\n"
    if file.is_dir():
        names = sorted(child.name for child in file.glob("[!.]*") if child.is_file())
        return title + "\n".join(
            f"- [{plain(name)}]({quote(f'{file.name}/{name}')})" for name in names
        )
    text = file.read_text("utf-8", errors="replace")
    if file.suffix == ".md":
        return text
    fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))  # longer than any within
    return f"{title}{fence}{_LANGUAGE_OF_SUFFIX[file.suffix]}\n{text}\n{fence}"


def _title(cells: list[NotebookNode], file: Path) -> str:
    """Return the heading with which some cells start, or else their file's name."""
    heading = _TITLE.match(cells[0].source) if cells[0].cell_type == "markdown" else None
    return heading[1] if heading else plain(file.stem)


def _render(cells: list[NotebookNode], file: Path) -> BeautifulSoup:
    resources = {
        "title": html.unescape(_title(cells, file)),
        "code_style": HtmlFormatter().get_style_defs(".highlight"),
    }
    text, _ = _exporter().from_notebook_node(new_notebook(cells=cells), resources)
    page = BeautifulSoup(text, "html.parser")
    for pilcrow in page.select("a.anchor-link"):
        pilcrow.decompose()
    return page


@cache
def _exporter() -> HTMLExporter:
    template = str(PROJECT / "workflow/page.html.j2")
    exporter = HTMLExporter(template_name="basic", template_file=template)
    exporter.log.setLevel(logging.ERROR)  # it would warn of each user's picture without an alt text
    return exporter
