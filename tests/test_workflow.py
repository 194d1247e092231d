"""The real workflow, in a copy of the project under a name with spaces and non-ASCII letters."""

import functools
import hashlib
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import time
import zipfile
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import nbformat
import pandas as pd
import psutil
import pytest
import yaml
from conftest import NOTEBOOKS, ROOT

import fjsp
from fjsp.solver.parameters import PAPER
from workflow.scripts.start import drop_rate_limit, typed_targets

pytestmark = pytest.mark.slow
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
SMOKE = ("--configfile", "config/smoke.yaml")
FIRST = "calibration extensions figures report run sensitivity study tables tutorial walkthrough"
RELEASED = {"7033369": FIRST.split(), "87b6639": [*FIRST.split(), "records", "structures", "timed"]}
OWN = ("--configfile", "my study/study.yaml")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = tmp_path_factory.mktemp("copy") / "étude 车间"
    for name in ("src", "config", "data", "figures", "notebooks", "workflow"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "Snakefile", copy)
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


@pytest.fixture(scope="module")
def smoke(project):
    before = committed(project)
    said = snakemake(project, *SMOKE, cores=8)
    assert committed(project) == before
    return said


@pytest.fixture(scope="module")
def own(project):
    before = committed(project)
    # Without the server, so that the resumed study, which must equal this one, also tests that.
    snakemake(project, *OWN, cores=8, FJSP_WARM="off")
    assert committed(project) == before
    return project / "results/study"


@pytest.mark.parametrize("limit, kept", [("100/1s", False), ("5/1m", True)])
def test_only_snakemakes_default_rate_limit_is_dropped(limit, kept):
    from snakemake.scheduling.job_scheduler import JobRateLimiter
    from snakemake.settings.types import MaxJobsPerTimespan

    limiter = JobRateLimiter(MaxJobsPerTimespan.parse_choice(limit))
    drop_rate_limit(scheduler := SimpleNamespace(job_rate_limiter=limiter))
    assert (scheduler.job_rate_limiter is limiter) == kept


def test_a_fresh_clone_recomputes_everything(project):
    assert planned(project)["run"] == 35


@pytest.mark.long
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
    assert len(jobs) == 6 + 10
    assert "all" not in typed_targets(["analysis", "-q", "rules", "all", "-c", "2"])
    assert "all" in typed_targets(["--quiet", "rules", "--", "analysis", "all"])


@pytest.mark.long
def test_the_default_target_never_needs_an_optional_study(project):
    with edited(project / "config/optional/repeats.yaml", lambda _: "algorithms: [S0]"):
        assert "unknown algorithm 'S0'" in snakemake(project, "repeats", fails=True)
        assert not {"batch", "table", "simulate", "fit", "notebook_sensitivity"} & set(
            planned(project, "--forceall")
        )


@pytest.mark.long
def test_every_rule_is_described_and_released_targets_remain(project):
    rules = dict(re.findall(r"^(\w+)(?: \((.+)\))?$", snakemake(project, "--list-rules"), re.M))
    lists = ROOT.glob("tests/released/names*.yaml")
    released = [name for file in lists for name in yaml.safe_load(file.read_text())["targets"]]
    assert all(rules.values()) and set(released) <= set(rules)


@pytest.mark.long
def test_the_docs_name_every_kind_of_lint(project):
    kinds = set(re.findall(r"\* (\w+ \w+ \w+)", snakemake(project, "--lint", fails=True)))
    assert kinds and all(kind in (ROOT / "docs/development.md").read_text() for kind in kinds)


def test_the_smoke_workflow_makes_every_figure_and_equals_the_reference(project, smoke):
    assert "210 of 210 fresh runs equal the reference." in smoke
    made = {path.name for path in (project / "results/smoke/figures").iterdir()}
    assert made >= {f"figure_{n:02}.{kind}" for n in range(1, 12) for kind in ("png", "pdf", "csv")}
    verdicts = pd.read_csv(project / "results/smoke/figures/claims.csv")["verdict"]
    assert list(verdicts) == ["not tested"] * 21
    assert (project / "results/smoke/html/runs/K5-S7.html").exists()
    assert not planned(project, *SMOKE)


@pytest.mark.parametrize(
    "file, searches",
    [
        ("notebooks/figures.ipynb", 0),
        ("src/fjsp/analysis/style.py", 0),
        ("src/fjsp/gantt.py", 0),
        ("data/instances/K3.fjs", 7),
        ("src/fjsp/solver/kernels/operators.py", 35),
    ],
)
@pytest.mark.long
def test_an_edit_reruns_what_depends_on_it(project, smoke, file, searches):
    with edited(project / file):
        jobs = planned(project, *SMOKE)
    assert (jobs.get("run", 0), jobs["notebook_figures"]) == (searches, 1)


@pytest.mark.long
def test_a_parameter_reruns_the_algorithms_that_have_it(project, smoke):
    with edited(project / "config/smoke.yaml", lambda t: t + "parameters: {migration_interval: 5}"):
        assert planned(project, *SMOKE)["run"] == 5 * 3


@pytest.mark.long
def test_the_smallest_study_works_with_settings_from_the_command_line(project):
    (project / "one.yaml").write_text("instances: [K1]\nalgorithms: [S9]\ntins: [5]\nruns: 1e0\n")
    snakemake(
        project, "--configfile", "one.yaml", "--config", "tins=[5e1]", "parameters={islands: 2}"
    )
    assert pd.read_csv(project / "results/one/runs.csv")["tin"].tolist() == [50]
    for file in ("figures/README.md", "figures/results_table.tex", "html/study.html"):
        assert "Equal TINs flatter S9" in (project / "results/one" / file).read_text()


@pytest.mark.long
def test_extensions_runs_even_from_a_released_file_of_plans(project):
    plans = yaml.safe_load((ROOT / "tests/released/followups.yaml").read_text())
    plans["extensions_runs"] |= {"runs": 3, "grid": {"K4": [2000, 3000], "K5": [2000, 3000]}}
    heat = {"seconds": 0.2, "runs": 1}
    plans["extensions_race"] |= {"kacem": heat, "harder": heat | {"config": "harder.yaml"}}
    plans["extensions_race"]["algorithms"] = ["S9", "CP-SAT"]
    (project / "plans.yaml").write_text(yaml.dump(plans))
    harder = [{"file": "data/instances/example.fjs", "best_known": 16}]
    (project / "harder.yaml").write_text(
        yaml.dump({"instances": harder, "algorithms": ["S1"], "tins": [1]})
    )
    before = committed(project)
    snakemake(project, "extensions", *SMOKE, "--config", "followups=plans.yaml", "out=results/race")
    assert committed(project) == before
    race = pd.read_csv(project / "results/race/figures/extensions_race.csv")
    assert len(race) == 6 * 2 and set(race["algorithm"]) == {"S9", "CP-SAT"}


@pytest.mark.long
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


@pytest.mark.long
def test_the_structures_are_tuned_and_tried(project):
    (folder := project / "few").mkdir()
    bases = yaml.safe_load((project / "config/optional/tuned-bases.yaml").read_text())
    seven = [{"algorithm": list(PAPER)}, {"algorithm": list(PAPER), "tune": True}]
    for name, tin, algorithms in [
        ("small", 600, seven),
        ("large", 900, seven),
        ("bases", 600, bases["algorithms"][6:9]),
    ]:
        plan = {"algorithms": algorithms, "instances": ["K2", "K4"], "tins": [tin], "runs": 2}
        plan["tuning"] = {"instances": ["K2"], "runs": 10, "repeats": 2}
        (folder / f"tuned-{name}.yaml").write_text(yaml.dump(plan, sort_keys=False))
    before = committed(project)
    snakemake(project, "structures", *SMOKE, "--config", "followups=few", "out=results/few")
    assert committed(project) == before
    assert len(pd.read_csv(project / "results/few/figures/structures.csv")) == 2 * 2 * 7
    runs = pd.read_csv(project / "results/few/figures/tuned_runs.csv")
    assert (runs["seen"] == (runs["instance"] == "K2")).all()


@pytest.mark.long
def test_a_released_folder_of_grids_still_gives_the_structures_tables(project):
    (folder := project / "grids").mkdir()
    combine = "fjsp.extensions.combinations:combine"
    plans = {
        "tuning": [{"algorithm": "DE", "sweep": {"size": [20, 30]}}],
        "structures": [
            {"algorithm": combine, "sweep": {"base": ["DE"], "structure": ["alone", "mixed"]}}
        ],
    }
    for name, algorithms in plans.items():
        plan = {"algorithms": algorithms, "instances": ["K2"], "tins": [600], "runs": 3}
        (folder / f"{name}.yaml").write_text(yaml.dump(plan))
    snakemake(project, "structures", *SMOKE, "--config", "followups=grids", "out=results/grids")
    for table in ("structures_tuning", "structures_runs"):
        assert len(pd.read_csv(project / f"results/grids/figures/{table}.csv")) == 2 * 3


@pytest.mark.long
def test_the_race_and_the_long_runs_run_and_a_record_is_made_again_by_the_command(project):
    (folder := project / "short").mkdir()
    plans = {
        "race-held-out": {"time_limits": [0.3], "algorithms": ["S9", "CP-SAT"]},
        "race-tuning": {"time_limits": [0.1], "algorithms": ["S9"], "instances": ["K1"]},
        "records": {"tins": [3000], "algorithms": ["S9"], "seed": 4},
    }
    for name, plan in plans.items():
        (folder / f"{name}.yaml").write_text(yaml.dump({"instances": ["K2"], "runs": 1} | plan))
    before, out = committed(project), project / "results/short"
    # `records` is the released name of the target `best_known`, and of its study.
    snakemake(project, "race", "records", *SMOKE, "--config", "followups=short", f"out={out}")
    assert committed(project) == before
    assert pd.read_csv(out / "figures/race_summary.csv")["instances"].tolist() == [1, 2]
    again = fjsp.solve("K2", tin=3000, seed=4, workers=2)
    again.to_csv(out / "again.csv")
    assert (out / "schedules/K2.csv").read_bytes() == (out / "again.csv").read_bytes()
    assert pd.read_csv(out / "figures/best_known.csv")["makespan"].tolist() == [again.makespan]


@pytest.mark.long
def test_the_race_and_the_long_runs_fetch_each_public_instance_once(project):
    jobs = planned(project, "race", "best_known")
    assert (jobs["download"], jobs["timed"], jobs["batch"]) == (65, 32 * 2 + 33, 44)


def write_notebook(path, parameters, code, tags=("parameters",)):
    first = f"study_file = None\nfolder = 'results/interactive'\n{parameters}"
    cells = [nbformat.v4.new_code_cell(first, metadata={"tags": list(tags)})]
    imports = "from fjsp.analysis.results import Output, open_results"
    cells.append(nbformat.v4.new_code_cell(f"{imports}\n{code}"))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


@pytest.mark.long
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


@pytest.mark.long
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
    assert "Mean rank by average makespan" in page and "Mine *{{ 6 * 7 }}* &lt;b&gt;" in page


@pytest.mark.long
def test_a_tuned_study_is_the_same_on_any_cores_and_an_edit_elsewhere_keeps_its_tunings(project):
    text = (project / "my study/tuned.yaml").read_text().replace("10000", "600")
    (file := project / "my study/quick.yaml").write_text(text.replace("runs: 300", "runs: 30"))
    config, out = ("--configfile", "my study/quick.yaml"), project / "results/quick"
    assert "Warning" not in snakemake(project, *config)
    snakemake(project, "results/one/runs.csv", *config, "--config", "out=results/one", cores=1)
    assert (project / "results/one/runs.json").read_bytes() == (out / "runs.json").read_bytes()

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


@pytest.mark.long
def test_an_own_study_has_only_its_own_instances(own):
    runs = pd.read_csv(own / "runs.csv")
    assert set(runs["instance"]) == {"my Fräse", "K1"} and len(runs) == 2 * 2 * 2 * 3
    assert set(pd.read_csv(own / "figures/ranking.csv")["algorithm"]) == {"S5", "Annealing"}
    assert "job from 'Työ'" in (own / "logs/my Fräse-S5.log").read_text()
    job = json.loads((own / "runs.json").read_text())["jobs"][0]
    assert job["settings"]["weeds_max"] == 100 and "numba" in job["versions"]


@pytest.mark.long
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


@pytest.mark.long
@pytest.mark.parametrize("server, notebooks", [("on", True), ("off", True), ("on", False)])
def test_a_job_closes_its_files_and_reruns_by_the_code_that_it_ran(project, server, notebooks):
    name, rule = f"meddler_{server}_{notebooks}", "run" if notebooks else "batch"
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
        snakemake(project, *call, cores=1, FJSP_WARM=server)
        assert (project / f"{name}.log").read_text() == "ran\n" * 2
        assert (project / f"{name}.ended").exists()
        # The first job ran the old code. So did the second, unless it started without the server.
        assert planned(project, *call)[rule] == (2 if server == "on" else 1)
    assert planned(project, *call)[rule] == 2  # none is known to have run the restored code
    snakemake(project, *call, FJSP_WARM=server)
    assert not planned(project, *call)

    helper.write_text("SIZE = 9  # no input of any rule\n")
    snakemake(project, *call, FJSP_WARM=server)
    assert list(pd.read_csv(project / call[0])["evaluations"]) == [18, 18]


@pytest.mark.long
def test_a_mistyped_key_stops_everything_with_one_message(project):
    said = snakemake(project, *OWN, "--config", "rnus=3", fails=True)
    assert "did you mean 'runs'" in said and "Traceback" not in said and "Job" not in said


@pytest.mark.long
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


@pytest.mark.long
def test_a_truncated_or_foreign_record_is_named_and_not_plotted(project, own):
    record, figure = own / "runs/K1-S5.csv", own / "figures/ranking.png"
    stamp = figure.stat().st_mtime_ns
    for change in (lambda text: text[:400], lambda _: (own / "runs/K1-Annealing.csv").read_text()):
        with edited(record, change):
            assert "K1-S5.csv: cut off" in snakemake(project, *OWN, fails=True)
    assert figure.stat().st_mtime_ns == stamp


@pytest.mark.long
def test_a_failed_notebook_leaves_a_log_with_its_cell(project):
    (project / "bad.py").write_text("def Bad(run):\n    return 1 / 0\n")
    (project / "bad.yaml").write_text("instances: [K1]\nalgorithms: ['bad.py:Bad']\ntins: [10]\n")
    snakemake(project, "--configfile", "bad.yaml", fails=True)
    log = (project / "results/bad/logs/K1-Bad.log").read_text()
    assert "= run_job(" in log and "ZeroDivisionError" in log
    assert not list((project / "results/bad").glob("runs/*"))


@pytest.mark.long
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


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
@pytest.mark.long
def test_every_notebook_runs_with_its_defaults_where_jupyterlab_opens_it(project, path):
    executed = run_by_hand(project, project / path.relative_to(ROOT))
    if path.stem in ("tables", "figures", "report", "study"):
        assert "reference runs, from data/reference" in executed


def released_copy(commit, name, target):
    show = ["git", "show", f"{commit}:notebooks/{name}.ipynb"]
    if not (released := subprocess.run(show, cwd=ROOT, capture_output=True).stdout):
        pytest.skip("needs the git history")
    target.write_bytes(released)
    return target


@pytest.mark.long
@pytest.mark.parametrize("commit, name", [(c, n) for c, names in RELEASED.items() for n in names])
def test_a_copy_of_a_released_notebook_still_runs(project, commit, name):
    copy = released_copy(commit, name, project / "copy.ipynb")
    assert '"execution_count": 2' in run_by_hand(project, copy, may_warn=True)


@pytest.mark.long
@pytest.mark.parametrize("name", ["study", "timed"])
def test_a_released_notebook_analyses_a_released_study(project, name):
    copy = released_copy("87b6639", name, project / "copy.ipynb")
    stored = "tests/released/stored-variants/study.json"
    assert "literal S5" in run_by_hand(project, copy, True, study_file=stored)


@pytest.mark.long
def test_released_notebooks_take_the_place_of_todays_in_the_workflow(project, tmp_path):
    copy = tmp_path / "project"
    shutil.copytree(project, copy, ignore=shutil.ignore_patterns("results", ".snakemake", "*.pyc"))
    for name in RELEASED["87b6639"]:
        released_copy("87b6639", name, copy / f"notebooks/{name}.ipynb")
    said = snakemake(copy, "analysis")
    used = set(RELEASED["87b6639"]) - {"run", "study", "timed"}
    assert set(re.findall(r"Running notebooks/(.*)\.ipynb", said)) == used
    for file in ("figure_04.csv", "report/ranking.csv", "beyond/race_summary.csv"):
        assert (copy / "figures" / file).read_bytes() == (ROOT / "figures" / file).read_bytes()

    study = "instances: [K1]\nalgorithms: [S1, S5]\ntins: [300]\ntime_limits: [0.01]\nruns: 2\n"
    (copy / "both.yaml").write_text(study)
    said = snakemake(copy, "--configfile", "both.yaml")
    assert set(re.findall(r"Running notebooks/(.*)\.ipynb", said)) == {"study", "timed"}


@pytest.mark.long
def test_released_names_and_paths_are_targets(project):
    assert planned(project, "--forceall", "notebook_walkthrough")["notebook_primer"] == 1
    assert planned(project, "figures/calibration.png")["moved_file"] == 1


def run_by_hand(project, file, may_warn=False, **parameters):
    before = committed(project)
    command = [
        sys.executable,
        "-m",
        "workflow.scripts.execute",
        file.name,
        json.dumps(parameters),
        project / "log",
        project / "out.ipynb",
    ]
    env = os.environ | {"PYTHONPATH": f"{project}{os.pathsep}{project}/src"}
    done = subprocess.run(command, cwd=file.parent, env=env, capture_output=True, text=True)
    assert done.returncode == 0 and (may_warn or "Warning" not in done.stderr), done.stderr
    assert committed(project) == before
    return (project / "out.ipynb").read_text()
