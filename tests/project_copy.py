"""Runs the real workflow in a copy of the project, whose name has a space and is not ASCII."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
SMOKE = ("--configfile", "config/smoke.yaml")  # in the copy, it has no run notebooks


def copy_project(folder):
    shutil.rmtree(folder, ignore_errors=True)
    copy = folder / "étude 车间"
    for name in ("src", "config", "data", "docs", "figures", "notebooks", "profiles", "workflow"):
        shutil.copytree(ROOT / name, copy / name)
    shutil.copy(ROOT / "Snakefile", copy)
    # These two save minutes. Other tests have run notebooks, and the real number of shuffles.
    with (copy / "config/smoke.yaml").open("a") as smoke:
        smoke.write("run_notebooks: false\n")
    with (copy / "src/fjsp/replication/chance_level.py").open("a") as chance_level:
        chance_level.write("PAPERS = 2\n")
    shutil.copytree(ROOT / "tests/released", copy / "tests/released")
    folder = shutil.copytree(copy / "config/example", copy / "my study")
    table = (folder / "workshop.csv").read_text()
    (folder / "my Fräse.csv").write_text(re.sub("(?i)^job", "Työ", table))
    mine = {"file": "my Fräse.csv", "columns": "job=Työ"}
    study = {"instances": [mine, "K1"], "algorithms": ["S5", "annealing:Annealing"]}
    (folder / "study.yaml").write_text(yaml.dump(study | {"tins": [500, 1500], "runs": 3}))
    # A user's own "python3" kernel, which must never be the one that runs.
    (kernel := copy / "jupyter/kernels/python3").mkdir(parents=True)
    (kernel / "kernel.json").write_text(
        '{"argv": ["false"], "display_name": "x", "language": "python"}'
    )
    return copy


def snakemake(project, *arguments, cores=2, fails=False, **variables):
    env = os.environ | {"JUPYTER_PATH": str(project / "jupyter")} | variables
    command = [*SNAKEMAKE, "--cores", str(cores), *arguments]
    done = subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)
    assert bool(done.returncode) == fails, done.stdout + done.stderr
    return done.stdout + done.stderr


def planned(project, *arguments):
    """The number of jobs per rule that a dry run announces."""
    text = snakemake(project, "--dry-run", *arguments)
    return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", text, re.M)}


def contents(*folders):
    files = (file for folder in folders for file in folder.rglob("*") if file.is_file())
    return {file: hashlib.sha256(file.read_bytes()).digest() for file in files}


def committed(project):
    return contents(*(project / name for name in ("figures", "notebooks", "data")))


@contextmanager
def edited(path, change=lambda text: text + "\n"):
    before, times = path.read_bytes(), path.stat()
    path.write_text(change(before.decode()))
    try:
        yield
    finally:
        path.write_bytes(before)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
