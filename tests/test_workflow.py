"""The real workflow: the paper's study and a user's, edits, faults and resuming."""

import functools
import hashlib
import http.server
import json
import os
import re
import shutil
import subprocess
import threading
import time
import zipfile
from contextlib import suppress

import nbformat
import pandas as pd
import psutil
import pytest
import yaml
from conftest import ROOT
from project_copy import SMOKE, SNAKEMAKE, committed, edited, planned, snakemake
from served_pages import load_everything

pytestmark = [pytest.mark.slow, pytest.mark.long]
OWN = ("--configfile", "my study/study.yaml")


@pytest.fixture(scope="module")
def smoke(project):
    before = committed(project)
    said = snakemake(project, *SMOKE, cores=8)
    assert committed(project) == before
    return said


@pytest.fixture(scope="module")
def own(project):
    before = committed(project)
    snakemake(project, *OWN, cores=8)
    assert committed(project) == before
    return project / "results/study"


def test_a_fresh_clone_recomputes_everything(project):
    assert planned(project)["run"] == 35


def test_analysis_in_a_fresh_clone_runs_every_committed_notebook_and_no_search(project):
    jobs = planned(project, "analysis")
    assert {job for job in jobs if "notebook_" not in job} == {
        "analysis",
        "describe",
        "index",
        "gallery",
        "pages",
        "total",
    }
    assert len(jobs) == 6 + 13
    assert planned(project, "--omit-from", "analysis", "compare")["run"] == 35


def test_every_rule_is_described_and_released_targets_remain(project):
    rules = dict(re.findall(r"^(\w+)(?: \((.+)\))?$", snakemake(project, "--list-rules"), re.M))
    lists = ROOT.glob("tests/released/names*.yaml")
    released = [name for file in lists for name in yaml.safe_load(file.read_text())["targets"]]
    assert all(rules.values()) and set(released) <= set(rules)


def test_the_smoke_workflow_makes_every_figure_and_equals_the_reference(project, smoke):
    assert "210 of 210 fresh runs equal the reference." in smoke
    made = {path.name for path in (project / "results/smoke/figures").iterdir()}
    assert made >= {f"figure_{n:02}.{kind}" for n in range(1, 12) for kind in ("png", "pdf", "csv")}
    verdicts = pd.read_csv(project / "results/smoke/figures/claims.csv")["verdict"]
    assert list(verdicts) == ["not tested"] * 21
    ending = "\n".join(smoke.splitlines()[-20:])
    assert "The report: results/smoke/html/report.html" in ending and ".csv" not in ending
    assert not planned(project, *SMOKE)


def test_the_smoke_studys_pages_stand_alone(project, smoke, tmp_path):
    pages = load_everything(project / "results/smoke/html", tmp_path)
    assert {"files/figures/README.html", "project/docs/workflow.html"} <= set(pages)


def test_a_users_pages_stand_alone(own, tmp_path):
    pages = load_everything(own / "html", tmp_path)
    assert pages["runs/my Fräse-Annealing.html"].title.string == "Annealing on my Fräse"
    assert "project/notebooks/executed/primer.html" in pages


def test_a_figure_that_was_changed_by_hand_is_named_and_then_remade(project, own):
    table = own / "figures/ranking.csv"
    original = table.read_text()
    table.write_text(original.replace("S5", "S2"))
    assert "  results/study/figures/ranking.csv\n" in snakemake(project, "--dry-run", *OWN)
    table.unlink()
    assert "were changed" not in snakemake(project, *OWN) and table.read_text() == original


def test_a_scratch_copy_of_a_notebook_is_named_with_a_remedy(project):
    copy = project / "notebooks/figures-Copy1.ipynb"
    copy.write_bytes((project / "notebooks/figures.ipynb").read_bytes())
    said = snakemake(project, "--dry-run", fails=True)
    (folder := project / "notebooks/scratch").mkdir()
    copy = copy.rename(folder / copy.name)
    assert "move it to a new subfolder" in said
    assert "scratch/figures-Copy1.ipynb is left out" in snakemake(project, "--dry-run")
    copy.unlink()


@pytest.mark.parametrize(
    "file, change, searches",
    [
        ("notebooks/figures.ipynb", lambda text: text + "\n", 0),
        ("src/fjsp/analysis/style.py", lambda text: text + "\n", 0),
        ("src/fjsp/gantt.py", lambda text: text + "\n", 0),
        ("data/instances/K3.fjs", lambda text: text.rstrip() + "0\n", 1),  # its last time
        ("src/fjsp/solver/ga.py", lambda text: text + "\n", 5),
    ],
    ids=["notebook", "style", "gantt", "instance", "solver"],
)
def test_an_edit_reruns_what_depends_on_it(project, smoke, file, change, searches):
    with edited(project / file, change):
        jobs = planned(project, *SMOKE)
    assert (jobs.get("batch", 0), jobs["notebook_figures"]) == (searches, 1)


@pytest.mark.parametrize("file", ["formats/spreadsheets/template.py", "formats/classic_text.py"])
def test_an_edit_to_a_reader_reruns_nothing(project, smoke, file):
    with edited(project / "src/fjsp" / file):
        assert not planned(project, *SMOKE)


def test_a_parameter_reruns_the_algorithms_that_have_it(project, own):
    # S5 has no migration. The user's algorithm might.
    assert planned(project, *OWN, "--config", "parameters={migration_interval: 5}")["run"] == 2


def test_the_closing_message_counts_reused_runs_apart(project, smoke):
    target = ("results/more/comparison.txt", *SMOKE, "--config", "out=results/more")
    shutil.copytree(project / "results/smoke/cache", project / "results/more/cache")
    said = snakemake(project, *target, "runs=4")
    assert "70 of 70 fresh runs equal" in said and "210 of 210 reused runs equal" in said


def test_an_own_algorithm_gets_its_table_and_stands_in_the_papers_figures(project, smoke):
    eight = f"algorithms={[f'S{number}' for number in range(1, 8)] + ['Climber']}"
    changes = ("--config", eight, "own_algorithm=Climber", "out=results/eight")
    shutil.copytree(project / "results/smoke/cache", project / "results/eight/cache")
    snakemake(project, "notebook_figures", "notebook_rivals", *SMOKE, *changes)
    figures = project / "results/eight/figures"
    assert "Climber" in set(pd.read_csv(figures / "figure_05.csv")["algorithm"])
    assert "Climber" in (figures / "own_table.tex").read_text()


def test_the_smallest_study_works_with_settings_from_the_command_line(project):
    (project / "one.yaml").write_text("instances: [K1]\nalgorithms: [S9]\ntins: [5]\nruns: 1e0\n")
    snakemake(
        project, "--configfile", "one.yaml", "--config", "tins=[5e1]", "parameters={islands: 2}"
    )
    assert pd.read_csv(project / "results/one/runs.csv")["tin"].tolist() == [50]
    for file in ("figures/README.md", "figures/results_table.tex", "html/study.html"):
        assert "Equal TINs flatter S9" in (project / "results/one" / file).read_text()


def test_the_inference_and_the_repeats_run_and_bring_the_report_up_to_date(project, smoke):
    plan = yaml.safe_load((project / "config/optional/inference.yaml").read_text())
    plan |= {
        "waves": [60, 16],
        "trials": [[2, 2]],
        "stored_waves": 0,
        "particles": 16,
        "judged": 1,
        "shuffled": 1,
        "drawn": 1,
    }
    plan |= {"literal": [2018], "held_out": [3]}
    for about in plan["instances"].values():
        about["tins"] = [5000, 20_000]
    (folder := project / "tiny").mkdir()
    (folder / "inference.yaml").write_text(yaml.dump(plan, sort_keys=False))
    seven = [f"S{n}" for n in range(1, 8)]
    (folder / "repeats.yaml").write_text(f"algorithms: [{{name: b, seed: 5, algorithm: {seven}}}]")
    before, figures = committed(project), project / "results/smoke/figures"
    with edited(project / "config/smoke.yaml", lambda text: text + "followups: tiny\n"):
        said = snakemake(project, "calibrate", "repeats", "held_out", *SMOKE)
        assert "Running notebooks/report.ipynb" in said  # since it quotes the new tables
        assert "notebook_report" not in planned(project, *SMOKE)
        with edited(project / "src/fjsp/solver/ga.py"):
            assert "simulate" not in planned(project, "sensitivity", *SMOKE)
    assert committed(project) == before
    assert len(pd.read_csv(figures / "simulations.csv")) == 80
    assert list(pd.read_csv(figures / "sensitivity.csv")) == ["id", "all", "5", "2018"]
    assert len(pd.read_csv(figures / "held_out.csv").query("seed == 3")) == 4 * 7 * 2 * 3
    assert set(pd.read_csv(figures / "own_papers.csv")["seed"]) == {5, 2018}


def write_notebook(path, parameters, code, tags=("parameters",)):
    first = f"study_file = None\nfolder = 'results/interactive'\n{parameters}"
    cells = [nbformat.v4.new_code_cell(first, metadata={"tags": list(tags)})]
    imports = "from fjsp.analysis.results import Output, open_results"
    cells.append(nbformat.v4.new_code_cell(f"{imports}\n{code}"))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def test_a_notebook_is_added_as_one_file_and_analysis_needs_no_runs(project):
    path, where = project / "notebooks/mine.ipynb", ("--config", "out=results/redrawn")
    code = "Output(folder).table('mine', open_results(study_file).runs[['makespan']])"
    target = ("analysis", "--until", "notebook_mine", *where)
    try:
        write_notebook(path, "", code, tags=())
        assert "mine.ipynb is left out" in snakemake(project, "--dry-run")
        write_notebook(path, "outputs = ['mine.csv']", code, tags=())
        assert "no cell has the tag `parameters`" in snakemake(project, *target, fails=True)
        write_notebook(path, "outputs = ['summary.csv']", code)
        assert "is also one of notebooks/tables.ipynb" in snakemake(project, *target, fails=True)
        write_notebook(path, "outputs = ['mine.csv', 'more.png']", code)
        assert "did not write more.png" in snakemake(project, *target, fails=True)
        write_notebook(path, "outputs = ['mine.csv']", code)
        snakemake(project, *target)
    finally:
        path.unlink()
    assert len(pd.read_csv(project / "results/redrawn/figures/mine.csv")) == 8120
    assert not (project / "results/redrawn/runs").exists()


def test_a_study_of_variants_at_tins_and_by_the_clock_with_a_notebook_and_a_report(project):
    code = "r = open_results(study_file)\nOutput(folder).table('mine', r.runs.assign(s=r.seconds))"
    outputs = "outputs = {'mine.csv': 'Mine *{{ 6 * 7 }}* <b>'}"
    write_notebook(project / "my study/mine.ipynb", outputs, code)
    sweep = {"name": "GA", "algorithm": "S1", "sweep": {"ga_population": [20, 30]}}
    study = {"instances": ["K1"], "algorithms": [sweep, "CP-SAT"], "notebooks": ["mine.ipynb"]}
    study |= {"tins": [100], "time_limits": [0.3], "runs": 2}
    (project / "my study/variants.yaml").write_text(yaml.dump(study))
    config, out = ("--configfile", "my study/variants.yaml"), project / "results/variants"
    snakemake(project, *config, cores=8)
    mine = pd.read_csv(out / "figures/mine.csv")
    assert mine["evaluations"].tolist() == [100, 100, 90, 90] and mine["s"].notna().all()
    timed = pd.read_csv(out / "figures/timed_summary.csv")
    assert list(timed["algorithm"]) == ["GA ga_population=20", "GA ga_population=30", "CP-SAT"]
    with edited(project / "src/fjsp/solver/ga.py"):
        assert not {"run", "timed", "collect"} & set(planned(project, "analysis", *config))

    snakemake(project, "--report", "report.zip", *config)
    with zipfile.ZipFile(project / "report.zip") as report:
        page = report.read("report/report.html").decode()
    assert "Mean rank by mean makespan" in page and "Mine *{{ 6 * 7 }}* &lt;b&gt;" in page


def test_a_tuned_study_is_the_same_on_any_cores_and_an_edit_elsewhere_keeps_its_tunings(project):
    text = (project / "my study/tuned.yaml").read_text().replace("10000", "600")
    (file := project / "my study/quick.yaml").write_text(text.replace("runs: 300", "runs: 30"))
    config, out = ("--configfile", "my study/quick.yaml"), project / "results/quick"
    assert "Warning" not in snakemake(project, *config)
    in_batches = ("--config", "out=results/serial", "run_notebooks=false")
    snakemake(project, "results/serial/runs.csv", *config, *in_batches, cores=1)
    assert (project / "results/serial/runs.json").read_bytes() == (out / "runs.json").read_bytes()

    won = pd.read_csv(out / "figures/tuned.csv", dtype=str).set_index(["algorithm", "setting"])[
        "value"
    ]
    ran = {
        job["algorithm"]: job["settings"]
        for job in json.loads((out / "runs.json").read_text())["jobs"]
    }
    assert len(won.groupby("algorithm")) == 3
    assert all(str(ran[name][key]) == value for (name, key), value in won.items())
    for name in ("tuned.tex", "results_table.tex", "friedman.csv", "README.md"):
        assert re.search("tun(ed|ing) on K2", (out / "figures" / name).read_text()), name

    file.write_text(file.read_text().replace("runs: 10", "runs: 4").replace("  - S1", "  - S5"))
    jobs = planned(project, *config)
    assert jobs["run"] == 8 and "tune" not in jobs

    (out / "figures/tuned.txt").write_text("the user's own")
    file.write_text("instances: [K1]\nalgorithms: [S1]\ntins: [50]\nruns: 2\n")
    snakemake(project, *config)
    assert {path.name for path in out.rglob("tuned.*")} == {"tuned.txt", "tuned.log"}
    assert {path.stem for path in out.glob("schedules/*")} == {"K1"}


def test_an_own_study_has_only_its_own_instances(own):
    runs = pd.read_csv(own / "runs.csv")
    assert set(runs["instance"]) == {"my Fräse", "K1"} and len(runs) == 2 * 2 * 2 * 3
    assert set(pd.read_csv(own / "figures/ranking.csv")["algorithm"]) == {"S5", "Annealing"}
    assert "job from 'Työ'" in (own / "logs/my Fräse-S5.log").read_text()
    job = json.loads((own / "runs.json").read_text())["jobs"][0]
    assert job["settings"]["weeds_max"] == 100 and "numba" in job["versions"]


def test_an_edit_to_the_users_algorithm_reruns_it_alone(project, own):
    with edited(project / "my study/annealing.py"):
        assert planned(project, *OWN)["run"] == 2


MEDDLER = """
import atexit, pathlib, fjsp
LOG = open("{name}.log", "a")
atexit.register(lambda: pathlib.Path("{name}.ended").touch())

def Meddler(run):
    import {name}_helper
    LOG.write("ran\\n")
    if (order := pathlib.Path("{name}.edit")).exists():  # as a user would, while the workflow runs
        with open(order.read_text(), "a") as file:
            file.write("# edited\\n")
        order.unlink()
    return fjsp.with_parameters(fjsp.GA, ga_population={name}_helper.SIZE)(run)
"""


@pytest.mark.parametrize("notebooks", [True, False])
def test_a_job_closes_its_files_and_stops_if_its_code_is_edited_meanwhile(project, notebooks):
    name = f"meddler_{notebooks}"
    (project / f"{name}.py").write_text(MEDDLER.format(name=name))
    (helper := project / f"{name}_helper.py").write_text("SIZE = 7\n")
    study = {"instances": ["K1", "K2"], "algorithms": [f"{name}.py:Meddler"], "tins": [20]}
    (project / f"{name}.yaml").write_text(
        yaml.dump(study | {"runs": 1, "run_notebooks": notebooks})
    )
    call = (f"results/{name}/runs.csv", "--configfile", f"{name}.yaml")

    solver = project / "src/fjsp/solver/ga.py"
    with edited(solver):
        (project / f"{name}.edit").write_text(str(solver))
        assert "was edited while" in snakemake(project, *call, cores=1, fails=True)
    (log := project / f"{name}.log").unlink()
    (ended := project / f"{name}.ended").unlink()
    assert "computed 2 runs" in snakemake(project, *call)  # so the doubtful run was not kept
    assert log.read_text() == "ran\n" * 2 and ended.exists()

    helper.write_text("SIZE = 9\n")
    snakemake(project, *call)
    assert list(pd.read_csv(project / call[0])["evaluations"]) == [18, 18]


def test_a_mistyped_key_stops_everything_with_one_message(project):
    said = snakemake(project, *OWN, "--config", "rnus=3", fails=True)
    assert "did you mean 'runs'" in said and "Traceback" not in said and "Job" not in said


def test_killed_on_one_core_it_resumes_and_ends_as_on_eight(project, own):
    arguments, out = (*OWN, "--config", "out=results/killed"), project / "results/killed"
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([*SNAKEMAKE, "--cores", "1", *arguments], cwd=project, **quiet)
    while len(list(out.glob("runs/*.json"))) < 2:  # the second job has stored, but not finished
        assert process.poll() is None
        time.sleep(0.02)
    for victim in [process, *process.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            victim.kill()
    process.wait()
    finished, unfinished = sorted(out.glob("runs/*.csv"), key=os.path.getmtime)
    stamp = finished.stat().st_mtime_ns
    unfinished.write_bytes(unfinished.read_bytes()[:300])

    documented = re.findall(r"snakemake (--\S+) ARGUMENTS", (ROOT / "docs/workflow.md").read_text())
    _, said = (snakemake(project, flag, *arguments, cores=1) for flag in documented)
    assert len(re.findall(r"Running \w+ on", said)) == 3 and finished.stat().st_mtime_ns == stamp
    for name in ("runs.csv", "runs.json", "figures/indexes.png", "figures/indexes.pdf"):
        assert (out / name).read_bytes() == (own / name).read_bytes()


def test_a_truncated_or_foreign_record_is_remade_without_a_search(project, own):
    record = own / "runs/K1-S5.csv"
    original = record.read_text()
    for text in (original[:400], (own / "runs/K1-Annealing.csv").read_text()):
        record.write_text(text)
        assert "computed 0 runs" in snakemake(project, "results/study/runs.csv", *OWN)
        assert record.read_text() == original


def test_a_failed_notebook_leaves_a_log_with_its_cell(project):
    (project / "bad.py").write_text("def Bad(run):\n    return 1 / 0\n")
    (project / "bad.yaml").write_text("instances: [K1]\nalgorithms: ['bad.py:Bad']\ntins: [10]\n")
    snakemake(project, "--configfile", "bad.yaml", fails=True)
    log = (project / "results/bad/logs/K1-Bad.log").read_text()
    assert "= run_job(" in log and "ZeroDivisionError" in log
    assert "run 1 of Bad on K1 at a TIN of 10" in log and "repeat_run(" in log
    assert not list((project / "results/bad").glob("runs/*"))


def test_a_download_is_checked_against_its_hash(project):
    handler = functools.partial(
        http.server.SimpleHTTPRequestHandler, directory=ROOT / "data/instances"
    )
    data = (ROOT / "data/instances/K2.fjs").read_bytes()
    target = "results/fetch/instances/K2.fjs"
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for digest in ("0" * 64, hashlib.sha256(data).hexdigest()):
            config = {"instances": [{"file": "K2.fjs", "sha256": digest}], "algorithms": ["S1"]}
            config |= {"tins": [1], "download": f"http://127.0.0.1:{server.server_port}"}
            (project / "fetch.yaml").write_text(yaml.dump(config))
            wrong = digest == "0" * 64
            said = snakemake(project, target, "--configfile", "fetch.yaml", fails=wrong)
            assert ("its SHA-256 is" in said) == wrong != (project / target).exists()
        server.shutdown()
    assert (project / target).read_bytes() == data


TUNED_FIRST = "tuning: {instances: [K2]}\ntins: [10]"
HANGING = """
import os, pathlib, numba

@numba.njit
def spin(number):
    while number > 0:
        number = number % 7 + 1
    return number

def Hangs(run, size=1):
    pathlib.Path("pid.new").write_text(str(os.getpid()))
    pathlib.Path("pid.new").rename("pid")
    return spin(1)  # compiled code, which lets no other thread run
"""


def hanging_study(project, name, budget):
    (project / "hangs.py").write_text(HANGING)
    (project / "pid").unlink(missing_ok=True)
    tune = ", tune: {size: [1, 2]}" if budget == TUNED_FIRST else ""
    study = f"instances: [K1]\nalgorithms: [{{algorithm: 'hangs.py:Hangs'{tune}}}]\n{budget}\n"
    (project / f"{name}.yaml").write_text(study)
    return "--configfile", f"{name}.yaml"


def test_a_timed_run_that_hangs_is_ended_and_named(project):
    said = snakemake(project, *hanging_study(project, "hangs", "time_limits: [0.5]"), fails=True)
    assert "Ended run 1 of Hangs on K1 at a time limit of 0.5 s" in said and "repeat_run(" in said


@pytest.mark.parametrize("budget", ["time_limits: [600]", "tins: [10]", TUNED_FIRST])
def test_no_job_outlives_a_killed_snakemake(project, budget):
    config = hanging_study(project, budget.partition(":")[0], budget)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([*SNAKEMAKE, "--cores", "1", *config], cwd=project, **quiet)
    while not (project / "pid").exists():
        assert process.poll() is None
        time.sleep(0.1)
    jobs = process.children(recursive=True)
    assert int((project / "pid").read_text()) in [job.pid for job in jobs]
    process.kill()
    process.wait()
    _, remaining = psutil.wait_procs(jobs, timeout=10)
    survivors = [job for job in remaining if job.status() != psutil.STATUS_ZOMBIE]
    for job in survivors:
        job.kill()
    snakemake(project, "--unlock", *config)
    assert not survivors
