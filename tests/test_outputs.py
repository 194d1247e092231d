"""What a study gives for a paper of one's own: tables, LaTeX, figures, notebooks and pages."""

import json
import os
import re
import shutil
import subprocess
from functools import cache
from itertools import combinations
from urllib.parse import unquote

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from matplotlib.colors import to_hex, to_rgb
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from fjsp.analysis import friedman, latex, plots, results_table, statistics, style
from fjsp.analysis.indexes import indexes, with_success
from fjsp.analysis.results import Output
from fjsp.errors import InputError
from fjsp.experiment.config import paper_study
from fjsp.replication import captions
from workflow.notebook_layout import tidy
from workflow.scripts import write_gallery, write_pages

NASTY = r"\input{x} 100% $a_b^c$ & #1 ~ <i> [x] -- Fräse 车间"


@pytest.fixture(autouse=True)
def plain_style():
    yield
    style.use_style()
    plt.close("all")


def invent(means, runs=8):
    """`means` is by instance and algorithm. The runs spread evenly around them."""
    table = pd.DataFrame(
        {"instance": f"I{i}", "algorithm": name, "tin": tin, "run": run}
        | {"makespan": mean + run - (runs - 1) / 2 + 50 * (tin == 10)}
        for i, row in enumerate(means)
        for name, mean in row.items()
        for tin in (10, 20)
        for run in range(runs)
    )
    table = table.assign(diversity=table["run"] % 2, convergence=table["run"] / runs)
    return with_success(table, dict.fromkeys(table["instance"], 10))


def results_of(means):
    runs = invent(means)
    return results_table.at_largest_budget(runs, runs["tin"] / 100)


def test_the_results_table_by_hand():
    table = results_of([{"A": 21, "B": 20, "C": 40}])
    assert list(table["mark"]) == ["not significant", "best", "worse"]
    row = table.iloc[1][["tin", "best", "mean", "sd", "gap", "seconds"]]
    assert list(row) == pytest.approx([20, 16.5, 20, 6**0.5, 100, 0.2])
    text = results_table.as_latex(table, "x")
    assert r"\textbf{20.00 $\pm$ 2.45}" in text and text.count(r"\rlap{$^\dagger$}") == 1


def test_a_timed_run_without_a_schedule_leaves_no_mean_and_ranks_last():
    runs = invent([{"A": 20, "B": 30}] * 2).rename(columns={"tin": "time_limit"})
    runs.loc[(runs["algorithm"] == "A") & (runs["run"] == 7), "makespan"] = np.nan
    table = results_table.at_largest_budget(runs, runs["run"])
    assert list(table["mean"].isna()) == [True, False] * 2 and table["mark"][1] == "best"
    assert list(friedman.rank_algorithms(table).ranks.index) == ["B", "A"]


def test_friedman_by_hand_and_nemenyis_difference_as_demsar_tabulates_it():
    test = friedman.rank_algorithms(results_of([{"A": 30, "B": 20, "C": 40}] * 10))
    assert test.ranks.to_dict() == {"B": 1, "A": 2, "C": 3}
    assert test.p == pytest.approx(np.exp(-20 / 2))  # chi-squared is 20, with 2 degrees of freedom
    assert test.critical_difference == pytest.approx(2.343 * (3 * 4 / 60) ** 0.5, abs=1e-3)
    assert test.sentence.endswith("B ranks first, and Nemenyi's test puts it ahead of C.")


@pytest.mark.parametrize(
    "means, p",
    [
        ([{"A": 20, "B": 30}] * 6, 2 / 64),
        ([{"A": 20, "B": 20, "C": 20}] * 3, 1),
        ([{"A": 20}] * 3, np.nan),
        ([{"A": 20, "B": 30, "C": 40}], np.nan),
    ],
)
def test_friedman_in_the_smallest_studies(means, p):
    test = friedman.rank_algorithms(results_of(means))
    assert test.p == pytest.approx(p, nan_ok=True)
    assert friedman.diagram(test).axes[0].texts


def test_names_stay_text_in_latex():
    bare = re.sub(r"\\text\w+\{\}|\\[&%$#_{}]", "", latex.escape(NASTY).partition("车")[0])
    assert not set(bare.replace(r"\ifdefined\Umathchar", "")) & set("\\%$_^&#~<>")
    assert "--" not in bare


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    table = results_of([{NASTY: 20, "[B]": 30, "C": 40}] * 15)
    own = [
        results_table.as_latex(table, "x"),
        friedman.as_latex(friedman.rank_algorithms(table), "y"),
    ]
    body = "\n".join([*own, *(file.read_text() for file in ROOT.glob("figures/**/*.tex"))])
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
        f"\n{body}\n\\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "all"], cwd=tmp_path, capture_output=True)
    assert "longtable" in own[0] and not done.returncode, done.stdout


def test_twenty_algorithms_look_different_in_any_order():
    names = [f"GA size={n}" for n in range(20)]
    looks = style.looks(["S1", *names])
    assert len(set(looks.values())) == 21 and looks == style.looks([*names[::-1], "S1"])
    points = indexes(invent([dict.fromkeys(names, 20)]))
    axes = plots.by_instance(points, "tin", "AVTIN", "").axes
    assert [len(ax.lines) for ax in axes] == [7, 7, 6]
    assert {round(x) for ax in axes for line in ax.lines for x in line.get_xdata()} == {10, 20}


# The product simulates colour blindness after Machado et al. and measures in Oklab. These tests
# use Viénot, Brettel and Mollon's (1999) projections of the cones' signals, and CIE94 in CIELAB.
CONES = np.array(
    [[17.8824, 43.5161, 4.11935], [3.45565, 27.1554, 3.86714], [0.02996, 0.18431, 1.46709]]
)
XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def without_cone(cone, kept_colour):
    """Return the matrix that redraws linear RGB for one who lacks a cone. White stays white."""
    normal = np.cross(CONES @ [1, 1, 1], CONES @ kept_colour)
    projection = np.eye(3)
    projection[cone] -= normal / normal[cone]
    return np.linalg.inv(CONES) @ projection @ CONES


BLUE, RED = [0, 0, 1], [1, 0, 0]
VISIONS = np.array([np.eye(3), without_cone(0, BLUE), without_cone(1, BLUE), without_cone(2, RED)])


def lab_by_vision(colour):
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = (VISIONS @ linear).clip(0, 1) @ XYZ.T / XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    return 116 * y - 16, 500 * (x - y) + 200j * (y - z)


@cache
def difference(one, other):
    """Return the CIE94 difference for the reader who sees least of it. 2 is just noticeable."""
    (light_1, ab_1), (light_2, ab_2) = lab_by_vision(one), lab_by_vision(other)
    chroma = np.sqrt(abs(ab_1) * abs(ab_2))
    in_chroma = abs(ab_1) - abs(ab_2)
    in_hue_squared = abs(ab_1 - ab_2) ** 2 - in_chroma**2
    squared = (light_1 - light_2) ** 2 + (in_chroma / (1 + 0.045 * chroma)) ** 2
    return np.sqrt(squared + in_hue_squared / (1 + 0.015 * chroma) ** 2).min()


def least_difference(names, colours):
    """Return that of the closest two colours, leaving out pairs of which both are fixed."""
    pairs = [pair for pair in combinations(names, 2) if not set(pair) <= set(style.COLOURS)]
    return min((difference(colours[one], colours[other]) for one, other in pairs), default=np.inf)


def test_the_simulation_confuses_what_colour_blind_readers_do():
    assert difference("#D62728", "#2CA02C") < 8  # Matplotlib's red and green
    assert difference("black", "white") == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize("count, least", [(2, 14), (4, 12), (6, 9), (9, 8), (21, 7)])
def test_the_colours_of_a_panel_are_apart_also_for_colour_blind_readers(count, least):
    rng = np.random.default_rng(count)
    for _ in range(150):
        fixed = rng.choice(list(style.COLOURS), rng.integers(min(count, 11)), replace=False)
        names = [*fixed, *(f"mine {n}" for n in rng.integers(10**9, size=count - len(fixed)))]
        colours = style.palette(names)
        assert min(least_difference(group, colours) for group in style.groups(names)) >= least


def test_the_built_in_algorithms_keep_their_looks_beside_any_others():
    names = [*(f"S{n}" for n in range(1, 10)), "CP-SAT"]
    looks = style.looks([*names, *"abcdefghij"])
    colours = "#0072B2 #E69F00 #56B4E9 #CC79A7 #D55E00 #009E73 #000000 #332288 #882255 #661100"
    assert [looks[name] for name in names] == list(zip(colours.split(), "os^vDPX<>v", strict=True))
    assert style.dashes("CP-SAT") == (1, 1)


def test_an_algorithm_looks_the_same_in_all_figures_of_its_study(tmp_path):
    names = ["S1", *"abcdefg"]
    stored = paper_study().to_dict() | {"algorithms": dict.fromkeys(names, "S1")}
    (tmp_path / "study.json").write_text(json.dumps(stored))
    style.use_style(str(tmp_path / "study.json"))
    assert {name: style.looks([name])[name] for name in names} == style.looks(names)


def test_bands_stay_within_what_an_index_can_be():
    points = indexes(invent([{"A": 11}], runs=3))
    assert points["AVTIN_low"].min() == 10
    assert (points["PDTIN_low"].min(), points["PDTIN_high"].max()) == (0, 1)


def test_the_optimum_has_a_tick_and_is_marked_in_the_grid():
    _, (left, right) = style.panels(2)
    left.plot([15, 29])
    style.reference_line(left, 11)
    plots.best_makespans(right, indexes(invent([{"A": 11, "B": 12}], runs=3)), 10)
    assert 11 in left.get_yticks()
    cells = [(text.get_text(), text.get_color() == "white") for text in right.texts]
    assert cells == [("60", False), ("10", True), ("61", False), ("11", False)]


def test_a_missing_cell_of_the_grid_is_blank_and_leaves_the_others_their_colours():
    points = pd.DataFrame(
        {"algorithm": ["A", "A", "B", "B"], "tin": [100, 200] * 2, "OVTIN": [14, 10, 11, 12]}
    )
    _, (whole, holed) = style.panels(2)
    plots.best_makespans(whole, points, 10)
    plots.best_makespans(holed, points[:-1], 10)
    expected = np.array(whole.images[0].get_array())
    expected[1, 1] = to_rgb("white")
    np.testing.assert_allclose(np.array(holed.images[0].get_array()), expected)
    assert [text.get_text() for text in holed.texts] == ["14", "10", "11", ""]


def test_a_figure_takes_the_studys_width_and_embeds_truetype(tmp_path):
    (file := tmp_path / "study.json").write_text(
        json.dumps(paper_study().to_dict() | {"figure_width": 85})
    )
    style.use_style(str(file))
    Output(str(tmp_path)).figure(
        "x", plots.by_instance(indexes(invent([{"A": 20}] * 3)), "tin", "AVTIN", "")
    )
    pdf = (tmp_path / "x.pdf").read_bytes()
    assert float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1]) == pytest.approx(85 / 25.4 * 72)
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def executed(defaults, said="**Found.**"):
    outcome = new_code_cell("say()", metadata={"tags": ["outcome"]})
    outcome.outputs = [new_output("display_data", {"text/markdown": said})]
    cells = [
        new_markdown_cell("# Title\n[a](report.ipynb) [b](tables.ipynb#x) [c](../docs/formats.md)"),
        new_code_cell(defaults, metadata={"tags": ["parameters"]}),
        new_code_cell("folder = 'figures'", metadata={"tags": ["injected-parameters"]}),
        outcome,
    ]
    source, target = ROOT / "notebooks/mine.ipynb", ROOT / "results/x/executed/mine.ipynb"
    others = {name: str(target.with_stem(name)) for name in ("report", "mine")}
    notebook = new_notebook(cells=cells)
    tidy(notebook, source, target, others)
    return notebook


def test_an_executed_notebook_leads_with_its_outcome_and_shows_the_values_that_ran():
    title, links, outcome, *code = executed("folder = 'scratch'  # why\nsize = 3").cells
    assert re.findall(r"\((.*?)\)", title.source + links.source) == [
        *("report.ipynb", "../../../notebooks/executed/tables.ipynb#x", "../../../docs/formats.md"),
        *("README.md", "report.ipynb"),
    ]
    assert (outcome.cell_type, outcome.source) == ("markdown", "**Found.**")
    assert [cell.source for cell in code] == ["folder = 'figures'\nsize = 3", "say()"]


def test_a_parameters_cell_that_computes_is_kept():
    sources = [cell.source for cell in executed("folder = 'a'\nfile = folder + '/b'").cells]
    assert sources[3:5] == ["folder = 'a'\nfile = folder + '/b'", "folder = 'figures'"]


def test_pages_fold_code_link_to_each_other_and_keep_names_text(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    notebook = executed("", style.plain(NASTY))
    notebook.cells[0].source = "# Title"
    for name in ("report", "my notes"):
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
    (tmp_path / "README.md").write_text("# All\n[notes](my%20notes.ipynb)")
    index = tmp_path / "README.md"
    write_pages.write_pages(index, tmp_path / "report.ipynb", tmp_path / "html/index.html")
    assert 'href="my%20notes.html"' in (tmp_path / "html/index.html").read_text()
    page = (tmp_path / "html/report.html").read_text()
    assert re.findall(r'href="([^#"]+)"', page) == ["index.html", "report.html"]
    assert page.count('<details class="code">') == 2 and "<i>" not in page and "http" not in page


def test_the_front_page_has_the_answer_its_picture_and_where_to_go_next(tmp_path):
    first_page = tmp_path / "index.html"
    notebooks = ROOT / "notebooks/executed"
    (tmp_path / "README.md").write_text("# All\n- [the primer](primer.ipynb)")
    shutil.copy(notebooks / "report.ipynb", tmp_path)
    write_pages.write_pages(tmp_path / "README.md", tmp_path / "report.ipynb", first_page)
    page = first_page.read_text()
    abstract = (ROOT / "figures/report/verdict.md").read_text()
    places = [page.index(part) for part in (abstract[:40], "<img", "Where to go next", "primer")]
    assert places == sorted(places) and "<details" not in page and "Finding 1" not in page


def test_the_link_to_a_picture_that_is_still_being_drawn_moves_with_the_notebook(tmp_path):
    notebook = new_notebook(cells=[new_markdown_cell("![soon](../figures/soon.png)")])
    tidy(notebook, tmp_path / "notebooks/a.ipynb", tmp_path / "notebooks/executed/a.ipynb", {})
    assert notebook.cells[0].source == "![soon](../../figures/soon.png)"


def test_a_long_notebook_gets_contents_that_lead_to_its_headings(tmp_path):
    headings = ["Who is *first*?", "Figure 3: K4 (and K5)", "Dauzère's", "`tune`, or not", "End"]
    code = "```sh\n## no heading\n```"
    cells = [new_markdown_cell(text) for text in ["# Title", code, *(f"## {h}" for h in headings)]]
    notebook = new_notebook(cells=cells)
    tidy(notebook, tmp_path / "long.ipynb", tmp_path / "long.ipynb", {})
    nbformat.write(notebook, tmp_path / "long.ipynb")
    (tmp_path / "README.md").write_text("# All\n[long](long.ipynb)")
    write_pages.write_pages(tmp_path / "README.md", tmp_path / "long.ipynb", tmp_path / "x.html")
    page = (tmp_path / "long.html").read_text()
    links = re.findall(r'<li><a href="#([^"]+)"', page)
    targets = re.findall(r'<h2 id="([^"]+)"', page)
    assert len(links) == 5 and list(map(unquote, links)) == list(map(unquote, targets))


def test_the_gallery_shows_every_committed_file_and_explains_every_column():
    page = (ROOT / "figures/README.md").read_text()
    stored = [*ROOT.glob("data/inference/*"), *ROOT.glob("data/beyond/*_r*")]
    for file in [*ROOT.glob("figures/**/*.*"), *stored]:
        assert file.suffix == ".md" or f"({os.path.relpath(file, ROOT / 'figures')})" in page
        if file.suffix == ".csv":
            columns = pd.read_csv(file, nrows=0).columns
            meanings = {name: write_gallery.meaning(file.stem, name) for name in columns}
            assert all(meanings.values()), file


def test_the_top_of_figures_is_the_papers():
    names = {path.stem for path in (ROOT / "figures").iterdir()}
    papers = {f"figure_{n:02}" for n in range(1, 12)} | {"table_1", "table_2", "table_3"}
    assert names == papers | {"results_table", "README", "report", "beyond"}


def figures_notebook(tmp_path, old="", new=""):
    """What its cells define, up to the first figure of indexes, after an edit."""
    names = {}
    for cell in nbformat.read(ROOT / "notebooks/figures.ipynb", 4).cells:
        if cell.cell_type == "code" and "output.figure" not in cell.source:
            exec(cell.source.replace(old, new), names)
            names["folder"] = str(tmp_path)
    return names


def test_the_indexes_that_the_figures_notebook_defines_are_the_librarys(tmp_path):
    names = figures_notebook(tmp_path)
    pd.testing.assert_frame_equal(names["points"], indexes(names["runs"]))


def test_a_median_index_is_drawn_and_gets_no_band_of_the_mean(tmp_path):
    medians = 'AVTIN=("makespan", "median"), MEDIAN=("makespan", "median")'
    names = figures_notebook(tmp_path, 'AVTIN=("makespan", "mean")', medians)
    figure, data = names["draw"](["K3"], "MEDIAN", "AVTIN")
    assert list(data) == ["instance", "algorithm", "tin", "AVTIN", "MEDIAN"]
    assert figure.axes[0].get_ylabel() == "MEDIAN" and not figure.axes[1].collections


def test_one_colour_holds_for_line_band_and_legend_and_ovtin_can_be_curves(tmp_path, monkeypatch):
    monkeypatch.setitem(style.COLOURS, "S5", "purple")
    monkeypatch.setitem(style.NAMES, "S5", "mine")
    names = figures_notebook(tmp_path, 'best_as = "grid"', 'best_as = "curves"')
    figure, _ = names["draw"](["K3"], "OVTIN", "PDTIN", ["S5"])
    (left, right), key = figure.axes, figure.legends[0].legend_handles[0]
    band = right.collections[0].get_facecolor()[0]
    colours = [left.lines[0].get_color(), right.lines[0].get_color(), band, key.get_color()]
    assert {to_hex(colour) for colour in colours} == {"#800080"} and key.get_label() == "S5 mine"


ALL_SEVEN = '["S1", "S2", "S3", "S4", "S5", "S6", "S7"]'


@pytest.mark.parametrize("chosen", [["S1", "S2", "S3", "S5"], ["S5"]])
def test_an_algorithm_that_is_dropped_is_in_no_figure_and_no_caption(tmp_path, chosen):
    names = figures_notebook(tmp_path, ALL_SEVEN, str(chosen))
    figure, data = names["draw"](["K2"], "OVTIN", "PDTIN", ["S1", "S2", "S3", "S4"])
    figure.canvas.draw()
    assert set(data["algorithm"]) == set(chosen) - {"S5"}

    points = names["points"]
    said = " ".join(
        [
            captions.leaders(points, names["optima"]),
            captions.diversity_and_optimum(points, "K3", 11),
            captions.diversity_and_lateness(points, "K3"),
            captions.several_populations(points, "K2"),
        ]
    )
    assert set(re.findall(r"S\d", said)) <= set(chosen)
    assert "IWO" not in said and "seven" not in said and "nan" not in said
    assert ("the GA's best" in said) == ("S3" in chosen)


def test_the_figures_can_show_the_literal_runs_and_refuse_an_unknown_algorithm(tmp_path):
    names = figures_notebook(tmp_path, "reading = None", 'reading = "literal"')
    literal = pd.read_csv(ROOT / "data/reference/literal.csv")
    assert list(names["runs"]["makespan"]) == list(literal["makespan"])
    with pytest.raises(InputError, match="these runs have no 'S8'"):
        figures_notebook(tmp_path, ALL_SEVEN, '["S1", "S8"]')


def test_a_label_may_be_mathematics_and_a_name_stays_text():
    style.use_style()
    name = r"$\nonsense$"  # which Matplotlib would fail to draw as mathematics
    runs = invent([{name: 20, "B": 30}] * 2).replace({"instance": {"I0": name}})
    figure = plots.by_instance(indexes(runs), "tin", "AVTIN", "$C_{max}$")
    plots.best_makespans(figure.add_subplot(), indexes(runs).query("instance == 'I1'"), 10)
    test = friedman.rank_algorithms(results_table.at_largest_budget(runs, runs["run"]))
    others = [plots.closeness(statistics.closeness(runs)), friedman.diagram(test)]
    for one in [figure, *others, plots.ranking(statistics.ranking(runs), [name, "B"])]:
        one.canvas.draw()
    assert figure.axes[0].yaxis.label.get_parse_math()
