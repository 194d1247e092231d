"""Today's notebooks and the released ones, run by hand and in the workflow."""

import json
import os
import re
import subprocess
import sys

import pytest
from conftest import NOTEBOOKS, ROOT
from project_copy import committed, copy_project, planned, snakemake

pytestmark = [pytest.mark.slow, pytest.mark.long]
FIRST = "calibration extensions figures report run sensitivity study tables tutorial walkthrough"
THIRD = """figures primer report run tables study/study study/timed study/tutorial beyond/benchmarks
    beyond/calibration beyond/extensions beyond/sensitivity beyond/structures"""
RELEASED = {
    "7033369": FIRST.split(),
    "87b6639": [*FIRST.split(), "records", "structures", "timed"],
    "1d65db7": THIRD.split(),
    "bf5e3db": [*THIRD.split(), "appendix"],
}
IN_WORKFLOW = set(RELEASED["87b6639"]) - {"run", "study", "timed"}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_notebook_runs_with_its_defaults_where_jupyterlab_opens_it(project, path):
    executed = run_by_hand(project, project / path.relative_to(ROOT))
    if path.stem in ("tables", "figures", "report", "appendix", "study"):
        assert "reference runs, from data/reference" in executed


def released(commit, name):
    show = ["git", "show", f"{commit}:notebooks/{name}.ipynb"]
    return subprocess.run(show, cwd=ROOT, capture_output=True).stdout


def released_copy(commit, name, target):
    if not released(commit, name):
        pytest.skip("needs the git history: git fetch --unshallow")
    target.write_bytes(released(commit, name))
    return target


def distinct_released_notebooks():
    """Return each released notebook once, but none that a test below runs in the workflow."""
    by_code = {}
    for commit, names in RELEASED.items():
        for name in names:
            cells = json.loads(released(commit, name) or '{"cells": []}')["cells"]
            code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
            by_code.setdefault(json.dumps(code), []).append((commit, name))
    in_workflow = {("87b6639", name) for name in IN_WORKFLOW}
    return [same[0] for same in by_code.values() if in_workflow.isdisjoint(same)]


@pytest.mark.parametrize("commit, name", distinct_released_notebooks())
def test_a_copy_of_a_released_notebook_still_runs(project, commit, name):
    copy = released_copy(commit, name, project / "copy.ipynb")
    assert '"execution_count": 2' in run_by_hand(project, copy, may_warn=True)


@pytest.mark.parametrize(
    "commit, name, folder, expected",
    [
        ("87b6639", "study", "stored-variants", "literal S5"),
        ("87b6639", "timed", "stored-variants", "literal S5"),
        ("1d65db7", "study/tuned", "stored-tuned", "tuned on K2. Held out: K4."),
        ("bf5e3db", "study/tuned", "stored-failures", "too large"),
    ],
)
def test_a_released_notebook_analyses_a_released_study(project, commit, name, folder, expected):
    copy = released_copy(commit, name, project / "copy.ipynb")
    stored = f"tests/released/{folder}/study.json"
    assert expected in run_by_hand(project, copy, True, study_file=stored)


@pytest.fixture
def copy(project):
    """The project as a fresh clone has it, for a test that leaves it changed."""
    yield copy_project(project.parent)
    copy_project(project.parent)


def test_released_notebooks_take_the_place_of_todays_in_the_workflow(copy):
    for name in RELEASED["87b6639"]:
        released_copy("87b6639", name, copy / f"notebooks/{name}.ipynb")
    said = snakemake(copy, "analysis")
    newer = {"beyond/brandimarte", "beyond/diversity"}  # the released report holds the appendix
    assert set(re.findall(r"Running notebooks/(.*)\.ipynb", said)) == IN_WORKFLOW | newer
    for file in ("figure_04.csv", "beyond/race_summary.csv"):
        assert (copy / "figures" / file).read_bytes() == (ROOT / "figures" / file).read_bytes()
    # Today's ranking takes fewer TINs, so this one must equal that of the last release.
    show = ["git", "show", "bf5e3db:figures/report/ranking.csv"]
    ranking = (copy / "figures/report/ranking.csv").read_bytes()
    assert ranking == subprocess.check_output(show, cwd=ROOT)

    study = "instances: [K1]\nalgorithms: [S1, S5]\ntins: [300]\ntime_limits: [0.01]\nruns: 2\n"
    (copy / "both.yaml").write_text(study)
    said = snakemake(copy, "--configfile", "both.yaml")
    assert set(re.findall(r"Running notebooks/(.*)\.ipynb", said)) == {"study", "timed"}


def test_released_names_and_paths_are_targets(project):
    assert planned(project, "--forceall", "notebook_walkthrough")["notebook_primer"] == 1
    assert planned(project, "figures/calibration.png")["moved_file"] == 1


def run_by_hand(project, file, may_warn=False, **parameters):
    before = committed(project)
    command = [
        sys.executable,
        "-m",
        "workflow.scripts.execute_notebook",
        *("--source", file.name, "--parameters", json.dumps(parameters)),
        *("--log", project / "log", "--executed", project / "out.ipynb"),
    ]
    env = os.environ | {"PYTHONPATH": f"{project}{os.pathsep}{project}/src"}
    done = subprocess.run(command, cwd=file.parent, env=env, capture_output=True, text=True)
    warnings = done.stderr + (project / "log").read_text()
    assert done.returncode == 0 and (may_warn or "Warning" not in warnings), warnings
    assert committed(project) == before
    return (project / "out.ipynb").read_text()
