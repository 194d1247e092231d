"""Figures 4 to 11 and Tables 1 to 3 beside the paper's: its values, our captions, the settings."""

import re
from dataclasses import replace
from math import inf

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest
from conftest import ROOT
from matplotlib.colors import to_hex

import fjsp
from fjsp.analysis import plots, statistics, style
from fjsp.analysis.indexes import indexes
from fjsp.analysis.results import open_stored
from fjsp.errors import InputError
from fjsp.experiment.config import load_study, paper_study, read_yaml
from fjsp.replication import (
    captions,
    chance_level,
    claims,
    figure_conclusions,
    paper_marks,
    paper_tables,
    single_experiments,
    verdict_text,
)
from fjsp.replication.answers import answer
from fjsp.replication.reported import Panel, checks_of_figure

RESULTS = open_stored("inferred")
POINTS = indexes(RESULTS.runs)
SEVEN = [f"S{number}" for number in range(1, 8)]
ALL_SEVEN = """None  # all of the study's, or a list of those to draw, such as ["S1", "S5"]"""


@pytest.fixture(autouse=True)
def plain_style():
    yield
    style.use_style()
    plt.close("all")


def panel(figure, instance, index, points=POINTS):
    return Panel(points[points["instance"] == instance], index, checks_of_figure(figure))


def figures_notebook(tmp_path, old="", new=""):
    """What its cells define, up to the first figure of indexes, after an edit."""
    names = {}
    for cell in nbformat.read(ROOT / "notebooks/figures.ipynb", 4).cells:
        if cell.cell_type == "code" and 'save_and_show("' not in cell.source:
            exec(cell.source.replace(old, new), names)
            names["folder"] = str(tmp_path)
    return names


@pytest.mark.parametrize(
    "instance, optimum, thousands",  # of S1 to S7, from section 5.3
    [
        ("K2", 14, [inf, 500, 100, inf, 45, 200, 45]),
        ("K3", 11, [inf, 500, 200, inf, 100, 200, 200]),
        ("K4", 7, [450, inf, 50, inf, 100, inf, 250]),
    ],
)
def test_each_first_tin_of_the_paper_stands_beside_ours(instance, optimum, thousands):
    arrivals = panel(4, instance, "OVTIN").arrivals()[:7]
    assert [arrival.paper / 1000 for arrival in arrivals] == thousands
    hits = RESULTS.runs.query("instance == @instance and makespan == @optimum")
    ours = hits.groupby("algorithm")["tin"].min().reindex(SEVEN).fillna(inf)
    assert [arrival.ours for arrival in arrivals] == list(ours)


def test_the_other_values_are_the_papers_and_nothing_is_drawn_where_it_is_silent():
    bests = panel(4, "K5", "OVTIN").best_makespans()
    assert [best.paper for best in bests] == [16, 16, 14, 16, 11, 16, 12]
    assert [level.paper for level in panel(7, "K4", "PCRTIN").levels()] == [[0.7], [0.2]]
    [order] = panel(7, "K4", "PDTIN").orders()
    assert order.paper == ["S1", "S7", "S3", "S6", "S5", "S4", "S2"]
    pairs = [order.paper for order in panel(11, "K4", "PDTIN").orders()]
    assert pairs == [["S1", "S3"], ["S4", "S2"]]

    figure, (ax,) = style.panels(1)
    paper_marks.draw(ax, panel(6, "K2", "PDTIN"))
    assert figure.axes == [ax] and not ax.has_data()


def comparisons_in(figure):
    [right_axis] = figure.axes[2].child_axes
    return [(one.get_text(), one.get_fontweight()) for one in right_axis.get_yticklabels()]


def test_a_miss_is_named_in_bold_and_a_short_study_claims_none(tmp_path):
    names = figures_notebook(tmp_path)
    figure, _ = names["draw"](5, ["K3"], "OVTIN", "PDTIN")
    assert comparisons_in(figure)[2:4] == [("6.7× earlier", "bold"), ("same", "normal")]

    names["points"] = names["points"].query("tin <= 20_000")
    figure, data = names["draw"](5, ["K3"], "OVTIN", "PDTIN")
    assert [text for text, _ in comparisons_in(figure)[:7]] == ["not tested"] * 7
    assert "We match" not in captions.of_figure(5, data, RESULTS)


@pytest.mark.parametrize("best_as", ["curves", "grid"])
@pytest.mark.long
def test_a_parameter_turns_the_papers_values_off(tmp_path, best_as):
    names = figures_notebook(tmp_path, 'best_as = "curves"', f'best_as = "{best_as}"')
    for paper_values in (True, False):
        names["paper_values"] = paper_values
        figure, _ = names["draw"](4, ["K3", "K5"], "OVTIN", "PDTIN")
        figure.canvas.draw()
        colours = {to_hex(line.get_color()) for ax in figure.axes for line in ax.lines}
        assert (paper_marks.YELLOW.lower() in colours) == paper_values
        assert bool(figure.axes[0].images) == (best_as == "grid")


def test_lifted_curves_never_coincide_and_round_to_their_values():
    for _, points in POINTS.groupby("instance"):
        lifted = plots.with_ties_lifted(points)
        assert not lifted.duplicated(["tin", "OVTIN"]).any()
        assert (lifted["OVTIN"] - points["OVTIN"]).between(0, 0.49).all()


def test_the_captions_ranks_and_correlation_are_those_of_the_appendix():
    runs = RESULTS.runs.query("instance != 'K1' and tin >= 45_000")
    for index in ("AVTIN", "OVTIN"):
        expected = statistics.ranking(runs, index).set_index("algorithm")["mean_rank"]
        ranks = figure_conclusions.mean_ranks(indexes(runs), index)
        assert ranks.to_dict() == pytest.approx(expected.to_dict())
    rho = statistics.correlation(runs.query("instance == 'K4'"), "diversity", "convergence").rho
    assert f"is {rho:.2f}," in (ROOT / "figures/figure_07.md").read_text()


@pytest.mark.parametrize("chosen", [["S1", "S2", "S3", "S5", "S6", "S7"], ["S1", "S3"], ["S5"]])
@pytest.mark.long
def test_an_algorithm_that_one_figure_drops_is_not_in_its_caption(tmp_path, chosen):
    names = figures_notebook(tmp_path)
    for number, instances, left, right in [
        (4, ["K1", "K2", "K3", "K4", "K5"], "OVTIN", "AVTIN"),
        (5, ["K3"], "OVTIN", "PDTIN"),
        (7, ["K4"], "PCRTIN", "PDTIN"),
        (11, ["K4"], "OVTIN", "PDTIN"),
    ]:
        _, data = names["draw"](number, instances, left, right, among=chosen)
        caption = captions.of_figure(number, data, RESULTS)
        assert set(re.findall(r"S\d", caption)) <= set(chosen) == set(data["algorithm"])
        assert "nan" not in caption


def test_a_figure_without_any_chosen_algorithm_is_still_drawn(tmp_path):
    names = figures_notebook(tmp_path, ALL_SEVEN, '["S5"]')
    figure, data = names["draw"](9, ["K2"], "OVTIN", "PDTIN", ["S1", "S2", "S3", "S4"])
    figure.canvas.draw()
    assert data.empty and not re.search(r"S\d", captions.of_figure(9, data, RESULTS))


def test_the_indexes_that_the_figures_notebook_defines_are_the_librarys(tmp_path):
    names = figures_notebook(tmp_path)
    pd.testing.assert_frame_equal(names["points"], indexes(names["runs"]))


def test_a_median_index_is_drawn_and_gets_no_band_of_the_mean(tmp_path):
    medians = 'AVTIN=("makespan", "median"), MEDIAN=("makespan", "median")'
    names = figures_notebook(tmp_path, 'AVTIN=("makespan", "mean")', medians)
    figure, data = names["draw"](5, ["K3"], "MEDIAN", "AVTIN")
    assert list(data) == ["instance", "algorithm", "tin", "MEDIAN", "AVTIN"]
    assert figure.axes[0].get_ylabel() == "MEDIAN" and not figure.axes[1].collections
    assert "MEDIAN" in captions.of_figure(5, data, RESULTS)


def test_one_colour_holds_for_line_band_and_legend(tmp_path, monkeypatch):
    monkeypatch.setitem(style.COLOURS, "S5", "purple")
    monkeypatch.setitem(style.NAMES, "S5", "mine")
    figure, _ = figures_notebook(tmp_path)["draw"](5, ["K3"], "OVTIN", "PDTIN", ["S5"])
    (left, right, _), key = figure.axes, figure.legends[0].legend_handles[0]
    band = right.collections[0].get_facecolor()[0]
    colours = [left.lines[0].get_color(), right.lines[0].get_color(), band, key.get_color()]
    assert {to_hex(colour) for colour in colours} == {"#800080"} and key.get_label() == "S5 mine"


def test_the_figures_can_show_the_literal_runs_and_refuse_an_unknown_algorithm(tmp_path):
    names = figures_notebook(tmp_path, "reading = None", 'reading = "literal"')
    literal = pd.read_csv(ROOT / "data/reference/literal.csv")
    assert list(names["runs"]["makespan"]) == list(literal["makespan"])
    title = names["draw"](5, ["K3"], "OVTIN", "PDTIN")[0].get_suptitle()
    assert "literal settings" in title and "fitted" in title and "inferred" not in title
    with pytest.raises(InputError, match="these runs have no 'S8'"):
        figures_notebook(tmp_path, ALL_SEVEN, '["S1", "S8"]')


def test_tables_2_and_3_have_what_a_copy_of_the_example_config_enters(tmp_path, monkeypatch):
    text = (ROOT / "config/example/table-2.yaml").read_text()
    text = text.replace("# algorithms:", "algorithms:").replace("[1000, 2000,", "[1234, 2000,")
    (file := tmp_path / "mine.yaml").write_text(text)
    monkeypatch.chdir(tmp_path)
    study = load_study(read_yaml(file), file)

    table = paper_tables.table_2(study)
    row = table.set_index("parameter").loc["ga_population"]
    assert list(row[SEVEN]) == ["100", "/", "40", "/", "/", "100", "100"]
    assert "| 100 | / | 40 | / | / | 100 | 100 |" in paper_tables.table_2_markdown(table)
    assert "& 100 & / & 40 & / & / & 100 & 100" in paper_tables.table_2_latex(table)
    note = captions.settings(replace(RESULTS, study=study), SEVEN)
    assert re.search(r"ga_population=40[^;]*\(S3\)", note)

    changed = paper_tables.table_3(study).query("origin == 'changed in the config'")
    assert changed[["instance", "tin"]].to_numpy().tolist() == [["K1", 1234]]
    assert [problem.best_known for problem in study.problems.values()] == [11, 14, 11, 7, 11]


def test_table_2_names_the_algorithm_whose_value_has_another_origin_and_rounds_none():
    study = replace(paper_study(), settings={"S5": {"crossover_probability": 0.9999}})
    row = paper_tables.table_2(study).set_index("parameter").loc["crossover_probability"]
    assert row["S5"] == "0.9999" and row["origin"].endswith("changed in the config (S5)")
    assert paper_tables.table_2(fjsp.Parameters())["S1"][0] == "100"


def test_the_hill_climber_is_captioned_with_no_reading(tmp_path):
    climber = {"algorithm": "fjsp.extensions.climber:Climber", "parameters": {"mutations": 3}}
    (file := tmp_path / "a.yaml").touch()
    study = load_study({"instances": ["K1"], "tins": [9], "algorithms": [climber]}, file)
    assert study.settings_of("Climber") == "its defaults with mutations=3"


@pytest.mark.long
def test_a_short_study_counts_among_the_observations_that_it_tests(monkeypatch):
    monkeypatch.setattr(chance_level, "PAPERS", 2)
    stated = claims.load_claims()
    short = replace(RESULTS, runs=RESULTS.runs.query("tin <= 20_000"))
    answers = answer(short, stated)
    chance = chance_level.of_all(answers.runs["in_sample"], stated, None)
    tested = verdict_text.observations_seen(answers, chance).groupby("runs")["observations"].max()
    # S1 reaches 12 on K3 at 15k and 8 on K4 at 20k, and its PCRTIN on K4 starts at 0.7.
    assert (tested["in_sample"], tested["literal"]) == (3, 64)
    alone = single_experiments.observations_seen(answers.runs["in_sample"], stated)
    assert alone.query("shuffle == 0")["observations"].sum() == 3
    scores = verdict_text.scores(answers, verdict_text.nearness(answers, stated), chance)
    assert "of the 2 tested" in scores and "none of the 13 tested" in scores


@pytest.mark.long
def test_a_further_algorithm_is_drawn_but_left_out_of_comparisons_and_verdicts():
    mine = RESULTS.runs.query("algorithm == 'S5'").assign(algorithm="Mine", makespan=1)
    study = replace(RESULTS.study, algorithms=RESULTS.study.algorithms | {"Mine": "S5"})
    results = replace(RESULTS, study=study, runs=pd.concat([RESULTS.runs, mine]))

    def bullets(results):
        data = indexes(results.runs).query("instance == 'K3'")
        data = data[["instance", "algorithm", "tin", "OVTIN", "PDTIN"]]
        return captions.of_figure(5, data, results).splitlines()[1:]

    *comparisons, note = bullets(results)
    assert comparisons == bullets(RESULTS) and "Mine" in note

    best_overall = [claim for claim in claims.load_claims() if claim["id"] == "C6"]
    assert list(answer(results, best_overall).claims["verdict"]) == ["reproduced"]


def test_only_s3_and_s4_are_said_to_have_several_populations():
    on_k2 = indexes(RESULTS.runs).query("instance == 'K2'")
    data = on_k2[["instance", "algorithm", "tin", "OVTIN", "PDTIN"]]
    said = " ".join(captions.of_figure(number, data, RESULTS) for number in (6, 9))
    assert set(re.findall(r"(S\d), with several populations", said)) == {"S3", "S4"}
