"""What a study gives for a paper of one's own: tables, LaTeX, figures and the gallery."""

import json
import os
import re
import shutil
import subprocess
from functools import cache
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from fjsp import fonts
from fjsp.analysis import friedman, latex, plots, results_table, statistics, style
from fjsp.analysis.indexes import indexes, with_success
from fjsp.analysis.results import _DPI, Output
from fjsp.experiment.config import paper_study
from workflow.scripts import write_gallery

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


def test_the_last_digits_of_a_layout_do_not_reach_the_files(tmp_path):
    plt.rcdefaults()  # our style would lay the figure out
    between_pixels = 32.5 / _DPI  # in inches
    for name, left in [("below", between_pixels - 1e-12), ("above", between_pixels + 1e-12)]:
        figure = Figure(figsize=(1, 1))
        figure.add_axes((left, 0.2, 0.6, 0.6))
        Output(str(tmp_path)).figure(name, figure)
    for suffix in ("png", "pdf"):
        below = (tmp_path / f"below.{suffix}").read_bytes()
        assert below == (tmp_path / f"above.{suffix}").read_bytes()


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
    assert names == papers | {"results_table", "README", "columns", "report", "beyond"}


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


def test_a_name_gets_a_font_that_has_it_or_else_one_warning():
    only_in_another_font = "\N{SCRIPT SMALL G}"  # Matplotlib's STIX has it, and DejaVu Sans not
    assert fonts.fonts_for(["K1"]) == ["DejaVu Sans"]
    assert len(fonts.fonts_for([only_in_another_font])) == 2
    with pytest.warns(UserWarning, match="no installed font has \U000e0fff") as warned:
        fonts.fonts_for(["\U000e0fff"] * 3)
    assert len(warned) == 1
