"""Executed notebooks under "Run All" in a real kernel, edits to their parameters, and numbers."""

import json
import os
import runpy
import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from project_copy import committed
from traitlets.config import Config

import fjsp
from fjsp.analysis.results import Output
from fjsp.experiment import records
from fjsp.experiment.labels import labelled_instance, variant_name
from fjsp.experiment.runs import repeat_run, run_grid, run_job, run_once
from workflow.hand_parameters import for_hand
from workflow.planning.checksums import Checksums

K2 = fjsp.read("K2")
EXECUTED = ROOT / "notebooks/executed"
RUN_ALL = """
import sys, nbclient, nbformat
from workflow.notebook_kernel import private_kernel
notebook = nbformat.read(sys.stdin, 4)
with private_kernel() as kernel:
    nbclient.NotebookClient(notebook, kernel_name=kernel.name, config=kernel.config).execute()
nbformat.write(notebook, sys.stdout)
"""


def run_all(project, name, old="", new=""):
    """Run an executed notebook in its folder, as JupyterLab does, after editing its parameters."""
    file = project / "notebooks/executed" / name
    notebook = nbformat.read(file, 4)
    [cell] = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    assert old in cell.source
    cell.source = cell.source.replace(old, new)

    before = committed(project)
    env = os.environ | {"PYTHONPATH": f"{project}{os.pathsep}{project}/src"}
    options = {"cwd": file.parent, "env": env, "capture_output": True, "text": True}
    done = subprocess.run([sys.executable, "-c", RUN_ALL], input=json.dumps(notebook), **options)
    assert done.returncode == 0, done.stderr
    assert committed(project) == before and not (project / "results/paper").exists()
    return nbformat.reads(done.stdout, 4)


def said_in(notebook):
    """All text of its outputs, sorted, since the workflow moves the outcome to the top."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    data = [output["data"] for output in outputs if "data" in output]
    return sorted(one.get("text/markdown", one.get("text/html", "a picture")) for one in data)


@pytest.mark.slow
@pytest.mark.long
@pytest.mark.parametrize(
    "name", ["runs/K1-S5.ipynb", "report.ipynb", "tables.ipynb", "beyond/brandimarte.ipynb"]
)
def test_an_executed_notebook_gives_what_it_shows_in_a_fresh_clone(project, name):
    assert said_in(run_all(project, name)) == said_in(nbformat.read(EXECUTED / name, 4))


def test_every_executed_notebook_names_its_source_and_saves_to_the_interactive_folder():
    for file in EXECUTED.rglob("*.ipynb"):
        cells = nbformat.read(file, 4).cells
        name = "run.ipynb" if file.parent.name == "runs" else file.relative_to(EXECUTED)
        assert f"[notebooks/{name}](" in cells[1].source, file
        values = {}
        for cell in cells:
            if "parameters" in cell.metadata.get("tags", []):
                exec(cell.source, values)
        assert values["folder"] == "results/interactive", file


@pytest.mark.slow
@pytest.mark.long
def test_dropping_an_algorithm_by_hand_changes_only_the_interactive_figures(project):
    run_all(project, "figures.ipynb", "algorithms = None", 'algorithms = ["S1", "S5"]')
    assert "S2" not in set(pd.read_csv(project / "results/interactive/figure_05.csv")["algorithm"])


@pytest.mark.slow
@pytest.mark.long
@pytest.mark.parametrize(
    "old, new, label, stored",
    [
        ('instance = "K1"', 'instance = "K4"', "K4-S5", "runs"),
        ('algorithm = "S5"', 'algorithm = "S2"', "K1-S2", "runs"),
        ('reading = "inferred"', 'reading = "literal"', "K1-S5", "literal"),
        ("tins = [", "tins = [1e4]  # ", "K1-S5", "runs"),
    ],
)
def test_the_obvious_edit_of_a_run_notebook_gives_the_runs_of_its_label(
    project, old, new, label, stored
):
    notebook = run_all(project, "runs/K1-S5.ipynb", old, new)
    instance, algorithm = label.split("-")
    optimum = {"K1": 11, "K4": 7}[instance]
    [outcome] = [text for text in said_in(notebook) if "The best makespan is" in text]
    assert f"**{algorithm} on {instance}.**" in outcome and f"known is {optimum}." in outcome

    runs = pd.read_csv(project / f"results/interactive/{label}.csv").query("tin == 10_000")
    published = pd.read_csv(ROOT / f"data/reference/{stored}.csv")
    assert len(runs.merge(published)) == 20


def test_a_label_that_no_longer_fits_is_refused_with_what_to_change(monkeypatch):
    with pytest.raises(fjsp.InputError, match="Set file = None"):
        labelled_instance("K4", "data/instances/K3.fjs", None)
    with pytest.raises(fjsp.InputError, match="Set name = None"):
        variant_name("S2", "S5 tuned")
    with pytest.raises(fjsp.InputError, match="K1 to K5"):
        labelled_instance("K6", None, None)
    monkeypatch.setenv("FJSP_IN_WORKFLOW", "1")  # a config may call its own file K4
    assert labelled_instance("K4", "data/instances/K3.fjs", None).name == "K4"


def test_a_users_instance_is_shown_by_its_path_and_a_variant_by_what_it_changes():
    settings = fjsp.Parameters(ga_population=20).used_by("S1")
    passed = {"instance": "workshop", "file": "config/example/workshop.csv", "columns": None}
    passed |= {"algorithm": "S1", "name": "small GA", "reading": "literal", "settings": settings}
    shown = for_hand(passed | {"best_known": 9, "folder": "a/runs", "seconds_file": "a/b.csv"})
    assert (shown["instance"], shown["file"]) == (passed["file"], None)
    assert (shown["name"], shown["best_known"]) == ("small GA", 9)
    assert shown["settings"] == {"ga_population": 20}


def test_by_hand_nothing_is_written_to_the_figures_or_a_studys_records(tmp_path, monkeypatch):
    monkeypatch.setattr("fjsp.locations.PROJECT", tmp_path)
    monkeypatch.setattr("fjsp.analysis.results.PROJECT", tmp_path)
    monkeypatch.chdir(tmp_path)
    (study := tmp_path / "results/pilot").mkdir(parents=True)
    (study / "outputs.json").write_text("{}")
    runs = run_grid(K2, "S1", fjsp.GA, [200], 1, 1)
    with pytest.warns(UserWarning, match="goes to results/interactive"):
        Output("figures").table("ranking", runs)
        records.save(study / "runs/K2-S1.csv", runs, [])
    written = {str(file.relative_to(tmp_path / "results")) for file in tmp_path.rglob("*.csv")}
    assert written == {"interactive/ranking.csv", "interactive/K2-S1.csv"}


@pytest.mark.parametrize("kind", [float, np.int64, np.int32, np.float32])
def test_a_number_is_its_value(kind):
    tin, number, seed, size = map(kind, (2000, 1, 1, 100))
    plain = run_once(K2, "S1", fjsp.GA, 2000, 1, 1)
    assert plain["makespan"] == 24  # as in every release
    parameters = fjsp.Parameters(ga_population=size)
    job = {"tins": [tin], "runs": number, "seed": seed, "settings": {"ga_population": size}}
    table, origin = run_job(K2, "S1", "S1", job)
    for row in [
        run_once(K2, np.str_("S1"), fjsp.GA, tin, number, seed, parameters),
        run_grid(K2, "S1", fjsp.GA, np.array([tin]), number, seed).iloc[0].to_dict(),
        repeat_run("K2", "S1", number=number, seed=seed, tin=tin, settings=job["settings"]),
        table.iloc[0].to_dict(),
    ]:
        assert {column: row[column] for column in plain} == plain
    assert '"tins": [2000], "runs": 1, "seed": 1' in json.dumps(origin)
    swarms = [fjsp.with_parameters(fjsp.PSO, size=one) for one in (size, 100)]
    assert len({fjsp.solve(K2, swarm, tin=tin, seed=seed).makespan for swarm in swarms}) == 1


@pytest.mark.parametrize(
    "tins, runs, cause",
    [
        ([100], 2.5, "runs must be a whole number"),
        ([100], True, "runs must be a whole number"),
        (10_000, 2, "tins must be a list"),
        ([100.5], 2, "tins must be a whole number"),
        ([1e2, 100], 2, "none twice"),
        ([], 2, "at least one TIN"),
    ],
)
def test_what_is_no_such_number_is_refused(tins, runs, cause):
    with pytest.raises(fjsp.InputError, match=cause):
        run_grid(K2, "S1", fjsp.GA, tins, runs, 1)
    with pytest.raises(fjsp.InputError, match=cause):
        run_job(K2, "S1", "S1", {"tins": tins, "runs": runs, "seed": 1, "settings": {}})


def test_a_changed_output_is_named_until_it_is_remade_and_a_killed_call_blames_none(tmp_path):
    file = tmp_path / "figure.png"

    def call(content=None, is_killed=False):
        checksums = Checksums(str(tmp_path), [str(file)])
        checksums.start()
        if content:
            file.write_text(content)
            os.utime(file, (len(content), len(content)))
        if not is_killed:
            checksums.finish()
        return str(file) in Checksums(str(tmp_path), [str(file)]).warning()

    assert not call("first")
    file.write_text("by hand")
    assert call() and call()
    assert not call("remade")
    assert not call("remade again", is_killed=True)


def test_jupyterlab_is_told_that_only_executed_notebooks_are_read_only():
    pytest.importorskip("jupyter_server", reason="it comes with the extra `workflow`")
    config = Config()
    file = ROOT / "workflow/jupyter/jupyter_server_config.py"
    runpy.run_path(file, {"get_config": lambda: config})
    manager = config.ServerApp.contents_manager_class(root_dir=str(ROOT))
    assert manager.is_writable("notebooks/figures.ipynb")
    assert not manager.is_writable("notebooks/executed/runs/K1-S1.ipynb")
