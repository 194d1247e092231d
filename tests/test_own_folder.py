"""`fjsp study` in a user's folder: their habits, their files, and their edits between calls."""

import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import nbformat
import pandas as pd
import pytest
import yaml
from conftest import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for file, text in files.items():
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        Path(file).write_text(text if isinstance(text, str) else yaml.dump(text))


def study(*arguments, fails=False):
    command = [sys.executable, "-P", "-m", "fjsp", "study", "pilot.yaml", "-c", "2", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert fails is None or bool(done.returncode) == fails, done.stdout + done.stderr
    return done.stdout + done.stderr


def counts(said):
    """Return how many runs a call says that it computed, and how many it reused."""
    return tuple(map(int, re.search(r"computed (\d+) runs, and reused (\d+)", said).groups()))


ONCE_A_SCRIPT = """
import argparse, matplotlib, fjsp
matplotlib.use("Agg")
matplotlib.rcParams["text.usetex"] = True
parser = argparse.ArgumentParser()
parser.add_argument("--size", type=int, default=7)
Mine = fjsp.with_parameters(fjsp.GA, ga_population=parser.parse_args().size)
"""


def test_a_study_runs_among_a_users_files_and_habits():
    unknown_to_fonts = "\U00030ede"
    write(
        {
            "pilot.yaml": {
                "instances": [{"file": "K1", "name": f"K{unknown_to_fonts}"}],
                "algorithms": ["script.py:Mine"],
                "tins": [20],
                "runs": 2,
            },
            "script.py": ONCE_A_SCRIPT,
            "fjsp.py": "raise SystemExit('the wrong fjsp')",
            "seaborn.py": "raise SystemExit('the wrong seaborn')",
            "default/notes.txt": "no profile",
            "matplotlibrc": "text.usetex: True\ntext.latex.preamble: \\stop",
        }
    )
    said = study()
    assert counts(said) == (2, 0) and str(ROOT / "profiles/default") in said
    assert said.count("no installed font") <= 1 and "Glyph" not in said
    assert list(pd.read_csv("results/pilot/runs.csv")["evaluations"]) == [14, 14]

    [notebook] = Path("results/pilot/notebooks/executed/runs").glob("*.ipynb")
    cells = nbformat.read(notebook, 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2
    assert Path("results/pilot/html/study.html").exists()


@pytest.mark.long
@pytest.mark.parametrize("file", ["runs.csv", "figures/README.md", "logs/describe.log"])
def test_a_folder_is_refused_if_the_study_would_write_over_a_users_file(file):
    config = {"instances": ["K1"], "algorithms": ["S1"], "tins": [50], "runs": 1, "out": "."}
    write({"pilot.yaml": config, file: "mine"})
    assert f"{file}: the study would write over this" in study(fails=True)
    assert Path(file).read_text() == "mine" and not Path("study.json").exists()


LOGS_ITS_RUNS = """
import os, pathlib, signal, fjsp
from sizes import SIZE

def Mine(run):
    fuse = pathlib.Path("fuse")
    if fuse.exists() and fuse.read_text() == "":
        fuse.unlink()
        os.kill(int(os.environ["FJSP_SNAKEMAKE_PID"]), signal.SIGKILL)
        os.kill(os.getpid(), signal.SIGKILL)
    if fuse.exists():
        fuse.write_text("")
    with open("made.log", "a") as log:
        print(run.rng.integers(10**12), SIZE, file=log)  # the number stands for the run's seed
    return fjsp.with_parameters(fjsp.GA, ga_population=SIZE)(run)
"""
RECORD = "results/pilot/runs.csv"
CONFIG = {"instances": ["shop.fjs"], "algorithms": ["mine.py:Mine"], "tins": [40], "runs": 3}
CONFIG["run_notebooks"] = False


def start_study(**changes):
    files = {"mine.py": LOGS_ITS_RUNS, "sizes.py": "SIZE = 7", "pilot.yaml": CONFIG | changes}
    write(files | {"shop.fjs": (ROOT / "data/instances/K1.fjs").read_text()})


def change_config(**changes):
    write({"pilot.yaml": yaml.safe_load(Path("pilot.yaml").read_text()) | changes})


def rewrite_keeping_date(file, text):
    times = os.stat(file)
    Path(file).write_text(text)
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))


def edit_helper(rng):
    subprocess.run([sys.executable, "-P", "-m", "compileall", "-q", "sizes.py"], check=True)
    size = "9" if Path("sizes.py").read_text() == "SIZE = 7" else "7"
    rewrite_keeping_date("sizes.py", f"SIZE = {size}")


def edit_instance(rng):
    [file] = yaml.safe_load(Path("pilot.yaml").read_text())["instances"]
    rewrite_keeping_date(file, (ROOT / f"data/instances/K{rng.choice('23')}.fjs").read_text())


def move_instance(rng):
    [file] = yaml.safe_load(Path("pilot.yaml").read_text())["instances"]
    os.renames(file, f"deeper/{file}")
    change_config(instances=[f"deeper/{file}"])


def date_in_the_future(rng):
    for file in [*Path().rglob("*.fjs"), *Path().glob("*.py"), *Path("results").rglob("*.*")]:
        os.utime(file, (4e9, 4e9))


def damage_a_record(rng):
    file = rng.choice(sorted(Path("results/pilot").glob("batches/*")))
    rewrite_keeping_date(file, file.read_text()[:50])


def kill_during_a_job(rng):
    write({"fuse": "one more run"})
    study(RECORD, "--config", "runs=9", "seed=5", "--rerun-incomplete", fails=True)
    assert not Path("fuse").exists()
    study("--unlock")
    change_config(seed=5)


EDITS = [
    lambda rng: change_config(runs=rng.choice([1, 5])),
    lambda rng: change_config(tins=rng.sample([30, 40, 50], 2)),
    lambda rng: change_config(algorithms=["S5", "mine.py:Mine"]),
    lambda rng: study(RECORD, "--config", "runs=1", "--rerun-incomplete"),
    lambda rng: write({"unrelated.py": str(rng.random())}),
    edit_helper,
    edit_helper,
    edit_instance,
    move_instance,
    date_in_the_future,
    damage_a_record,
    kill_during_a_job,
]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(2))
def test_after_any_edits_and_kills_the_records_are_a_clean_runs_and_no_run_is_made_twice(seed):
    rng = random.Random(seed)
    start_study()
    study(RECORD)
    edits = rng.sample(EDITS, len(EDITS))
    for first in range(0, len(edits), 3):
        for edit in edits[first : first + 3]:
            edit(rng)
        if first % 2 == seed % 2:
            shutil.rmtree(".snakemake")
        study(RECORD, "--rerun-incomplete")

        not_of_the_user = shutil.ignore_patterns("results", ".snakemake", "__pycache__", "clean")
        shutil.copytree(".", "clean", ignore=not_of_the_user)
        os.chdir("clean")
        study(RECORD)
        os.chdir("..")
        for name in ("runs.csv", "runs.json", "study.json"):
            file = Path("results/pilot", name)
            assert file.read_bytes() == ("clean" / file).read_bytes(), (first, name)
        shutil.rmtree("clean")
    assert max(Counter(Path("made.log").read_text().splitlines()).values()) == 1


@pytest.mark.long
def test_forcing_computes_again_and_a_notebook_reuses_the_runs_of_a_batch():
    start_study()
    assert counts(study(RECORD)) == (3, 0)
    assert counts(study(RECORD, "--forcerun", "batch")) == (3, 0)
    assert counts(study(RECORD, "--config", "run_notebooks=true", "runs=4")) == (1, 3)
    assert counts(study(RECORD, "--forceall")) == (3, 0)
    assert len(Path("made.log").read_text().splitlines()) == 10

    shutil.rmtree("results/pilot/cache")  # to free the space
    shutil.rmtree(".snakemake")
    assert "Nothing to be done" in study(RECORD)


@pytest.mark.long
def test_a_colleagues_results_are_remade_for_ones_own_config_also_in_a_moved_folder():
    start_study()
    study(RECORD, "--config", "runs=2", "out=results/pilot")
    shutil.move("results/pilot", "theirs")
    study(RECORD)
    shutil.rmtree("results/pilot")
    shutil.copytree("theirs", "results/pilot")
    assert counts(study(RECORD)) == (1, 2) and len(pd.read_csv(RECORD)) == 3
    assert counts(study("theirs/runs.csv", "--config", "out=theirs")) == (1, 2)


@pytest.mark.long
def test_a_study_of_many_instances_gets_pictures_that_sum_it_up():
    write({f"shops/{time}.fjs": f"2 1\n1 1 1 {time}\n1 1 1 3\n" for time in range(1, 22)})
    config = {"instances": ["shops"], "algorithms": ["S1", "S2"], "tins": [300], "runs": 2}
    write({"pilot.yaml": config | {"time_limits": [0.01], "run_notebooks": False}})
    # In one process, since 63 jobs would take minutes to start.
    subprocess.run([sys.executable, "-P", "-c", MAKE_RECORDS], check=True)
    study("analysis")
    pictures = list(Path("results/pilot/figures").glob("*.png"))
    heights = [int.from_bytes(picture.read_bytes()[20:24]) for picture in pictures]
    assert len(pictures) == 12 and max(heights) < 800
    assert pd.read_csv("results/pilot/figures/convergence.csv")["instance"].nunique() == 21


MAKE_RECORDS = """
import json, pandas as pd
from pathlib import Path
from fjsp.experiment import records
from fjsp.experiment.config import load_study, read_yaml
from fjsp.experiment.runs import run_job
study = load_study(read_yaml(Path("pilot.yaml")), Path("pilot.yaml"))
for kind in ("runs", "timed"):
    made = [
        run_job(problem.read(name), spec, spec, study.job(name, spec, kind == "timed"))
        for name, problem in study.problems.items() for spec in study.algorithms
    ]
    tables, origins = zip(*made)
    records.save(Path(study.folder, f"{kind}.csv"), pd.concat(tables), origins)
Path(study.folder, "study.json").write_text(json.dumps(study.to_dict()))
"""
