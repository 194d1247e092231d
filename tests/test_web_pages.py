"""Executed notebooks as their readers get them, and the folder of web pages."""

import base64
import io
import re
from urllib.parse import unquote

import nbformat
import pytest
from conftest import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from served_pages import load_everything

from fjsp.analysis import style
from workflow.notebook_layout import tidy
from workflow.scripts.write_pages import write_pages

EXECUTED = ROOT / "notebooks/executed"
NASTY = r"\input{x} 100% $a_b^c$ & #1 ~ <i> [x] -- Fräse 车间"


@pytest.fixture(scope="module")
def papers_pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    write_pages(EXECUTED / "README.md", EXECUTED / "report.ipynb", ROOT, folder / "html/index.html")
    return load_everything(folder / "html", folder)


@pytest.mark.long
def test_the_papers_pages_stand_alone_with_the_manual_and_the_code(papers_pages):
    assert papers_pages["files/docs/workflow.html"].h2.get_text() == "In a folder of your own"
    assert "class Search" in papers_pages["files/src/fjsp/plain.py.html"].pre.get_text()
    assert len(papers_pages["report.html"].select("a.picture > img")) >= 5
    assert not papers_pages["report.html"].select('img[src^="data:"]')


@pytest.mark.long
def test_each_run_page_has_its_own_title(papers_pages):
    titles = {path: page.title.string for path, page in papers_pages.items() if "runs/" in path}
    assert len(set(titles.values())) == 35 and titles["runs/K3-S5.html"] == "S5 on K3"


@pytest.mark.long
def test_every_picture_has_an_alt_text_and_no_table_a_raw_value(papers_pages):
    for path, page in papers_pages.items():
        for picture in page.select("img"):
            assert len(picture["alt"].split()) > 2 and "No description" not in picture["alt"], path
        assert not {"<NA>", "NaN"} & {cell.get_text() for cell in page.select("td")}, path
    cells = {cell.get_text() for cell in papers_pages["tables.html"].select("td")}
    assert {"never", "< 0.001"} <= cells


@pytest.mark.long
def test_the_appendixs_verdicts_link_to_their_claims(papers_pages):
    links = papers_pages["appendix.html"].select('td a[href^="#B"], td a[href^="#C"]')
    assert len(links) == 21  # `load_everything` has found each anchor


@pytest.mark.long
def test_the_front_page_has_the_picture_the_conclusions_and_where_to_go_next(papers_pages):
    page = str(papers_pages["index.html"])
    parts = ("<h1", "figure_05.png", "<table", "Where to go next", "primer")
    places = [page.index(part) for part in parts]
    assert places == sorted(places) and "<details" not in page and "Finding 1" not in page


def test_a_notebooks_picture_has_twice_the_pixels_that_it_is_shown_at():
    cells = nbformat.read(EXECUTED / "figures.ipynb", 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert len(pictures) == 9
    for picture in pictures:
        pixels = Image.open(io.BytesIO(base64.b64decode(picture.data["image/png"]))).width
        assert pixels // 2 == picture.metadata["image/png"]["width"] > 700


def executed(defaults, said="**Found.**"):
    outcome = new_code_cell("say()", execution_count=1, metadata={"tags": ["outcome"]})
    outcome.outputs = [new_output("display_data", {"text/markdown": said})]
    links = "[a](report.ipynb) [b](tables.ipynb#x) [c](../docs/formats.md) `d[i](x)`"
    cells = [
        new_markdown_cell(f"# Title\n{links}"),
        new_code_cell(defaults, metadata={"tags": ["parameters"]}),
        new_code_cell("folder = 'figures'", metadata={"tags": ["injected-parameters"]}),
        outcome,
    ]
    source, target = ROOT / "notebooks/mine.ipynb", ROOT / "results/x/executed/mine.ipynb"
    others = {name: str(target.with_stem(name)) for name in ("report", "mine")}
    notebook = new_notebook(cells=cells)
    tidy(notebook, source, target, others)
    return notebook


def test_an_executed_notebook_leads_with_its_source_and_its_outcome():
    title, links, outcome, *code = executed("folder = 'scratch'  # why\nsize = 3").cells
    assert re.findall(r"\((.*?)\)", title.source + links.source) == [
        *("report.ipynb", "../../../notebooks/executed/tables.ipynb#x", "../../../docs/formats.md"),
        *("x", "README.md", "report.ipynb", "../../../notebooks/mine.ipynb"),
    ]
    assert outcome.outputs[0].data["text/markdown"] == "**Found.**"
    assert [cell.source for cell in code] == ["folder = 'figures'\nsize = 3", "say()"]


def test_a_parameters_cell_that_computes_is_kept():
    sources = [cell.source for cell in executed("folder = 'a'\nfile = folder + '/b'").cells]
    assert sources[3:5] == ["folder = 'a'\nfile = folder + '/b'", "folder = 'figures'"]


def test_links_do_not_depend_on_which_files_exist_at_that_moment(monkeypatch):
    usual = executed("")
    monkeypatch.setattr("pathlib.Path.exists", lambda _: False)
    assert executed("") == usual


def test_a_studys_pages_link_to_each_other_keep_names_text_and_lose_what_it_lost(tmp_path):
    notebook = executed("", style.plain(NASTY))
    notebook.cells[0].source = "# Title\n[table](../a.csv) [manual](../../manual.md) [x](gone.csv)"
    (folder := tmp_path / "study/executed").mkdir(parents=True)
    for name in ("report", "my notes"):
        nbformat.write(notebook, folder / f"{name}.ipynb")
    (folder / "README.md").write_text("# All\n[notes](my%20notes.ipynb)")
    (tmp_path / "study/a.csv").write_text("1")
    (tmp_path / "manual.md").write_text("# Manual\n[further](more.md) [back](study/a.csv)")
    (tmp_path / "more.md").write_text("# More")

    html = tmp_path / "study/html"
    arguments = (folder / "README.md", folder / "report.ipynb", folder.parent, html / "index.html")
    write_pages(*arguments)
    pages = load_everything(html, tmp_path)
    assert sorted(page.title.string for page in pages.values()) == ["Manual", *["Title"] * 3]
    report = pages["report.html"]
    assert len(report.select("details.code")) == 2 and NASTY in report.get_text()

    (html / "mine.txt").write_text("the user's own")
    (folder / "README.md").write_text("# All\nNothing")
    write_pages(*arguments)
    remaining = {file.name for file in html.rglob("*") if file.is_file()}
    assert remaining == {"index.html", "files.json", "mine.txt"}


def test_a_long_notebook_gets_contents_that_lead_to_its_headings(tmp_path):
    headings = ["Who is *first*?", "Figure 3: K4 (and K5)", "Dauzère's", "`tune`, or not", "End"]
    code = "```sh\n## no heading\n```"
    cells = [new_markdown_cell(text) for text in ["# Title", code, *(f"## {h}" for h in headings)]]
    notebook = new_notebook(cells=[*cells, new_code_cell("1", execution_count=1)])
    file = tmp_path / "long.ipynb"
    tidy(notebook, file, file, {})
    nbformat.write(notebook, file)
    (tmp_path / "README.md").write_text("# All\n[long](long.ipynb)")
    write_pages(tmp_path / "README.md", file, tmp_path, tmp_path / "x.html")
    page = (tmp_path / "long.html").read_text()
    links = re.findall(r'<li><a href="#([^"]+)"', page)
    targets = re.findall(r'<h2 id="([^"]+)"', page)
    assert len(links) == 5 and list(map(unquote, links)) == list(map(unquote, targets))
