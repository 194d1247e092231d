"""`fjsp study` from a built wheel, in a folder of the user's."""

import os
import subprocess
import sys

import pandas as pd
import pytest
from conftest import ROOT

from fjsp import cli

ALGORITHM = "import fjsp\nfrom sizes import SIZE\nMine = fjsp.with_parameters(fjsp.GA, **SIZE)\n"
PILOT = "instances: [K1, shop.txt]\nalgorithms: [S5, 'mine.py:Mine']\ntins: [200]\nruns: 2\n"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sité packages")
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--no-build-isolation", "--target", folder, ROOT], check=True)
    return folder


def files_in(folder):
    return {str(file.relative_to(folder)) for file in folder.rglob("*") if file.is_file()}


def python(site, folder, *arguments):
    """Run Python on the installed package, which must stay as it is. Return the new files too."""
    installed, before = files_in(site), files_in(folder)
    env = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        [sys.executable, "-P", *arguments], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert files_in(site) == installed
    new_files = {file for file in files_in(folder) - before if not file.startswith(".snakemake/")}
    return done.stdout + done.stderr, new_files


@pytest.mark.slow
@pytest.mark.long
def test_a_users_study_runs_in_the_users_folder(site, tmp_path):
    users_files = {
        "pilot.yaml": PILOT,
        "mine.py": ALGORITHM,
        "sizes.py": "SIZE = {'ga_population': 20}\n",
        "shop.txt": (ROOT / "data/instances/example.fjs").read_text(),
        # None of these may be taken for the project's.
        "notebooks/study.ipynb": "not a notebook",
        "workflow/__init__.py": "raise SystemExit('the wrong workflow')",
        "fjsp.py": "raise SystemExit('the wrong fjsp')",
        "Snakefile": "not ours",
    }
    for file, text in users_files.items():
        (tmp_path / file).parent.mkdir(exist_ok=True)
        (tmp_path / file).write_text(text)
    study = ("-m", "fjsp", "study", "pilot.yaml", "--cores", "2")
    _, written = python(site, tmp_path, *study)
    assert all(file.startswith("results/pilot/") for file in written)
    assert len(pd.read_csv(tmp_path / "results/pilot/runs.csv")) == 2 * 2 * 2
    assert "Nothing to be done" in python(site, tmp_path, *study)[0]

    code = (
        "from fjsp.analysis.results import *;"
        "Output().table('mine', open_results('results/pilot/study.json').runs)"
    )
    assert python(site, tmp_path, "-c", code)[1] == {"results/interactive/mine.csv"}


@pytest.mark.slow
@pytest.mark.long
def test_the_papers_figures_are_drawn_in_the_users_folder(site, tmp_path):
    only_figures = ("--until", "notebook_figures", "--cores", "2")
    _, written = python(site, tmp_path, "-m", "fjsp", "study", "analysis", *only_figures)
    assert all(file.startswith("results/paper/") for file in written)
    for number in range(3, 12):
        file = f"figures/figure_{number:02}.csv"
        assert (tmp_path / "results/paper" / file).read_bytes() == (ROOT / file).read_bytes()


def test_the_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: name != "papermill")
    assert cli.main(["study", "--cores", "8"]) == 2
    assert "fjsp-structures[snakemake]" in capsys.readouterr().err


def test_a_config_that_is_not_yaml_is_refused_with_its_line(tmp_path, capsys):
    (tmp_path / "pilot.yaml").write_text("runs: 3\nruns: 4\n")
    assert cli.main(["study", str(tmp_path / "pilot.yaml")]) == 2
    assert "pilot.yaml, line 2: 'runs' is given twice" in capsys.readouterr().err
