"""Writes a study's executed notebooks as web pages that link to each other and need no network."""

import argparse
import html
import logging
import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook
from pygments.formatters import HtmlFormatter

from fjsp.analysis.text import plain
from fjsp.files import write_whole
from fjsp.locations import PROJECT

# A link or picture in HTML, up to its anchor, unless it is a web address or an absolute path.
_RELATIVE_LINK = re.compile(r'(?P<start><(a|img)\b[^>]* (href|src)=")(?!\w+:|/)(?P<target>[^"#]+)')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--index", type=Path, required=True, help="the notebooks' README.md")
    parser.add_argument("--answer", type=Path, required=True, help="a notebook beside the index")
    parser.add_argument("--output", type=Path, required=True, help="the front page")
    options = parser.parse_args()
    write_pages(options.index, options.answer, options.output)


def write_pages(index: Path, answer: Path, first_page: Path) -> None:
    """Write the front page as `first_page`, and beside it a page for each notebook it reaches.

    The front page has the findings of the notebook `answer`, and then the `index`.
    """
    exporter = HTMLExporter(
        template_name="basic", template_file=str(PROJECT / "workflow/page.html.j2")
    )
    exporter.log.setLevel(logging.ERROR)  # it would warn of each picture that has no alt text
    index = _absolute(index)
    page_of = {index: first_page}
    unwritten = [index]
    while unwritten:
        file = unwritten.pop()
        cells = _front_page(index, answer) if file == index else _cells_of(file)
        text = _as_html(exporter, cells, file)
        for notebook in _linked_notebooks(text, file):
            if notebook not in page_of:
                page_of[notebook] = first_page.parent / _page_name(notebook, index.parent)
                unwritten.append(notebook)
        write_whole(page_of[file], _with_links_to_pages(text, file, page_of).encode())


def _cells_of(notebook: Path) -> list[NotebookNode]:
    return nbformat.read(notebook, as_version=4).cells


def _front_page(index: Path, answer: Path) -> list[NotebookNode]:
    """Return the cells of the front page: some of the notebook `answer`, and then the `index`.

    From the notebook come its title, and its cells with the tag `outcome` or `front-page`. An
    outcome states the notebook's findings, as the report's abstract does.
    """
    answer_cells = _cells_of(answer)
    cells = [new_markdown_cell(f"# {_title(answer_cells, answer)}")]
    for cell in answer_cells:
        tags = cell.metadata.get("tags", [])
        is_outcome = "outcome" in tags and cell.cell_type == "markdown"
        if is_outcome or "front-page" in tags:
            cell.metadata["tags"] = ["without-code"]  # see page.html.j2
            cells.append(cell)
    _, _, links = index.read_text("utf-8").partition("\n")  # without its title
    return [*cells, new_markdown_cell(f"## Where to go next\n{links}")]


def _title(cells: list[NotebookNode], file: Path) -> str:
    """Return the heading with which a notebook starts, or else its file's name."""
    heading = re.match("# +(.+)", cells[0].source) if cells[0].cell_type == "markdown" else None
    return heading[1] if heading else plain(file.stem)


def _as_html(exporter: HTMLExporter, cells: list[NotebookNode], file: Path) -> str:
    resources = {
        "title": html.unescape(_title(cells, file)),
        "code_style": HtmlFormatter().get_style_defs(".highlight"),
    }
    text, _ = exporter.from_notebook_node(new_notebook(cells=cells), resources)
    return text


def _linked_notebooks(text: str, file: Path) -> list[Path]:
    targets = [_target(link, file) for link in _RELATIVE_LINK.finditer(text)]
    return [target for target in targets if target.suffix == ".ipynb" and target.is_file()]


def _page_name(notebook: Path, studys_notebooks: Path) -> Path:
    """Return the path of a notebook's page, from the folder of the first page."""
    if notebook.is_relative_to(studys_notebooks):
        return notebook.relative_to(studys_notebooks).with_suffix(".html")
    return Path("linked", notebook.name).with_suffix(".html")  # such as the paper's primer


def _with_links_to_pages(text: str, file: Path, page_of: dict[Path, Path]) -> str:
    """Return the page of a file with links that work from the page's folder, and lead to pages."""

    def moved(link: re.Match[str]) -> str:
        target = _target(link, file)
        target = page_of.get(target, target)
        return link["start"] + quote(os.path.relpath(target, page_of[file].parent))

    return _RELATIVE_LINK.sub(moved, text)


def _target(link: re.Match[str], file: Path) -> Path:
    """Return the full path to which a link in the page of `file` leads."""
    return _absolute(file.parent / unquote(html.unescape(link["target"])))


def _absolute(path: Path) -> Path:
    """Return a full path without "..". Unlike `resolve`, this keeps symbolic links."""
    return Path(os.path.abspath(path))


if __name__ == "__main__":
    main()
