"""What was written against the released commits keeps working. tests/released has their files."""

import inspect
import json
import runpy
import shutil
from dataclasses import asdict, replace
from importlib import import_module
from pkgutil import resolve_name

import pandas as pd
import pytest
from conftest import ROOT

import fjsp
from fjsp.analysis import tuned
from fjsp.analysis.results import open_followup, open_results, open_stored
from fjsp.experiment import records
from fjsp.experiment.config import load_study, paper_study, read_yaml
from fjsp.experiment.paths import STORED_RUNS
from fjsp.experiment.runs import best_schedule, run_job, run_once
from fjsp.registry import resolve
from workflow.planning.optional_studies import Studies
from workflow.planning.ownership import _read_ownership

RELEASED = ROOT / "tests/released"
NAMES = read_yaml(RELEASED / "names.yaml")
SECOND = read_yaml(RELEASED / "names-87b6639.yaml")
THIRD = read_yaml(RELEASED / "names-1d65db7.yaml")
LATER = {  # what the notebooks of later releases import besides
    "fjsp.analysis.claims": ["conclusions_table"],
    "fjsp.analysis.fits": ["claim_shares", "marginals"],
    "fjsp.analysis.own_figures": ["support"],
    "fjsp.analysis.race": ["race_table"],
    "fjsp.analysis.repeats": ["with_repeats"],
    "fjsp.analysis.rules": ["NO", "by_probability"],
    "fjsp.experiment.records": ["save_seconds"],
    "fjsp.experiment.runs": ["run_job"],
}


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize(
    "config, folder, runs, with_seconds",
    [("study.yaml", "stored", 2 * 4 * 2 * 2, 0), ("variants.yaml", "stored-variants", 32, 32)],
)
def test_a_stored_study_opens_whole_and_its_config_gives_the_same_runs(
    config, folder, runs, with_seconds
):
    stored = open_results(f"tests/released/{folder}/study.json")
    assert (len(stored.runs), stored.seconds.count()) == (runs, with_seconds)
    study = load_study(read_yaml(RELEASED / config), RELEASED / config)
    for (instance, name), old in stored.runs.groupby(["instance", "algorithm"]):
        problem, columns = stored.instances[instance], [*records.COLUMNS, "trace"]
        new, _ = run_job(problem, name, study.algorithms[name], study.job(instance, name))
        assert new[columns].to_dict("records") == old[columns].to_dict("records")
        assert best_schedule(problem, old)[1].makespan == old["makespan"].min()


def test_a_stored_tuned_study_opens_whole_and_its_winners_give_the_same_runs():
    stored = open_results("tests/released/stored-tuned/study.json")
    assert (len(stored.runs), stored.seconds.count()) == (2 * 5 * 2, 20)
    winners = tuned.winners(stored)
    assert winners["algorithm"].nunique() == 4 and set(winners["tuned_on"]) == {"K2 (1k)"}
    study = load_study(read_yaml(RELEASED / "tuned.yaml"), RELEASED / "tuned.yaml")
    problems, runs = stored.study.tuning
    problems = {name: problem.with_digest() for name, problem in problems.items()}  # none is stored
    assert (study.ranges, study.tuning) == (stored.study.ranges, (problems, runs))
    columns = [*records.COLUMNS, "trace"]
    for (instance, name), old in stored.runs.groupby(["instance", "algorithm"]):
        job = stored.study.job(instance, name)
        new, _ = run_job(stored.instances[instance], name, study.algorithms[name], job)
        assert new[columns].to_dict("records") == old[columns].to_dict("records")


def test_a_stored_study_keeps_the_settings_that_failed_in_its_tuning():
    stored = open_results("tests/released/stored-failures/study.json")
    assert (len(stored.runs), stored.seconds.count()) == (4, 4)
    assert list(tuned.failures(stored)["settings"]) == ["size=30"]
    assert _read_ownership(stored.study)["config"] == "tests/released/failures.yaml"


def test_stored_timed_runs_open_whole():
    runs = open_results("tests/released/stored-variants/study.json", timed=True).runs
    written = pd.read_csv(RELEASED / "stored-variants/timed.csv")
    assert len(runs) == 2 * 9 * 2 and "CP-SAT" in set(runs["algorithm"])
    pd.testing.assert_frame_equal(runs[["makespan", "seconds"]], written[["makespan", "seconds"]])


def test_a_moved_table_is_found_by_its_released_path_and_name():
    root = import_module("fjsp.experiment.study").ROOT
    for name in SECOND["tables"]:
        assert len(pd.read_csv(root / "figures" / f"{name}.csv")) == len(open_followup(name)[0]) > 0


def test_its_program_prints_the_same(capsys):
    runpy.run_path(RELEASED / "program.py")
    assert capsys.readouterr().out == (RELEASED / "program.txt").read_text()


@pytest.mark.parametrize(
    "module, names",
    [
        *NAMES["imports"].items(),
        *SECOND["imports"].items(),
        *THIRD["imports"].items(),
        *LATER.items(),
    ],
)
def test_what_released_notebooks_import_exists(module, names):
    assert not [name for name in names if not hasattr(import_module(module), name)]


def test_released_functions_keep_their_arguments():
    for function, released in THIRD["arguments"].items():
        today = list(inspect.signature(resolve_name(function)).parameters)
        assert today[: len(released)] == released, function


@pytest.mark.parametrize("reading", ["literal", "fitted"])
def test_its_runs_of_the_paper_still_open_and_are_not_taken_for_todays(
    tmp_path, monkeypatch, reading
):
    for suffix in (".csv", ".json"):
        shutil.copy((ROOT / STORED_RUNS[reading]).with_suffix(suffix), tmp_path / f"runs{suffix}")
    today = replace(paper_study(), folder=str(tmp_path))
    old = replace(today, parameters=fjsp.Parameters.named(reading))
    (tmp_path / "study.json").write_text(json.dumps(old.to_dict()))
    assert open_results(str(tmp_path / "study.json")).reading == reading
    monkeypatch.setattr("fjsp.analysis.results.paper_study", lambda: today)
    assert open_results().reading == "inferred"


def test_the_fitted_reading_gives_its_stored_runs():
    stored = open_stored("fitted")
    runs = stored.runs.drop(columns=["target", "success", "gap"])
    for row in runs.groupby(["instance", "algorithm"]).sample(1, random_state=0).to_dict("records"):
        name, key = row["algorithm"], (row["tin"], row["run"], 2018, stored.study.parameters)
        assert run_once(stored.instances[row["instance"]], name, resolve(name), *key) == row
    assert stored.seconds.notna().all()


def test_its_config_keys_are_known():
    keys = read_yaml(ROOT / "config/schema.yaml")["properties"]
    assert set(NAMES["config"] + SECOND["config"] + THIRD["config"]) <= set(keys)
    assert set(NAMES["instance"]) <= set(keys["instances"]["items"]["properties"])
    assert set(NAMES["parameters"]) <= set(asdict(fjsp.Parameters()))


@pytest.mark.parametrize("name", ["ablation", "race-kacem", "race-brandimarte"])
def test_its_plans_ask_for_the_runs_of_todays_studies(name):
    def runs(followups):
        main = replace(paper_study(), followups=followups, parameters=fjsp.Parameters())
        studies = Studies(main)
        study, timed = studies.study_in(studies.folder_of(name)), name.startswith("race")
        pairs = ((i, a) for i in study.problems for a in study.algorithms)
        # Today's race on Brandimarte's instances has fewer runs, to take less time.
        count = {"runs": None} if name == "race-brandimarte" else {}
        return {repr((i, study.algorithms[a], study.job(i, a, timed) | count)) for i, a in pairs}

    assert set() < runs("tests/released/followups.yaml") <= runs("config/optional")
