"""What people copy into their papers: p-values, marks, intervals, settings and curves."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats

import fjsp
from fjsp.analysis import (
    comparison,
    friedman,
    rank_tests,
    results_table,
    runlengths,
    statistics,
    style,
)
from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import Output, open_results
from fjsp.experiment import records
from fjsp.experiment.config import load_study
from fjsp.experiment.runs import run_job
from fjsp.experiment.study import Problem


def table_of(*instances, budget="tin"):
    """Return the results table of instances that are each given as {algorithm: makespans}."""
    runs = pd.DataFrame(
        {"instance": f"I{i}", "algorithm": name, budget: 1, "run": run, "makespan": makespan}
        for i, algorithms in enumerate(instances)
        for name, makespans in algorithms.items()
        for run, makespan in enumerate(makespans)
    )
    runs = with_success(runs, dict.fromkeys(runs["instance"], 10))
    return results_table.at_largest_budget(runs, runs["run"])


def permutation_p(first, second, count):
    method = stats.PermutationMethod(n_resamples=count, rng=0)
    return stats.mannwhitneyu(first, second, method=method).pvalue


@pytest.mark.parametrize(
    "first, second, p",
    [([10] * 3, [11] * 3, 0.1), ([10] * 10, [10] * 6 + [11] * 4, 0.0867), ([7] * 5, [7] * 5, 1)],
)
def test_tied_makespans_get_their_exact_p_value(first, second, p):
    assert rank_tests.mann_whitney(np.array(first), np.array(second)) == pytest.approx(p, abs=1e-4)


def test_few_runs_get_what_trying_every_permutation_gives():
    rng = np.random.default_rng(0)
    for values in [2, 3, 5, 100] * 8:
        first, second = (rng.integers(values, size=rng.integers(2, 7)) for _ in range(2))
        assert rank_tests.mann_whitney(first, second) == pytest.approx(
            permutation_p(first, second, np.inf)
        )


@pytest.mark.parametrize(
    "runs, chances",
    [(20, [0.3] * 4), (40, [0.5] * 30), (100, [0.03]), (100, [0.5] * 3), (900, [0.5])],
)
@pytest.mark.long
def test_many_runs_get_what_random_permutations_give(runs, chances):
    rng = np.random.default_rng(1)
    first, second = (rng.random((2, runs, len(chances))) < chances).sum(axis=-1)
    assert rank_tests.mann_whitney(first, second) == pytest.approx(
        permutation_p(first, second, 9999), abs=0.025
    )


@pytest.mark.parametrize("runs", [3, 5, 10, 20])
@pytest.mark.parametrize("names", ["AB", "ABC"])
@pytest.mark.long
def test_identical_algorithms_are_marked_on_at_most_5_percent_of_instances(runs, names):
    rng = np.random.default_rng(runs)
    instances = [{n: 10 + rng.binomial(1, 0.5, runs) for n in names} for _ in range(200)]
    table = table_of(*instances)
    marked = table["mark"].isin(["worse", "better in most runs"]).groupby(table["instance"]).any()
    assert marked.mean() <= 0.05


def test_a_mark_follows_the_direction_of_the_difference():
    table = table_of({"A": [10] * 19 + [40], "B": [11] * 20, "C": [12] * 20})
    assert list(table["mark"]) == ["better in most runs", "best", "worse"]
    assert results_table.as_latex(table, "x").count("ddagger") == 2


def test_a_schedule_in_most_runs_is_better_than_none():
    table = table_of({"never": [np.nan] * 10, "mostly": [12] * 9 + [np.nan]}, budget="time_limit")
    assert list(table["mark"]) == ["worse", "best"] and table["mean"].isna().all()
    assert list(friedman.rank_algorithms(table).ranks.index) == ["mostly", "never"]
    assert "none in 1 of 10" in results_table.as_latex(table, "x")


def test_two_algorithms_get_one_p_value():
    test = friedman.rank_algorithms(table_of(*[{"A": [10], "B": [11]}] * 5))
    text = friedman.as_latex(test, "x")
    assert text.count("0.062") == 2 and "Nemenyi" not in text + test.sentence


def test_an_exact_tie_is_called_one():
    test = friedman.rank_algorithms(table_of(*[{"A": [10], "B": [10], "C": [11]}] * 12))
    assert re.search(r"A and B .*first.* ahead of C", test.sentence)


def test_friedmans_test_allows_for_ties_and_then_no_pair_gets_a_p_value():
    # One of three wins each time. The same one does so thrice in 1 of 9 cases; chi-squared: 0.0498.
    test = friedman.rank_algorithms(table_of(*[{"A": [10], "B": [11], "C": [11]}] * 3))
    assert test.p == pytest.approx(1 / 9, abs=0.01) and test.pairs.isna().all(axis=None)


def test_an_estimate_lies_within_its_interval():
    rng = np.random.default_rng(0)
    runs = pd.DataFrame(
        {"instance": "X", "algorithm": a, "tin": tin, "run": run, "x": a, "y": a + noise}
        for a in range(7)
        for tin in range(60)
        for run, noise in enumerate(rng.normal(0, 8, 10))
    )
    rho, low, high = statistics.correlation(runs, "x", "y")
    assert low < rho < high
    for name, column in [("correlations", "rho"), ("ranking", "mean_rank")]:
        table = pd.read_csv(ROOT / f"figures/report/{name}.csv").dropna(subset=column)
        assert table[column].between(table["low"], table["high"]).all()


def test_a_run_that_stops_at_a_proven_optimum_is_early():
    job = {"runs": 2, "seed": 1, "settings": {}}
    runs, _ = run_job(fjsp.read("K4"), "S9", "S9", job | {"tins": [1_000_000]})
    assert list(runs["convergence"]) == list(runs["evaluations"] / 1e6) < [0.1, 0.1]
    runs, _ = run_job(fjsp.read("K1"), "CP-SAT", "CP-SAT", job | {"time_limits": [10_000]})
    assert (runs["convergence"] < 0.1).all()


def test_no_algorithm_is_ours_in_a_users_figure():
    assert [style.titled(name) for name in ("S8", "S9")] == ["S8 steered", "S9 tabu"]


def test_tables_and_captions_state_the_settings(tmp_path):
    comparison.write(open_results("tests/released/stored-variants/study.json"), Output(tmp_path))
    for name in ("results_table", "friedman"):
        settings = pd.read_csv(tmp_path / f"{name}.csv").set_index("algorithm")["settings"]
        assert settings.to_dict() == {
            "S1 ga_population=20": "the fitted settings with ga_population=20",
            "S1 ga_population=40": "the fitted settings with ga_population=40",
            "literal S5": "the literal settings",
            "S4": "the fitted settings",
            "Annealing": "heat=0.05, the fitted settings where it uses Table 2",
        } | dict.fromkeys(["PSO", "ABC", "DE"], "its defaults")
        text = (tmp_path / f"{name}.tex").read_text()
        assert "Settings of S1 (as named), S4: the fitted settings; of literal S5: the" in text


MINE = """
import math
import fjsp

class Climb:
    def __init__(self, run: fjsp.Run, cooling=0.9995, shape=math.sqrt, note="5%"):
        self.run, self.populations = run, [run.populate(2)]
        self.parameters = {"cooling": cooling}

    def step(self):
        self.run.evaluate(self.run.mutate(self.populations[0][0].genes))

def Bare(run):
    return Climb(run)

def Swarm(run, size=5):
    return fjsp.PSO(run, size=size)

def Sized(run, size=20):
    return run.start(fjsp.with_parameters(fjsp.GA, ga_population=size))

def Varying(run):
    return Sized(run, int(run.rng.integers(10, 90)))

Small = fjsp.with_parameters(fjsp.GA, ga_population=20)
Hot = fjsp.with_parameters(Climb, cooling=0.5)
Islands = fjsp.multipopulation(Climb)
"""
CLIMB = "cooling=0.9995, shape=sqrt, note=5%"


def study_of_mine(folder, *entries):
    (folder / "mine.py").write_text(MINE)
    (folder / "study.yaml").write_text("{}")
    config = {"instances": ["K1"], "algorithms": list(entries), "tins": [300], "runs": 5}
    return load_study(config | {"out": str(folder)}, folder / "study.yaml")


def results_of(study):
    """Run a study on K1, store it, and open it again."""
    instance = fjsp.read("K1")
    jobs = [
        run_job(instance, name, spec, study.job("K1", name))
        for name, spec in study.algorithms.items()
    ]
    tables, origins = zip(*jobs, strict=True)
    records.save(Path(study.folder, "runs.csv"), pd.concat(tables), origins)
    Path(study.folder, "study.json").write_text(json.dumps(study.to_dict()))
    return open_results(f"{study.folder}/study.json")


@pytest.mark.parametrize(
    "name, planned, recorded",
    [
        ("Climb", CLIMB, None),
        ("Hot", CLIMB.replace("0.9995", "0.5"), None),
        ("Bare", "its defaults", None),
        ("Swarm", "size=5", None),
        ("Small", "ga_population=20 where it uses Table 2", None),
        ("Sized", "size=20", "size=20, starting members with ga_population=20"),
        ("Varying", "its defaults", "starting members with varying ga_population"),
        ("Islands", "its defaults", f"starting members with {CLIMB}"),
    ],
)
def test_a_users_algorithm_gets_its_real_settings(tmp_path, name, planned, recorded):
    study = study_of_mine(tmp_path, f"mine.py:{name}")
    assert study.describe() == f"Settings of {name}: {planned}."
    assert results_of(study).settings == f"Settings of {name}: {recorded or planned}."


def test_the_caption_has_settings_and_the_source_of_the_best_known_makespan(tmp_path):
    entry = {"algorithm": "mine.py:Climb", "parameters": {"cooling": 0.9}, "reading": "inferred"}
    results = results_of(study_of_mine(tmp_path, "S1", entry | {"name": "mine"}))
    comparison.write(results, Output(tmp_path))
    assert results.targets == {"K1": 11}
    assert (
        "Best known makespans of K1: proven optimal with CP-SAT. Settings of S1: the literal "
        r"settings; of mine: cooling=0.9, shape=sqrt, note=5\%, the inferred settings where it "
        "uses Table 2."
    ) in (tmp_path / "results_table.tex").read_text()


def test_a_download_with_an_unknown_hash_is_recognised_once_it_is_there(tmp_path):
    study = study_of_mine(tmp_path, "S1")
    download = Problem(study.problems["K1"].file, [300], url="https://example.invalid/a.fjs")
    assert (
        results_of(replace(study, problems={"K1": download})).study.problems["K1"].best_known == 11
    )


@pytest.mark.parametrize("algorithms, needed", [(2, 4), (3, 5), (4, 5), (5, 6), (7, 6), (8, 7)])
def test_a_caption_names_the_fewest_runs_that_can_show_a_difference(algorithms, needed):
    def far_apart(runs, spread):
        return table_of(
            {f"A{a}": 100 * (a + 1) + spread * np.arange(runs) for a in range(algorithms)}
        )

    for spread in (0, 1):  # with ties and without
        too_few, enough = far_apart(needed - 1, spread), far_apart(needed, spread)
        assert "worse" not in set(too_few["mark"]) and "worse" in set(enough["mark"])
        assert f"that takes at least {needed} runs." in results_table.as_latex(too_few, "x")
        assert "at least" not in results_table.as_latex(enough, "x")


def test_one_algorithm_needs_no_warning_about_its_runs():
    assert results_table.too_few_runs(table_of({"A": [10]})) == ""


@pytest.mark.parametrize("algorithms, needed", [(2, 6), (3, 3), (4, 2)])
def test_a_caption_names_the_fewest_instances_that_can_show_a_difference(algorithms, needed):
    instance = {f"A{a}": [10 + a] for a in range(algorithms)}
    for count in range(2, needed + 1):
        test = friedman.rank_algorithms(table_of(*[instance] * count))
        is_too_few = count < needed
        assert (test.p >= 0.05) == is_too_few
        for text in (test.sentence, friedman.as_latex(test, "x")):
            assert (f"fewer than {needed} instances" in text) == is_too_few


def test_a_study_says_that_equal_tins_flatter_s9():
    config = {"instances": ["K1"], "algorithms": ["S5", "S9"], "tins": [9], "time_limits": [1]}
    study = load_study(config, ROOT / "config/smoke.yaml")
    assert "flatter S9" in study.describe() and "flatter" not in study.describe(timed=True)


def test_convergence_by_hand():
    traces = [[[10, 30], [100, 10]], [[10, 20]], [[50, 16], [60, 12]]]
    runs = pd.DataFrame({"instance": "X", "algorithm": "A", "tin": 1000, "trace": traces})
    curve = runlengths.convergence(runs).set_index("individuals").filter(like="median")
    assert list(curve.loc[10].fillna(0)) == [30, 25, 0]  # the third run has no schedule yet
    assert list(curve.loc[1000]) == [12, 11, 16]
    assert curve["median"].unique().tolist() == [30, 20, 12]
